"""Writing a world in tiles, and going on where that was broken off."""
import json
import resource
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image

from support import program, worlds

FOREST = "tile:detail():biome():scatter{ model = 'pine', spacing = 12 }"


def join(read, across, down, overlap=1):
    """Puts tiles together, and checks that they agree on what they share."""
    tiles = [[read(x, z) for x in range(across)] for z in range(down)]
    for z in range(down * (overlap > 0)):
        for x in range(across):
            assert x == 0 or np.array_equal(tiles[z][x - 1][:, -overlap:], tiles[z][x][:, :overlap])
            assert z == 0 or np.array_equal(tiles[z - 1][x][-overlap:], tiles[z][x][:overlap])
    return np.vstack([np.hstack([tile[overlap * (z > 0):, overlap * (x > 0):] for x, tile in enumerate(row)])
                      for z, row in enumerate(tiles)])


@pytest.mark.parametrize("overlap", [0, 1, 3])
def test_tiles_are_the_whole(scarp, overlap):
    scarp.build(worlds.recipe("tile:detail()", 513, saves=f"""world:region{{ size = 2048 }}:save("whole.r32")
        world:save("land.r32", {{ tiles = {{ 3, 2 }}, overlap = {overlap} }})"""))
    joined = join(lambda x, z: worlds.read_heights(scarp.folder / f"land_x{x}_y{z}.r32"), 3, 2, overlap)
    assert np.array_equal(joined, worlds.read_heights(scarp.folder / "whole.r32"))


def test_pictures_and_objects_are_those_of_the_whole(scarp):
    saves = "".join(f"whole:save('{layer}.png', {{ layer = '{layer}' }}) "
                    f"world:save('{layer}.png', {{ layer = '{layer}', tiles = 2 }}) "
                    for layer in ("color", "normal", "splat"))
    scarp.build(worlds.recipe(FOREST, 513, saves=f"""local whole = world:region{{ size = 2048 }} {saves}
        whole:save("trees.csv") world:save("trees.csv", {{ tiles = 2 }})"""))
    for layer in "color", "normal", "splat":
        joined = join(lambda x, z: np.asarray(Image.open(scarp.folder / f"{layer}_x{x}_y{z}.png")), 2, 2)
        assert np.array_equal(joined, np.asarray(Image.open(scarp.folder / f"{layer}.png")))
    rows = [row for path in scarp.folder.glob("trees_*.csv") for row in path.read_text().splitlines()[1:]]
    whole = (scarp.folder / "trees.csv").read_text().splitlines()[1:]
    assert len(whole) > 10000 and sorted(rows) == sorted(whole)


def test_an_object_on_a_seam_is_in_the_tile_east_or_south_of_it(scarp):
    corners = "{ { x = 0, z = 0 }, { x = 0, z = 500 }, { x = 1024, z = 1024 }, { x = -1024, z = 0 } }"
    scarp.build(worlds.recipe(f"tile:with_objects({corners})", saves="world:save('o.csv', { tiles = 2 })"))
    counts = [len((scarp.folder / f"o_x{x}_y{z}.csv").read_text().splitlines()) - 1 for z in (0, 1) for x in (0, 1)]
    assert counts == [0, 0, 1, 3]


def test_a_tile_without_lines_is_empty_and_a_world_without_any_is_refused(scarp):
    save = "world:save('a.geojson', { tiles = 2 })"
    scarp.build(worlds.recipe("tile", 1025, worlds.BASE + "base = base:with_line{ { { -900, -900 }, { 900, -700 } } }",
                              save))
    counts = [len(json.loads((scarp.folder / f"a_x{x}_y{z}.geojson").read_text())["features"])
              for z in (0, 1) for x in (0, 1)]
    assert counts == [1, 1, 0, 0] and "carries neither" in scarp.error(worlds.recipe("tile", saves=save))


def test_the_range_of_the_command_line_holds_for_a_world(scarp):
    scarp.build(worlds.recipe("tile"), "-o", "a.png", "--range", "-500,900")
    assert json.loads((scarp.folder / "a.png.json").read_text())["range"] == [-500, 900]


def test_a_height_at_the_end_of_the_range_is_not_clipped(scarp):
    done = scarp.build(worlds.recipe("tile:flat() + 0.1", saves="world:save('a.png', { range = { 0, 0.1 } })"))
    assert "warning" not in done.stderr


def test_integer_tiles_share_a_range_that_holds_all_heights(scarp):
    scarp.build(worlds.recipe("tile * 3 + 500", saves="world:save('land.png', { tiles = 2 }):save('whole.r32')"))
    (low, high), = {tuple(json.loads(path.read_text())["range"]) for path in scarp.folder.glob("land_*.json")}
    joined = join(lambda x, z: np.asarray(Image.open(scarp.folder / f"land_x{x}_y{z}.png")), 2, 2)
    whole = worlds.read_heights(scarp.folder / "whole.r32")
    np.testing.assert_allclose(low + joined / 65535 * (high - low), whole, atol=(high - low) / 65535)


def test_a_height_that_the_range_missed_is_never_clipped_in_silence(scarp):
    spike = "tile + tile:shape{ points = { { 1, 1 }, { 1, 1.1 } }, width = 0.1 }:greater(0.5) * 9000"
    error = scarp.error(worlds.recipe(spike, 2049, saves="world:save('land.r16', { tiles = 2 })"))
    assert "cannot write" in error and "(give 'range')" in error
    done = scarp.build(worlds.recipe(saves="world:save('land.r16', { tiles = 2, range = { 0, 100 } })"))
    assert done.stderr.count("some heights lie outside 'range'") == 1


def test_gdal_opens_the_vrt_as_the_whole(scarp):
    scarp.build(worlds.recipe(saves="""world:save("R&D <1>.tif", { tiles = { 4, 2 } })
        world:region{ size = 2048 }:save("whole.tif")"""))
    facts = []
    for name in "R&D <1>.vrt", "whole.tif":
        subprocess.run(["gdal_translate", "-q", "-of", "ENVI", name, "read.bin"], cwd=scarp.folder, check=True)
        info = json.loads(subprocess.check_output(["gdalinfo", "-json", name], cwd=scarp.folder))
        facts.append((info["size"], info["geoTransform"], (scarp.folder / "read.bin").read_bytes()))
    assert facts[0] == facts[1]


def test_a_large_world_is_tiled_by_itself(scarp):
    base = "local base = scarp.new{ size = { 65, 2 }, extent = { 8192, 8 } }:noise()\n"
    scarp.build(worlds.recipe("tile", "{ 8193, 9 }", base), "-o", "land.r32")
    assert join(lambda x, z: worlds.read_heights(scarp.folder / f"land_x{x}_y{z}.r32"), 4, 1).shape == (9, 8193)


@pytest.mark.release_only
def test_memory_follows_the_tile(scarp):
    scarp.build(worlds.recipe("tile:blur(1)", 4097, saves="world:save('land.r16', { tiles = 16 })"), "--memory", "24M")


def test_a_disk_that_is_too_small_is_refused_at_the_start(scarp):
    world = worlds.recipe("tile", 1048577, saves="for i = 1, 30 do world:save(i .. '.r32', { tiles = 64 }) end")
    assert "its 4096 tiles need about 120 TB, and the disk has" in scarp.error(world)
    assert worlds.files(scarp.folder).keys() == {"recipe.lua"}


SAVE = "world:save('out/land.r32', { tiles = 4 })"


def versions(scarp):
    return {path.name: path.stat().st_ctime_ns for path in (scarp.folder / "out").glob("*.r32")}


def test_after_a_kill_the_same_command_finishes_the_rest(scarp):
    """The recipe waits in its tenth call, for the kill."""
    wait = """(function() calls = (calls or 0) + 1
        if calls == 10 and os.getenv("WAIT") then print("waiting") io.stdout:flush() io.read() end
        return tile:blur(8) end)()"""
    scarp.write("recipe.lua", worlds.recipe(wait, saves=SAVE))
    with subprocess.Popen([program.SCARP, "build", "recipe.lua", "--trust"], env={**program.ENVIRONMENT, "WAIT": "1"},
                          cwd=scarp.folder, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as job:
        assert job.stdout.readline() == "waiting\n"
        job.send_signal(signal.SIGKILL)
    before = versions(scarp)
    assert 0 < len(before) < 16
    assert f"{len(before)} of 16 tiles are done already" in scarp.run("build", "recipe.lua", "--trust").stderr
    assert before.items() <= versions(scarp).items()
    scarp.run("build", "recipe.lua", "--trust", "--out", "fresh")
    assert worlds.files(scarp.folder / "out") == worlds.files(scarp.folder / "fresh/out")


def test_a_write_that_fails_leaves_only_whole_tiles(scarp):
    """All tiles but the last row's are flat, and so small. A limit on a file's size stands in for a full disk."""
    recipe = worlds.recipe("tile:noise{ wavelength = 9 } * tile:z():greater(513)",
                           saves="world:save('out/land.png', { tiles = 4, range = { -900, 900 } })")
    scarp.build(recipe, "--out", "fresh")
    whole = worlds.files(scarp.folder / "fresh/out")
    error = scarp.error(recipe, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)))
    assert "cannot write" in error
    left = worlds.files(scarp.folder / "out")
    assert len(left) == 2 * 12 and left.items() <= whole.items() and not list(scarp.folder.glob("out/*.tmp"))
    scarp.build(recipe)
    assert worlds.files(scarp.folder / "out") == whole


@pytest.mark.parametrize("harm", [
    lambda path: path.unlink(), lambda path: path.write_bytes(bytes(path.stat().st_size))],
    ids=["deleted", "overwritten"])
def test_a_tile_that_has_changed_on_the_disk_is_made_again(scarp, harm):
    scarp.build(worlds.recipe(saves=SAVE))
    whole, before = worlds.files(scarp.folder / "out"), versions(scarp)
    harm(scarp.folder / "out/land_x1_y2.r32")
    scarp.build(worlds.recipe(saves=SAVE))
    assert worlds.files(scarp.folder / "out") == whole
    assert [name for name, version in versions(scarp).items() if version != before[name]] == ["land_x1_y2.r32"]


# Each change shows at one sample only, which a coarse view of the world does not have, and through no step's options.
HIDDEN = worlds.recipe("tile:apply(function(h, x, z) return x == 1 and z == 1 and secret or h end)", "{ 2049, 5 }", """
local base = scarp.new{ size = { 65, 2 }, extent = { 2048, 4 } }
local secret = 1 + scarp.param("p", 1) + require("helper") + scarp.new(2):lift():mean()
  + scarp.load_points("survey.xyz")[1][3] + math.random(1000)
""", "world:save('out/land.r32', { tiles = { 2, 1 } })")
INPUTS = {"recipe.lua": HIDDEN, "helper.lua": "return 1", "survey.xyz": "0 0 1\n5 0 2\n0 5 3\n",
          "mods/lift.lua": "scarp.define{ name = 'lift', run = function(map) return map + 1 end }"}


@pytest.mark.parametrize("changed, arguments", [
    ("recipe.lua", []), ("helper.lua", []), ("survey.xyz", []), ("mods/lift.lua", []),
    (None, ["--seed", 1]), (None, ["--set", "p=2"]), (None, [])])
def test_tiles_of_anything_else_are_not_taken_as_done(scarp, changed, arguments):
    for name, text in INPUTS.items():
        scarp.write(name, text)
    scarp.run("build", "recipe.lua")
    before = worlds.files(scarp.folder / "out")
    for name, text in INPUTS.items():
        edit = ("secret = 1", "secret = 7") if name == "recipe.lua" else ("1", "7")
        scarp.write(name, text.replace(*edit) if name == changed else text)
    is_same = not changed and not arguments
    assert ("done already" in scarp.run("build", "recipe.lua", *arguments).stderr) == is_same
    assert (worlds.files(scarp.folder / "out") == before) == is_same
