"""Each engine's set for a world, put together as its importer would, is the land of the recipe."""
import csv
import re

import numpy as np
import pytest

from support.exports import TO_SCARP, Export, Ground, hterrain, unity, unreal, unreal_picture
from support.files import listing
from support.gltf import Glb


def strip(size, refine="tile", base=""):
    """A world of spacing 1 around (300, -70), which has the heights of `plane`."""
    return f"""local flat = scarp.new{{ size = 33, center = {{ 300, -70 }},
          extent = {{ {size[0] - 1}, {size[1] - 1} }} }}
        return scarp.world{{ base = (flat:x() / 50 + flat:z() / 20){base}, size = {{ {size[0]}, {size[1]} }},
          refine = function(tile) tile = tile * 0 + tile:x() / 50 + tile:z() / 20 return {refine} end }}"""


def plane(x, z):
    return x / 50 + z / 20


def places_of(export):
    across, down = map(int, re.search(r"There are (\d+)x(\d+) tiles", export.notes).groups())
    return [(x, z) for z in range(down) for x in range(across)]


def terrain(export, x, z):
    """The notes' rule: the first tile's position, and a step for each tile."""
    step, first = export.numbers("Step"), export.numbers("Position_0_0")
    export.notes += f"  Position_{x}_{z}  {first[0] + x * step[0]} {first[1]} {first[2] + z * step[1]}\n"
    return (unity if export.target == "unity" else hterrain)(export, f"_{x}_{z}")


def region(export, x, z):
    """Terrain3DData::import_images at a spacing of 1: there are 32 regions a side, around the origin."""
    heights = export.exr(f"land_height_{x}_{z}.exr")
    (size,), (spacing,) = export.numbers("Region Size"), export.numbers("Vertex Spacing")
    corner = np.array(export.numbers("Import Position")) + np.array([x, z]) * size
    assert size in (64, 128, 256, 512, 1024, 2048) and heights.shape == (size, size) and 0.25 <= spacing <= 100
    assert (corner % size == 0).all() and corner.min() >= -16 * size and corner.max() + size <= 16 * size
    assert export.picture(f"land_color_{x}_{z}.png").shape == (size, size, 4)
    return Ground(heights, *((corner[i] + np.arange(size)) * spacing - export.numbers("Recipe's origin")[i]
                             for i in (0, 1)), 0)


def grounds(export):
    if export.target == "unreal":
        return [unreal(export)]
    return [(region if export.target == "terrain3d" else terrain)(export, *place) for place in places_of(export)]


def table(export, part):
    """The places in the rows of all tiles, in Scarp's coordinates."""
    paths = export.folder.glob(f"land_{part}_*.csv")
    rows = [row for path in paths for row in csv.DictReader(path.read_text().split())]
    places = np.array([[float(row[axis]) for axis in "xyz"] for row in rows]) @ TO_SCARP[export.target].T
    if export.target == "terrain3d":
        places[:, [0, 2]] -= export.numbers("Recipe's origin")
    return places


@pytest.mark.parametrize("target, size", [
    ("unity", (129, 33)), ("unity", (30, 100)), ("godot", (190, 65)), ("godot", (65, 129)), ("terrain3d", (257, 40)),
    ("terrain3d", (60, 2049)), ("unreal", (4300, 20)), ("unreal", (20, 4300))])
def test_the_tiles_make_up_the_land(scarp, target, size):
    export = Export(scarp, target, strip(size))
    tiles = grounds(export)
    assert len(places_of(export)) > 1 and export.warnings.startswith("wrote") and "\n" not in export.warnings
    for tile in tiles:
        assert np.abs(tile.heights - plane(tile.x, tile.z[:, None])).max() < 0.51 * tile.step + 1e-3
    for axis, samples, center in ("x", size[0], 300), ("z", size[1], -70):
        lines = np.unique(np.concatenate([getattr(tile, axis) for tile in tiles]).round(4))
        assert np.ptp(np.diff(lines)) < 1e-3, "a gap, or two rows where one should be shared"
        assert len(lines) >= samples - 1 and lines[0] + lines[-1] == pytest.approx(2 * center, abs=1e-2)
        assert lines[-1] - lines[0] > samples - 1.01
    shared = 1 if target in ("unity", "godot") else 0
    assert sum((len(tile.x) - shared) * (len(tile.z) - shared) for tile in tiles) == np.prod(
        [len(np.unique(np.concatenate([tile[i] for tile in tiles]).round(4))) - shared for i in (1, 2)])


@pytest.mark.parametrize("target", TO_SCARP)
def test_each_object_and_each_piece_of_a_line_is_in_one_tile(scarp, target):
    """There are objects on the tiles' edges, and between the samples of two tiles that share none."""
    cells = 4352 if target in ("unreal", "blender") else 256
    wanted = 300 - cells / 2 + np.arange(2 * cells + 1) / 2
    level = f""":with_line{{ {{ {{ {wanted[3]}, -75, 9 }}, {{ {wanted[-4]}, -75, 9 }} }}, kind = "road", width = 2 }}
        :with_objects{{ (function() local all = {{}}
          for i = 0, {2 * cells} do all[i + 1] = {{ x = {wanted[0]} + i / 2, z = -72 }} end return all end)() }}"""
    export = Export(scarp, target, strip((cells + 1, 33), base=level))
    places = table(export, "objects")
    assert len(places_of(export)) > 1
    np.testing.assert_allclose(np.sort(places[:, 0]), wanted, atol=1e-3)
    np.testing.assert_allclose(places[:, 1], plane(places[:, 0], -72), atol=1e-3)
    ends = np.sort(table(export, "lines")[:, 0])
    np.testing.assert_allclose(ends[[0, -1]], wanted[[3, -4]], atol=1e-3)
    assert (ends[1::2] - ends[::2]).sum() == pytest.approx(cells - 3, abs=1e-2) and len(ends) > 2
    if target == "blender":
        meshes = [Glb(path) for path in export.folder.glob("*.glb")]
        assert sum(len(mesh.instances("pine")) for mesh in meshes) == len(wanted)
        ground = np.concatenate([mesh.triangles("terrain") for mesh in meshes])
        assert area(ground) == pytest.approx(cells * 32)
        assert np.abs(ground[..., 1] - plane(ground[..., 0], ground[..., 2])).max() < 1e-3


@pytest.mark.parametrize("count, scripts", [(10000, []), (10001, ["land_terrain_0_0.py"])])
def test_blenders_tiles_share_its_limit_of_objects(scarp, count, scripts):
    crowd = f""":with_objects{{ (function() local all = {{}}
        for i = 1, {count} do all[i] = {{ x = -i / 20, z = -70 }} end return all end)() }}"""
    export = Export(scarp, "blender", strip((2305, 9), base=crowd))
    assert len(places_of(export)) == 2 and [path.name for path in export.folder.glob("*.py")] == scripts


def area(triangles):
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 1].sum() / 2


def test_layers_data_and_water_agree_across_tiles(scarp):
    """The rock lies only in the east, and the water only in the west."""
    export = Export(scarp, "unreal", strip((4300, 20), """tile:with{ east = tile:x() }:with_water(-20)
        :paint{ { name = "rock", color = "#888",
                  mask = tile:x():apply(function(x) return x > 2000 and 1 or 0 end) } }"""))
    ground = unreal(export)
    rock, bare = (unreal_picture(export, f"land_layer{name}_x0_y0.png") for name in ("0_rock", "1_unpainted"))
    assert (rock + bare == 255).all() and (rock[:, ground.x > 2001] == 255).all() and not rock[:, ground.x < 1999].any()
    black, white = export.numbers("  Black and white")
    east = black + unreal_picture(export, export.field("Data")) / 65535 * (white - black)
    assert np.abs(east - ground.x).max() < 0.51 * (white - black) / 65535 + 1e-3
    wet = unreal_picture(export, export.field("Water mask")) == 255
    assert wet[ground.heights < -20.01].all() and not wet[ground.heights > -19.99].any() and 0 < wet.mean() < 0.5


@pytest.mark.parametrize("target", ["godot", "terrain3d"])
def test_the_water_has_no_gap_between_tiles(scarp, target):
    export = Export(scarp, target, strip((257, 65), "tile:with_water(99)"))
    water = np.concatenate([Glb(path).triangles("water") for path in export.folder.glob("*water*.glb")])
    assert area(water) == pytest.approx(np.ptp(water[..., 0]) * np.ptp(water[..., 2]), rel=1e-5)
    assert np.ptp(water[..., 0]) == pytest.approx(256) and (water[..., 1] == 99).all()


def test_a_bridge_over_an_edge_is_whole_in_one_tile(scarp):
    export = Export(scarp, "godot", """local flat = scarp.new{ size = { 101, 51 }, extent = { 500, 250 } }
        local land = flat:x():abs():min(30):with_water(20):road{ points = { { -200, 10 }, { 200, 10 } }, width = 8 }
        return scarp.world{ base = land, size = 257 }""")
    (path,) = export.folder.glob("*bridges*.glb")
    east = Glb(path).triangles("bridges")[..., 0]
    assert places_of(export) == [(0, 0), (1, 0)] and east.min() < -19 and east.max() > 19


@pytest.mark.parametrize("target, side, advice", [("terrain3d", 65538, 65537), ("unreal", 130562, 130561)])
def test_a_world_beyond_the_engines_limit_is_refused(scarp, target, side, advice):
    assert f"use --size {advice} or less" in scarp.error(strip((side, 33)), "--for", target, "--out", "out")
    assert listing(scarp.folder) == ["recipe.lua"]


@pytest.mark.parametrize("target, size, side", [("unreal", 520, 511), ("terrain3d", 140, 128), ("unity", 140, 129)])
def test_size_gives_the_nearest_grid(scarp, target, size, side):
    assert Export(scarp, target, strip((9000, 9000)), "--size", size).numbers("Resolution")[0] == side


def test_a_second_build_writes_only_what_is_missing(scarp):
    export = Export(scarp, "unity", strip((129, 33)))
    lost, kept = export.folder / "land_splat0_2_0.png", export.folder / "land_height_1_0.raw"
    content, written = lost.read_bytes(), kept.stat().st_mtime_ns
    lost.unlink()
    again = Export(scarp, "unity", strip((129, 33)))
    assert "3 of 4 tiles are done already" in again.warnings and again.notes == export.notes
    assert lost.read_bytes() == content and kept.stat().st_mtime_ns == written


def test_a_tile_keeps_no_level_of_an_earlier_recipe(scarp):
    def level(refine):
        return {path.suffix for path in Export(scarp, "godot", strip((129, 65), refine)).folder.iterdir()}
    assert level("tile:scatter{ spacing = 9 }:with_water(99)") - level("tile") == {".csv", ".glb"}


def test_unreal_would_import_the_tiles_of_a_larger_set(scarp):
    scarp.write("out/land_height_x0_y1.png", "")
    assert "land_height_x0_y1.png is left from a larger set" in Export(scarp, "unreal", strip((4300, 20))).warnings


SPIKE = "tile:x():apply(function(x) return math.abs(x - 301) < 0.1 and 5000 or 0 end)"


def test_what_the_coarse_view_missed_is_never_clipped_in_silence(scarp):
    assert "the data 'spike' is clipped to 0 to 1" in Export(
        scarp, "godot", strip((2049, 65), f"tile:with{{ spike = {SPIKE} }}")).warnings
    error = scarp.error(strip((2049, 129), f"tile + {SPIKE}"), "--for", "unity", "--out", "out")
    assert "has a height of 4999.3" in error and "(give --range)" in error


def test_a_range_of_the_users_holds_for_all_tiles_and_for_the_notes(scarp):
    for top in 6000, 10:  # The second must not take the first one's tiles as done.
        export = Export(scarp, "unity", strip((129, 33)), "--range", f"-50,{top}")
        for tile in grounds(export):
            assert tile.step == pytest.approx((top + 50) / 65535)
            assert np.abs(tile.heights - plane(tile.x, tile.z[:, None])).max() < 0.51 * tile.step + 1e-3
    assert "clipped" not in export.warnings
    assert "clipped" in Export(scarp, "unity", strip((129, 33)), "--range", "0,1").warnings


def test_bare_ground_that_the_coarse_view_missed_gets_a_warning(scarp):
    paint = f'tile:paint{{ {{ name = "rock", color = "#888", mask = 1 - {SPIKE} / 5000 }} }}'
    assert "some ground has no layer" in Export(scarp, "godot", strip((2049, 65), paint)).warnings


def test_tiles_with_other_layers_are_refused(scarp):
    recipe = "local calls = 0 local function name() calls = calls + 1 return 'layer' .. calls end " + strip(
        (129, 33), 'tile:paint{ { name = name(), color = "#888" } }')
    assert "needs the same layers, data and water in all tiles" in scarp.error(recipe, "--for", "unity", "--out", "out")
