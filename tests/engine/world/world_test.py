"""scarp.world: its tiles, and what `refine` may do."""
import re
import subprocess

import numpy as np
import pytest
from scipy import ndimage, spatial

from support import program, worlds

LEVEL = """local base = scarp.new{ size = 65, extent = 2048, height = 100 }:noise{ amplitude = 25 }
base = (base - base:x() * 0.02):lake{ center = { 500, -500 }, size = 400 }
  :river{ points = { { -1024, 100 }, { 0, 250 }, { 1024, 200 } }, width = 12 }
  :road{ points = { { -600, -800 }, { -400, 800 } }, width = 6 }
"""


@pytest.fixture(scope="module")
def level(tmp_path_factory):
    """A world of 2 m over a base of 32 m, with detail and a biome."""
    scarp = program.Scarp(tmp_path_factory.mktemp("level"))
    done = scarp.build(worlds.recipe("tile:detail():biome()", 1025, LEVEL, """
        local land = world:region{ size = 2048 }:save("land.r32")
        land:water():save("depth.r32") land:layer("road"):save("road.r32")
        for _, name in ipairs{ "river", "road" } do
          for _, point in ipairs(land:lines(name)[1]) do
            print(name, point.x, point.z, point.h, point.width, point.bridge and 1 or 0)
          end
        end"""))
    assert "warning" not in done.stderr
    rows = [line.split() for line in done.stdout.splitlines()]
    found = {name: np.array([row[1:] for row in rows if row[0] == name], float) for name in ("river", "road")}
    return found | {name: worlds.read_heights(scarp.folder / f"{name}.r32") for name in ("land", "depth")} | {
        "paint": worlds.read_heights(scarp.folder / "road.r32")}


def along(line, values):
    """The values under a line's points, and for every sample the distance to the line and its nearest point."""
    steps = np.linspace(0, len(line) - 1, 20 * len(line))
    dense = np.column_stack([np.interp(steps, range(len(line)), column) for column in line.T])
    places = np.stack(np.meshgrid(*[np.linspace(-1024, 1024, 1025)] * 2), axis=-1)
    tree = spatial.KDTree(dense[:, :2])
    in_reach = ((places > dense[:, :2].min(axis=0) - 80) & (places < dense[:, :2].max(axis=0) + 80)).all(axis=-1)
    distance, nearest = np.full(in_reach.shape, np.inf), np.zeros(in_reach.shape, int)
    distance[in_reach], nearest[in_reach] = tree.query(places[in_reach], distance_upper_bound=80)
    under = ndimage.map_coordinates(values, (dense[:, 1::-1].T + 1024) / 2, order=1, mode="nearest")
    return dense, under, distance, dense[np.minimum(nearest, len(dense) - 1)]


def test_a_river_has_its_true_width_and_is_unbroken(level):
    line, depths, distance, nearest = along(level["river"], level["depth"])
    near = distance < 80
    assert (depths > 0).all() and line[:, 3].max() < 32
    assert np.mean((level["depth"][near] > 0) == (distance < nearest[..., 3] / 2)[near]) > 0.99
    assert (np.diff(line[:, 2]) <= 0).all()


def test_water_is_held_all_round(level):
    wet = level["depth"] > 0
    surface = np.where(wet, level["land"] + level["depth"], -np.inf)
    beside = ndimage.maximum_filter(surface, footprint=ndimage.generate_binary_structure(2, 1))
    assert (beside - level["land"])[~wet].max() < 0.25


def test_a_lake_is_level_and_its_shore_follows_no_cell_of_the_base(level):
    bodies, _ = ndimage.label(level["depth"] > 0)
    lake = bodies == bodies[(1024 - 500) // 2, (1024 + 500) // 2]
    assert np.ptp((level["land"] + level["depth"])[lake]) < 1e-3
    _, cols = np.nonzero(lake[:, 1:] != lake[:, :-1])
    assert np.bincount(cols % 16).max() < 0.2 * len(cols)


def test_a_road_is_painted_at_its_width_and_lies_at_its_height(level):
    line, ground, distance, nearest = along(level["road"], level["land"])
    on_land = ndimage.maximum_filter1d(line[:, 4], 41) == 0
    assert 0.5 < on_land.mean() < 1 and np.abs(ground - line[:, 2])[on_land].max() < 0.1
    assert level["paint"][distance > 5].max() == 0
    assert np.median(level["paint"][(distance < 2) & (nearest[..., 4] == 0)]) == 1


def test_streams_that_met_on_the_base_still_do(scarp):
    base = """local base = scarp.new{ size = 129, extent = 4096 }:noise()
        base = (base + base:x():abs() * 0.15 + base:z() * 0.1):erode():rivers{ water = true, width = 14 }\n"""
    scarp.build(worlds.recipe("tile", 2049, base, """base:water():save("base.r32")
        world:region{ size = 4096 }:water():save("world.r32")"""))
    coarse, fine = (ndimage.label(worlds.read_heights(scarp.folder / f"{name}.r32") > 0, np.ones((3, 3)))[0]
                    for name in ("base", "world"))
    long = [box for box in ndimage.find_objects(fine) if max(side.stop - side.start for side in box) > 100]
    assert 0 < len(long) <= coarse.max() + 1


def test_a_world_without_refine_is_the_base_enlarged(scarp):
    scarp.build(worlds.BASE + """base:resample(257):save("plain.r32")
        scarp.world{ base = base, size = 257 }:save("world.r32")""")
    world, plain = (worlds.read_heights(scarp.folder / f"{name}.r32") for name in ("world", "plain"))
    np.testing.assert_allclose(world, plain, atol=1e-3)


def test_a_tile_answers_for_its_world_and_defaults_follow_that(scarp):
    ask = "print(tile:size(), tile:extent(), tile:center(), tile:spacing(), tile:base():hash() == base:hash())"
    done = scarp.build(worlds.recipe(f"(function() {ask} return tile:flat():noise() end)()", 1025, saves="""
        print(world:size(), world:extent(), world:center(), world:spacing(), base:base() == nil)
        local part = { center = { 300, -200 }, size = 100 }
        assert(world:region(part):hash() == scarp.new{ size = 1025, extent = 2048 }:noise():crop(part):hash())"""))
    assert set(done.stdout.splitlines()) == {"1025\t2048.0\t0.0\t2.0\ttrue"}


def test_the_largest_world_has_the_same_ground_in_any_part(scarp):
    base = "local base = scarp.new{ size = 129, extent = 1000000 }:noise()\n"
    scarp.build(worlds.recipe("tile:detail():blur(3)", 1048577, base, """
        local spacing = world:spacing()
        local center = { 524000 * spacing, -524000 * spacing }
        local large, small = world:region(center, 300 * spacing), world:region(center, 20 * spacing)
        assert(large:crop(20 * spacing):hash() == small:hash() and select(2, small:slope():range()) > 0)"""))


@pytest.mark.parametrize("refine, message", [
    ("tile:erode()", "erode: it needs the whole map, so it cannot be a step of 'refine' (move it to the base"),
    ("tile:distance()", "distance: it needs the whole map"),
    ("tile:blur(600):blur(9000)", "and the margin of a tile may be 4096 at most"),
    ("tile - tile:mean()", "mean: it would give something else in each tile"),
    ("tile:edit(print)", "edit: it would give something else in each tile"),
    ("tile:apply(function(h) return h + math.random() end)", "math.random would give each tile other numbers"),
    ("tile + base", "cannot add a tile and another map (bring that there with tile:sample(map))"),
    ("tile:blur{ mask = base }", "'mask' is not made from the tile (bring it there with tile:sample(map))"),
    ("base:stamp(tile)", "'map' is a tile of a world, which cannot be used on other ground"),
    ("tile:paint{ { gradient = { 0, 1 }, by = tile } }", "how far in the whole world (give 'range')"),
    ("tile:save('tile.png')", "save: it cannot be called from 'refine'"),
    ("base", "'refine' must return a map that is made from its tile, got another map"),
    ("nil", "'refine' must return a map that is made from its tile, got nil")])
def test_a_mistake_in_refine_is_refused_at_once_with_its_line(scarp, refine, message):
    error = scarp.error(worlds.recipe(refine))
    assert re.match(r"recipe.lua:[23]: ", error) and message in error


@pytest.mark.parametrize("line, message", [
    ("scarp.world{ base = base, size = 1048578 }", "'size' must be between 2 and 1048577"),
    ("scarp.world{ size = 9 }", "'base' is required"),
    ("scarp.world{ base = base, size = 9, refine = 1 }", "'refine' must be a function, got 1"),
    ("world:erode()", "a world has no 'erode'"),
    ("world:region{ center = { 1000, 0 }, size = 100 }", "from x = 948 to 1052, and the world from -1024 to 1024"),
    ("scarp.world{ base = base, size = 65537 }:region{ size = 2048 }", "it would have 65537 samples a side"),
    ("scarp.world{ base = base, size = 65537 }:save('a.r32', { tiles = 2 })", "(use tiles = { 32, 32 })"),
    ("world:save('../a.r32')", "is outside the output folder")])
def test_so_is_a_mistake_in_using_a_world(scarp, line, message):
    assert message in scarp.error(worlds.recipe(saves=line))


def test_a_tile_cannot_be_kept_for_the_next(scarp):
    keep = "(function() kept = kept or tile return tile:max(kept) end)()"
    error = scarp.error(worlds.recipe(keep, 1025, saves="world:region({ 800, 800 }, 10)"))
    assert "'other' is kept from another tile" in error


def test_a_warning_in_refine_shows_once(scarp):
    done = scarp.build(worlds.recipe("tile:blur{ sigma = 4, mask = tile }", saves="world:save('a.r32', { tiles = 4 })"))
    assert done.stderr.count("means a share") == 1


@pytest.mark.parametrize("word", ["scarp.world", "scarp['world']"])
@pytest.mark.parametrize("size", [33, 513])
def test_size_is_the_world_s_and_leaves_the_base_alone(scarp, size, word):
    text = worlds.recipe(saves="print(base:size(), world:size())").replace("scarp.world", word)
    assert scarp.build(text, "--size", size, "-o", "land.r32").stdout == f"65\t{size}\t{size}\n"
    assert worlds.read_heights(scarp.folder / "land.r32").shape == (size, size)


def test_a_lua_mod_s_reach_follows_from_its_steps(scarp):
    mod = "scarp.define{ name = 'crisp', run = function(map) return map * 2 - map:blur(30):blur(40) end }\n"
    scarp.build(worlds.recipe("tile:crisp{ mask = tile:slope():select(20) }", 513, mod + worlds.BASE, """
        local part = { center = { 100, 100 }, size = 600 }
        assert(world:region(part):hash() == world:region{ size = 2048 }:crop(part):hash())"""))


def test_a_c_mod_may_declare_its_reach(scarp):
    source = (program.ROOT / "scripts/mods/dilate.c").read_text()
    (scarp.folder / "mods").mkdir()
    recipe = worlds.recipe("tile:dilate(30)", 513, saves="""local part = { center = { 100, 100 }, size = 600 }
        assert(world:region(part):hash() == world:region{ size = 2048 }:crop(part):hash())""")
    for text, status in (source, 0), (source.replace(".reach = dilate_reach", ".reach = 0"), 1):
        subprocess.run(["cc", "-shared", "-fPIC", f"-I{program.ROOT}/bindings/include", "-o", "mods/dilate.so",
                        scarp.write("dilate.c", text)], cwd=scarp.folder, check=True)
        assert ("it needs the whole map" in scarp.build(recipe, "--trust", status=status).stderr) == bool(status)
