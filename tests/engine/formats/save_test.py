"""Height files, their JSON, tiles and picture layers, as other programs read them."""
import io
import json
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.files import PAINT, land, listing, load, lopsided, sidecar, tool

HEIGHTS = lopsided()
LOW, HIGH = float(HEIGHTS.min()), float(HEIGHTS.max())
LEVELS = {"png": 65535, "pgm": 65535, "r16": 65535, "raw": 65535, "tga": 255, "r32": 0, "exr": 0, "tif": 0, "asc": 0}


def picture(scarp, name):
    return np.array(Image.open(scarp.folder / name)).astype(int)


def quantized(heights, levels, low=LOW, high=HIGH):
    return np.floor((heights.astype(float) - low) / (high - low) * levels + 0.5).clip(0, levels)


@pytest.mark.parametrize("extension", LEVELS)
def test_a_round_trip_gives_the_true_heights(scarp, extension):
    scarp.build(land(scarp, HEIGHTS) + f'land:save("out/a.{extension}")')
    loaded, levels = load(scarp, f"out/a.{extension}"), LEVELS[extension]
    assert abs(loaded.heights - HEIGHTS).max() <= (0.501 * (HIGH - LOW) / levels + 1e-4 if levels else 0)
    assert (loaded.heights.min(), loaded.heights.max(), loaded.spacing, loaded.warnings) == (LOW, HIGH, (30, 20), "")
    assert len(listing(scarp.folder / "out")) == (1 if extension in ("tif", "asc") else 2)


def test_extreme_maps_come_back_whole(scarp):
    """A reader would take these for voids and degrees, so even TIFF and ASCII get a JSON."""
    heights = np.array([[-3e38, -40000, 1e-40], [-0.0, 1 / 3, 3e38]], "f4")
    scarp.write("a.r32", heights.tobytes())
    scarp.write("a.r32.json", json.dumps({"format": "scarp-heightmap", "version": 1, "size": [3, 2],
                                          "spacing": [0.01, 0.01], "crc32": f"{zlib.crc32(heights.tobytes()):08x}"}))
    scarp.build('for _, name in ipairs{ "b.tif", "b.asc", "b.exr" } do scarp.load("a.r32"):save(name) end')
    for name in "b.tif", "b.asc", "b.exr":
        loaded = load(scarp, name)
        assert loaded.heights.tobytes() == heights.tobytes() and loaded.spacing == (0.01, 0.01)


def test_flat_and_placed_maps_come_back(scarp):
    assert scarp.build("""
        local flat = scarp.new{ size = { 7, 4 }, extent = { 0.7, 1e5 / 3 }, center = { 1e6, -5 }, height = 12.5 }
        for _, name in ipairs{ "a.png", "a.tga" } do
          flat:paint{ { name = "sand", color = "#c0a070" } }:save(name)
          local back = scarp.load(name)
          print(back:hash() == flat:hash(), select(2, back:extent()) == 1e5 / 3, back:center())
        end""").stdout.replace(".0", "").split() == ["true", "true", "1000000", "-5"] * 2


def test_imagemagick_reads_the_pictures(scarp):
    scarp.build(land(scarp, HEIGHTS) + 'land:save("a.png"):save("a.pgm"):save("a.tga"):save("a.r16")')
    for name, bits in ("a.png", 16), ("a.pgm", 16), ("a.tga", 8):
        values = tool(scarp, "convert", name, "-auto-orient", "-depth", bits, "-endian", "LSB", "gray:-")
        assert (np.frombuffer(values, f"<u{bits // 8}") == quantized(HEIGHTS, 2 ** bits - 1).ravel()).all(), name
    assert (np.fromfile(scarp.folder / "a.r16", "<u2") == quantized(HEIGHTS, 65535).ravel()).all()


@pytest.mark.parametrize("extension", ["tif", "asc", "png"])
def test_gdal_reads_heights_and_spacing(scarp, extension):
    scarp.build(land(scarp, HEIGHTS) + f'land:save("a.{extension}")')
    tool(scarp, "gdal_translate", "-of", "ENVI", "-ot", "Float32", f"a.{extension}", "b.img")
    expected = quantized(HEIGHTS, 65535) if extension == "png" else HEIGHTS
    assert (np.fromfile(scarp.folder / "b.img", "<f4") == expected.ravel()).all()
    if extension != "png":
        assert "1, 1, -555, 290, 30, 20" in (scarp.folder / "b.hdr").read_text()  # The outer corner, and the cell.


def test_openexr_reads_the_exr(scarp):
    scarp.build(land(scarp, HEIGHTS) + 'land:save("a.exr")')
    assert b"Y, 32-bit floating-point" in tool(scarp, "exrheader", "a.exr")
    tool(scarp, "exrmaketiled", "-t", 37, 29, "-z", "none", "a.exr", "b.exr")
    assert (scarp.folder / "b.exr").read_bytes().endswith(HEIGHTS.tobytes())


def test_a_png_of_many_bands_is_exact_and_the_same_on_any_threads(vector_path, scarp):
    heights = lopsided(1500, 400)
    heights[:150] = np.maximum(heights[:150], 150)
    heights[300:] = np.random.default_rng(1).uniform(0, 600, (100, 1500))
    recipe, files = land(scarp, heights) + 'land:save("a.png")', []
    for threads, simd in (1, "baseline"), (3, vector_path):
        scarp.build(recipe, "--threads", threads, env={"SCARP_SIMD": simd})
        files.append((scarp.folder / "a.png").read_bytes())
    assert files[0] == files[1]
    Image.open(io.BytesIO(files[0])).verify()
    assert (picture(scarp, "a.png") == quantized(heights, 65535, float(heights.min()), float(heights.max()))).all()
    assert load(scarp, "a.png").warnings == ""


def test_range_and_flip(scarp):
    done = scarp.build(land(scarp, HEIGHTS) + 'land:save("a.png", { range = { 0, 1000 }, flip = true })')
    assert "those outside 'range' are clipped" in done.stderr
    assert (picture(scarp, "a.png") == quantized(HEIGHTS, 65535, 0, 1000)[::-1]).all()
    np.testing.assert_allclose(load(scarp, "a.png").heights, HEIGHTS.clip(0), atol=0.008, rtol=0)


def test_a_tga_with_a_surface_has_the_height_in_alpha(scarp):
    scarp.build(land(scarp, HEIGHTS) + f'land{PAINT}:save("a.tga"):save("b.png", {{ layer = "color" }})')
    pixels = picture(scarp, "a.tga")
    assert (pixels[..., 3] == quantized(HEIGHTS, 255)).all() and (pixels[..., :3] == picture(scarp, "b.png")).all()
    assert pixels[-1, 0, :3].tolist() == [0x20, 0xc0, 0x40]


def test_a_file_and_its_json_never_disagree_silently(scarp):
    scarp.build(land(scarp, HEIGHTS) + 'land:save("a.png"); (-land):save("b.png") land:resample(9):save("c.png")')
    assert sidecar(scarp, "a.png")["crc32"] == f"{zlib.crc32((scarp.folder / 'a.png').read_bytes()):08x}"
    (scarp.folder / "b.png").replace(scarp.folder / "a.png")
    assert "a.png has changed since" in load(scarp, "a.png").warnings
    (scarp.folder / "c.png").replace(scarp.folder / "a.png")
    assert "a.png.json describes 37x29" in scarp.error('scarp.load("a.png")')


def test_a_picture_takes_away_the_json_of_the_heights_that_it_replaces(scarp):
    scarp.write("out/b.png.json", '{"author": "someone else"}')
    scarp.build(land(scarp, HEIGHTS) + 'land:save("a.png"):save("a.png", { layer = "hillshade" })'
                ':save("b.png", { layer = "hillshade" })', "--out", "out")
    assert listing(scarp.folder / "out") == ["a.png", "b.png", "b.png.json"]
    assert "b.png.json is ignored" in load(scarp, "out/b.png").warnings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_json_that_another_program_rewrote_does_not_outlive_its_file(scarp, encoding):
    facts = {"note": "long " * 40, "format": "scarp-heightmap", "version": 1, "spacing": [7, 7]}
    scarp.write("a.tif.json", json.dumps(facts).encode(encoding))
    scarp.build(land(scarp, HEIGHTS) + 'land:save("a.tif")')
    assert load(scarp, "a.tif").spacing == (30, 20)


@pytest.mark.parametrize("fields, message", [
    ('"version": 2', "it has format version 2, and this Scarp reads up to version 1"),
    ('"version": 1,\n"range": [1, 2', "line 2 is not valid JSON"),
    ('"version": 1}\n{"version": 1', "line 2 is not valid JSON"),
    ('"version": 1, "range": [[1]]', "'range' must be a list of two numbers"),
    ('"version": 1, "range": [1, "2"]', "'range' must be a list of two numbers"),
    ('"version": 1, "spacing": [0, 1]', "'spacing' must be greater than 0"),
    ('"version": 1, "size": [2.5, 2]', "'size' must be two whole numbers"),
])
def test_a_bad_json_is_an_error(scarp, fields, message):
    scarp.write("a.r16", bytes(8))
    scarp.write("a.r16.json", '{"format": "scarp-heightmap", %s}' % fields)
    assert "a.r16.json: " + message in scarp.error('scarp.load("a.r16")')


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_json_written_by_hand(scarp, encoding):
    scarp.write("a.r16", bytes(4) + b"\xff" * 4)
    facts = {"format": "scarp-heightmap", "version": 1, "range": [5, 9], "extent": [3, 4], "note": "NOTE"}
    note = 'Höhe\tin m,\r\n3\\" deep, in C:\\\\'
    scarp.write("a.r16.json", json.dumps(facts, indent="\t").replace("NOTE", note).encode(encoding))
    loaded = load(scarp, "a.r16")
    assert (loaded.heights.tolist(), loaded.spacing, loaded.warnings) == ([[5, 5], [9, 9]], (3, 4), "")


def test_files_of_format_version_1_keep_loading(scarp):
    """The fixture is never rewritten. It holds 100 + 10 col - 3 row + col row, on ground of 120 by 60 at (500, -40)."""
    for name in "version1.png", "version1.png.json":
        scarp.write(name, (Path(__file__).parent / name).read_bytes())
    loaded, (row, col) = load(scarp, "version1.png"), np.mgrid[:4, :5]
    np.testing.assert_allclose(loaded.heights, 100 + 10 * col - 3 * row + col * row, atol=5e-4, rtol=0)
    assert (loaded.spacing, loaded.warnings, sidecar(scarp, "loaded.r32")["center"]) == ((30, 20), "", [500, -40])


@pytest.mark.parametrize("overlap, cols, rows", [(1, 13, 15), (0, 12, 14), (4, 15, 16)])
def test_tiles_share_their_borders_and_one_range(scarp, overlap, cols, rows):
    done = scarp.build(land(scarp, HEIGHTS) + f"""
        land:save("a.png", {{ tiles = {{ 3, 2 }}, overlap = {overlap} }}):save("whole.png", {{ layer = "normal" }})
        land:save("n.png", {{ tiles = {{ 3, 2 }}, overlap = {overlap}, layer = "normal" }})""")
    assert ("differ in size" in done.stderr) == (overlap != 1)
    assert picture(scarp, "a_x0_y0.png").shape == (rows, cols)
    for stem, whole in ("a", quantized(HEIGHTS, 65535)), ("n", picture(scarp, "whole.png")):
        top = 0
        for y in range(2):
            left = 0
            for x in range(3):
                tile = picture(scarp, f"{stem}_x{x}_y{y}.png")
                assert (tile == whole[top:top + tile.shape[0], left:left + tile.shape[1]]).all()
                facts = sidecar(scarp, f"a_x{x}_y{y}.png")
                assert facts["range"] == [LOW, HIGH]
                corner = np.subtract(facts["center"], np.divide(facts["extent"], 2))
                assert corner == pytest.approx([30 * left - 540, 20 * top - 280])
                left += tile.shape[1] - overlap
            top += tile.shape[0] - overlap
        assert (top + overlap, left + overlap) == HEIGHTS.shape


def test_normals_and_hillshade(scarp):
    scarp.build(land(scarp, HEIGHTS) + 'land:save("n.tga", { layer = "normal" })')
    scarp.build(land(scarp, HEIGHTS) + 'land:save("s.png", { layer = "hillshade" })')
    south, east = np.gradient(HEIGHTS.astype(float), 20, 30)
    normals = np.dstack([-east, south, np.ones_like(east)])  # Land that rises toward the south faces north.
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    assert abs(picture(scarp, "n.tga") - (normals + 1) * 127.5).max() < 0.51
    assert abs(picture(scarp, "s.png") - (normals @ [-0.5, 0.5, 0.5 ** 0.5]).clip(0) * 255).max() < 0.51


def test_splat_maps_sum_to_one_over_all_their_files(scarp):
    scarp.build(land(scarp, HEIGHTS) + """
        local layers = {}
        for i = 1, 5 do
          layers[i] = { name = "l" .. i, color = "#888", mask = land:select{ min = 100 * i, soft = 90 } }
        end
        land:paint(layers):save("s.png", { layer = "splat" }):save("l2.png", { layer = "l2" })""")
    weights = np.dstack([picture(scarp, "s.png"), picture(scarp, "s_2.png")])
    assert (weights.sum(axis=2) == 255).all() and (weights[..., 1] == picture(scarp, "l2.png")).all()
    assert weights[-1, 0].tolist() == [0, 0, 0, 0, 0, 255, 0, 0]  # The low corner is unpainted.
    assert weights.reshape(-1, 8)[HEIGHTS.argmax(), 4] == 255


def test_mistakes_are_named_and_write_nothing(scarp):
    cases = {
        '"a.bmp"': "the extension must be .png, ",
        '"a.jpg"': "the extension must be .png, ",
        '"a.png", { error = 1 }': "'error' is for meshes",
        '"a.tif", { range = { 0, 1 } }': ".tif holds the heights themselves",
        '"a.png", { range = { 1, 1 } }': "min below max",
        '"a.glb", { layer = "color" }': "'layer' writes a picture, so the extension must be .png or .tga",
        '"a.png", { layer = "colour" }': "(did you mean 'color'?)",
        '"a.png", { layer = "splat" }': "has no layers",
        '"a.png", { tiles = 40 }': "a 37x29 map is too small for 40x40 tiles",
    }
    recipe = land(scarp, HEIGHTS) + "".join(f"print(pcall(land.save, land, {call}))\n" for call in cases)
    lines = scarp.build(recipe, "--out", "out").stdout.splitlines()
    assert len(lines) == len(cases) and listing(scarp.folder / "out") == []
    for line, message in zip(lines, cases.values()):
        assert message in line
