"""strata, on slopes whose beds can be read off."""
import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from support.builds import added_at_sizes, several

RAMP = "(scarp.new{ size = { 65, 1025 }, extent = { 64, 1024 } }:z() * 0.6)"  # Rises to the south, a meter a sample.
HILLS = 'scarp.new{ size = 257, extent = 1024, height = 300 }:noise{ fractal = "ridged", amplitude = 260 }'


def with_beds(scarp, land, options=""):
    return several(scarp, f'local land = {land}:strata{{ keep = "bed", {options} }}', "land", 'land:data("bed")')


def test_hard_beds_are_cliffs_and_soft_ones_slopes(scarp):
    heights, beds = with_beds(scarp, RAMP, "thickness = 10, dip = 0")
    slopes, hard = np.gradient(heights, axis=0), np.floor(beds) % 2 == 1
    assert np.average(slopes[hard], weights=slopes[hard]) > 1.8 and np.median(slopes[~hard]) < 0.55
    assert np.mean(hard[slopes > 2.5]) > 0.75
    assert np.mean(slopes < -0.05) < 0.02
    assert abs(np.mean(heights - scarp.heights(f"return {RAMP}"))) < 1


def test_beds_are_uneven_about_their_mean_thickness(scarp):
    heights, beds = with_beds(scarp, RAMP, "thickness = 4, dip = 0, strength = 0")
    assert np.array_equal(heights, scarp.heights(f"return {RAMP}"))
    column, numbers = heights[:, 32], beds[:, 32]
    assert (np.diff(numbers) > 0).all()
    thicknesses = np.diff(np.interp(np.arange(np.ceil(numbers[0]), numbers[-1]), numbers, column))
    assert thicknesses.mean() == pytest.approx(4, rel=0.1)
    assert np.percentile(thicknesses, 90) > 3 * np.percentile(thicknesses, 10)


@pytest.mark.parametrize("dip, azimuth", [(10, 90), (35, 200), (70, 315)])
def test_beds_sink_toward_the_azimuth_and_are_folded(scarp, dip, azimuth):
    land = "scarp.new{ size = 129, extent = 4096 }:noise{ amplitude = 3000, wavelength = 900 }"
    heights, beds = with_beds(scarp, land, f"thickness = 2, dip = {dip}, azimuth = {azimuth}, strength = 0")
    z, x = np.mgrid[:129, :129] * 32.0
    places = np.column_stack([x.ravel(), z.ravel(), heights.ravel(), np.ones(x.size)])
    fit = np.linalg.lstsq(places, beds.ravel(), rcond=None)[0]
    east, south, up = fit[:3]
    assert np.degrees(np.arctan2(np.hypot(east, south), up)) == pytest.approx(dip, abs=0.5)
    assert np.degrees(np.arctan2(east, -south)) % 360 == pytest.approx(azimuth, abs=1)
    assert 1 / np.linalg.norm(fit[:3]) == pytest.approx(2, rel=0.02)
    off_plane = (beds.ravel() - places @ fit).reshape(beds.shape)
    assert np.corrcoef(off_plane[1:].ravel(), off_plane[:-1].ravel())[0, 1] > 0.4


def test_finer_samples_get_steeper_cliffs_and_thinner_layers(scarp):
    def ledges(side):
        ramp = f"scarp.new{{ size = {{ {side // 16 + 1}, {side + 1} }}, extent = {{ 32, 512 }} }}:z() * 0.6"
        slopes = np.diff(scarp.heights(f"return ({ramp}):strata{{ thickness = 10 }}"), axis=0) * side / 512
        return np.percentile(slopes, 99), np.mean(np.sum((slopes[1:] > 1) & (slopes[:-1] <= 1), axis=0))

    (coarse_slope, coarse_count), (fine_slope, fine_count) = ledges(128), ledges(2048)
    assert fine_slope > 4 > coarse_slope
    assert fine_count > 3 * coarse_count > 0


@pytest.mark.parametrize("extent, relief", [(1000, 200), (100000, 6000)])
def test_the_defaults_suit_small_and_large_maps(scarp, extent, relief):
    land = f'scarp.new{{ size = 513, extent = {extent} }}:noise{{ fractal = "ridged" }}:scale(0, {relief})'
    before, (after, beds) = scarp.heights(f"return {land}"), with_beds(scarp, land, "dip = 0")
    assert 10 < np.ptp(beds) < 100
    assert 0.0005 * relief < np.std(after - before) < 0.02 * relief


@pytest.mark.parametrize("spacing, thickness", [(1, 10), (0.7, 4.1), (6, 14)])
def test_a_crop_with_enough_margin_has_the_same_bytes(scarp, spacing, thickness):
    margin = int(8 * thickness / spacing) + 61
    side, shift = 2 * margin + 60, 37
    land = (f"scarp.new{{ size = {side + 91}, extent = {(side + 90) * spacing} }}"
            f':noise{{ fractal = "ridged", wavelength = {60 * thickness}, amplitude = {30 * thickness} }}')
    crop = f":crop{{ size = {side * spacing}, center = {{ {shift * spacing}, {-shift * spacing} }} }}"
    inner = np.s_[margin:-margin, margin:-margin]
    wholes, parts = (with_beds(scarp, ground, f"thickness = {thickness}, dip = 12") for ground in (land, land + crop))
    for whole, part in zip(wholes, parts):
        same_ground = whole[45 - shift:, 45 + shift:][:side + 1, :side + 1]
        assert np.array_equal(part[inner], same_ground[inner])
        assert not np.array_equal(part, same_ground)


def test_is_the_same_land_at_any_size(scarp):
    added = added_at_sizes(scarp, HILLS, ":strata{ thickness = 20 }", (129, 257, 513))
    assert np.corrcoef(added[257].ravel(), added[513][::2, ::2].ravel())[0, 1] > 0.85
    assert np.corrcoef(added[129].ravel(), added[257][::2, ::2].ravel())[0, 1] > 0.85


def test_water_roads_and_level_ground_stay_as_they_are(scarp):
    level = f"""local before = {HILLS}:scale(300, 400):max(330):lake{{ center = {{ 200, -200 }}, size = 200 }}
      :road{{ points = {{ {{ -400, 300 }}, {{ 400, 350 }} }}, width = 8 }}
    local after = before:strata{{ thickness = 6, strength = 2 }}"""
    before, after, water, road = several(
        scarp, level, "before", "after", "before:water()", 'before:layer("road")')
    change = after - before
    plain = ndimage.binary_erosion(before == 330, iterations=8)
    assert water.any() and road.any() and plain.any() and np.mean(change != 0) > 0.3
    assert not change[ndimage.binary_dilation(water > 0) | (road > 0) | plain].any()


def test_a_mask_limits_the_ledges_and_leaves_true_bed_numbers(scarp):
    options = "thickness = 10, dip = 0"
    plain, plain_beds = with_beds(scarp, RAMP, f"{options}, strength = 0")
    cut, cut_beds = with_beds(scarp, RAMP, options)
    heights, beds = with_beds(scarp, RAMP, f"{options}, mask = {RAMP}:x() / 32 + 0.5")
    share = np.clip(np.linspace(-0.5, 1.5, 65), 0, 1)
    assert np.ptp(plain_beds) > 40
    assert np.allclose(heights, plain + share * (cut - plain), atol=1e-3)
    assert np.allclose(beds, plain_beds + share * (cut_beds - plain_beds), atol=1e-3)


def test_biome_colors_follow_dipping_beds(scarp):
    land = "(scarp.new{ size = 257, extent = 256 }:z() * 0.8)"
    options = "thickness = 10, dip = 40, azimuth = 90, strength = 0"
    _, beds = with_beds(scarp, land, options)
    scarp.build(f'{land}:strata{{ keep = "bed", {options} }}:biome("desert"):save("c.tga", {{ layer = "color" }})')
    red = np.asarray(Image.open(scarp.folder / "c.tga"))[..., 0].astype(float)
    numbers = np.floor(beds).astype(int)
    numbers -= numbers.min()
    means = ndimage.mean(red, numbers, np.arange(numbers.max() + 1))
    assert np.var(red - means[numbers]) < 0.5 * np.var(red)


@pytest.mark.parametrize("land, options, why", [
    ("scarp.new{ size = 65, height = 7 }", "", "the map is flat"),
    ("scarp.new{ size = 3, extent = 100 }:noise()", "", "beds 1.25 thick make no ledges on these slopes"),
    (f"({HILLS} * 1e20)", "", "the heights or the center are too far from 0"),
])
def test_says_why_it_changes_nothing(scarp, land, options, why):
    done = scarp.build(f'local land = {land} local after = land:strata{{ keep = "bed", {options} }} after:data("bed")\n'
                       "print((after - land):abs():mean() == 0) return after")
    assert f"changed nothing: {why}" in done.stderr
    assert "true" in done.stdout
