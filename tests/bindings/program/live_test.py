"""Saving a file while the real window is open."""
import os
import re
import shlex
import signal
import time

import numpy as np
import pytest

from support import program
from support.colors import share_of
from support.mods import add_mod, build_c_mod, c_source
from support.window import changed_share, display, view, wait_until  # noqa: F401

SMALL = (160, 120)


def recipe(mark, color="#c00"):
    return f"print('{mark}') return scarp.new(17):noise():paint{{ {{ color = '{color}' }} }}\n"


def in_place(path, text):
    with open(path, "r+") as file:
        file.write(text)
        file.truncate()


def truncate_then_write(path, text):
    path.write_text("")
    time.sleep(0.03)
    path.write_text(text)


def slowly(path, text):
    """The first part is a good recipe by itself, and must not run."""
    with open(path, "w") as file:
        file.write("print('half') do return scarp.new(3) end --")
        file.flush()
        time.sleep(0.5)
        file.seek(0)
        file.write(text)


def rename_over(path, text):
    path.with_name("draft").write_text(text)
    path.with_name("draft").replace(path)


def back_up_then_create(path, text):
    path.replace(path.with_name("backup~"))
    time.sleep(0.03)
    path.write_text(text)


def delete_then_create(path, text):
    path.unlink()
    time.sleep(0.03)
    path.write_text(text)


def burst(path, text):
    for number in range(40):
        rename_over(path, recipe(f"draft {number}"))
    rename_over(path, text)


SAVES = [in_place, truncate_then_write, slowly, rename_over, back_up_then_create, delete_then_create, burst]


@pytest.mark.parametrize("linked", [False, True], ids=["plain", "through a symlink"])
def test_every_way_of_saving_reloads(view, scarp, linked):  # noqa: F811
    path = scarp.write("real/land.lua", recipe("start"))
    (scarp.folder / "link.lua").symlink_to("real/land.lua")
    window = view(None, "link.lua" if linked else "real/land.lua", size=SMALL)
    for save in SAVES:
        save(path, recipe(save.__name__))
        window.wait_for_stdout(save.__name__)
    window.settled()
    assert window.stdout.endswith("burst\n") and "half" not in window.stdout
    assert window.stderr.splitlines() == window.runs()
    assert re.fullmatch(r"(link|land)\.lua: \d+ ms, 3 of 3 steps cached", window.runs()[-1])


def test_all_that_a_run_read_or_missed_is_watched(view, scarp):  # noqa: F811
    scarp.write("a.r32", bytes(16))
    window = view(
        "local map = scarp.load('link.r32'):lift() + require('lib.amount') print('mean', map:mean()) return map",
        size=SMALL,
        wait=False,
    )
    window.wait_for_stderr("link.r32")
    (scarp.folder / "link.r32").symlink_to("a.r32")
    window.wait_for_stderr("unknown operation 'lift'")
    scarp.write("mods/lift/init.lua", add_mod("lift", 1))
    window.wait_for_stderr("no module 'lib.amount'")
    for mean, (name, content) in {
        11: ("lib/amount.lua", "return 10"),
        21: ("lib/amount.lua", "return 20"),
        22: ("mods/lift/init.lua", add_mod("lift", 2)),
        122: ("a.r32", np.full(4, 100, "<f4").tobytes()),
    }.items():
        scarp.write(name, content)
        window.wait_for_stdout(f"mean\t{mean}.0")
    window.settled()
    runs = len(window.runs())
    scarp.write("unrelated.lua", "")
    window.settled()
    assert len(window.runs()) == runs
    window.key("r")
    window.wait_for_runs(runs + 1)


def test_a_rebuilt_c_mod_reloads(view, scarp):  # noqa: F811
    build_c_mod(scarp, "probe", c_source("call->output[0] = 1; return true;"))
    window = view("local map = scarp.new(2):probe() print(map:get(0, 0)) return map", "--trust", size=SMALL)
    build_c_mod(scarp, "probe", c_source("call->output[0] = 2; return true;"))
    window.wait_for_stdout("2.0")
    assert window.stdout.startswith("1.0")


def test_a_newer_save_cancels_any_run(view, scarp):  # noqa: F811
    window = view(recipe("start"), size=SMALL)
    for number, endless in enumerate(
        [
            "while true do end",
            "while true do pcall(function() while true do end end) end",
            "coroutine.wrap(function() while true do end end)()",
            "('a'):rep(40):find(('a*'):rep(40) .. 'b')",
            "while true do scarp.new(499):smooth(math.random(), 1000) end",
        ]
    ):
        scarp.write("recipe.lua", f"print('stuck {number}'); {endless}")
        window.wait_for_stdout(f"stuck {number}")
        scarp.write("recipe.lua", recipe("free"))
        window.wait_for_runs(number + 2)
    assert window.stderr.splitlines() == window.runs()


@pytest.mark.parametrize("ending, status", [("Escape", 0), ("Ctrl-C", 130)])
def test_the_window_closes_during_a_run(view, ending, status):  # noqa: F811
    window = view("print('stuck') coroutine.wrap(function() while true do end end)()", size=SMALL, wait=False)
    window.wait_for_stdout("stuck")
    if ending == "Escape":
        window.key("Escape")
    else:
        window.process.send_signal(signal.SIGINT)
    assert window.wait_for_exit() == status


def test_an_error_keeps_the_last_land_and_shows_in_both_places(view, scarp):  # noqa: F811
    window = view("\nsyntax error", size=(480, 360), wait=False)
    window.wait_for_stderr("    2 | syntax error")
    window.key("Tab")
    scarp.write("recipe.lua", recipe("good", "#0c0"))
    window.wait_for_runs(1)
    good = window.settled()
    scarp.write("recipe.lua", "return scarp.new(9):smooth(7.5)")
    window.wait_for_stderr("recipe.lua:1: smooth: 'k' must be between 0 and 1, got 7.5")
    broken = window.settled()
    assert share_of(broken, 1) > share_of(good, 1) / 2 > 0.03 and changed_share(good, broken) > 0.03
    scarp.write("recipe.lua", recipe("good", "#0c0"))
    window.wait_for_runs(2)
    assert changed_share(good, window.settled()) < 0.001


def test_saves_wait_for_e(view, scarp):  # noqa: F811
    final = scarp.write("out/final.r32", b"final")
    window = view("return scarp.new(9):noise():save('final.r32')", "--out", "out", size=SMALL)
    window.settled()
    assert final.read_bytes() == b"final"
    window.key("e")
    window.wait_for_stderr("wrote out/final.r32")
    assert final.read_bytes() == scarp.heights("return scarp.new(9):noise()").tobytes()


def test_the_copied_command_gives_the_same_land(view, scarp, display):  # noqa: F811
    scarp.write(
        "it's $(a) b.lua",
        """local kind = scarp.param('my kind', 'a', { choices = { 'a', "b'; c" } })
        local map = scarp.new(9):noise() + #kind print(map:hash()) return map""",
    )
    window = view(None, "it's $(a) b.lua", "--set", "my kind=b'; c", "--size", 17, size=SMALL)
    window.key("n")
    window.wait_for_runs(2)
    window.key("b")
    window.wait_for_stderr("scarp build")
    command = wait_until(lambda: display.clipboard() or None)
    first, second = window.stdout.split()
    assert command in window.stderr and first != second
    assert scarp.run(*shlex.split(command)[1:]).stdout.split() == [second]


def resources(window):
    window.settled()
    folder = f"/proc/{window.process.pid}"
    megabytes = int(re.search(r"VmRSS:\s+(\d+)", open(f"{folder}/status").read())[1]) / 1024
    return megabytes, len(os.listdir(f"{folder}/fd")), len(os.listdir(f"{folder}/task"))


def test_many_reloads_leak_nothing(view, scarp):  # noqa: F811
    """Closing the window also audits the OpenGL objects, and under the sanitizers, memory and races."""
    count = 60 if program.SANITIZED else 250
    window = view(recipe("start"), size=SMALL)
    endings = [
        "return map",
        "error('broken')",
        "return map:paint{ { color = '#0c0' } }:save('a.png')",
        "map:smooth(9)",
        "coroutine.wrap(function() while true do end end)()",
    ]
    for number in range(count):
        ending = endings[number % 4 if number % 25 != 14 else 4]
        runs = len(window.runs())
        rename_over(
            scarp.folder / "recipe.lua",
            f"local map = scarp.new(257):noise{{ seed = {number} }} print('<{number}>') {ending}",
        )
        window.wait_for_stdout(f"<{number}>")
        if ending.startswith("return"):
            window.wait_for_runs(runs + 1)
        if number == count * 2 // 5:  # By now the cache is full.
            early = resources(window)
    late = resources(window)
    print(early, late)
    assert late[1:] == early[1:]
    assert program.SANITIZED or late[0] < early[0] + 5
