"""Stands for `scarp` in the manual's shell examples. It runs the real one with the same words, but cheaply: on small
grids, with a quick recipe for any of the gallery, and with a window that closes after its first good run."""
import subprocess
import sys
from pathlib import Path

from support import manual, program

GALLERY = {path.stem for path in (program.ROOT / "scripts/recipes").glob("*.lua")}
SMALL = {"build": ["--size", "33"], "shot": ["--size", "33", "--resolution", "128x128"], "new": [], "ops": []}


def view(words):
    window = subprocess.Popen([program.SCARP, *words, "--resolution", "128x128"], stderr=subprocess.PIPE, text=True)
    try:
        first_line = window.stderr.readline()
    finally:
        window.terminate()
        window.wait()
    return 0 if first_line.endswith(" cached\n") else first_line or "the window closed"


def main(words):
    words = ["circles" if word in GALLERY else word for word in words]
    for recipe in (Path(word) for word in words if word.endswith(".lua")):
        recipe.write_text(manual.shrunk(recipe.read_text(), 33))
    return subprocess.call([program.SCARP, *words, *SMALL[words[0]]]) if words[0] in SMALL else view(words)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
