"""Whatever the map, each engine builds the recipe's land from its set: in its place, whole, and no coarser."""
import numpy as np
import pytest
from scipy.interpolate import RectBivariateSpline

from support.exports import IMPORTERS, Export
from support.files import land, lopsided

each_engine = pytest.mark.parametrize("target", IMPORTERS)

# Samples, extent and center.
MAPS = {
    "square": ((100, 100), (4000, 4000), (0, 0)),
    "wide": ((301, 101), (3000, 1000), (5000, -700)),
    "long": ((70, 171), (690, 1700), (-30, 40)),
    "oblong cells": ((121, 121), (9221, 11113), (0, 0)),
    "wide in samples, long on the ground": ((150, 60), (900, 1500), (0, 0)),
    "two rows": ((200, 2), (1990, 10), (0, 0)),
    "four samples": ((2, 2), (50, 50), (0, 0)),
    "tiny": ((90, 70), (8.9e-4, 6.9e-4), (0, 0)),
    "huge": ((90, 70), (8.9e10, 6.9e10), (0, 0)),
    "far away": ((90, 90), (890, 890), (612345.5, -5212345.25)),
}


def hills(east, south):
    """By shares of the extent. Any flip, shift or stretch shows."""
    return 300 * east - 120 * south + 200 * east * south + 60 * np.sin(5 * east) * np.sin(np.pi * south)


def hills_recipe(size, extent, center):
    return f"""local land = scarp.new{{ size = {{ {size[0]}, {size[1]} }}, extent = {{ {extent[0]}, {extent[1]} }},
                                       center = {{ {center[0]}, {center[1]} }} }}
        return land:apply(function(_, x, z)
          local east, south = (x - {center[0]}) / {extent[0]} + 0.5, (z - {center[1]}) / {extent[1]} + 0.5
          return 300 * east - 120 * south + 200 * east * south + 60 * math.sin(5 * east) * math.sin(math.pi * south)
        end)"""


@each_engine
@pytest.mark.parametrize("shape", MAPS)
def test_the_engine_builds_the_land(scarp, target, shape):
    size, extent, center = MAPS[shape]
    ground = Export(scarp, target, hills_recipe(size, extent, center)).ground()
    east, south = ((places - center[i]) / extent[i] + 0.5 for i, places in enumerate((ground.x, ground.z)))
    for shares, samples in zip((east, south), size):
        assert abs(shares[0]) < 1e-6 and shares[-1] > 1 - 1e-6 and (shares < 1 + 1e-6).sum() >= samples
    cols, rows = (east < 1 + 1e-6).sum(), (south < 1 + 1e-6).sum()
    expected = hills(east[None, :cols], south[:rows, None] if size[1] > 2 else np.array([[0], [1]]))
    if size[1] == 2:
        expected = expected[0] + south[:rows, None] * (expected[1] - expected[0])
    assert abs(ground.heights[:rows, :cols] - expected).max() < 0.05
    filler = [(0, len(south) - rows), (0, len(east) - cols)]
    assert (ground.heights == np.pad(ground.heights[:rows, :cols], filler, "edge")).all()


@pytest.mark.parametrize("target, shape", [("unity", (129, 129)), ("unreal", (127, 253)), ("unreal", (94, 32)),
                                           ("godot", (65, 65)), ("terrain3d", (192, 64))])
def test_a_legal_grid_is_kept_as_it_is(scarp, target, shape):
    heights = lopsided(*shape)
    export = Export(scarp, target, land(scarp, heights, 20, 20) + "return land")
    ground = export.ground()
    assert abs(ground.heights - heights).max() <= 0.51 * ground.step
    assert "resampled" not in export.notes and export.warnings == ""


@each_engine
def test_the_recipe_runs_once_at_its_own_size(scarp, target):
    """Erosion is the step that another size would change most."""
    recipe = """local stamp = scarp.new(20)
        local land = scarp.new{ size = 110, extent = 4000, height = stamp:mean() }:noise{ amplitude = 400 }:erode()
        print(land:size()) return land"""
    shown = scarp.heights(recipe)
    export = Export(scarp, target, recipe)
    ground, places = export.ground(), np.linspace(-2000, 2000, 110)
    expected = RectBivariateSpline(places, places, shown)(ground.z, ground.x)
    assert np.std(ground.heights - expected) < 1e-3 * np.ptp(shown)
    assert (export.printed, export.warnings) == ("110\t110\n", "") and "The 110x110 map is resampled" in export.notes


def test_the_grid_that_the_recipe_ends_on_counts(scarp):
    recipe = "return scarp.new{ size = 33, extent = 4032 }:noise():resample(253):noise{ wavelength = 40 }"
    ground = Export(scarp, "unreal", recipe).ground()
    assert abs(ground.heights - scarp.heights(recipe)).max() <= 0.51 * ground.step


@pytest.mark.parametrize("target, size, side", [
    ("unity", 300, 257), ("unity", 400, 513), ("unity", 5, 33), ("unreal", 257, 253), ("unreal", 1025, 1009),
    ("godot", 33, 65), ("terrain3d", 257, 256), ("terrain3d", 300, 320)])
def test_size_rules_and_is_made_legal(scarp, target, size, side):
    export = Export(scarp, target, "return scarp.new{ size = 600, extent = 1000 }:x()", "--size", size)
    ground = export.ground()
    assert ground.heights.shape == (side, side) and abs(ground.heights - ground.x).max() < 0.1
    assert export.warnings == ""


@each_engine
def test_a_range_is_for_the_engines_that_take_whole_numbers(scarp, target):
    export = Export(scarp, target, "return scarp.new(64):x()", "--range", "-20,100")
    ground, is_used = export.ground(), target in ("unity", "unreal")
    assert ground.step == pytest.approx(120 / 65535 * is_used)
    assert abs(ground.heights - ground.x.clip(-20 if is_used else -99)).max() < 0.05
    assert ("are clipped" if is_used else "--range does not change it") in export.warnings


@each_engine
@pytest.mark.parametrize("height", [0, -3500.25])
def test_a_flat_map(scarp, target, height):
    ground = Export(scarp, target, f"return scarp.new{{ size = {{ 300, 100 }}, height = {height} }}").ground()
    assert abs(ground.heights - height).max() < 1e-4


@pytest.mark.parametrize("target", ["unreal", "terrain3d"])
def test_the_surface_fills_the_same_samples_as_the_heights(scarp, target):
    export = Export(scarp, target, """local land = scarp.new(150, 41):x()
        return land:paint{ { color = "#f00" }, { name = "east", color = "#00f", mask = land:greater(10) } }""")
    heights, blue = export.ground().heights, export.picture("land_color.png")[..., 2]
    weights = export.picture("land_layer1_east.png") if target == "unreal" else \
        export.picture("land_splat0.png")[..., 1]
    assert "its east edge fills the rest" in export.notes
    for picture in blue, weights:
        assert (picture[heights > 11.1] == 255).all() and (picture[heights < 9.9] == 0).all()
