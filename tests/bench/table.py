"""The rows of the table."""
from typing import NamedTuple

from timing import duration, figure


class Row(NamedTuple):
    work: str
    scarp: str
    against: str
    other: str
    result: str
    target: str
    met: str

    def __str__(self):
        return "| " + " | ".join(self) + " |"


HEAD = [Row("Work", "Scarp", "Against", "Its time", "Result", "Target", "Met"), Row(*["---"] * 7)]


def verdict(met):
    return "yes" if met else "**no**"


def faster(work, seconds, against, other_seconds, target, also=True):
    """Scarp must be `target` times as fast. A missing peer's time is None; `also` must hold too."""
    if other_seconds is None:
        return Row(work, duration(seconds), against, "missing", "", f"{target}×", "")
    ratio = other_seconds / seconds
    return Row(work, duration(seconds), against, duration(other_seconds), f"{figure(ratio)}× as fast", f"{target}×",
               verdict(ratio >= target and also))


def within(work, seconds, against, other_seconds, limit):
    """Scarp may take `limit` times as long."""
    ratio = seconds / other_seconds
    return Row(work, duration(seconds), against, duration(other_seconds), f"{figure(ratio)}× as long",
               f"at most {limit}×", verdict(ratio <= limit))


def at_most(work, measured, amount, limit, unit):
    return Row(work, measured, "", "", f"{figure(amount)} {unit}", f"at most {limit} {unit}", verdict(amount <= limit))
