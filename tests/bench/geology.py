"""The geological operations against `erode` on the same grid."""
import timing
from table import faster, within

THREADS = 2
LAND = """local rough = scarp.new{{ size = 1025, extent = {extent}, height = 1500 }}
  :noise{{ fractal = "ridged", wavelength = 4000, amplitude = 1400 }}:falloff{{ soft = 2000 }} - 200
local land = rough:erode{{ sea_level = 0 }}"""
WORKS = [("`glacier`", "land:glacier{ sea_level = 0 }", 2), ("`coast`", "land:coast()", 1)]
BASE = "local base = scarp.new{{ size = {}, extent = 4096 }}:noise{{ fractal = 'ridged' }}:scale(0, 1000)"


def geology():
    """On one island, at a small and a large extent."""
    for extent in (10000, 100000):
        land = LAND.format(extent=extent)
        erode = timing.step(land, "rough:erode{ sea_level = 0 }", THREADS, 3)
        for work, call, limit in WORKS:
            yield within(f"{work}, 1025², {extent // 1000} km, two threads", timing.step(land, call, THREADS, 3),
                         "`erode`", erode, limit)


def detail():
    erode = timing.lua(BASE.format(4097), "base:erode()", 2)
    enlarged = BASE.format(257) + " local land = base:erode():resample(4097)"
    yield faster("`detail`, 4097² at 1 m", timing.lua(enlarged, "land:detail()", 3), "`erode`", erode, 4)
    yield within("`strata`, 4097² at 1 m", timing.lua(enlarged, "land:strata()", 3), "`erode`", erode, 1)
