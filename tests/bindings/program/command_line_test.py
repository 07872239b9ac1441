"""The command line: its commands, options, messages and exit statuses."""
import json
import os
import pty
import re
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image

from support import program

LAND = "return scarp.new{ size = { 33, 17 }, extent = 640 }:noise()"


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("build", "'build' needs a RECIPE"),
        ("biuld a.lua", "unknown command 'biuld' (did you mean 'build'?)"),
        ("build a.lua b.lua", "unexpected argument 'b.lua'"),
        ("build a.lua --sede 1", "unknown option '--sede' (did you mean '--seed'?)"),
        ("build a.lua --seed", "--seed needs a value"),
        ("build a.lua --seed 1.5", "--seed must be a 64-bit integer, got '1.5'"),
        ("build a.lua --seed 99999999999999999999", "--seed must be a 64-bit integer"),
        ("build a.lua --size 1", "--size must be a whole number between 2 and 1048577, got '1'"),
        ("build a.lua --threads=0", "--threads must be a whole number between 1 and 256"),
        ("build a.lua --memory 2", "--memory must be a size of at least 1M"),
        ("build a.lua --timeout nan", "--timeout must be a number of seconds above 0"),
        ("build a.lua --set peak", "--set must be NAME=VALUE"),
        ("build a.lua --for unity", "--for needs --out DIR"),
        ("build a.lua --for cry --out x", "--for must be 'unity', 'unreal', 'godot', 'terrain3d' or 'blender'"),
        ("build a.lua --seeds 1-4", "--seeds does not go with 'build'"),
        ("build a.lua --trust=no", "--trust takes no value"),
        ("shot a.lua", "'shot' needs one -o FILE.png"),
        ("shot a.lua -o a.png --resolution 9000x10", "from 1 to 8192 a side"),
        ("shot a.lua -o a.png --seeds 4-1", "a rising range"),
    ],
)
def test_wrong_usage_has_status_2(scarp, arguments, message):
    assert message in scarp.run(*arguments.split(), status=2).stderr


def test_help_and_version_go_to_standard_output(scarp):
    assert "scarp build RECIPE" in scarp.run("--help").stdout
    assert re.fullmatch(r"scarp \d+\.\d+\.\d+\n", scarp.run("--version").stdout)
    assert "SCARP_SIMD must be" in scarp.run("ops", status=2, env={"SCARP_SIMD": "sse"}).stderr


def test_a_missing_recipe_is_explained(scarp):
    scarp.write("hills.lua", LAND)
    assert "did you mean 'island'?" in scarp.run("build", "ilsand", status=1).stderr
    assert "did you mean 'hills.lua'?" in scarp.run("build", "hills", status=1).stderr
    assert "no such file as 'gone.lua'" in scarp.run("view", "gone.lua", status=1).stderr


def test_an_error_names_the_line_of_its_step_in_a_chain(scarp):
    error = scarp.error("local land = scarp.new(9)\n  :noise()\n  :smooth(7.5)\n  :scale(0, 1)\n")
    assert error == "recipe.lua:3: smooth: 'k' must be between 0 and 1, got 7.5\n    3 |   :smooth(7.5)\n"


@pytest.mark.parametrize(
    "recipe, message",
    [
        ("\nlocal = 1", "recipe.lua:2: <name> expected near '='"),
        ("\nerror('plain', 0)", "recipe.lua:2: plain"),
        ("error({})", "recipe.lua:1: error with a table in place of a message"),
        ("error('\\27[2Jwiped')", "?[2Jwiped"),
        ("scarp.load('gone.png')", "gone.png"),
        ("scarp.new(32769)", "cannot make a 32769x32769 map: not enough memory"),
    ],
)
def test_a_failed_recipe_has_status_1(scarp, recipe, message):
    assert message in scarp.error(recipe, "--memory", "100M")


def test_print_goes_to_standard_output_and_the_rest_to_standard_error(scarp):
    done = scarp.build("print('a', 1, nil) " + LAND, "-o", "a.r32", "-o", "b/c.png")
    assert (done.stdout, done.stderr) == ("a\t1\tnil\n", "wrote a.r32\nwrote b/c.png\n")
    assert scarp.build(LAND, "-o", "a.r32", "--quiet").stderr == ""


def test_o_writes_the_first_rendered_map(scarp):
    scarp.build(
        "scarp.render(scarp.new{ 2, 2, height = 4 }) scarp.render(scarp.new(3)) return scarp.new(4)", "-o", "a.r32"
    )
    assert list(np.fromfile(scarp.folder / "a.r32", "<f4")) == [4] * 4
    assert "the recipe renders nothing" in scarp.error("", "-o", "b.r32")


def test_a_bad_output_name_is_refused_before_the_run(scarp):
    done = scarp.build("print('ran') " + LAND, "-o", "a.docx", status=1)
    assert "a.docx" in done.stderr and done.stdout == ""


def test_the_seed_decides_the_land(scarp):
    lands = [scarp.heights(LAND, "--seed", seed).tobytes() for seed in (0, 0, 1, -1, 2**64 - 1, 2**32)]
    assert lands[0] == lands[1] and lands[3] == lands[4] and len(set(lands)) == 4


def test_size_gives_the_same_land_over_the_same_ground(scarp):
    coarse = scarp.heights(LAND)
    done = scarp.build(
        "local map = (function() %s end)() print(map:extent()) return map" % LAND, "--size", 129, "-o", "a.r32"
    )
    assert done.stdout == "640.0\t320.0\n"
    assert np.array_equal(np.fromfile(scarp.folder / "a.r32", "<f4").reshape(65, 129)[::4, ::4], coarse)


def test_size_reaches_loaded_maps_dim_and_outputs(scarp):
    loaded = scarp.lua_map(np.zeros((5, 9)))
    recipe = f"local map = {loaded} print(map:size()) print(map:dim(10, 5):extent()) map:resample(4, 4):save('a.png')"
    assert scarp.build(recipe, "--size", 17, "--out", "made").stdout == "17\t9\n80.0\t20.0\n"
    assert Image.open(scarp.folder / "made/a.png").size == (17, 17)


def test_for_runs_at_the_recipes_own_size(scarp):
    recipe = "local stamp = scarp.new(20) print((scarp.new(250):size())) return scarp.new(250):noise() + stamp:mean()"
    scarp.build(recipe, "--for", "unity", "--out", "set")
    assert [file.stat().st_size for file in scarp.folder.glob("set/*.raw")] == [257 * 257 * 2]
    assert scarp.build(recipe, "--for", "unreal", "--out", "set").stdout == "250\n"


PARAMS = """
print(scarp.param("peak", 1400, { min = 200, max = 3000 }), scarp.param("wet", true),
      scarp.param("kind", "a b", { choices = { "a b", "c=d" } }),
      scarp.param("side", 257, { choices = { 257, 513 } }) + 1)
"""


def test_set_changes_params(scarp):
    assert scarp.build(PARAMS).stdout == "1400\ttrue\ta b\t258\n"
    settings = ["--set", "peak=200", "--set=wet=false", "--set", "kind=c=d", "--set", "side=513"]
    assert scarp.build(PARAMS, *settings).stdout == "200\tfalse\tc=d\t514\n"
    assert scarp.build(PARAMS, "--set", "peak=250.5").stdout.startswith("250.5\t")


POINTS = """
local line, spot = scarp.param("line", { { 1, 2, 3 }, { 4, 5 } }), scarp.param("spot", { 6, 7 })
for _, point in ipairs(line) do print(table.unpack(point)) end
print(table.unpack(spot))
"""


@pytest.mark.parametrize(
    "setting, points",
    [
        ("spot={6,7}", [[1, 2, 3], [4, 5], [6, 7]]),
        ("spot=-0.5, 1e3, 2", [[1, 2, 3], [4, 5], [-0.5, 1000, 2]]),
        ("line={ {0,1}, {2,3,4}, }", [[0, 1], [2, 3, 4], [6, 7]]),
        ("line=[[0, 1],\n[2, 3, 4]]", [[0, 1], [2, 3, 4], [6, 7]]),
        ("line={}", [[6, 7]]),
        pytest.param("line=" + str([[i, -i] for i in range(500)]), [[i, -i] for i in range(500)] + [[6, 7]], id="long"),
    ],
)
def test_set_changes_points(scarp, setting, points):
    lines = scarp.build(POINTS, "--set", setting).stdout.splitlines()
    assert [[float(number) for number in line.split()] for line in lines] == points


def test_points_that_are_set_have_the_form_of_the_default(scarp):
    recipe = """local a, b = scarp.param("a", { x = 0, z = 0 }), scarp.param("b", { { x = 0, z = 0 } })[1]
        print(a.x, a.z, a.h, #a, b.x, b.z, b.h)"""
    assert scarp.build(recipe, "--set", "a=1,2.5", "--set", "b={{3,4,5}}").stdout == "1\t2.5\tnil\t0\t3\t4\t5\n"


@pytest.mark.parametrize(
    "recipe, setting, message",
    [
        (PARAMS, "peek=1", "the recipe declares no param 'peek' (did you mean 'peak'?)"),
        (PARAMS, "peak=1", "param 'peak': the value from --set must be a number between 200 and 3000, got '1'"),
        (PARAMS, "peak=300,5", "got '300,5'"),
        (PARAMS, "wet=maybe", "must be true or false"),
        (PARAMS, "kind=x", "must be 'a b' or 'c=d'"),
        (POINTS, "line={1,2}", "param 'line': the value from --set must be a list of at most 10000 points, such as"),
        (POINTS, "line={{1,2},{3}}", "got '{{1,2},{3}}'"),
        (POINTS, "line={{1,2}} 3", "got '{{1,2}} 3'"),
        (POINTS, "spot={1,2,3,4}", "must be a point such as"),
        (POINTS, "spot=nan,1", "must be a point such as"),
        ("scarp.param('a', { { 1, 2 }, { 3 } })", "a={}", "{x, z} or {x, z, h} of finite numbers"),
        ("scarp.param('a', { 1, 2 }) scarp.param('a', { 1, 3 })", "a=1,2", "already declared, with another default"),
        ("scarp.param('a', { { 1, 2, name = 'camp' } })", "a={}", "may hold nothing but the coordinates of its points"),
        ("scarp.param('a', { x = 1, z = 2, y = 3 })", "a=1,2", "may hold nothing but the coordinates of its points"),
        ("scarp.param('a', 9, { max = 5 })", "a=1", "the default must be a number of at most 5, got 9"),
        ("scarp.param('a', 'x')", "a=1", "the default must be a number, a boolean or one of 'choices'"),
        ("scarp.param('a', 1, { mx = 5 })", "a=1", "unknown option 'mx' (did you mean 'max'?)"),
        ("scarp.param('a', 1) scarp.param('a', 2)", "a=1", "already declared, with another default"),
    ],
)
def test_wrong_params_are_errors(scarp, recipe, setting, message):
    assert message in scarp.error(recipe, "--set", setting)


def test_a_dropped_result_is_a_warning(scarp):
    done = scarp.build(
        "local land = scarp.new(9):noise()\nland:smooth(0.5)\nland:scale(0, 1):save('a.r32')\nreturn land"
    )
    assert re.findall(r"(.*): warning: the result of '(\w+)' is never used", done.stderr) == [
        ("recipe.lua:2", "smooth")
    ]


def test_profile_lists_each_step(scarp):
    lines = scarp.build("return scarp.new(9)\n:noise()\n:mountain()", "--profile").stderr.splitlines()
    assert [line.split()[2:] for line in lines] == [
        ["new", "recipe.lua:1"],
        ["noise", "recipe.lua:2"],
        ["mountain", "recipe.lua:3"],
        ["total"],
    ]


def test_the_progress_bar_shows_only_on_a_terminal(scarp):
    recipe = "scarp.new(9):apply(function() while true do end end)"
    assert "\r" not in scarp.error(recipe, "--timeout", 0.6)
    terminal, line = pty.openpty()
    with subprocess.Popen(
        [program.SCARP, "build", "recipe.lua"], cwd=scarp.folder, stderr=line, env=program.ENVIRONMENT
    ) as process:
        os.close(line)
        shown = b""
        while b"apply" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(signal.SIGINT)
    os.close(terminal)
    assert re.search(rb"\r\[-+\] +0% apply", shown) and process.returncode == 130


def test_ctrl_c_is_one_line_and_leaves_no_file(scarp):
    scarp.write(
        "recipe.lua", "local map = scarp.new(1025):noise() print(('x'):rep(70000)) while true do map:save('a.asc') end"
    )
    with subprocess.Popen(
        [program.SCARP, "build", "recipe.lua", "--quiet"],
        cwd=scarp.folder,
        env=program.ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.read(65537)
        process.send_signal(signal.SIGINT)
        assert re.fullmatch(rb"recipe.lua(:1)?: interrupted\n", process.communicate()[1])
    assert process.returncode == 130
    assert set(os.listdir(scarp.folder)) <= {"recipe.lua", "a.asc", "a.asc.json"}


def test_a_full_standard_output_is_an_error(scarp):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [program.SCARP, "ops", "--json"], stdout=full, stderr=subprocess.PIPE, env=program.ENVIRONMENT
        )
    assert (done.returncode, done.stderr) == (1, b"scarp: cannot write to standard output: no space left on device\n")


def peak_bytes(scarp, recipe):
    scarp.write("recipe.lua", recipe + " print(io.open('/proc/self/status'):read('a'):match('VmHWM:%s*(%d+)'))")
    return 1024 * int(scarp.run("build", "recipe.lua", "--trust").stdout)


@pytest.mark.release_only
def test_a_long_loop_keeps_few_maps(scarp):
    recipe = "local map = scarp.new(4097) for _ = 1, 100 do map = map * 0.5 + 1 end"
    assert peak_bytes(scarp, recipe) < 4 * 4097**2 * 4


def test_ops_describes_one_operation(scarp):
    assert re.search(r"k +number, 0 to 1; default: 0.75", scarp.run("ops", "smooth").stdout)
    k = json.loads(scarp.run("ops", "smooth", "--json").stdout)["options"][0]
    assert (k["name"], k["type"], k["min"], k["max"], k["default"]) == ("k", "number", 0, 1, 0.75)
    assert "azimuth" in scarp.run("ops", "sun").stdout
    assert "unknown operation 'smoth' (did you mean 'smooth'?)" in scarp.run("ops", "smoth", status=1).stderr


def test_ops_describes_every_call_that_there_is(scarp):
    listed = set(re.findall(r"\b(?:scarp\.|map:|world:)\w+", scarp.run("ops").stdout.partition("one of these")[2]))
    checks = "".join(f"assert({name.replace(':', '.')}, '{name}')\n" for name in listed)
    functions = scarp.build(f"""local map = scarp.new(9)
        local world = scarp.world{{ base = map, size = 9, refine = function(tile) return tile end }}
        {checks} for name in pairs(scarp) do print("scarp." .. name) end""").stdout.split()
    assert {*functions, "map:with", "world:size"} <= listed
    assert scarp.run("ops", "get").stdout.startswith("map:get(col, row)\n")
    assert "did you mean 'lines'" in scarp.run("ops", "lnes", status=1).stderr


def test_new_writes_a_project_that_runs_and_overwrites_nothing(scarp):
    scarp.run("new", "my île")
    scarp.run("build", "my île/my île.lua", "--size", 65)
    assert (scarp.folder / "heights.png").exists()
    project = scarp.folder / "my île"
    library = json.loads((project / ".luarc.json").read_text())["workspace.library"][0]
    definitions = (project / library / "scarp.lua").read_text()
    scarp.build(f"assert(load([==[{definitions}]==]))")
    for operation in json.loads(scarp.run("ops", "--json").stdout):
        assert f"function map:{operation['name']}(" in definitions
        assert all(option["help"] in definitions for option in operation["options"])
    (project / "my île.lua").unlink()
    assert ".luarc.json' already exists, so nothing was written" in scarp.run("new", "my île", status=1).stderr
    assert not (project / "my île.lua").exists()


@pytest.mark.parametrize("name", ["fault", "heightmap"])
def test_new_from_the_gallery_gives_the_same_land(scarp, name):
    scarp.run("new", "mine", "--from", name)
    scarp.run("build", "mine/mine.lua", "--size", 33, "-o", "a.r32")
    scarp.run("build", name, "--size", 33, "-o", "b.r32")
    assert (scarp.folder / "a.r32").read_bytes() == (scarp.folder / "b.r32").read_bytes()
    assert "did you mean 'alps'" in scarp.run("new", "other", "--from", "alsp", status=1).stderr
