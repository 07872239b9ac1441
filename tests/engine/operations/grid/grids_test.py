"""resample, dim, crop, flip and rotate. tests/engine/operations/grid/regrid_test.c covers what they do to a surface."""
import numpy as np
import pytest
from scipy import interpolate, ndimage

from support.reference import assert_near, bumpy, positions

LAND = bumpy(41, 23)


def catmull_rom(heights, places):
    """Along the last axis: the cubic whose slope at each sample is the central difference."""
    heights = heights.astype(float)
    slopes = np.gradient(heights, axis=-1)
    return interpolate.CubicHermiteSpline(np.arange(heights.shape[-1]), heights, slopes, axis=-1)(places)


def cubic(heights, cols, rows):
    return catmull_rom(catmull_rom(heights, cols).T, rows).T


def ground(scarp, expression, *arguments):
    """Columns, rows, width, length and the center's x and z."""
    recipe = f"local map = {expression} print(map:size()) print(map:extent()) print(map:center()) return map"
    return [float(word) for word in scarp.build(recipe, *arguments).stdout.split()]


def test_enlarging_interpolates_by_each_method(scarp):
    cols, rows = np.linspace(0, 40, 150), np.linspace(0, 22, 38)
    call = f"return {scarp.lua_map(LAND)}:resample({{ 150, 38 }}, "
    assert_near(scarp.heights(call + "'cubic')"), cubic(LAND, cols, rows), 1e-5)
    for method, order in ("linear", 1), ("nearest", 0):
        expected = ndimage.map_coordinates(LAND, np.meshgrid(rows, cols, indexing="ij"), order=order)
        assert_near(scarp.heights(call + f"'{method}')"), expected, 1e-5)


def test_shared_points_stay_exact(scarp):
    assert_near(scarp.heights(f"return {scarp.lua_map(LAND)}:resample{{ size = {{ 121, 111 }} }}")[::5, ::3], LAND, 0)
    assert_near(scarp.heights(f"return {scarp.lua_map(LAND)}:resample()")[::2, ::2], LAND, 0)


@pytest.mark.parametrize("method", ["cubic", "linear"])
def test_shrinking_drops_fine_detail_and_keeps_the_land(scarp, method):
    x, z = positions(401, 301)
    hills = 10 * np.sin(x / 60) + z / 10
    land = hills + np.sin(x * 2 * np.pi / 7.7) + np.sin(z * 2 * np.pi / 5.1)
    got = scarp.heights(f"return {scarp.lua_map(land)}:resample({{ 51, 61 }}, '{method}')")
    assert_near(got[1:-1, 1:-1], hills[::5, ::8][1:-1, 1:-1], 0.1)


@pytest.mark.parametrize("size", [2, 3, 11, 300])
def test_a_plane_stays_a_plane_up_to_its_edges(scarp, size):
    got = scarp.heights(f"local flat = scarp.new(101, 61) return (flat:x() + 2 * flat:z()):resample({size})")
    x, z = positions(size, size, 100, 60)
    assert_near(got, x + 2 * z, 1e-4)


def test_tiles_still_meet_after_shrinking(scarp):
    west, east = (scarp.heights(f"return scarp.new{{ size = 101, center = {{ {x}, 0 }} }}:noise():resample(30)")
                  for x in (0, 100))
    assert_near(west[:, -1], east[:, 0], 0)


def test_resample_keeps_the_ground_or_takes_that_of_another_map(scarp):
    land = "scarp.new{ size = 9, extent = { 80, 40 }, center = { 5, 6 } }"
    assert ground(scarp, f"{land}:resample(20)") == [20, 20, 80, 40, 5, 6]
    assert ground(scarp, f"{land}:resample{{ like = scarp.new(7, 4) }}") == [7, 4, 6, 3, 0, 0]
    assert ("resample: give either 'size' or 'like', not both"
            in scarp.error(f"return {land}:resample{{ size = 5, like = {land} }}"))


def test_dim_sets_the_spacing_of_the_grid_that_was_asked_for(scarp):
    assert ground(scarp, "scarp.new(11, 6):dim(3, 7)") == [11, 6, 30, 35, 0, 0]
    assert ground(scarp, "scarp.new(11, 6):dim(3)", "--size", 41) == [41, 21, 30, 15, 0, 0]
    assert_near(scarp.heights(f"return {scarp.lua_map(LAND)}:dim(3, 7)"), LAND, 0)
    assert "dim: a map's extent must be between" in scarp.error("return scarp.new(9):dim(1e20)")


def test_crop_copies_samples_and_stays_in_place(scarp):
    part = f"{scarp.lua_map(LAND)}:crop{{ size = {{ 10, 7 }}, center = {{ 15, -2.5 }} }}"
    assert_near(scarp.heights("return " + part), LAND[5:13, 30:41], 0)
    assert ground(scarp, part) == [11, 8, 10, 7, 15, -2.5]


def test_crop_between_samples_covers_the_ground_asked_for(scarp):
    got = scarp.heights(f"return {scarp.lua_map(LAND)}:crop{{ size = {{ 9.8, 6 }}, center = {{ 0.3, 1.5 }} }}")
    assert_near(got, cubic(LAND, np.linspace(15.4, 25.2, 11), np.linspace(9.5, 15.5, 7)), 1e-5)


def test_crop_refuses_a_part_off_the_map(scarp):
    assert ("crop: the part must lie on the map (x from -4 to 4, z from -4 to 4), got x from 1 to 5, z from -2 to 2"
            in scarp.error("return scarp.new(9):crop{ size = 4, center = { 3, 0 } }"))


@pytest.mark.parametrize("operation, expected", [
    ("flip('x')", np.fliplr), ("flip('z')", np.flipud), ("rotate()", lambda land: np.rot90(land, -1)),
    ("rotate(180)", lambda land: np.rot90(land, 2)), ("rotate(-90)", np.rot90), ("rotate(720)", np.copy)])
def test_flips_and_right_angles_keep_every_sample(scarp, operation, expected):
    land = bumpy(90, 71)
    assert_near(scarp.heights(f"return {scarp.lua_map(land)}:{operation}"), expected(land), 0)


def test_a_quarter_turn_swaps_the_extents(scarp):
    assert ground(scarp, "scarp.new{ size = { 9, 5 }, extent = { 80, 10 } }:rotate(90)") == [5, 9, 10, 80, 0, 0]


def test_any_angle_turns_clockwise_in_world_units(scarp):
    got = scarp.heights("return scarp.new{ size = { 101, 51 }, extent = { 100, 100 } }:x():rotate(30)")
    x, z = positions(101, 51, 100, 100)
    inside = np.hypot(x, z) < 50
    assert_near(got[inside], (x * np.cos(np.pi / 6) + z * np.sin(np.pi / 6))[inside], 1e-4)


def test_sampled_layers_still_sum_to_the_whole(scarp):
    """Halfway between two layers, each would round up."""
    total = scarp.heights("""local flat = scarp.new(9)
        local land = flat:paint{
          { name = "a", color = "#080" }, { name = "b", color = "#880", mask = flat:x():greater(0) } }
        local fine = flat:resample():sample(land)
        return fine:layer("a") + fine:layer("b")""")
    assert_near(total, 1, 1e-6)
