import numpy as np
import pytest
from PIL import Image

from support.exports import Export, faces_north, hterrain
from support.files import land, lopsided


def test_a_map_without_paint_gets_a_surface(scarp):
    """HTerrain takes a color's alpha of 0 for a hole."""
    heights = lopsided(65, 65)
    export = Export(scarp, "godot", land(scarp, heights) + "return land")
    assert export.numbers("HTerrain map scale") == [30, 1, 20]
    assert export.picture("land_color.png").shape == (65, 65, 3)
    assert (export.picture("land_splat0.png").sum(axis=2) == 255).all()
    assert (export.picture("land_normal.png")[faces_north(heights), 1] > 128).all()


@pytest.mark.release_only
def test_tiles_beyond_4097_have_their_own_pictures_and_share_one_table(scarp):
    export = Export(scarp, "godot", """return scarp.new(8193, 2):x():paint{ { color = "#888" } }
        :with_water(-4090):with_objects{ { { x = 9, z = 0 } } }""")
    assert "There are 2x1 tiles" in export.notes and export.field("Objects") == "land_objects.csv"
    assert [np.any(Image.open(export.folder / f"land_water_{x}_0.png")) for x in (0, 1)] == [True, False]
    for tile, west in ("_0_0", -4096), ("_1_0", 0):
        ground = hterrain(export, tile)
        assert (ground.x == west + np.arange(4097)).all() and (ground.heights[::512] == ground.x).all()
