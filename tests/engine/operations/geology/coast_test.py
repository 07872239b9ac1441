"""coast."""
import numpy as np
import pytest
from scipy import ndimage

from support import landforms, measures
from support.builds import several

SPACING = 3000 / 512
X, Z = np.meshgrid(*[np.linspace(-1500, 1500, 513)] * 2)
RADIUS, ANGLE = np.hypot(X, Z), np.arctan2(Z, X)
HEADLANDS, BAYS = np.cos(6 * ANGLE) > 0.5, np.cos(6 * ANGLE) < -0.9


def star(scarp, extent=3000, seed=0):
    """An island with six rough headlands, of which one points east and one west."""
    inland = 850 + 280 * np.cos(6 * ANGLE) * np.minimum(RADIUS / 600, 1) - RADIUS
    loaded = scarp.lua_map(np.where(inland > 0, 90, 30) * np.tanh(inland / 200) + 0.03 * inland)
    return (f"({loaded}:noise{{ wavelength = 20, amplitude = 6, gain = 0.7, seed = {seed} }} * {extent / 3000})"
            f":dim({extent / 512}, {extent / 512})")


def shaped(scarp, land, options=""):
    """The heights before and after, and the sand."""
    return several(scarp, f'local land = {land} local after = land:coast{{ keep = {{ "sand" }}, {options} }}',
                   "land", "after", 'after:data("sand")')


@pytest.mark.parametrize("azimuth, windward", [(90, X), (270, -X), (0, -Z)], ids=["west", "east", "south"])
def test_headlands_that_face_the_wind_get_cliffs_platforms_and_stacks(scarp, azimuth, windward):
    before, after, _ = shaped(scarp, star(scarp, seed=azimuth), f"azimuth = {azimuth}")
    exposed, lee = HEADLANDS & (windward < -400), windward > 750
    assert landforms.cliff_share(before, SPACING, exposed) == 0
    assert landforms.cliff_share(after, SPACING, exposed) > 0.8
    assert landforms.cliff_share(after, SPACING, lee) < 0.45
    assert landforms.stack_count(before, SPACING) == 0
    assert landforms.stack_count(np.where(windward < 0, after, 0), SPACING) >= 3
    planed = exposed & (before > 20) & (after < 4)
    assert planed.sum() * SPACING ** 2 > 1e4 and after[planed].min() > -5
    assert np.median(measures.slope_degrees(after, SPACING)[planed]) < 6


def test_bays_get_gentle_curved_beaches_and_the_rest_stays(scarp):
    before, after, sand = shaped(scarp, star(scarp))
    dry = (sand > 0.5) & (after > 0)
    assert (sand.min(), sand.max()) == (0, 1) and dry[HEADLANDS].sum() < 0.05 * dry.sum()
    assert len(np.unique(np.floor(ANGLE[dry & BAYS] * 3 / np.pi))) >= 4
    assert np.quantile(measures.slope_degrees(after, SPACING)[ndimage.binary_erosion(dry)], 0.9) < 6
    beaches = ndimage.binary_erosion(sand > 0.9, iterations=2)
    assert landforms.shore_turn(after, SPACING, beaches) < 0.5 * landforms.shore_turn(before, SPACING, BAYS)
    far = (RADIUS < 350) | (RADIUS > 1500)
    assert np.array_equal(after[far], before[far])


def test_a_long_deep_inlet_stays_open(scarp):
    inlet = scarp.lua_map(np.clip(np.maximum(abs(Z) - 80, X - 1200), -60, 150) - np.clip(-1000 - X, 0, 250))
    _, after, _ = shaped(scarp, f"{inlet}:dim({SPACING}, {SPACING})")
    assert (after[256, X[0] < 900] < 0).all()


@pytest.mark.parametrize("extent", [1000, 100000])
def test_a_coast_of_any_extent_gets_cliffs_and_beaches(scarp, extent):
    before, after, sand = shaped(scarp, star(scarp, extent))
    assert landforms.cliff_share(after * 3000 / extent, SPACING, HEADLANDS & (X < -400)) > 0.6
    assert 0.002 < (sand * (after > 0)).sum() / (before > 0).sum() < 0.1
    assert 0.75 < (after > 0).sum() / (before > 0).sum() < 1.1


def test_it_follows_the_sea_level_and_the_strength(scarp):
    scarp.build(f"""local land = {star(scarp)}
        local usual = land:coast()
        assert(((land + 256):coast{{ sea_level = 256 }} - 256 - usual):abs():mean() < 0.01)
        assert(land:coast{{ keep = {{ "sand" }} }}:hash() == usual:hash())
        assert(land:coast{{ strength = 0 }}:hash() == land:hash())
        local function loss(after) return (land - after):max(0):mean() end
        assert(loss(land:coast{{ strength = 0.3 }}) < 0.5 * loss(usual))""")


def test_biome_paints_sand_on_the_beaches_and_rock_on_the_rest_of_the_shore(scarp):
    after, kept, sand, rock = several(
        scarp, f'local land = {star(scarp)}:coast{{ keep = {{ "sand" }} }}:biome("tropical", 0)',
        "land", 'land:data("sand")', 'land:layer("sand")', 'land:layer("rock")')
    assert sand[kept == 1].min() > 0.95 and sand[(kept == 0) & (after > 0)].max() < 0.01
    assert rock[landforms.waterline(after) & (kept == 0)].mean() > 0.8


@pytest.mark.parametrize("land, reason", [
    ("scarp.new(65)", "the map is flat"),
    ("scarp.new(9):noise():scale(-1, 1)", "a map of 9 x 9 samples is too small for cliffs and beaches"),
    ("scarp.new(65):noise():scale(5, 90)", "there is no sea, as 'sea_level' is 0 and the lowest ground is at 5"),
    ("scarp.new(65):noise():scale(-9, -2)", "there is no land, as 'sea_level' is 0 and the highest ground is at -2")])
def test_a_map_without_a_shore_is_unchanged_and_told_why(scarp, land, reason):
    done = scarp.build(f"""local land = {land}
        local after = land:coast{{ keep = {{ "sand" }} }}
        assert(after:hash() == land:hash() and after:data("sand"):mean() == 0)""")
    assert f"changed nothing: {reason}" in done.stderr
