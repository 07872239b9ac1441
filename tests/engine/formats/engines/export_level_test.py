"""The objects, lines, water and data of each engine's set lie on the ground that its importer builds."""
import csv

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from support.exports import TO_SCARP, Export
from support.files import listing
from support.gltf import Glb
from support.levels import BRIDGE, LEVEL, POND_CENTER, POND_RADIUS, ROAD, check_pond, printed_pines

TERRAINS = ["unity", "unreal", "godot", "terrain3d"]


def to_scarp(export, places):
    places = places @ TO_SCARP[export.target].T
    if export.target != "terrain3d":
        return places
    x, z = export.numbers("Recipe's origin")
    return (places - [x, 0, z]) / export.numbers("Import Scale")[0]


def table(export, label):
    with open(export.folder / export.field(label), newline="") as file:
        rows = list(csv.DictReader(file))
    return rows, to_scarp(export, np.array([[float(row[axis]) for axis in "xyz"] for row in rows]))


def heading(target, degrees):
    """Where a turn by the engine's angle takes its x axis, as Scarp's x and z. In all of them a positive turn about
    one axis takes the next toward the one after."""
    matrix = TO_SCARP[target]
    up = abs(matrix[1]).argmax()
    turned = np.zeros(3)
    turned[0], turned[3 - up] = np.cos(np.radians(degrees)), np.sin(np.radians(degrees)) * (1 if up == 2 else -1)
    east, _, south = matrix @ turned
    return np.degrees(np.arctan2(south, east))


def mesh(export, label):
    """Its triangles as the engine imports them, in Scarp's coordinates."""
    path = export.folder / export.field(f"{label}, at 0, 0, 0")
    if export.target == "unity":
        lines = [line.split() for line in path.read_text().splitlines()]
        places = np.array([line[1:] for line in lines if line[0] == "v"], float) * [-1, 1, 1]
        faces = [[int(corner.split("/")[0]) - 1 for corner in line[1:]] for line in lines if line[0] == "f"]
        return to_scarp(export, places[np.array(faces)])
    triangles = Glb(path).triangles(label.lower())
    return to_scarp(export, triangles[..., [0, 2, 1]] * 100 if export.target == "unreal" else triangles)


@pytest.mark.parametrize("target", TO_SCARP)
def test_objects_and_lines_are_in_the_engines_axes(scarp, target):
    export = Export(scarp, target, LEVEL + "return land")
    rows, places = table(export, "Objects")
    np.testing.assert_allclose(places[1:, [0, 2]], printed_pines(export.printed)[:, [0, 2]], atol=1e-3)
    assert (rows[0]["name"], rows[0]["model"], rows[0]["scale"]) == ("rock", "rock", "2")
    assert heading(target, float(rows[0]["angle"])) == pytest.approx(30)
    if target == "unreal":
        assert len({next(iter(row.values())) for row in rows}) == len(rows), "the first column is a key"
    rows, places = table(export, "Lines")
    np.testing.assert_allclose(places, ROAD, atol=1e-3)
    assert [float(row["width"]) * abs(TO_SCARP[target]).max() for row in rows] == pytest.approx([6, 8, 10])


@pytest.mark.parametrize("target", TERRAINS)
def test_the_level_lies_on_the_imported_ground(scarp, target):
    export = Export(scarp, target, LEVEL + "return land")
    ground, (_, places) = export.ground(), table(export, "Objects")
    heights = RegularGridInterpolator((ground.z, ground.x), ground.heights)(places[:, [2, 0]])
    np.testing.assert_allclose(places[:, 1], heights, atol=ground.step + 1e-3)
    check_pond(mesh(export, "Water"))

    wet = export.picture(export.field("Water mask")) == 255
    shore = np.hypot(ground.x - POND_CENTER[0], ground.z[:, None] - POND_CENTER[1]) - POND_RADIUS
    assert wet[shore < -8].all() and not wet[shore > 1].any()
    black, white = export.numbers("  Black and white")
    east = black + export.picture(export.field("Data")) / 65535 * (white - black)
    on_land = ground.x <= 1400
    np.testing.assert_allclose(east[7, on_land], ground.x[on_land], atol=0.02)


@pytest.mark.parametrize("target", ["unity", "unreal"])
def test_bridges_are_marked_and_have_a_mesh(scarp, target):
    export = Export(scarp, target, BRIDGE + "return land")
    rows, places = table(export, "Lines")
    spans = places[[row["bridge"] == "1" for row in rows]]
    corners = mesh(export, "Bridges").reshape(-1, 3)
    assert len(spans) > 0 and np.abs(corners.mean(axis=0) - spans.mean(axis=0))[[0, 2]].max() < 8


def test_a_scaled_land_scales_its_level(scarp):
    export = Export(scarp, "terrain3d", """return scarp.new{ size = 64, extent = 6.3, height = 2 }
        :with_objects{ { { x = 1, z = 2 } } }:with_water(3)""")
    rows, places = table(export, "Objects")
    assert export.numbers("Import Scale") == [10] and rows[0]["scale"] == "10"
    np.testing.assert_allclose(places, [[1, 2, 2]])
    np.testing.assert_allclose(np.abs(mesh(export, "Water")).max(axis=(0, 1)), [3.15, 3, 3.15], rtol=1e-6)


def test_names_of_data_cannot_collide_or_leave_the_folder(scarp):
    export = Export(scarp, "blender", 'local a = scarp.new(5):x() return a:with{ ["../b"] = a, ["..:b"] = a }')
    assert [name for name in listing(export.folder) if name.endswith(".png")] == [
        "land_data0_.._b.png", "land_data1_.._b.png"]
