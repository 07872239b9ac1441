"""Runs Scarp and its peers on the same work, and prints the table of docs/performance.md."""
import argparse
import contextlib
import os
import re
import sys
import tempfile
from pathlib import Path

import geology
import kernels
import level
import live
import objects
import overheads
import release
import sizes
import table
import timing
import worlds

GROUPS = {
    "Against other tools": [
        kernels.noise, kernels.classic, kernels.erode, kernels.branching, kernels.filters, kernels.mesh, kernels.png],
    "Against the first release": [release.release],
    "Levels and geology": [level.drawing, level.water, level.roads, objects.scatter, geology.geology, geology.detail],
    "Threads, sizes and worlds": [
        overheads.threads, overheads.arithmetic, overheads.startup, sizes.scaling, sizes.memory, worlds.worlds],
    "The window": [live.frames, live.reload, live.edits],
}
SECTIONS = {section.__name__: section for group in GROUPS.values() for section in group}

PAGE = timing.ROOT / "docs" / "performance.md"


def machine():
    """The processor, and the vector path that Scarp takes on it."""
    cpu = dict(re.findall(r"^(.*?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.M))
    flags = set(cpu.get("flags", "").split())
    paths = ["baseline"] + ["avx2"] * ("avx2" in flags)
    paths += ["avx512"] * flags.issuperset({"avx512f", "avx512bw", "avx512dq", "avx512vl"})
    path = os.environ["SCARP_SIMD"] if os.environ.get("SCARP_SIMD") in paths else paths[-1]
    return (f"{cpu.get('model name', 'Unknown processor')} (family {cpu.get('cpu family', 'unknown')}), "
            f"{timing.CORES} cores, vector path {path}, load average {os.getloadavg()[0]:.1f} at the start. "
            "One thread unless a row says otherwise.")


def measure(names):
    """Prints each line as soon as it is known. Returns them all, and whether every section ran."""
    lines, complete = [], True

    def say(*more):
        lines.extend(map(str, more))
        print(*more, sep="\n", flush=True)

    say(machine())
    for title, group in GROUPS.items():
        sections = [section for section in group if section.__name__ in names]
        if sections:
            say("", f"## {title}", "", *table.HEAD)
        for section in sections:
            try:
                for row in section():
                    say(row)
            except timing.Failure as failure:
                print(f"{section.__name__}: {failure}", file=sys.stderr)
                complete = False
    return lines, complete


def main():
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of: {' '.join(SECTIONS)} (default: all)")
    parser.add_argument("--write", action="store_true", help="put the table of a whole run into the page")
    arguments = parser.parse_args()
    for name in set(arguments.sections) - set(SECTIONS):
        parser.error(f"unknown section '{name}'; the sections are: {' '.join(SECTIONS)}")
    if arguments.write and arguments.sections:
        parser.error("--write needs a whole run")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        lines, complete = measure(arguments.sections or SECTIONS)
    if arguments.write and complete:
        before, rest = PAGE.read_text().split("<!-- table -->\n")
        PAGE.write_text("\n".join([before + "<!-- table -->", *lines, rest[rest.index("<!-- end -->"):]]))
    return 0 if complete else 1


if __name__ == "__main__":
    sys.exit(main())
