"""The parts of a level against `erode` on the same ground, and against themselves on a quarter of the samples."""
import functools

import timing
from table import within

THREADS = 2
LEVEL = """local crest = {{ {{ -1700, -1300, 650 }}, {{ -700, -1450, 900 }}, {{ 1500, -1300, 700 }} }}
local course = {{ {{ -2000, -200, 190 }}, {{ 0, 150, 150 }}, {{ 2000, 1100, 110 }} }}
local rough = scarp.new{{ size = {}, extent = 4000, height = 200 }}:noise{{ wavelength = 1500, amplitude = 110 }}
local range = rough:ridge(crest, 2200)
local drawn = range:valley(course, 900)
local plain = drawn:flat(0):max(drawn)
local land = drawn:erode()
local wet = land:river{{ points = course, width = 14, meander = 0.7 }}"""


@functools.cache
def seconds(call, side=1025):
    return timing.step(LEVEL.format(side), call, THREADS, 5)


def rows(works):
    """Each work has the share of `erode` that it may take, or None."""
    for work, call, limit in works:
        if limit:
            yield within(f"{work}, 1025², two threads", seconds(call), "Plain `erode`", seconds("plain:erode()"), limit)
        yield within(f"{work}, 2049², two threads", seconds(call, 2049), "1025²", seconds(call), 4)


def drawing():
    yield from rows([
        ("`erode` with a ridge and a valley", "drawn:erode()", 2),
        ("`ridge`", "rough:ridge(crest, 2200)", 0.25),
        ("`valley`", "range:valley(course, 900)", 0.25),
        ("`shape`, closed and soft", "wet:shape{ { -900, -700 }, { 800, -900 }, { 200, 0 }, { 900, 800 }, "
         "{ -700, 600 }, closed = true, soft = 400 }", 0.25)])


def water():
    yield from rows([
        ("`river`", "land:river{ points = course, width = 14, meander = 0.7 }", 0.25),
        ("`river` through a range", "land:river{ points = { { -300, -1950 }, { 0, -100 } }, width = 30 }", 0.25),
        ("`lake`", "wet:lake{ center = { 1100, -450 }, size = 380 }", 0.25),
        ("`rivers`, with water", "land:rivers{ water = true }", None),
        ("`lakes`", "rough:lakes()", None)])


def roads():
    yield from rows([("`road` across a river", "wet:road{ { -500, 800 }, { 700, -250 } }", 1),
                     ("`road` up a mountain", "wet:road{ { -500, 800 }, { -300, -1200 } }", 1)])
