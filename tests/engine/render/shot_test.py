"""What the pixels of `scarp shot` mean. A shot fails on any OpenGL error, so every test here checks for those too.
Tests that only vary the numbers that go to the shaders are left out under the sanitizers, which cannot see there."""
import math

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from support.shots import MAGENTA, from_above, is_backdrop, world_positions

FLAT_GREEN = ':paint{ { name = "all", color = "#00ff00" } }'


def cells(sheet, columns, rows):
    """The views of a contact sheet, without the gutters."""
    return [cell[2:, 2:] for band in np.split(sheet, rows) for cell in np.split(band, columns, axis=1)]


def test_a_loaded_picture_keeps_its_colors_and_north_is_up(scarp, shot):
    quarters = np.array([[(200, 30, 30, 10), (30, 200, 30, 20)], [(30, 30, 200, 30), (240, 240, 120, 40)]], np.uint8)
    Image.fromarray(quarters.repeat(16, 0).repeat(16, 1)).save(scarp.folder / "in.png")
    picture = shot('scarp.render(scarp.load("in.png"), { lighting = false })', "--mode", "map", size=(400, 400))
    assert np.abs(picture[120::160, 120::160] - quarters[..., :3]).max() <= 1


def test_each_terrain_stands_at_its_origin(shot):
    picture = shot(MAGENTA + from_above(200) + """
        local function tile(color) return scarp.new(41):paint{ { name = "all", color = color } } end
        scarp.render(tile("#ff0000"), { origin = { -50, 0, -60 }, lighting = false })
        scarp.render(tile("#0000ff"), { origin = { 40, 0, 10 }, lighting = false })
        scarp.render(tile("#00ff00"), { origin = { 60, 9, 10 }, lighting = false })""")
    x, z = world_positions(200)
    for channel, box in enumerate([(-70, -30, -80, -40), (40, 80, -10, 30), (20, 40, -10, 30)]):
        own = (picture[..., channel] > 170) & (picture.sum(axis=2) < 400)
        assert (x[own].min(), x[own].max(), z[own].min(), z[own].max()) == pytest.approx(box, abs=1.6)


PILLAR = """scarp.render(scarp.new(201):apply(function(h, x, z) return x * x + z * z <= 36 and 30 or 0 end)
                                   :paint{ { name = "all", color = "#909090" } })
"""


@pytest.mark.release_only
@pytest.mark.parametrize("azimuth, elevation", [(90, 45), (200, 25)])
def test_the_shadow_of_a_pillar_falls_away_from_the_sun_with_the_right_length(shot, azimuth, elevation):
    gray = shot(PILLAR + from_above(200) + f"scarp.sun{{ azimuth = {azimuth}, elevation = {elevation} }}",
                "--mode", "clay")[..., 1]
    x, z = world_positions(200)
    sine, cosine = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    along, across = -x * sine + z * cosine, x * cosine + z * sine
    tip = 6 + 30 / math.tan(math.radians(elevation))
    lit, dark = np.median(gray), gray[(np.abs(across) < 2) & (np.abs(along - 0.6 * tip) < 3)].mean()
    assert dark < 0.7 * lit
    shadow = (gray < (lit + dark) / 2) & (np.hypot(x, z) > 10)
    assert along[shadow].min() > 0 and np.abs(across[shadow]).max() == pytest.approx(6, abs=1.5)
    penumbra = along[(gray > dark + 15) & (gray < lit - 15) & (np.abs(across) < 1) & (along > 0.7 * tip)]
    assert 1 <= np.ptp(penumbra) < 0.15 * tip, "the far end of a shadow is soft"
    assert penumbra.mean() == pytest.approx(tip, abs=2)


def test_tiles_are_lit_as_one_map_would_be(shot):
    scene = from_above(200) + """scarp.sun{ azimuth = 290, elevation = 20 }
        local function land(size, x, z)
          return scarp.new{ size = size, center = { x, z } }:noise{ wavelength = 70, amplitude = 30, octaves = 3 }
        end
        """
    whole = shot(scene + "scarp.render(land(201, 0, 0))", "--mode", "clay")
    tiled = shot(scene + "for i = 0, 3 do scarp.render(land(101, i % 2 * 100 - 50, i // 2 * 100 - 50)) end",
                 "--mode", "clay")
    east_of_seam = (slice(2, -2), slice(100, 115))
    assert (whole[east_of_seam][..., 0] < 90).mean() > 0.15
    assert (np.abs(whole - tiled)[east_of_seam].max(axis=2) > 25).mean() < 0.005


@pytest.mark.release_only
def test_without_shadows_only_occlusion_darkens_the_foot_of_a_pillar(shot):
    gray = shot(PILLAR + from_above(200) + "scarp.sun{ azimuth = 90, elevation = 30, shadows = false }",
                "--mode", "clay")[..., 1]
    assert abs(gray[100, 60] - gray[100, 139]) <= 3
    assert max(gray[100, 91], gray[100, 108], gray[91, 100]) < gray[10, 10] - 8


def test_water_covers_exactly_what_lies_below_its_level(shot):
    picture = shot(from_above(240) + """
        local land = scarp.new(201):apply(function(h, x, z) return 8 * math.sin(x / 17) * math.cos(z / 11) + x / 25 end)
        scarp.render(land:paint{ { name = "all", color = "#ff0000" } }, { lighting = false })
        scarp.water{ level = 1.5, color = "#0030a0" }""")
    x, z = world_positions(240)
    depth = 1.5 - (8 * np.sin(x / 17) * np.cos(z / 11) + x / 25)
    land = (depth < 0) & (np.abs(x) < 100) & (np.abs(z) < 100)
    bare = np.abs(picture - (255, 0, 0)).max(axis=2) <= 1
    assert 0.2 < land.mean() < 0.5
    assert bare[ndimage.binary_erosion(land, np.ones((3, 3)))].all()
    assert not bare[ndimage.binary_erosion(~land, np.ones((3, 3)))].any()
    inner = (np.abs(x) < 70) & (np.abs(z) < 70)
    reds = [picture[inner & (depth > low) & (depth < 1.5 * low), 0].mean() for low in (0.2, 1, 6)]
    assert reds[0] > reds[1] + 20 > reds[2] + 40, "the bed fades with depth"


@pytest.mark.release_only
def test_the_sea_reaches_the_horizon_and_reflects_the_sky(shot):
    picture = shot("""scarp.render(scarp.new{ size = 9, height = -5 })
        scarp.water{ level = 0, color = "#004000" }
        scarp.sun{ azimuth = 180 }
        scarp.camera{ position = { 0, 2, 0 }, target = { 0, 2, -100 }, fov = 90 }
        scarp.sky{ color = "#d000d0", haze = 0 }""").mean(axis=1)
    assert (np.abs(picture[:99] - (0xd0, 0, 0xd0)) <= 1).all() and (picture[101:, 1] > 10).all()
    assert picture[104, 0] > picture[130, 0] + 30 > picture[199, 0] + 60


@pytest.mark.release_only
def test_the_sky_follows_the_sun(shot):
    def sky(azimuth, elevation):
        return shot(f"""scarp.render(scarp.new(9)) scarp.sun{{ azimuth = {azimuth}, elevation = {elevation} }}
            scarp.camera{{ position = {{ 0, 1, 0 }}, target = {{ 0, 1, -9 }}, fov = 90 }}""", size=(64, 64))
    noon, dusk = sky(180, 60), sky(40, 3)
    assert np.median(noon[:16, :, 2] - noon[:16, :, 0]) > 50
    assert dusk[29, 52, 0] > dusk[29, 52, 2] + 10 and dusk[29, 52, 0] > dusk[29, 2, 0] + 20


@pytest.mark.release_only
def test_haze_veils_the_distance_and_not_the_foreground(shot):
    blue = shot("""scarp.render(scarp.new{ size = 33, extent = 1000 }:paint{ { name = "all", color = "#402000" } })
        scarp.camera{ position = { 0, 30, 499 }, target = { 0, 0, 300 } } scarp.sky{ haze = 1 }""",
                size=(100, 100))[:, 40:60, 2].mean(axis=1)
    assert blue[35] > blue[50] + 25 > blue[99] + 45


@pytest.mark.release_only
@pytest.mark.parametrize("size, extent", [("1025", 1), ("{ 700, 450 }", 100000)])
def test_no_sky_shows_through_the_ground(shot, size, extent):
    # A level camera sees a vertical plane in each column of pixels, so the ground there has no gaps.
    sheet = shot(MAGENTA + f"""
        local land = scarp.new{{ size = {size}, extent = {extent}, center = {{ 3e6, -2e6 }} }}
          :noise{{ fractal = "ridged", octaves = 10, gain = 0.55, amplitude = 0.06 * {extent}, seed = 1 }}
        scarp.render(land{FLAT_GREEN}, {{ lighting = false }})
        local x, z = 3e6 + (math.random() - 0.5) * 0.4 * {extent}, -2e6 + (math.random() - 0.5) * 0.4 * {extent}
        local y, turn = land:height_at(x, z) + {extent} * 10 ^ (-5 + 3.3 * math.random()), 7 * math.random()
        scarp.camera{{ position = {{ x, y, z }}, target = {{ x + math.cos(turn), y, z + math.sin(turn) }}, fov = 80 }}
        """, "--seeds", "1-9", size=(540, 360))
    for view in cells(sheet, 3, 3):
        for part in (view[:-32], view[:, 90:]):  # All but the label.
            ground_above = np.maximum.accumulate(part[..., 0] <= 1, axis=0)
            assert not (ground_above & (part[..., 0] > 1)).any()
        assert (view[-1, 90:] == (0, 255, 0)).all()


@pytest.mark.release_only
@pytest.mark.parametrize("extent, relief", [(1, 0.1), (100000, 4000), (128, 1)])
def test_the_default_camera_frames_land_of_any_scale(shot, extent, relief):
    land = ~is_backdrop(shot(MAGENTA + f"""return scarp.new{{ size = 129, extent = {extent}, center = {{ 5e5, 4e6 }} }}
        :noise():scale(0, {relief})""", size=(240, 160))[:120])
    rows, cols = np.nonzero(land)
    assert rows.min() > 0 and cols.min() > 0 and cols.max() < 239
    assert np.ptp(cols) > 0.8 * 240 or rows.min() < 0.15 * 160


@pytest.mark.release_only
def test_heights_without_a_unit_get_relief(shot):
    ramp = "scarp.new(257):apply(function(h, x) return math.abs(x) / 128 end)"
    recipe = f"scarp.sun{{ azimuth = 270 }} return {ramp}{FLAT_GREEN.replace('ff', '70')}"
    gray = shot(recipe, "--mode", "map", size=(300, 300))[..., 1]
    assert gray[100:140, 200:240].mean() > gray[100:140, 60:100].mean() + 40


@pytest.mark.release_only
def test_a_flat_terrain_has_cut_sides(shot):
    picture = shot(MAGENTA + f"""scarp.render(scarp.new(101){FLAT_GREEN})
        scarp.camera{{ position = {{ 0, -1, 250 }}, target = {{ 0, -1, 0 }} }}""")
    rows, cols = np.nonzero(~is_backdrop(picture))
    assert np.ptp(rows) >= 3 and np.ptp(cols) == pytest.approx(100 / 200 / math.tan(math.radians(20)) * 100, abs=3)


@pytest.mark.release_only
def test_distant_ridges_keep_the_detail_of_the_whole_map(shot):
    # The ridges are 8 samples apart, and the triangles at least as wide.
    gray = shot(from_above(512) + """scarp.sun{ azimuth = 90, shadows = false }
        return scarp.new(513):apply(function(h, x) return 0.5 * math.sin(x * math.pi / 4) end)""", "--mode", "clay")
    spectrum = np.abs(np.fft.rfft(gray[100, :, 1] - gray[100, :, 1].mean()))
    assert spectrum.argmax() == 64 and gray[100, :, 1].std() > 5


@pytest.mark.release_only
def test_the_ground_has_grain_underfoot_and_on_a_cliff(shot):
    gray = shot("""scarp.render(scarp.new{ size = 65, extent = 6400 }
          :apply(function(h, x, z) return z < -1 and 3000 or 0 end):paint{ { name = "all", color = "#707070" } })
        scarp.sun{ azimuth = 150 }
        scarp.camera{ mode = "walk", position = { 0, 0, 10 }, target = { 0, 1.7, 0 }, fov = 60 }""")[..., 1]
    cliff, floor = gray[10:90], gray[160:]
    assert np.abs(np.diff(floor, axis=1)).mean() > 0.7
    across, up = np.abs(np.diff(cliff, axis=1)).mean(), np.abs(np.diff(cliff, axis=0)).mean()
    assert across > 0.7 and 0.6 < up / across < 1.6


@pytest.mark.release_only
def test_edges_are_smoothed(shot):
    red = shot(MAGENTA + f"scarp.render(scarp.new(9){FLAT_GREEN}, {{ lighting = false }})")[..., 0]
    first = (red < 250).argmax(axis=0)[40:160]
    assert (red[first, np.arange(40, 160)] > 20).mean() > 0.6


@pytest.mark.release_only
def test_a_wireframe_shows_the_grid(shot):
    red = shot(from_above(8) + f"scarp.render(scarp.new(9){FLAT_GREEN}, {{ wireframe = true, lighting = false }})")
    lines = red[..., 0] > 50
    assert lines[112, 24::25][:7].all() and lines[24::25, 112][:7].all() and lines[60, 60] and not lines[55, 68]


def test_the_height_view_has_a_contour_at_each_round_height_and_a_legend(shot):
    picture = shot(from_above(400) + """return scarp.new{ size = 41, extent = 400 }
        :apply(function(h, x, z) return (z + 200) * 0.31 + 4 end)""", "--mode", "height", size=(300, 300))
    column = picture[:, 60].sum(axis=1)
    darker = ndimage.median_filter(column, 7) - column
    lines = np.nonzero((darker > 25) & (darker == ndimage.maximum_filter(darker, 5)))[0]
    assert (lines + 0.5) / 300 * 400 * 0.31 + 4 == pytest.approx(np.arange(10, 130, 10), abs=0.8)
    legend = picture[50:210, 210]
    for row in (25, 160, 275):
        nearest = np.abs(legend - picture[row, 60]).sum(axis=1).argmin()
        assert nearest / 160 == pytest.approx(1 - row / 300, abs=0.12)


@pytest.mark.release_only
def test_the_slope_view_colors_by_slope_alone(shot):
    picture = shot(from_above(400) + """scarp.render(scarp.new{ size = 41, extent = 400 }:apply(function(h, x, z)
          return z < -100 and 0 or z < 100 and 100 - math.abs(z) or (100 - z) * math.tan(math.rad(20)) end),
        { lighting = false })""", "--mode", "slope", size=(300, 300))[:, 60]
    level, up, down, gentle = picture[[30, 110, 190, 270]]
    assert np.abs(up - down).max() <= 1
    assert np.abs(level - (0xee, 0xf2, 0xe2)).max() <= 3 and np.abs(gentle - (0xf0, 0xcf, 0x55)).max() <= 3
    assert np.abs(up - (0xa7, 0x30, 0x54)).max() <= 3


def test_the_map_has_a_north_arrow_and_a_true_scale_bar(shot):
    picture = shot(f"scarp.render(scarp.new{{ size = 9, extent = 3000 }}{FLAT_GREEN}, {{ lighting = false }})",
                   "--mode", "map", size=(480, 300))
    amber = np.abs(picture - (0xf2, 0xb1, 0x55)).max(axis=2) < 8
    assert amber[:80, 400:].sum() > 40
    bar = (amber | (picture.min(axis=2) > 225))[277]
    land = (picture[150] == (0, 255, 0)).all(axis=1)
    assert bar.sum() / land.sum() * 3000 == pytest.approx(1000, rel=0.03)


def test_a_contact_sheet_shows_each_seed_as_its_own_shot_does(shot):
    recipe = "return scarp.new(65):noise()"
    sheet = shot(recipe, "--seeds", "4-7", size=(400, 280))
    views = cells(sheet, 2, 2)
    alone = shot(recipe, "--seed", 7, size=(198, 138))
    assert np.abs(views[3][:100] - alone[:100]).max() <= 1
    assert np.abs(views[2][:100] - alone[:100]).mean() > 2
    labels = [view[-28:-6, :70].min(axis=2) > 150 for view in (views[1], views[3])]
    assert labels[0].sum() > 30 and (labels[0] != labels[1]).any()


def test_a_picture_of_many_tiles_has_no_seams(shot):
    row = shot(MAGENTA + f"""
        scarp.render(scarp.new{{ size = 9, extent = {{ 512, 8 }} }}{FLAT_GREEN}, {{ lighting = false }})
        """ + from_above(1), size=(8192, 8))[2]
    green = np.nonzero((row == (0, 255, 0)).all(axis=1))[0]
    assert len(green) == np.ptp(green) + 1 and (green.min(), green.max()) == pytest.approx((2048, 6143), abs=1)


def test_a_map_past_the_texture_limit_shows_reduced_with_a_note(shot):
    picture = shot(MAGENTA + f"""scarp.render(scarp.new{{ size = {{ 32769, 3 }}, extent = {{ 100, 100 }} }}{FLAT_GREEN},
        {{ lighting = false }})""", size=(64, 64))
    assert (picture[32, 32] == (0, 255, 0)).all()
    assert "the 32769x3 map is shown at" in shot.stderr


@pytest.mark.parametrize("recipe", [
    "scarp.render(scarp.new(2)) scarp.render(scarp.new(2, 1000):noise()) scarp.water{ level = 1e30 }",
    "scarp.render(scarp.new(17):noise():scale(-1e30, 1e30)) scarp.camera{ mode = 'walk' }",
    "scarp.render(scarp.new{ size = 9, height = 1e30 }) scarp.water{ level = -1e30 }",
    "scarp.render(scarp.new{ size = { 200, 9 }, extent = { 1e-6, 1e-6 } }, { origin = { 1e12, 1e12, 1e12 } })"
    " scarp.sun{ azimuth = 1e30, elevation = -90 }",
])
def test_an_extreme_scene_draws_without_an_error(shot, recipe):
    shot(recipe, "--mode", "height", size=(120, 120))


def test_without_opengl_a_shot_fails_in_one_line(scarp):
    scarp.write("recipe.lua", "return scarp.new(9)")
    done = scarp.run("shot", "recipe.lua", "-o", "shot.png", status=1, env={"MESA_GL_VERSION_OVERRIDE": "2.1"})
    assert "OpenGL 3.3" in done.stderr and done.stderr.count("\n") == 1
    assert not (scarp.folder / "shot.png").exists()


@pytest.mark.parametrize("call, message", [
    ("scarp.camera{ position = { 1, 2, 3 }, target = { 1, 2, 3 } }", "'position' and 'target' must be different"),
    ("scarp.sun{ elevation = 91 }", "'elevation' must be between -90 and 90, got 91"),
    ("for _ = 1, 251 do scarp.render(scarp.new(2)) end", "a scene holds at most 250 terrains"),
])
def test_a_wrong_scene_call_names_its_cause(scarp, call, message):
    assert message in scarp.error(call)
