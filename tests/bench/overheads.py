"""Scarp against itself: threads, the cost around the arithmetic, and starting up."""
import time
from pathlib import Path

import numpy as np

import timing
from kernels import MOUNTAINS, rough
from table import at_most, faster, within

# Generators and filters that are not bound by memory.
THREADED = [
    ("`noise`", "noise()"),
    ("`fault`, 1000 steps", "fault{ iterations = 1000 }"),
    ("`circles`", "circles()"),
    ("`smooth`, 20 passes", "smooth{ passes = 20 }"),
    ("`blur`", "blur()"),
    ("`convolve`, 5×5", "convolve('strong')"),
    ("`warp`", "warp()"),
]

DIFFUSE_WHOLE = "land * 0.6 + (land:shift(1, 0) + land:shift(-1, 0) + land:shift(0, 1) + land:shift(0, -1)) * 0.1"
DIFFUSE_CELLS = """land:edit(function(cells)
    local min, max = math.min, math.max
    for row = 0, 1024 do
      for col = 0, 1024 do
        local around = land:get(max(col - 1, 0), row) + land:get(min(col + 1, 1024), row)
          + land:get(col, max(row - 1, 0)) + land:get(col, min(row + 1, 1024))
        cells:set(col, row, cells:get(col, row) * 0.6 + around * 0.1)
      end
    end
  end)"""


def two_threads(work, setup, call, target, repeats=timing.REPEATS):
    one, two = (timing.step(setup, f"land:{call}", count, repeats) for count in (1, 2))
    return faster(f"{work}, two threads", two, "One thread", one, target)


def threads():
    for work, call in THREADED:
        yield two_threads(f"{work}, 4097²", rough(4097), call, 1.7)
    yield two_threads("`erode`, 1025²", MOUNTAINS, "erode()", 1.5, 3)


def arithmetic():
    source = np.ones((4097, 4097), np.float32)
    copy = source.copy()
    yield within("`a + b`, 4097²", timing.lua(f"{rough(4097)} local other = land:x()", "land + other"),
                 "Copying one map", timing.best(lambda: np.copyto(copy, source)), 2)
    yield faster("Five-point diffusion in whole-map math, 1025²", timing.lua(rough(1025), DIFFUSE_WHOLE),
                 "The same with `edit`", timing.lua(rough(1025), DIFFUSE_CELLS, 3), 30)


def startup():
    Path("trivial.lua").write_text("return scarp.new(65):noise()")
    seconds = timing.best(lambda: timing.run(timing.SCARP, "build", "trivial.lua"), 30, time.perf_counter)
    yield at_most("`scarp build` of a trivial recipe", timing.duration(seconds), seconds * 1000, 15, "ms")
