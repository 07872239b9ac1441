"""What a map carries, in shots: objects, water and bridges."""
import itertools

import numpy as np
import pytest
from scipy import ndimage

from support.shots import MAGENTA, from_above, is_backdrop, world_positions

HEIGHTS = {"pine": 18, "broadleaf": 14, "palm": 12, "bush": 1.8, "cactus": 4, "rock": 1.5}

# A small terrain with one object, whose foot is at (x, 0, z).
LONE = """local function lone(model, scale, x, z)
  for seed = 0, 99 do
    local land = scarp.new{ size = 9, extent = 40 }:scatter{ model = model, scale = scale, spacing = 30, seed = seed }
    local objects = land:objects(model)
    if #objects == 1 then return scarp.render(land, { origin = { x - objects[1].x, 0, z - objects[1].z } }) end
  end
end
"""
LEVEL_EYE = "scarp.camera{ position = { 0, 0.5, 0 }, target = { 0, 0.5, -1 }, fov = %g }\n"


def test_each_model_has_its_height_and_a_shape_of_its_own(shot):
    row = "".join(f'lone("{model}", {12 / height}, {50 * i - 125}, -400)\n'
                  for i, (model, height) in enumerate(HEIGHTS.items()))
    picture = shot(MAGENTA + LONE + row + LEVEL_EYE % np.degrees(2 * np.arctan(20 / 400)), size=(900, 120))
    shapes = np.split(~is_backdrop(picture[:59]), 6, axis=1)
    for shape in shapes:
        assert (60 - np.nonzero(shape)[0].min()) / 3 + 0.5 == pytest.approx(12, rel=0.15)
    for first, second in itertools.combinations(shapes, 2):
        assert (first & second).sum() < 0.7 * (first | second).sum()


@pytest.mark.release_only
def test_a_tree_keeps_its_size_from_mesh_to_point(shot):
    depths = 55 * 1.3 ** np.arange(10)
    sides = 0.3 * (np.arange(10) - 4.5) / 1.5
    row = "".join(f'lone("pine", 1, {side * depth}, {-depth})\n' for side, depth in zip(sides, depths))
    # The horizon is the picture's lower edge.
    eye = LEVEL_EYE.replace("0.5, -1", "0.675, -1") % np.degrees(2 * np.arctan(0.175))
    picture = shot(MAGENTA + LONE + row + eye, size=(1200, 210))
    covers = np.split(((250 - picture[:209, :, 2]) / 210).clip(0, 1), 10, axis=1)
    areas = np.array([cover.sum() for cover in covers]) * depths ** 2 / np.hypot(1, sides)
    assert np.abs(np.diff(np.log(areas))).max() < 0.1


FOREST = """scarp.sun{ shadows = false } scarp.camera{ position = { 0, 3500, 3500 }, target = { 0, 0, 0 }, fov = 8 }
    return scarp.new{ size = 33, extent = 1500 }:paint{ { name = "all", color = "#c00000" } }:scatter{ spacing = 9 }"""


@pytest.mark.release_only
def test_a_far_forest_hides_as_much_ground_however_few_pixels_it_has(shot):
    def bare(side):
        return shot(MAGENTA + FOREST, size=(side, side))[..., 0].mean()
    sharp = bare(300)
    assert sharp < 175 and [bare(100), bare(40)] == pytest.approx([sharp, sharp], rel=0.07)


@pytest.mark.release_only
def test_a_tree_casts_its_shadow_away_from_the_sun(shot):
    green = shot(LONE + from_above(80) + """lone("pine", 1, 0, 0) scarp.sun{ azimuth = 270, elevation = 45 }
        scarp.render(scarp.new{ size = 9, extent = 200, height = 0.01 })""", "--mode", "clay")[..., 1]
    x, z = world_positions(80)
    shadow = (green < 0.8 * np.median(green)) & (np.hypot(x, z) > 5)
    assert x[shadow].min() > 0 and np.abs(z[shadow]).max() < 3.5 and x[shadow].max() == pytest.approx(17, abs=2)


@pytest.mark.release_only
def test_haze_veils_far_objects(shot):
    picture = shot(LONE + LEVEL_EYE % 20 + """scarp.sky{ haze = 1 } lone("pine", 1, -8, -100)
        lone("pine", 10, 80, -1000) scarp.render(scarp.new(9))""")
    assert picture[45:70, 143:148, 2].mean() > picture[45:70, 52:57, 2].mean() + 40


def test_lakes_at_any_height_are_water_up_to_their_shores(scarp, shot):
    land = """local land = scarp.new{ size = 200, extent = 398 }:apply(function(h, x) return x < 0 and 20 or 90 end)
        :lake{ center = { -100, 0 }, size = 110 }:lake{ center = { 100, 0 }, size = 110 }
        :paint{ { name = "all", color = "#ff0000" } }\n"""
    scarp.write("water.lua", land + 'land:water():greater(0):save("wet.r32") return land')
    scarp.run("build", "water.lua")
    wet = np.fromfile(scarp.folder / "wet.r32", "<f4").reshape(200, 200) > 0.5
    picture = shot(land + from_above(400) + "scarp.render(land, { lighting = false })")
    bare = np.abs(picture - (255, 0, 0)).max(axis=2) <= 1
    assert min(wet[:, :100].sum(), wet[:, 100:].sum()) > 1000
    assert not bare[ndimage.binary_erosion(wet)].any()
    assert bare[2:-2, 2:-2][~ndimage.binary_dilation(wet, iterations=3)[2:-2, 2:-2]].all()


@pytest.mark.release_only
@pytest.mark.parametrize("course, along", [("{ -200, 0 }, { 200, 0 }", 1), ("{ 0, -200 }, { 0, 200 }", 0)])
def test_a_river_is_streaked_along_its_flow(shot, course, along):
    green = shot(from_above(12) + f"""return scarp.new{{ size = 129, extent = 400 }}
        :apply(function(h, x, z) return 50 - 0.01 * (x + z) end)
        :river{{ points = {{ {course} }}, width = 18, depth = 4, meander = 0 }}""", size=(100, 100))[..., 1]
    smooth = ndimage.gaussian_filter(green.astype(float), 1)
    assert np.diff(smooth, axis=1 - along).std() > 1.5 * np.diff(smooth, axis=along).std()


@pytest.mark.release_only
def test_a_high_bridge_is_in_the_sun_over_a_gorge_in_shade(shot):
    picture = shot(from_above(200) + """scarp.sun{ azimuth = 270, elevation = 30 }
        return scarp.new{ size = 129, extent = 300 }:apply(function(h, x) return -60 * math.exp(-(x / 22) ^ 2) end)
          :river{ points = { { 0, -150 }, { 0, 150 } }, width = 8, meander = 0 }
          :road{ points = { { -60, 0, 0 }, { 60, 0, 0 } }, width = 8, grade = 0.05 }""", "--mode", "clay")[..., 1]
    plateau, gorge, deck = picture[30, 20], picture[30, 88], picture[98:102, 88:112]
    assert gorge < 0.6 * plateau and deck.min() > 0.8 * plateau
