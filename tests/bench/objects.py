"""A million objects."""
from pathlib import Path

import timing
from table import at_most

LAND = "local land = scarp.new{ size = 1025, extent = 8300 }:noise()"
FOREST = "land:scatter{ spacing = 6 }"


def scatter():
    count = int(timing.build(f"{LAND} print(#{FOREST}:objects('pine')) return land").stdout)
    work = f"`scatter`, {count} objects"
    seconds = timing.lua(LAND, FOREST, 3)
    yield at_most(f"{work}, one thread", timing.duration(seconds), seconds, 1, "s")
    peaks = []
    for result in "land", FOREST:
        Path("objects.lua").write_text(f"{LAND} return {result}")
        peaks.append(timing.peak_memory("build", "objects.lua"))
    yield at_most(f"{work}, added to the peak memory", "", (peaks[1] - peaks[0]) / 1e6, 40, "MB")
