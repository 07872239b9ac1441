"""detail, against real ground and against what it promises to leave alone."""
import os
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

from support.builds import added_at_sizes, several

SURVEYS_FOLDER = os.environ.get("SCARP_TEST_SURVEYS")  # Surveys with samples 5 m apart.
SURVEYS = sorted(path for kind in ("tif", "asc") if SURVEYS_FOLDER for path in Path(SURVEYS_FOLDER).glob(f"*.{kind}"))
REACH = 170  # In multiples of `from`.
COARSE = 'scarp.new{ size = 65, extent = 1920 }:noise{ fractal = "ridged", wavelength = 1500, amplitude = 700 }'
FINE = f"{COARSE}:resample(257)"
HILLS = 'scarp.new{ size = 257, extent = 1024, height = 300 }:noise{ fractal = "ridged", amplitude = 260 }'


def rms(values):
    return np.sqrt(np.mean(np.square(values, dtype=float)))


def band(heights, sigma):
    heights = heights.astype(float)
    return ndimage.gaussian_filter(heights, sigma) - ndimage.gaussian_filter(heights, 2 * sigma)


def averaged(heights):
    """The means of cells of 6 x 6 spacings."""
    weights = np.array([0.5, 1, 1, 1, 1, 1, 0.5]) / 6
    for axis in (0, 1):
        heights = ndimage.convolve1d(heights, weights, axis, mode="nearest")
    return heights[::6, ::6]


def rebuild(scarp, path, spacing):
    """Averages a survey, enlarges it and adds detail. Gives its bands over the real ones, and the coarse error."""
    real = gdal.Open(str(path)).ReadAsArray().astype(float)
    real = real[:(real.shape[0] - 1) // 6 * 6 + 1, :(real.shape[1] - 1) // 6 * 6 + 1]
    void = ~(real > -100)
    real = real[tuple(ndimage.distance_transform_edt(void, return_distances=False, return_indices=True))]
    inside = ndimage.binary_erosion(~void, iterations=18)
    coarse = averaged(real)
    rows, cols = real.shape
    enlarged = f"return {scarp.lua_map(coarse)}:dim({6 * spacing}):resample{{ size = {{ {cols}, {rows} }} }}"
    plain, made = scarp.heights(enlarged), scarp.heights(f"{enlarged}:detail()")
    bands = np.array([[band(heights, sigma)[inside].std() / spacing for sigma in (0.75, 1.5)]
                      for heights in (real, plain, made)])
    error = rms((averaged(made) - coarse)[inside[::6, ::6]])
    print(f"\n{path.name}: real {bands[0].round(3)}, enlarged {(bands[1] / bands[0]).round(2)}, "
          f"with detail {(bands[2] / bands[0]).round(2)}, coarse error {error:.2f}")
    return bands[2] / bands[0], error


@pytest.mark.parametrize("path", SURVEYS, ids=lambda path: path.name)
def test_rebuilds_a_survey_from_30_m(scarp, path):
    ratios, error = rebuild(scarp, path, 5)
    assert 0.75 < min(ratios) and max(ratios) < 1.35
    assert error < 1.5


@pytest.mark.parametrize("name, spacing, least", [
    ("palouse_2m_tiled_lzw.tif", 2, 0.75), ("fluchthorn_wrong_crs.tif", 10, 0.75), ("zurich_25m_nocrs.tif", 25, 0.7),
    ("mackay_30m.tif", 30, 0.75), ("alps_rgi11_01270_46m.tif", 46, 0.75), ("zion_3arcsec.tif", 83, 0.6)])
def test_rebuilds_other_ground_at_other_spacings(scarp, test_data, name, spacing, least):
    """The two with a lower limit are the shortfalls that the manual names."""
    ratios, error = rebuild(scarp, test_data / "dem" / name, spacing)
    assert least < min(ratios) and max(ratios) < 1.35
    assert error < 0.3 * spacing


@pytest.mark.parametrize("side", [100, 257, 385])
def test_adds_fine_relief_and_keeps_the_shape_at_any_ratio(scarp, side):
    before, after = (scarp.heights(f"return {COARSE}:resample({side}){step}") for step in ("", ":detail()"))
    assert rms(ndimage.laplace(after)) > 1.2 * rms(ndimage.laplace(before))
    assert rms(ndimage.gaussian_filter(after - before, (side - 1) / 64)) < 2  # On slopes of about 55 degrees.


def test_replaces_what_is_finer(scarp):
    ripples = f'{HILLS}:flat(0):x() * 0.2 + ({HILLS}:x() * 0.7):sin()'
    before, after = (scarp.heights(f"return ({ripples}){step}") for step in ("", ":detail{ from = 32 }"))
    wave = np.sin(np.linspace(-512, 512, 257) * 0.7)[32:-32]
    left = [abs(np.mean(ndimage.laplace(heights)[32:-32, 32:-32] * wave)) for heights in (before, after)]
    assert left[1] < 0.02 * left[0]


def test_reaches_a_quarter_of_a_meter(scarp):
    land = "scarp.new{ size = 3, extent = 60 }:z():resample(241)"
    after = scarp.heights(f"return {land}:detail()")
    assert 0.002 < rms(band(after, 0.75)[16:-16, 16:-16]) < 0.1


@pytest.mark.parametrize("spacing, coarse", [(4, 8), (1.5, 4.1), (0.7, 3)])
def test_a_crop_with_enough_margin_has_the_same_bytes(scarp, spacing, coarse):
    margin = int(REACH * coarse / spacing) + 1
    side, shift = 2 * margin + 40, 37
    land = (f"scarp.new{{ size = {{ {side + 91}, {side + 91} }}, extent = {(side + 90) * spacing} }}"
            f':noise{{ fractal = "ridged", wavelength = {60 * coarse}, amplitude = {30 * coarse} }}')
    step = f':detail{{ from = {coarse}, keep = {{ "rock", "scree" }} }}'
    everything = 'return land + land:data("rock") * 100 + land:data("scree") * 100'
    whole = scarp.heights(f"local land = {land}{step} {everything}")
    center = f"{{ {shift * spacing}, {-shift * spacing} }}"
    part = scarp.heights(f"local land = {land}:crop{{ size = {side * spacing}, center = {center} }}{step} {everything}")
    inner = np.s_[margin:-margin, margin:-margin]
    same_ground = whole[45 - shift:, 45 + shift:][:side + 1, :side + 1]
    assert np.array_equal(part[inner], same_ground[inner])
    assert not np.array_equal(part, same_ground)


def test_is_the_same_land_at_any_size(scarp):
    added = added_at_sizes(scarp, HILLS, ":detail{ from = 16 }", (129, 257, 513))
    assert np.corrcoef(added[257].ravel(), added[513][::2, ::2].ravel())[0, 1] > 0.95
    assert np.corrcoef(added[129].ravel(), added[257][::2, ::2].ravel())[0, 1] > 0.8


@pytest.mark.parametrize("land, expected", [
    (FINE, 30),
    (f"({FINE}:blur(4) * 2):crop(960):rotate():flip():apply(function(h) return h end)", 30),
    (f"{FINE}:dim(15)", 60),
    (f"{FINE}:resample(129)", 30),
    (f"{COARSE}:resample():resample()", 15),
    (f"{COARSE}:resample{{ like = {FINE}:resample(300) }}", 30),
    (f"{HILLS}:resample(513):resample(257):crop(512):resample{{ like = scarp.new{{ size = 513, extent = 512 }} }}", 4),
    ("scarp.new{ size = 400, extent = 1024 }:noise()", 4),
])
def test_from_is_the_spacing_before_the_last_enlargement(scarp, land, expected):
    assert np.array_equal(*several(scarp, f"local land = {land}",
                                   "land:detail()", f"land:detail{{ from = {expected} }}"))


def test_water_and_roads_stay_as_they_are(scarp):
    level = f"""local before = {HILLS}:scale(300, 380):lake{{ center = {{ 200, -200 }}, size = 200 }}
      :road{{ points = {{ {{ -400, 300 }}, {{ 400, 350 }} }}, width = 8 }}
    local after = before:detail{{ from = 32, strength = 2 }}"""
    before, after, water, water_after, road = several(
        scarp, level, "before", "after", "before:water()", "after:water()", 'before:layer("road")')
    change = after - before
    assert np.array_equal(water, water_after) and water.any() and road.any()
    assert not change[ndimage.binary_dilation(water > 0) | (road > 0)].any()
    assert np.mean(change != 0) > 0.8


def test_drawn_summits_and_level_ground_stay(scarp):
    level = f"local before = {HILLS}:flat(50):ridge{{ {{ -256, 0, 300 }}, {{ 256, 0, 260 }}, width = 400 }}"
    change = scarp.heights(f"{level} return before:detail{{ from = 16 }} - before")
    assert change[128, 64] == change[128, 192] == 0 and abs(change[128]).max() > 1
    assert not change[:16].any()


def test_rock_is_on_cliffs_and_scree_below_them(scarp):
    cliff = """local z = scarp.new{ size = 257, extent = 1024 }:z()
    local land = (z:max(-300):min(-100) * -1.6 + z:max(-100):min(200) * -0.62)
      :detail{ from = 24, keep = { "rock", "scree" } }"""
    rock, scree, painted = several(
        scarp, cliff, 'land:data("rock")', 'land:data("scree")', 'land:biome("tropical"):layer("rock")')
    face, foot, plain = np.s_[58:98], np.s_[105:118], np.s_[200:]
    assert rock[face].mean() > 0.8 and rock[foot].mean() < 0.1 and not rock[plain].any()
    assert scree[foot].mean() > 0.3 and scree[face].mean() < 0.1 and not scree[plain].any()
    assert painted[(rock > 0.99) & (scree == 0)].mean() > 0.95


def test_strength_and_seed(scarp):
    added = several(scarp, f"local land = {FINE}", *(f"land:detail{{ {options} }} - land" for options in (
        "strength = 0", "strength = 0.5", "", "strength = 2", "seed = 1")))
    assert 0 == rms(added[0]) < rms(added[1]) < rms(added[2]) < rms(added[3])
    assert rms(added[4] - added[2]) > 0.3 * rms(added[2])


@pytest.mark.parametrize("land, options, why", [
    ("scarp.new{ size = 513, height = 7 }", "", "the map is flat"),
    ("scarp.new{ size = 5, extent = 100 }:noise()", "", "samples 25 apart hold nothing finer than 'from', 0.390625"),
    (HILLS, "from = 2000", "the map is 1024 across"),
    (f"({HILLS} * 1e20)", "from = 16", "the heights or the center are too far from 0"),
])
def test_says_why_it_changes_nothing(scarp, land, options, why):
    done = scarp.build(f'local land = {land} local after = land:detail{{ keep = "rock", {options} }}\n'
                       'print((after - land + after:data("rock")):abs():mean() == 0) return after')
    assert f"changed nothing: {why}" in done.stderr
    assert "true" in done.stdout


def test_has_the_same_bytes_on_any_threads_and_vectors(scarp, vector_path):
    recipe = f"return {COARSE}:crop(480):resample(301):detail()"
    assert np.array_equal(scarp.heights(recipe, "--threads", 1, env={"SCARP_SIMD": "baseline"}),
                          scarp.heights(recipe, "--threads", 3, env={"SCARP_SIMD": vector_path}))
