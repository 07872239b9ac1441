"""paint, light and the biomes, read back from the pictures that they save."""
import numpy as np
import pytest
from scipy import ndimage
from PIL import Image

RAMP = "local land = scarp.new(301, 3):x() + 150 local t = land / 300"
T = np.linspace(0, 1, 301)


def pictures(scarp, recipe, *layers):
    """The named layers of the map that a recipe returns, as arrays of 0..255."""
    saves = " ".join(f"map:save('{layer}.png', {{ layer = '{layer}' }})" for layer in layers)
    scarp.build(f"local map = (function() {recipe} end)() {saves}")
    return [np.asarray(Image.open(scarp.folder / f"{layer}.png").convert("RGB" if layer == "color" else "L"), int)
            for layer in layers]


def assert_bytes(got, shares):
    assert np.abs(got - 255 * np.asarray(shares)).max() <= 1


def test_later_layers_cover_earlier_ones_and_weights_sum_to_255(scarp):
    color, red, green, blue = pictures(scarp, f"""{RAMP} return land:paint{{
        {{ name = "red", color = "#f00" }},
        {{ name = "green", color = "#0f0", mask = t }},
        {{ name = "blue", color = "#00f", mask = 0.3 }} }}""", "color", "red", "green", "blue")
    shares = np.stack([0.7 * (1 - T), 0.7 * T, 0.3 + 0 * T], axis=1)
    assert_bytes(color[1], shares)
    assert_bytes(np.stack([red[1], green[1], blue[1]], axis=1), shares)
    assert (red + green + blue == 255).all()


def test_a_second_paint_covers_the_first_and_keeps_its_layers(scarp):
    color, a, b = pictures(scarp, f"""{RAMP} return land
        :paint{{ {{ name = "a", color = "#f00" }}, {{ name = "b", color = "#0f0", mask = t }} }}
        :paint{{ {{ name = "a", color = "#00f", mask = 0.5 }} }}""", "color", "a", "b")
    assert_bytes(color[1], np.stack([(1 - T) / 2, T / 2, 0.5 + 0 * T], axis=1))
    assert_bytes(b[1], T / 2)
    assert (a + b == 255).all()


def test_uncovered_ground_is_white_and_masks_are_clamped(scarp):
    color, weights = pictures(scarp, f"{RAMP} return land:paint{{ {{ color = '#000', mask = t * 3 - 1 }} }}",
                              "color", "layer1")
    assert_bytes(weights[1], np.clip(T * 3 - 1, 0, 1))
    assert_bytes(color[1, :, 0], 1 - np.clip(T * 3 - 1, 0, 1))


@pytest.mark.parametrize("layer, at, grays", [
    ("gradient = { '#000', '#fff', '#000' }", [0, 150, 300], [0, 1, 0]),
    ("gradient = { { 100, '#000' }, { 200, '#fff' } }", [100, 200], [0, 1]),
    ("gradient = { '#000', '#fff' }, range = { 250, 50 }", [50, 250], [1, 0]),
    ("gradient = { '#000', '#fff' }, by = t / 2", [0, 300], [0, 0.5]),
])
def test_a_gradient_follows_its_map(scarp, layer, at, grays):
    [color] = pictures(scarp, f"{RAMP} return land:paint{{ {{ {layer} }} }}", "color")
    assert_bytes(color[1, :, 2], np.interp(np.arange(301), at, grays))


@pytest.mark.parametrize("call, message", [
    ("paint{ { name = 'a' } }", "item 1 of 'layers': 'color' or 'gradient' is required"),
    ("paint{ { color = '#000', gradient = { '#000', '#fff' } } }", "give 'color' or 'gradient', not both"),
    ("paint{ { color = '#000', by = land } }", "'by' and 'range' need a 'gradient'"),
    ("paint{ { gradient = { '#000', '#fff' }, range = { 2, 2 } } }", "'range' must be two different values"),
    ("paint{ { name = '', color = '#000' } }", "'name' must not be empty"),
    ("paint(many)", "item 33 of 'layers': a surface holds at most 32 layers"),
    ("light{ direction = { 0, 0, 0 } }", "'direction' must not be {0, 0, 0}"),
    ("light{ direction = { 0, 1, 0 }, position = { 0, 1, 0 } }", "give 'direction' or 'position', not both"),
])
def test_mistakes_are_named(scarp, call, message):
    many = "local many = {} for i = 1, 33 do many[i] = { color = '#000' } end"
    assert message in scarp.error(f"local land = scarp.new(3) {many} return land:{call}")


@pytest.mark.parametrize("option", ["direction", "position"])
def test_light_follows_its_formula(scarp, option):
    ground = np.random.default_rng(2).uniform(0, 6, (9, 301)).astype("f4")
    color, soil = pictures(scarp, f"""return {scarp.lua_map(ground)}:dim(2, 3)
        :paint{{ {{ name = "soil", color = {{ 1, 0.6, 0.2 }} }} }}
        :light{{ {option} = {{ 40, 30, -20 }}, diffuse = {{ 1, 0.5, 1 }}, ambient = {{ 0.2, 0, 0.1 }} }}""",
                           "color", "soil")
    south, east = np.gradient(ground, 3, 2)
    normals = np.stack([-east, np.ones_like(east), -south], axis=2)
    rows, cols = np.mgrid[-4:5, -150:151]
    toward = [40, 30, -20] - np.stack([2 * cols, ground, 3 * rows], axis=2) * (option == "position")
    cosine = (normals * toward).sum(2) / np.linalg.norm(normals, axis=2) / np.linalg.norm(toward, axis=2)
    assert_bytes(color, np.clip(np.maximum(cosine, 0)[..., None] * [1, 0.3, 0.2] + [0.2, 0, 0.1], 0, 1))
    assert (soil == 255).all()


def test_light_on_a_bare_map_starts_from_white(scarp):
    [color] = pictures(scarp, "return scarp.new(3):light{ direction = { 0, 3, 4 } }", "color")
    assert_bytes(color, 0.64)


def test_snow_covers_a_painted_surface(scarp):
    color, snow, soil = pictures(scarp, f"""{RAMP} return (land / 10):paint{{ {{ name = "soil", color = "#000" }} }}
        :snow{{ color = "#fff" }}""", "color", "snow", "soil")
    assert snow[1, 0] == 0 and snow[1, -1] == 255
    assert (snow + soil == 255).all()
    assert np.array_equal(color[..., 0], snow)


ISLAND = "(scarp.new{ size = 129, extent = 8000 }:mountain{ height = 1700 } - 60)"


@pytest.mark.parametrize("kind, layers", [
    ("alpine", ["snow", "grass", "forest", "scree", "rock", "river", "sand"]),
    ("desert", ["rock", "scrub", "sand"]),
    ("tropical", ["rock", "grass", "forest", "river", "sand"]),
    ("volcanic", ["ash", "lava", "moss", "rock", "sand"]),
])
def test_a_biome_covers_all_ground_with_the_layers_that_it_names(scarp, kind, layers):
    heights = scarp.heights(f"return {ISLAND}")
    weights = pictures(scarp, f"return {ISLAND}:biome{{ kind = '{kind}', sea_level = 0 }}", *layers)
    assert (sum(weights) == 255).all()
    assert (weights[-1][heights < 0] == 255).all()
    assert weights[0][heights > 1200].mean() > 3 * weights[0][heights < 200].mean()


def test_a_biome_s_size_makes_its_patches_finer(scarp):
    land = "scarp.new{ size = 513, extent = 200000 }:noise{ fractal = 'ridged' }:scale(0, 3000):erode()"
    wide, narrow = (scarp.heights(f"return {land}:biome{{ {size} }}:layer('forest')") > 0.5
                    for size in ("", "size = 2e4"))
    assert ndimage.label(narrow)[1] > 1.5 * ndimage.label(wide)[1]
