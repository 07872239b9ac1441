import pytest

from support.exports import Export, faces_north, unreal_picture, unreal_tile_numbers
from support.files import PAINT, land, listing, lopsided


def test_the_surface(scarp):
    heights = lopsided(127, 127)
    export = Export(scarp, "unreal", land(scarp, heights, 20, 20) + f"return land{PAINT}")
    grass, rock = export.picture("land_layer0_grass.png"), export.picture("land_layer1_rock.png")
    assert grass.shape == (127, 127) and (grass + rock == 255).all() and (rock[heights > 400] == 255).all()
    assert (export.picture("land_normal.png")[faces_north(heights), 1] < 128).all()


@pytest.mark.parametrize("name, written", [
    ("island_v2", "island_v_2"), ("valley-3", "valley_-3"), ("land_8x8", "land_8-8"), ("big_x0_y0", "big_-0_y_0"),
    ("u1v1x1y1", "u_1v_1-1y_1"), ("Höhe (neu)", "Höhe (neu)"), ("V2", "V2")])
def test_no_name_passes_for_a_tile(scarp, name, written):
    export = Export(scarp, "unreal", 'return scarp.new(64):paint{ { name = "clay2", color = "#888" } }', name=name)
    assert export.field("Heightmap File") == f"{written}_height.png" and export.field("Layer").endswith("clay_2.png")
    assert [file.name for file in export.folder.glob("*.png") if unreal_tile_numbers(file.name)] == []


def test_layer_names_cannot_steer_a_path(scarp):
    Export(scarp, "unreal", 'return scarp.new(64):paint{ { name = "/../../a\\n4x4", color = "#888" } }')
    assert [name for name in listing(scarp.folder) if "layer" in name] == ["out/land_layer0__.._.._a_4-4.png"]


@pytest.mark.release_only
def test_tiles_are_butted_and_one_of_a_larger_set_gets_a_warning(scarp):
    stale = scarp.write("out/isle _v_2___height_x3_y0.png", "")
    export = Export(scarp, "unreal", 'return scarp.new(8193, 241):x():paint{ { name = "clay2", color = "#888" } }',
                    name="isle (v2)+")
    assert f"{stale.name} is left from a larger set" in export.warnings
    stale.unlink()
    ground = export.ground()
    assert "There are 3x1 tiles" in export.notes and ground.x[0] == pytest.approx(-4096) and ground.x[-1] > 4095.99
    assert abs(ground.heights - ground.x).max() < 0.52 * ground.step
    assert unreal_picture(export, export.field("Layer")).shape == ground.heights.shape


@pytest.mark.release_only
def test_a_map_beyond_the_largest_landscape_gets_a_warning(scarp):
    export = Export(scarp, "unreal", 'return scarp.new(32769, 2):paint{ { color = "#888" } }')
    assert "the 32769x2 map loses detail" in export.warnings and export.numbers("Resolution") == [32767, 255]
