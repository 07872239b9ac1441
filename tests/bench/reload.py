"""How soon the window answers a save. Prints rows of label, milliseconds, the cold run's milliseconds and their ratio.

The clock runs from the write of the file to the line that the reload loop prints as it hands the scene to the window.
"""
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support import program, window  # noqa: E402

RECIPE = """return scarp.new{ size = 1025, extent = 12000 }:noise{ fractal = "ridged", wavelength = 5000 }
  :scale(0, 1500):erode():scale(0, %d)"""

STUCK = {
    "a Lua loop": "while true do end",
    "a loop in a coroutine": "coroutine.wrap(function() while true do end end)()",
    "erode at 4097²": "scarp.new{ size = 4097, extent = 12000 }:noise{ seed = %d }:erode()",
}


def answer(process, path, text):
    """Saves, and returns the milliseconds until the run is done."""
    start = time.perf_counter()
    path.write_text(text)
    line = process.stderr.readline()
    assert "steps cached" in line, line
    return 1000 * (time.perf_counter() - start)


def measure(process, path):
    cold = float(process.stderr.readline().split()[1])
    edits = []
    for number in range(9):
        time.sleep(1.5)  # As after typing: the window has drawn the last edit.
        edits.append(answer(process, path, RECIPE % (1000 + number)))
    edit = statistics.median(edits)
    print(f"Edit to a cheap last step, 1025²\t{edit:.2f}\t{cold:.2f}\t{edit / cold:.4f}")
    for name, code in STUCK.items():
        waits = []
        for number in range(5):
            path.write_text(code.replace("%d", str(number)))
            time.sleep(0.5 + 0.3 * number)
            waits.append(answer(process, path, "return scarp.new(9)"))
        print(f"A save during {name} is answered within {max(waits):.0f} ms (the slowest of 5).")


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "recipe.lua"
        path.write_text(RECIPE % 999)
        display = window.Display(Path(folder))
        with subprocess.Popen([program.SCARP, "view", path], env={**os.environ, "DISPLAY": display.name},
                              stderr=subprocess.PIPE, text=True) as process:
            try:
                measure(process, path)
            finally:
                process.terminate()
        display.close()


if __name__ == "__main__":
    main()
