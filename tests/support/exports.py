"""The sets of files for other engines, and each engine's importer as its source has it.

An importer takes a set and the numbers that Scarp printed. It asserts what the engine demands, and returns the ground
that the engine would build, in Scarp's coordinates."""
import re
from collections import namedtuple

import numpy as np
from PIL import Image

from support.files import tool

# `heights` is indexed [south, east], and `x` and `z` give the places of its columns and rows. `step` is the height
# that one unit of the file stands for.
Ground = namedtuple("Ground", "heights x z step")

# The matrix from an engine's x, y and z to Scarp's.
TO_SCARP = {"unity": np.diag([1, 1, -1]), "unreal": np.array([[1, 0, 0], [0, 0, 1], [0, 1, 0]]) / 100,
            "godot": np.eye(3), "terrain3d": np.eye(3), "blender": np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])}


class Export:
    def __init__(self, scarp, target, recipe, *arguments, name="land"):
        scarp.write(f"{name}.lua", recipe)
        done = scarp.run("build", f"{name}.lua", "--for", target, "--out", "out", *arguments)
        self.scarp, self.target, self.folder, self.printed = scarp, target, scarp.folder / "out", done.stdout
        self.notes = next(self.folder.glob("*.txt")).read_text()
        assert self.notes in done.stderr
        self.warnings = done.stderr.replace(self.notes, "").strip()

    def field(self, label):
        return re.search(f"^  {label}  +(.*)", self.notes, re.M)[1]

    def numbers(self, label):
        return [float(each) for each in re.findall(r"-?\d[\d.e+-]*", self.field(label))]

    def picture(self, name):
        return np.array(Image.open(self.folder / name)).astype(int)

    def exr(self, name):
        """The red channel, where OpenEXR's own reading of the header says that it is. Godot needs all three."""
        header = tool(self.scarp, "exrheader", self.folder / name).decode()
        assert re.findall(r"(\w), 32-bit floating-point", header) == ["B", "G", "R"]
        assert "compression): none" in header and "increasing y" in header and "scanlineimage" in header
        cols, rows = (int(last) + 1 for last in re.search(r"dataWindow.*- \((\d+) (\d+)\)", header).groups())
        lines = np.memmap(self.folder / name, "u1", "r")[-rows * (8 + 12 * cols):].view("<f4").reshape(rows, -1)
        assert (lines[:, 0].view("<i4") == np.arange(rows)).all()
        return lines[:, -cols:].astype(float)

    def ground(self):
        return IMPORTERS[self.target](self)


def unity(export, tile=""):
    """ImportRawHeightmap: the first row is at the terrain's position, and z runs north."""
    (side,), size, position = map(export.numbers, ("Resolution", "Terrain Size", f"Position{tile}"))
    assert side in [2 ** n + 1 for n in range(5, 13)] and min(size) > 0
    name = re.sub(r"(_0_0)?\.raw", f"{tile}.raw", export.field("Heightmap"))
    values = np.fromfile(export.folder / name, "<u2").reshape(int(side), int(side))
    shares = np.linspace(0, 1, int(side))
    return Ground(position[1] + values[::-1] / 65536 * size[1], position[0] + shares * size[0],
                  -(position[2] + shares[::-1] * size[2]), size[1] / 65536)


def unreal_tile_numbers(name):
    """FLandscapeTiledImage::CheckTiledNamePath."""
    return re.findall(r"([uvxy])(-?[0-9]+)", name.rpartition(".")[0])


def unreal_picture(export, name):
    """FLandscapeTiledImage::Load: the name becomes a pattern, and the tiles that match are laid side by side."""
    if not unreal_tile_numbers(name):
        return export.picture(name)
    assert unreal_tile_numbers(name) == [("x", "0"), ("y", "0")]
    pattern = name.replace("x0", "x(-?[0-9]+)").replace("y0", "y(-?[0-9]+)")
    matches = filter(None, (re.search(pattern, file.name) for file in export.folder.glob("*.png")))
    tiles = {(int(match[1]), int(match[2])): export.picture(match.string) for match in matches}
    assert len({tile.shape for tile in tiles.values()}) == 1
    last_x, last_y = max(tiles)
    return np.block([[tiles[x, y] for x in range(last_x + 1)] for y in range(last_y + 1)])


def unreal(export):
    """The New Landscape dialog: it keeps Scale X and Y equal, and its location is that of the center."""
    values = unreal_picture(export, export.field("Heightmap File"))
    scale, location = export.numbers("Scale"), export.numbers("Location")
    quads, sections = export.numbers("Section Size")[0], export.numbers("Sections")[0]
    components = np.array(export.numbers("Components"))
    assert scale[0] == scale[1] and min(scale) > 0 and quads in (7, 15, 31, 63, 127, 255) and sections in (1, 2)
    assert list(components * quads * sections + 1) == list(values.shape[::-1]) == export.numbers("Resolution")
    assert components.max() <= (32 if max(values.shape) <= 8192 else 256)
    x, z = ((location[i] + (np.arange(count) - (count - 1) / 2) * scale[0]) / 100
            for i, count in enumerate(values.shape[::-1]))
    return Ground((location[2] + (values - 32768) / 128 * scale[2]) / 100, x, z, scale[2] / 12800)


def hterrain(export, tile=""):
    """hterrain_data.gd crops any other size, and hterrain.gd clamps the map scale. A scaled land is scaled back."""
    heights = export.exr(re.sub(r"(_0_0)?\.exr", f"{tile}.exr", export.field("Heightmap")))
    scale, position = export.numbers("HTerrain map scale"), export.numbers(f"Position{tile}")
    assert heights.shape in [(2 ** n + 1,) * 2 for n in range(6, 13)] and min(scale) >= 0.01
    assert (scale[1] != 1) == ("times its size" in export.warnings)
    x, z = ((position[i] + np.arange(len(heights)) * scale[i]) / scale[1] for i in (0, 2))
    return Ground(heights, x, z, 0)


def terrain3d(export):
    """Terrain3DData::import_images, with the limits of the setters in terrain_3d.cpp. A scaled land is scaled back."""
    heights, colors = export.exr(export.field("Height File Name")), export.picture(export.field("Color File Name"))
    (region,), (spacing,), (scale,) = map(export.numbers, ("Region Size", "Vertex Spacing", "Import Scale"))
    assert region in (64, 128, 256, 512, 1024, 2048) and 0.25 <= spacing <= 100
    assert export.numbers("Import Position") == [0, 0] and max(heights.shape) <= region * 32 / 2, "will not fit"
    assert heights.shape[0] % region == heights.shape[1] % region == 0, "the rest of a region is flat ground"
    assert colors.shape == (*heights.shape, 4) and abs(1 - 2 * colors[..., 3] / 255).max() < 0.004, "wet or rough"
    assert (scale != 1) == ("times its size" in export.warnings)
    x, z = ((np.arange(count) * spacing - origin) / scale
            for count, origin in zip(heights.shape[::-1], export.numbers("Recipe's origin")))
    return Ground(heights + export.numbers("Height Offset")[0] / scale, x, z, 0)


IMPORTERS = {"unity": unity, "unreal": unreal, "godot": hterrain, "terrain3d": terrain3d}


def faces_north(heights):
    return np.gradient(heights, axis=0) > 2
