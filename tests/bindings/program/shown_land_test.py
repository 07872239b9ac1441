"""The label, E and B all speak of the land that is on screen."""
import shlex

import numpy as np
import pytest
from PIL import Image

from support.colors import share_of
from support.window import display, view, wait_until  # noqa: F401

# flake8: noqa: F811

SIZE = (640, 400)
GREEN = ":paint{ { color = '#0c0' } }"

# Each run announces its number, and goes on only once the test has made the file of that number.
GATED = """local peak = scarp.param('peak', 10, { min = 0, max = 40 })
local land = scarp.new(17):noise():scale(0, peak)
local count = io.open('runs', 'a') count:write('.') local number = count:seek('end') count:close()
print('run ' .. number)
while number > 1 and not os.rename('go' .. number, 'gone') do os.execute('sleep 0.01') end
print('hash ' .. land:hash())
"""


def has_label(picture):
    return (np.abs(picture[12:38] - (0xf2, 0xb1, 0x55)).max(axis=2) < 8).mean() > 0.1


def copied_command(window):
    before = window.stderr.count("scarp build")
    window.key("b")
    window.wait_for_stderr("scarp build", before + 1)
    return shlex.split([line for line in window.stderr.splitlines() if line.startswith("scarp build")][-1])


def test_a_slow_run_shows_a_labeled_draft_that_e_does_not_write(view, scarp):
    window = view(f"""local map = scarp.new(1025){GREEN}
                      print(map:size()) map:save('final.r32')
                      while map:size() == 1025 do end
                      return map""", size=SIZE, wait=False)
    window.wait_for_pixels(lambda picture: has_label(picture[:, 300:]))
    window.key("Tab")
    window.wait_for_pixels(lambda picture: has_label(picture[:, :300]) and share_of(picture, 1) > 0.05)
    window.key("e")
    assert window.runs() == [] and window.stdout == "1025\t1025\n"
    scarp.write("recipe.lua", "return scarp.new(1025):save('final.r32')")
    window.wait_for_stderr("wrote final.r32")
    assert (scarp.folder / "final.r32").stat().st_size == 1025 * 1025 * 4
    window.wait_for_pixels(lambda picture: not has_label(picture))


def test_a_slow_run_gets_a_draft_at_a_small_size_too(view, scarp):
    """The true run is the first to look for the file, and never ends."""
    window = view(f"""local is_first = not io.open('begun')
                      io.open('begun', 'w'):close()
                      local map = scarp.new(1025){GREEN}
                      while is_first do end
                      return map""", "--size", 65, "--trust", size=SIZE, wait=False)
    window.wait_for_pixels(lambda picture: has_label(picture) and share_of(picture, 1) > 0.05)
    window.key("F12")
    wait_until((scarp.folder / "scarp-001.png").exists)
    assert has_label(np.asarray(Image.open(scarp.folder / "scarp-001.png").convert("RGB"), int))


def test_a_drag_shows_a_draft_of_each_value_while_no_true_run_ends(view):
    window = view("""local peak = scarp.param('peak', 10, { min = 0, max = 40 })
                     local map = scarp.new(1025)
                     while map:size() == 1025 and peak ~= 10 do end
                     local colors = { '#c00', '#0c0', '#00c' }
                     return map:paint{ { color = colors[peak < 15 and 1 or peak < 28 and 2 or 3] } }""", size=SIZE)
    window.settled()
    window.move(160, 156)
    window.display.xdotool("mousedown", 1)
    for x, channel in (160, 1), (240, 2), (40, 0):
        window.move(x, 156)
        window.wait_for_pixels(lambda picture: has_label(picture[:, 300:]) and share_of(picture[100:, 300:], channel) > 0.1)
    window.display.xdotool("mouseup", 1)
    assert len(window.runs()) == 1


@pytest.mark.parametrize("camera", ["", "scarp.camera{ position = { 0, 20, 100 }, target = { 0, 0, 0 } }"])
def test_a_draft_leaves_the_camera_where_the_true_land_has_it(view, scarp, camera):
    """The draft's ground lies far above the true one. The true runs wait for a file."""
    window = view(f"""{camera} local map = scarp.new(257)
                      if map:size() < 257 then return map + 500 end
                      while not os.rename('go', 'gone') do os.execute('sleep 0.01') end
                      return map""", "--trust", size=SIZE, wait=False)

    def copied_camera():
        before = window.display.clipboard()
        window.key("b")
        between = wait_until(lambda: (text := window.display.clipboard()) != before and text)
        window.key("p")
        return wait_until(lambda: (text := window.display.clipboard()) != between and text)

    cameras = []
    for run in 1, 2:
        window.wait_for_pixels(lambda picture: has_label(picture[:, 300:]))
        scarp.write("go", "")
        window.wait_for_runs(run)
        window.wait_for_pixels(lambda picture: not has_label(picture[:, 300:]))
        cameras.append(copied_camera())
        window.key("h")
        cameras.append(copied_camera())
        if run == 1:
            window.key("r")
    assert len(set(cameras)) == 1


def press_n(window):
    window.key("n")


def move_slider(window):
    window.click(100 + 60 * window.stdout.count("run "), 156)


@pytest.mark.parametrize("change", [press_n, move_slider])
def test_e_waits_for_the_latest_inputs(view, scarp, change):
    """The second run ends after a further change. It may be shown, but must not be written."""
    window = view(GATED + "return land:save('final.r32')", "--trust", size=SIZE)
    window.settled()
    change(window)
    window.wait_for_stdout("run 2")
    change(window)
    scarp.write("go2", "")
    window.wait_for_stdout("run 3")
    window.key("e")
    behind = copied_command(window)
    scarp.write("go3", "")
    window.wait_for_stderr("wrote final.r32")
    window.settled()
    written, latest = (scarp.folder / "final.r32").read_bytes(), copied_command(window)
    (scarp.folder / "runs").unlink()
    scarp.run(*latest[1:])
    assert written == (scarp.folder / "final.r32").read_bytes() and behind != latest


def test_e_waits_for_the_run_that_mends_an_error(view, scarp):
    window = view(GATED + "assert(number > 1, 'broken') return land:save('final.r32')", "--trust", size=SIZE,
                  wait=False)
    window.wait_for_stderr("broken")
    window.key("r")
    window.wait_for_stdout("run 2")
    window.key("e")
    copied_command(window)
    scarp.write("go2", "")
    window.wait_for_stderr("wrote final.r32")


def test_after_a_failure_the_label_and_the_command_name_the_land_that_stayed(view, scarp):
    window = view("local map = scarp.new(9) assert(not os.rename('fail', 'failed'), 'broken') return map", "--trust",
                  "--seed", 7, size=SIZE)
    assert not has_label(window.settled())
    scarp.write("fail", "")
    window.key("n")
    window.wait_for_pixels(lambda picture: has_label(picture[:, 300:]))
    assert copied_command(window)[3:5] == ["--seed", "7"]
    window.key("r")
    window.wait_for_pixels(lambda picture: not has_label(picture[:, 300:]))
    assert copied_command(window)[3:5] == ["--seed", "8"]
