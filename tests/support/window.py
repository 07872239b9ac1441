"""Drives the real window: a virtual X display, xdotool for input, and the screen's pixels as arrays.

Import the fixtures into a test file with `from support.window import display, view  # noqa: F401`. Then:

    def test_reload(view):
        window = view("return scarp.new(33):noise()")
        before = window.settled()
        window.key("n")
        window.wait_for_change(before)
"""
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from support import program

SCREEN = (1280, 800)


def wait_until(probe, what="the condition"):
    """Polls until `probe` gives something other than None or False, and returns that."""
    deadline = time.monotonic() + program.PATIENCE / 3
    pause = 0.001
    while True:
        result = probe()
        if result is not None and result is not False and result is not np.False_:
            return result
        assert time.monotonic() < deadline, f"gave up waiting for {what() if callable(what) else what}"
        time.sleep(pause)
        pause = min(2 * pause, 0.02)


def changed_share(a, b, tolerance=24):
    """The share of pixels that clearly differ between two pictures."""
    return float((np.abs(a - b).max(axis=2) > tolerance).mean()) if a.shape == b.shape else 1.0


class Display:
    """An Xvfb server, which picks a free number by itself and keeps its screen in a file."""

    def __init__(self, folder, *arguments):
        reading, writing = os.pipe()
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writing), "-screen", "0", "%dx%dx24" % SCREEN, "-fbdir", folder, "-noreset",
             "-nolisten", "tcp", "-nocursor", *arguments], pass_fds=[writing], stderr=subprocess.DEVNULL)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            number = pipe.readline().strip()
        assert number, "Xvfb did not start"
        self.name = f":{number}"
        self.screen_file = folder / "Xvfb_screen0"
        self.environment = {**program.ENVIRONMENT, "DISPLAY": self.name}

    def run(self, *command, check=True):
        return subprocess.run(list(map(str, command)), env=self.environment, check=check, capture_output=True,
                              text=True, timeout=program.PATIENCE).stdout

    def xdotool(self, *arguments):
        return self.run("xdotool", *arguments)

    def clipboard(self):
        return self.run("xclip", "-out", "-selection", "clipboard", check=False)

    def pixels(self):
        """A live view of the screen as RGB, indexed [y, x]. The file is in XWD format, with the pixels at its end."""
        width, height = SCREEN
        return np.memmap(self.screen_file, np.uint8, "r")[-width * height * 4:].reshape(height, width, 4)[:, :, 2::-1]

    def close(self):
        self.server.terminate()
        self.server.wait()


class WineDisplay(Display):
    """The one that tools/cross/test.sh has started. Tests that use it must not run side by side."""

    def __init__(self):
        self.name = os.environ["SCARP_TEST_DISPLAY"]
        self.screen_file = Path(os.environ["SCARP_TEST_SCREEN"]) / "Xvfb_screen0"
        self.environment = {**program.ENVIRONMENT, "DISPLAY": self.name}

    def close(self):
        pass


class Window:
    """One `scarp view`. Positions are pixels from the window's upper left corner."""

    def __init__(self, display, folder, arguments, env=None, command=("view",)):
        self.display = display
        self.error_path, self.output_path = folder / "window.stderr", folder / "window.stdout"
        display.xdotool("mousemove", SCREEN[0] - 1, SCREEN[1] - 1)
        with self.error_path.open("w") as errors, self.output_path.open("w") as output:
            self.process = subprocess.Popen(
                [program.SCARP, *command, *map(str, arguments)], cwd=folder, stdin=subprocess.DEVNULL, stdout=output,
                stderr=errors, env={**display.environment, "SCARP_GL_AUDIT": "1", **(env or {})})

    def attach(self):
        def find():
            assert self.process.poll() is None, f"the window closed:\n{self.stderr}"
            found = self.display.run("xdotool", "search", "--onlyvisible", "--pid", self.process.pid, check=False)
            return found.split()[0] if found else None
        self.id = wait_until(find, "the window to open")
        self.display.xdotool("windowfocus", self.id)
        self.measure()

    def measure(self):
        """Finds the window again after it has moved or changed its size. Returns (width, height)."""
        facts = self.display.run("xwininfo", "-id", self.id)
        self.x, self.y, self.width, self.height = (
            int(re.search(rf"{name}: +(-?\d+)", facts)[1])
            for name in ("Absolute upper-left X", "Absolute upper-left Y", "Width", "Height"))
        return self.width, self.height

    @property
    def stderr(self):
        return self.error_path.read_text(errors="replace")

    @property
    def stdout(self):
        return self.output_path.read_text(errors="replace")

    def runs(self):
        """The line that each good full-size run has printed so far."""
        return re.findall(r"^.* \d+ of \d+ steps? cached$", self.stderr, re.MULTILINE)

    def wait_for_runs(self, count):
        """Waits until there have been `count` good runs in all, and returns the line of the last."""
        wait_until(lambda: len(self.runs()) >= count, lambda: f"run {count} in:\n{self.stderr}")
        return self.runs()[-1]

    def wait_for_stderr(self, text, count=1):
        wait_until(lambda: self.stderr.count(text) >= count, lambda: f"{text!r} in:\n{self.stderr}")

    def wait_for_stdout(self, text, count=1):
        wait_until(lambda: self.stdout.count(text) >= count, lambda: f"{text!r} in:\n{self.stdout}{self.stderr}")

    def key(self, *keys):
        """Taps keys by their X names, such as "r", "F12" or "shift+n". GLFW takes a press within 20 ms of the same
        key's release for auto-repeat, and xdotool spends half of its delay there."""
        self.display.xdotool("key", "--delay", 60, *keys)

    def move(self, x, y):
        self.display.xdotool("mousemove", self.x + int(x), self.y + int(y))

    def click(self, x, y, button=1, times=1):
        """Buttons 4 and 5 turn the wheel up and down."""
        self.move(x, y)
        self.display.xdotool("click", "--repeat", times, "--delay", 1, button)

    def drag(self, start, end, button=1, modifier=None):
        self.move(*start)
        press, release = (["keydown", modifier], ["keyup", modifier]) if modifier else ([], [])
        self.display.xdotool(*press, "mousedown", button, "mousemove", self.x + int(end[0]), self.y + int(end[1]),
                             "mouseup", button, *release)

    def drop(self, path):
        """Drops a file on the window, as a file manager does."""
        self.display.run(sys.executable, program.ROOT / "tests/support/drop.py", self.id, path.as_uri())

    def pixels(self):
        """What the window shows now, as RGB integers indexed [y, x]."""
        return np.array(self.display.pixels()[self.y:self.y + self.height, self.x:self.x + self.width], int)

    def wait_for_pixels(self, accept, what="the picture"):
        """Returns the first picture that `accept` takes."""
        def probe():
            picture = self.pixels()
            return picture if accept(picture) else None
        return wait_until(probe, lambda: f"{what}\n{self.stderr}")

    def wait_for_change(self, before, share=0.01):
        return self.wait_for_pixels(lambda picture: changed_share(before, picture) >= share, "the picture to change")

    def activity(self):
        """A number that grows whenever one of the process's threads runs; None while one is running or waits to."""
        try:
            tasks = os.listdir(f"/proc/{self.process.pid}/task")
            if program.BIN.name == "race":
                del tasks[1]  # ThreadSanitizer's own thread, the first to start, never rests.
            statuses = [open(f"/proc/{self.process.pid}/task/{task}/status").read() for task in tasks]
        except (FileNotFoundError, ProcessLookupError):
            return None
        if any(re.search(r"State:\s+[RD]", status) for status in statuses):
            return None
        return sum(int(count) for status in statuses for count in re.findall(r"ctxt_switches:\s+(\d+)", status))

    def settled(self):
        """The picture once the window has nothing left to do: it has slept for longer than it ever pauses."""
        seen = {"activity": None, "since": 0}

        def asleep():
            assert self.process.poll() is None, f"the window closed:\n{self.stderr}"
            activity = self.activity()
            if activity is None or activity != seen["activity"]:
                seen.update(activity=activity, since=time.monotonic())
            return time.monotonic() - seen["since"] > 0.17
        wait_until(asleep, "the window to rest")
        return self.pixels()

    def wait_for_exit(self):
        """The exit status. It fails on any OpenGL error or leaked OpenGL object."""
        status = self.process.wait(program.PATIENCE)
        assert "OpenGL error" not in self.stderr, self.stderr
        return status

    def close(self):
        """Ends it as Ctrl-C does, so that the sanitizers and the audit of OpenGL objects get their turn."""
        try:
            if self.process.poll() is None:
                self.process.send_signal(signal.SIGINT)
                assert self.wait_for_exit() in (0, 130), self.stderr
        finally:
            self.process.kill()
            self.process.wait()


@pytest.fixture(scope="module")
def display(tmp_path_factory):
    server = WineDisplay() if program.WINDOWS else Display(tmp_path_factory.mktemp("display"))
    yield server
    server.close()


@pytest.fixture
def view(display, scarp):
    """Opens a window on the text of a recipe, as recipe.lua; or with None, on the arguments alone. Unless `wait` is
    False, it returns after the first good run."""
    windows = []

    def open_window(recipe, *arguments, size=(320, 240), env=None, wait=True):
        if recipe is not None:
            scarp.write("recipe.lua", recipe)
            arguments = ("recipe.lua", *arguments)
        windows.append(Window(display, scarp.folder, [*arguments, "--resolution", "%dx%d" % size], env))
        windows[-1].attach()
        if wait:
            windows[-1].wait_for_runs(1)
        return windows[-1]

    yield open_window
    for window in windows:
        window.close()
