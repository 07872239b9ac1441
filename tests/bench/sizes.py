"""How time and memory grow with the size of the map."""
import statistics
import sys
from pathlib import Path

import numpy as np

import timing
from table import Row, at_most, verdict

SMALL, LARGE, GROWTH_LIMIT = 2049, 8193, 1.5
LAND = """local land = scarp.new{{ size = {}, extent = 10000 }}:noise{{ fractal = 'ridged' }}:scale(1, {})"""
RELIEF = {"exp": 80}

# For the operations that have required options, or that do nothing without any.
ARGUMENTS = {
    "interpolate": "{ { -5e3, -5e3, 0 }, { 5e3, -5e3, 9 }, { 5e3, 5e3, 0 }, { -5e3, 5e3, 4 }, { 70, 900, 50 } }",
    "paint": "{ { name = 'grass', color = '#5b7a3c' }, { name = 'rock', color = '#7d756b', mask = land } }",
    "path": "{ { -4000, -3000 }, { 0, 1000 }, { 4000, -2000 } }",
    "stamp": "{ map = land, angle = 30 }",
    "shift": "(1, 1)",
    "sample": "(land)",
    "data": "('wet')",
    "layer": "('grass')",
    "with_water": "(700)",
    "with_objects": "{ { x = 0, z = 0 } }",
    **dict.fromkeys(["ridge", "valley", "shape", "river", "with_line"], "{ { -4e3, -3e3 }, { 0, 900 }, { 4e3, 0 } }"),
    "road": "{ points = { { -1000, 0 }, { 1000, 0 } }, grade = 0.3 }",
}

# What the land must carry first.
CARRIED = {"data": "land = land:with{ wet = land }", "water": "land = land:with_water(700)",
           "layer": "land = land:paint{ { name = 'grass', color = '#5b7a3c' } }"}

# A step this quick at the large size touches no samples, and its time is noise.
INSTANT = 0.001


def per_sample_growth(small, large):
    return large / small * (SMALL / LARGE) ** 2


def time_operation(name, side, repeats):
    work = f"land:{name}{ARGUMENTS.get(name, '()')}"
    land = LAND.format(side, RELIEF.get(name, 1500)) + " " + CARRIED.get(name, "")
    return timing.lua(land, work, repeats, timing.CORES)


def time_copy(side):
    source = np.ones((side, side), np.float32)
    copy = source.copy()
    return timing.best(lambda: np.copyto(copy, source))


def scaling():
    """Slow operations run once at each size, so both figures include the cost of fresh memory."""
    growths = {}
    for name in (entry["name"] for entry in timing.operations()):
        first = time_operation(name, SMALL, 1)
        repeats = 1 if first > 0.3 else 5
        small = first if repeats == 1 else time_operation(name, SMALL, repeats)
        large = time_operation(name, LARGE, min(repeats, 3))
        if large > INSTANT:
            growths[name] = per_sample_growth(small, large)
            print(f"  {name:12} {timing.duration(small):>9} {timing.duration(large):>9}  {growths[name]:.2f}×",
                  file=sys.stderr)
    missed = sorted((name for name in growths if growths[name] > GROWTH_LIMIT), key=growths.get, reverse=True)
    work, target = f"Time per sample, {SMALL}² to {LARGE}²", f"at most {GROWTH_LIMIT}×"
    copying = f"{per_sample_growth(time_copy(SMALL), time_copy(LARGE)):.2f}×"
    kept = [growth for growth in growths.values() if growth <= GROWTH_LIMIT]
    if kept:
        yield Row(f"{work}: {len(kept)} of {len(growths)} operations", "", "", "",
                  f"median {statistics.median(kept):.2f}×, worst {max(kept):.2f}×", target, verdict(True))
    if missed:
        listed = ", ".join(f"`{name}` {growths[name]:.2f}×" for name in missed)
        yield Row(f"{work}: the other {len(missed)}", "", "A bare copy", copying, listed, target, verdict(False))


def memory():
    Path("huge.lua").write_text("return scarp.new(16385):noise():blur()")
    for work, side, limit, arguments in [("`alps`", 4097, 10, ["alps", "--size", 4097]),
                                         ("`island`", 8193, 12, ["island", "--size", 8193]),
                                         ("`noise` and `blur`", 16385, 4, ["huge.lua"])]:
        peak = timing.peak_memory("build", *arguments)
        yield at_most(f"Peak memory of {work}, {side}²", f"{timing.figure(peak / 2**30)} GiB", peak / (4 * side**2),
                      limit, "maps")
