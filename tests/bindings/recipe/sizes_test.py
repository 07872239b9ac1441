"""One land at every size: a recipe's own size defines it, and --size only samples it."""
import json

import numpy as np
import pytest
from scipy.ndimage import map_coordinates

from support import program

RECIPES = sorted(path.stem for path in (program.ROOT / "scripts/recipes").glob("*.lua"))
HILLS = "scarp.new{ size = %d, extent = 8000 }:noise{ fractal = 'ridged' }"
ERODED = HILLS % 65 + ":warp():erode()"


def build(scarp, recipe, size=None, *more):
    done = scarp.run("build", recipe, "-o", "land.r32", *(["--size", size] if size else []), *more)
    assert "warning" not in done.stderr
    cols, rows = json.loads((scarp.folder / "land.r32.json").read_text())["size"]
    return np.fromfile(scarp.folder / "land.r32", "<f4").reshape(rows, cols)


def assert_same_land(own, other):
    """Compares the two at the samples of the coarser."""
    coarse, fine = sorted((own, other), key=np.size)
    places = np.meshgrid(*(np.linspace(0, fine.shape[i] - 1, coarse.shape[i]) for i in (0, 1)), indexing="ij")
    errors = map_coordinates(fine.astype(float), places, order=1) - coarse
    assert np.sqrt((errors ** 2).mean()) < 0.012 * np.ptp(own)
    assert abs(other.max() - own.max()) < 0.05 * np.ptp(own)


@pytest.mark.release_only
@pytest.mark.parametrize("name", RECIPES)
def test_a_gallery_recipe_is_one_land(scarp, name):
    """With half its own size, for a quarter of the time. One other size shares its samples, and one shares none."""
    text = (program.ROOT / f"scripts/recipes/{name}.lua").read_text()
    recipe = scarp.write("recipe.lua", text.replace("size = 1025", "size = 513")) if "size = 1025" in text else name
    is_world = "scarp.world" in text  # Too large to build whole.
    own = build(scarp, recipe, 513 if is_world else None)
    for size in (257,) if is_world else (257, 702):
        assert_same_land(own, build(scarp, recipe, size))


@pytest.mark.release_only
def test_so_is_one_with_more_levels_of_erosion_than_a_small_size_takes(scarp):
    own = build(scarp, "island")
    for size in (257, 1202):
        assert_same_land(own, build(scarp, "island", size))


@pytest.mark.parametrize("steps", [
    ":warp():erode()", ":blur(60):erode{ sea_level = -100 }", ":curve('square'):erode():erode{ strength = 0.4 }",
    ":mountain{ size = 3000 }:erode()"])
def test_so_is_a_recipe_that_shapes_before_it_erodes(scarp, steps):
    recipe = scarp.write("recipe.lua", "return " + HILLS % 257 + steps)
    own = build(scarp, recipe)
    for size in (200, 300):
        assert_same_land(own, build(scarp, recipe, size))


def test_a_sampled_land_still_drains(scarp):
    recipe = f"local land = {HILLS % 257}:erode() assert(select(2, (land:fill() - land):range()) == 0)"
    scarp.build(recipe, "--size", 100)


@pytest.mark.parametrize("recipe", [
    "local land = scarp.new{ size = 129, extent = 4000 } return land:mountain{ size = 900 }",
    "local land = scarp.new(129) return land:stamp(scarp.new(17):noise():warp(), nil, 60)",
    "local hill = scarp.new(17):noise():warp() return scarp.new(129):stamp(hill, nil, 60)",
    """scarp.define{ name = "hill", run = function(map) return map:stamp(scarp.new(17):noise(), nil, 60) end }
    return scarp.new(129):hill()"""])
def test_the_own_size_gives_the_same_bytes(scarp, recipe):
    path = scarp.write("recipe.lua", recipe)
    assert build(scarp, path).tobytes() == build(scarp, path, 129).tobytes()


def test_a_helper_of_that_size_does_not_pass_for_the_land(scarp):
    recipe = "local hill = scarp.new(129) local land = scarp.new(33) print(land:size()) return land:stamp(hill)"
    done = scarp.build(recipe, "--size", 129)
    assert done.stdout == "129\t129\n"


@pytest.mark.parametrize("size", [33, 65, 129])
def test_a_run_prints_warns_and_saves_once(scarp, size):
    done = scarp.build(f"""local hill = scarp.new(9) print("one") warn("careful") io.write("two\\n")
        io.open("log.txt", "a"):write("line\\n"):close()
        local land = {ERODED}:save("land.r32") print("three")
        return land:stamp(hill):erode()""", "--size", size, "--trust")
    assert (done.stderr.count("careful"), done.stderr.count("wrote"), done.stderr.count("warning")) == (1, 1, 1)
    assert (scarp.folder / "land.r32").stat().st_size == 4 * size * size
    assert done.stdout.count("one") == done.stdout.count("three") == 1
    if size != 65:  # There the recipe starts again, once it has shown that its first map is only a helper.
        assert done.stdout == "one\ntwo\nthree\n" and (scarp.folder / "log.txt").read_text() == "line\n"


@pytest.mark.parametrize("branch, reason", [
    ("if land:size() == 65 then error('too small') end", "it does not get here: recipe.lua:2: too small"),
    ("if land:size() == 65 then return land end", "it does not get here: it takes no such step"),
    ("if land:size() == 65 then land = land:crop() end", "it takes another step here")])
def test_a_recipe_that_takes_another_course_is_told(scarp, branch, reason):
    done = scarp.build(f"local land = {HILLS % 65}\n{branch}\nreturn land:erode()", "--size", 33)
    warning = f"recipe.lua:3: warning: 'erode' may give other land than at the recipe's own size, where {reason}"
    assert warning in done.stderr


def test_a_timeout_ends_both_runs(scarp):
    error = scarp.error(f"local land = {HILLS % 65} while land:size() == 65 do end return land:erode()",
                        "--size", 33, "--timeout", 0.3)
    assert "timed out" in error
