"""glacier. The limits that speak of real ranges are the figures in docs/geology.md."""
import numpy as np
import pytest
from scipy import ndimage

from support import landforms, waters
from support.builds import several

SPACING = 12000 / 256


def peaks(seed=1, extent=12000, size=257):
    return (f"scarp.new{{ size = {size}, extent = {extent} }}"
            f":noise{{ fractal = 'ridged', wavelength = {extent / 2}, seed = {seed} }}:scale(0, {extent / 5})")


RANGE = peaks() + ":erode()"


def before_and_after(scarp, land, options=""):
    return several(scarp, f"local land = {land}", "land", f"land:glacier{{ {options} }}")


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_valleys_become_troughs_and_hang_in_a_range_that_is_no_steeper_than_real_ones(scarp, seed):
    before, after = before_and_after(scarp, peaks(seed) + ":erode()")
    assert landforms.width_ratio(before, SPACING) < 0.4 and landforms.width_ratio(after, SPACING) >= 0.5
    assert landforms.hang(after, SPACING, before) > 2 * landforms.hang(before, SPACING)
    median, steep_share = landforms.steepness(after, SPACING)
    assert median < landforms.steepness(before, SPACING)[0] and steep_share < 0.15
    assert before.max() - after.max() < 0.2 * np.ptp(before)


def test_a_rounded_range_gets_cirques_and_aretes(scarp):
    before, after = before_and_after(scarp, RANGE + ":blur(200)")
    assert landforms.arete_share(before, SPACING) == 0 and landforms.arete_share(after, SPACING) > 0.001
    assert landforms.cirque_share(after, SPACING) > max(0.003, 3 * landforms.cirque_share(before, SPACING))


def test_lakes_fills_its_basins(scarp):
    assert not waters.build(scarp, RANGE + ":lakes()").wet.any()
    level = waters.build(scarp, RANGE + ":glacier():lakes()")
    level.check()
    assert level.bodies().max() >= 3 and level.depth.max() > 40 and 0.003 < level.wet.mean() < 0.08


def test_a_valley_that_meets_the_sea_becomes_a_fjord_behind_a_sill(scarp):
    flat = "scarp.new{ size = 257, extent = 12000 }"
    land = f"(({flat}:x():abs() * 0.55):min(1900) - {flat}:z() * 0.02 + 60 - ({flat}:z() - 3500):max(0) * 0.9)"
    before, after = before_and_after(scarp, land, "sea_level = 0")
    axis = after[:, 118:139].min(axis=1)
    old_shore, new_shore = (before[:, 128] < 0).argmax(), (axis < 0).argmax()
    assert (old_shore - new_shore) * SPACING > 4000
    deepest = axis[:old_shore].argmin()
    assert axis[deepest] < -100 and axis[deepest:].max() > axis[deepest] + 40


@pytest.mark.parametrize("extent", [1000, 100000])
def test_a_range_of_any_extent_is_carved_alike(scarp, extent):
    before, after = before_and_after(scarp, peaks(extent=extent) + ":erode()")
    scale = 12000 / extent
    assert landforms.width_ratio(after * scale, SPACING) >= 0.45
    assert 0.02 < (before - after).mean() / np.ptp(before) < 0.12


def test_more_strength_and_a_lower_snowline_cut_more(scarp):
    done = scarp.build(f"""local land = {RANGE}
        for _, options in ipairs{{ {{ strength = 0 }}, {{ strength = 0.1 }}, {{}}, {{ strength = 2 }},
            {{ snowline = 1500 }}, {{ snowline = 500 }} }} do
          print((land:glacier(options) - land):range())
        end""")
    none, slight, usual, strong, high, low = (-float(line.split()[0]) for line in done.stdout.splitlines())
    assert 0 == none < slight < usual < strong and 0 < high < low


def test_it_keeps_ice_on_high_ground_for_biome(scarp):
    after, ice, layer = several(scarp, f"""local land = {RANGE}
        local iced = land:glacier{{ keep = {{ "ice" }} }}
        assert(iced:hash() == land:glacier():hash())""", "iced", 'iced:data("ice")', 'iced:biome():layer("ice")')
    assert (ice.min(), ice.max()) == (0, 1) and 0.005 < ice.mean() < 0.2
    assert np.average(after, weights=ice) > np.quantile(after, 0.7)
    assert np.average(ndimage.gaussian_laplace(after, 3), weights=ice) > 0  # It lies in hollows.
    np.testing.assert_allclose(layer, ice, atol=0.01)


@pytest.mark.parametrize("land, options, reason", [
    ("scarp.new(65)", "", "the map is flat"),
    ("scarp.new(9):noise()", "", "a map of 9 x 9 samples is too small for glaciers"),
    ("scarp.new{ size = 65, extent = { 9000, 100 } }:noise()", "", "a strip of 9000 by 100 is too narrow"),
    (peaks(size=65), "snowline = 3000", "no snow lies, as 'snowline' is 3000 and the highest ground is at 2400"),
    (peaks(size=65), "snowline = 2390", "too little snow gathers above 2390"),
    (peaks(size=65), "sea_level = 3000", "'sea_level' is 3000, and the highest ground is at 2400")])
def test_a_map_without_glaciers_is_unchanged_and_told_why(scarp, land, options, reason):
    done = scarp.build(f"""local land = {land}
        local after = land:glacier{{ keep = {{ "ice" }}, {options} }}
        assert(after:hash() == land:hash() and after:data("ice"):mean() == 0)""")
    assert f"changed nothing: {reason}" in done.stderr
