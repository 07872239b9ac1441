"""Runs the real binary for the Python tests."""
import os
import signal
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / os.environ.get("SCARP_BIN", "build")
WINDOWS, ARM64 = BIN.name == "windows", BIN.name == "arm64"
# For a cross-build, tools/cross/test.sh writes the scripts that start each program under Wine or qemu.
SCARP, UNIT_TESTS = (BIN / (f"run-{name}" if WINDOWS or ARM64 else name) for name in ("scarp", "unit_tests"))
SANITIZED = BIN.name in ("sanitize", "race")
TEST_DATA = Path(os.environ["SCARP_TEST_DATA"]).resolve() if os.environ.get("SCARP_TEST_DATA") else None

# Seconds after which a test counts as hung. No test measures speed.
PATIENCE = float(os.environ.get("SCARP_TEST_PATIENCE", 180))

# A sanitizer's report gets a status of its own, so that it cannot pass for an expected failure.
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if name not in ("DISPLAY", "WAYLAND_DISPLAY")},
    "XDG_DATA_HOME": "/nonexistent",
    "ASAN_OPTIONS": "exitcode=99:allocator_may_return_null=1",
    "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
    "LSAN_OPTIONS": f"exitcode=99:print_suppressions=0:suppressions={ROOT}/tests/support/driver_leaks.txt",
    "TSAN_OPTIONS": f"exitcode=99:suppressions={ROOT}/tests/support/driver_races.txt",
}


class Scarp:
    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        """Writes a text or binary file into the folder, and returns its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run(self, *arguments, status=0, env=None, **more):
        """Runs a command line, checks its exit status, and returns it with `stdout` and `stderr`."""
        done = subprocess.run([SCARP, *map(str, arguments)], cwd=self.folder, env={**ENVIRONMENT, **(env or {})},
                              capture_output=True, text=True, errors="replace", timeout=PATIENCE, **more)
        assert done.returncode == status, f"status {done.returncode}\n{done.stdout}{done.stderr}"
        return done

    def build(self, recipe, *arguments, **more):
        """Builds the text of a recipe, as recipe.lua."""
        self.write("recipe.lua", recipe)
        return self.run("build", "recipe.lua", *arguments, **more)

    def error(self, recipe, *arguments, **more):
        """What a recipe that must fail prints to standard error."""
        return self.build(recipe, *arguments, status=1, **more).stderr

    def interrupt_stuck_pattern(self):
        """Presses Ctrl+C while Lua's library is in a search that would take years. Returns standard error."""
        self.write("recipe.lua", "warn('stuck') string.find(('a'):rep(40), ('a*'):rep(40) .. 'b')")
        with subprocess.Popen([SCARP, "build", "recipe.lua"], cwd=self.folder, env=ENVIRONMENT, stderr=subprocess.PIPE,
                              text=True) as process:
            assert "stuck" in process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE) == 130
            return process.stderr.read()

    def heights(self, recipe, *arguments, **more):
        """The map that a recipe returns, as an array indexed [row, col]. It takes no --size."""
        wrapped = f"local map = (function() {recipe}\nend)() print(map:size()) return map"
        cols, rows = map(int, self.build(wrapped, "-o", "heights.r32", *arguments, **more).stdout.split()[-2:])
        return np.fromfile(self.folder / "heights.r32", "<f4").reshape(rows, cols)

    def lua_map(self, heights, name="input"):
        """Saves an array, and returns the Lua expression that loads it at spacing 1."""
        self.write(f"{name}.r32", np.asarray(heights, "<f4").tobytes())
        rows, cols = np.shape(heights)
        return f'scarp.load("{name}.r32", {{ size = {{ {cols}, {rows} }} }})'


def quick_recipes():
    """The names of the gallery's recipes that do not erode. sizes_test.py builds all of them."""
    return sorted(path.stem for path in (ROOT / "scripts/recipes").glob("*.lua") if ":erode" not in path.read_text())
