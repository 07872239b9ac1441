"""The water, the bridges and the objects in a GLB file."""
import collections

import numpy as np
import pytest

from support.gltf import Glb, validate
from support.levels import BRIDGE, LEVEL, check_pond, printed_pines


def by_place(rows):
    return rows[np.argsort(rows[:, 0])]


@pytest.mark.parametrize("gpu", ["false", "true"])
def test_objects_share_their_models_and_keep_their_poses(scarp, gpu):
    pines = printed_pines(scarp.build(LEVEL + f'land:save("a.glb", {{ gpu_instancing = {gpu} }})').stdout)
    glb = Glb(scarp.folder / "a.glb")
    np.testing.assert_allclose(by_place(glb.instances("pine")), by_place(pines), atol=1e-3)
    np.testing.assert_allclose(glb.instances("rock")[:, [0, 2, 3, 4]], [[1399, -56, 30, 2]], atol=1e-3)
    assert [mesh["name"].split()[0] for mesh in glb.document["meshes"]] == ["terrain", "water", "rock"] + ["pine"] * 4
    check_pond(glb.triangles("water"))


def test_level_water_takes_few_triangles_and_has_no_cracks(scarp):
    scarp.build(LEVEL + 'land:resample(801, 491):save("a.glb", { error = 1 })')
    water = Glb(scarp.folder / "a.glb").triangles("water")
    check_pond(water)
    assert len(water) < 6000  # Its 31,000 cells would take 62,000.
    edges = collections.Counter(frozenset([tuple(each[i]), tuple(each[i - 1])]) for each in water for i in range(3))
    rim = np.array([list(edge) for edge, count in edges.items() if count == 1])
    assert np.hypot(rim[..., 0] - 1150, rim[..., 2] + 380).min() > 99.9


def test_sloping_water_keeps_every_level_and_no_edge_floats(scarp):
    scarp.build("""local flat = scarp.new{ size = 21, extent = 200 }
        local level = flat:x() / 10 + 30
        flat:with_water{ level, mask = flat:z():abs():less(25) }:save("a.glb")""")
    corners = Glb(scarp.folder / "a.glb").triangles("water").reshape(-1, 3)
    wet = np.abs(corners[:, 2]) < 25
    np.testing.assert_allclose(corners[:, 1], np.where(wet, corners[:, 0] / 10 + 30, 0), atol=1e-4)
    assert len(corners) == 3 * 2 * 20 * 6


def test_tiles_share_out_the_level(scarp):
    pines = printed_pines(scarp.build(LEVEL + 'land:save("a.glb", { tiles = { 4, 7 } })').stdout)
    tiles = [Glb(path) for path in scarp.folder.glob("*.glb")]
    np.testing.assert_allclose(by_place(np.concatenate([tile.instances("pine") for tile in tiles])), by_place(pines),
                               atol=1e-3)
    check_pond(np.concatenate([tile.triangles("water") for tile in tiles]))


@pytest.mark.parametrize("overlap", [0, 1, 3])
@pytest.mark.parametrize("whole", ["land", "scarp.world{ base = land, size = 9 }"])
def test_each_object_is_in_one_tile_at_any_overlap(scarp, whole, overlap):
    places = ", ".join(f"{{ x = {i / 2}, z = {-i / 2} }}" for i in range(-8, 9))
    scarp.build(f"""local land = scarp.new(9):with_objects{{ {{ {places} }} }}
        local whole = {whole} whole:save("a.glb", {{ tiles = {{ 2, 1 }}, overlap = {overlap} }})""")
    found = np.concatenate([Glb(path).instances("pine")[:, 0] for path in scarp.folder.glob("*.glb")])
    assert sorted(found) == [i / 2 for i in range(-8, 9)]


def test_a_bridge_spans_the_water_and_is_shared_out_among_tiles(scarp):
    scarp.build(BRIDGE + 'land:save("a.glb"):save("a.glb", { tiles = 2 })')
    bridge = Glb(scarp.folder / "a.glb").triangles("bridges")
    assert bridge[..., 0].min() < -19 and bridge[..., 0].max() > 19 and bridge[..., 1].max() > 20
    counts = [len(Glb(scarp.folder / f"a_x{x}_y{z}.glb").triangles("bridges")) for z in (0, 1) for x in (0, 1)]
    assert counts[:2] == [0, 0] and min(counts[2:]) > 0 and sum(counts) == len(bridge)


def test_a_large_forest_goes_to_the_gpu_and_says_so(scarp):
    done = scarp.build('scarp.new{ size = 2, extent = 1200 }:scatter{ spacing = 6 }:save("a.glb")')
    assert "EXT_mesh_gpu_instancing" in done.stderr and "gpu_instancing = false" in done.stderr
    count = len(Glb(scarp.folder / "a.glb").instances("pine"))
    assert count > 20000 and (scarp.folder / "a.glb").stat().st_size < 40 * count + 1e6


def test_the_validator_passes_them(scarp):
    scarp.build(LEVEL + r"""
        for _, model in ipairs{ "broadleaf", "palm", "bush", "cactus", "rock" } do
          land = land:scatter{ model = model, name = '"\\\n\255' .. model, spacing = 90 }
        end
        land:scatter{ name = "none", mask = flat }:save("a.glb"):save("b.glb", { gpu_instancing = true })
        """ + BRIDGE + "return land:save('c.glb')", "--for", "godot", "--out", ".")
    validate(scarp, "a.glb", "b.glb", "c.glb", "recipe_water.glb", "recipe_bridges.glb")
