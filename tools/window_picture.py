"""usage: window_picture.py FOLDER. Saves the real window, with its panel, as FOLDER/shot.png."""
import sys
from pathlib import Path

from PIL import Image

from support.window import Display, Window

folder = Path(sys.argv[1])
display = Display(folder)
try:
    window = Window(display, folder, ["island", "--resolution", "1280x720"])
    try:
        window.attach()
        window.wait_for_runs(1)
        window.settled()
        window.click(150, 232)  # The third slider, which leaves the erosion cached.
        window.wait_for_runs(2)
        window.move(760, 400)
        Image.fromarray(window.settled().astype("uint8")).save(folder / "shot.png")
    finally:
        window.close()
finally:
    display.close()
