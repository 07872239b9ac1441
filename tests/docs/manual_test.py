"""The examples in the README and the manual work, and their links lead somewhere."""
import json
import re
import shutil
import subprocess
import sys

import pytest

from support import manual, mods, program
from support.window import display  # noqa: F401

EXAMPLES = manual.lua_examples()
DOCS = program.ROOT / "docs"
MINGW = "x86_64-w64-mingw32-gcc-posix"

# Open MPI on this machine alone, with more ranks than cores, and for any user.
LOCAL_MPI = {"OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1", "OMPI_MCA_oob_tcp_if_include": "lo",
             "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_ALLOW_RUN_AS_ROOT": "1",
             "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


def provide_inputs(scarp, example):
    """Makes the files that an example loads."""
    for function, name in re.findall(r'scarp\.(load|load_points)\("([^"]+)"', example):
        if function == "load_points":
            scarp.write(name, "0,0,1\n90,0,2\n0,90,3\n")
        else:
            scarp.build("return scarp.new(33):noise()", "-o", name)
        if ":locate(" in example:
            place = {"origin": [403000, 5097000], "per_x": [1, 0], "per_z": [0, -1]}
            scarp.write(f"{name}.json",
                        json.dumps({"format": "scarp-heightmap", "version": 1, "spacing": [99, 99], "place": place}))


def provide_commands(scarp):
    """Gives the folder what an installation and a checkout have, and returns the environment. `make` only plans."""
    commands = {"scarp": f"'{sys.executable}' -B '{program.ROOT}/tests/docs/small_scarp.py'",
                "make": f"'{shutil.which('make')}' --dry-run -C '{program.ROOT}'"}
    for name, command in commands.items():
        scarp.write(f"bin/{name}", f'#!/bin/sh\nexec {command} "$@"\n').chmod(0o755)
    scarp.write("scarp.pc", f"Name: scarp\nDescription:\nVersion: 0\nCflags: -I{program.ROOT}/bindings/include\n")
    (scarp.folder / "build").symlink_to(program.BIN)
    return {"PATH": f"{scarp.folder}/bin:{program.ENVIRONMENT['PATH']}", "PYTHONPATH": program.ROOT / "tests",
            **dict.fromkeys(["HOME", "PKG_CONFIG_PATH", "SCRATCH"], scarp.folder), **LOCAL_MPI}


def as_shell(block):
    """A block of commands as it is, and for a file that the reader is told to save, the commands that do."""
    if block.language == "sh":
        return block.text
    return f"mkdir -p $(dirname {block.file}) && cat >{block.file} <<'END'\n{block.text}END\n" if block.file else ""


def test_every_example_is_in_a_language_that_is_run():
    """Only Unity and Godot could run their own, and a block without a language shows output."""
    languages = {block.language for page in manual.PAGES for block in manual.blocks(page)}
    assert languages - {"csharp", "gdscript", ""} == {"lua", "c", "sh", "bat", "json"}
    assert [page.name for page in manual.PAGES for _ in manual.blocks(page, "c", "bat", "json")] == [
        "formats.md", "formats.md", "modding.md", "platforms.md"], "each of these has a test of its own below"


@pytest.mark.parametrize("name", EXAMPLES)
def test_lua_example_runs(scarp, name):
    provide_inputs(scarp, EXAMPLES[name])
    assert "warning" not in scarp.build(manual.shrunk(EXAMPLES[name], 513), "--size", 33).stderr


@pytest.mark.release_only
@pytest.mark.parametrize("page", [page for page in manual.PAGES if manual.blocks(page, "sh")], ids=lambda it: it.name)
def test_the_commands_of_a_page_run_in_their_order(scarp, display, page):  # noqa: F811
    script = "".join(map(as_shell, manual.blocks(page, "sh", "lua", "c")))
    provide_inputs(scarp, script)
    scarp.write("world.lua", manual.shrunk(EXAMPLES["worlds-1"], 33, 2000))
    done = subprocess.run(["sh", "-ec", script], cwd=scarp.folder, capture_output=True, text=True,
                          env={**display.environment, **provide_commands(scarp)}, timeout=program.PATIENCE)
    assert done.returncode == 0 and "warning" not in done.stderr, done.stderr
    for name in re.findall(r"(?:-o|--out) ([\w./{}-]+)", script):
        assert list(scarp.folder.glob("**/" + name.replace("{}", "4"))), name


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_the_level_that_is_called_the_gallerys_valley_has_its_steps(page):
    def steps(recipe):
        return re.findall(r"scarp\.(?:param|new)\b.*|:\w+[({].*", recipe)

    valley = (program.ROOT / "scripts/recipes/valley.lua").read_text()
    assert steps(manual.blocks(program.ROOT / page, "lua")[-1].text) == steps(valley)


def test_the_mods_of_the_manual_do_what_it_says(scarp):
    lua, c = manual.blocks(DOCS / "modding.md", "lua", "c")
    scarp.write(lua.file, lua.text)
    mods.build_c_mod(scarp, "silt", c.text)
    scarp.build("""local land = scarp.new{ size = 65, extent = 4000 }:noise():erode{ keep = { "deposits" } }
        local deep = land:data("deposits"):greater(1)
        assert(deep:mean() > 0 and land:biome():silt():layer("silt"):hash() == deep:hash())
        assert(land:flat(179):quantize(60):mean() == 120)""", "--trust")


@pytest.mark.skipif(not shutil.which(MINGW), reason="MinGW is not installed")
def test_the_line_that_builds_a_mod_for_windows(scarp):
    (block,) = manual.blocks(DOCS / "platforms.md", "bat")
    words = block.text.replace(r"C:\scarp", str(program.ROOT / "bindings")).replace("\\", "/").split()
    (scarp.folder / "mods").mkdir()
    shutil.copy(program.ROOT / "scripts/mods/dilate.c", scarp.folder)
    subprocess.run([MINGW, *words[1:]], cwd=scarp.folder, check=True)
    assert b"scarp_mod" in (scarp.folder / "mods/dilate.dll").read_bytes()


def test_the_json_beside_a_height_file_is_read(scarp):
    whole, place = (block.text for block in manual.blocks(DOCS / "formats.md", "json"))
    scarp.write("land.r16", bytes(2 * 257 * 257))
    scarp.write("land.r16.json", whole.replace("{", "{" + place + ",", 1))
    scarp.build("""local land = scarp.load("land.r16")
        assert(land:extent() == 4000 and land:mean() == -50 and land:locate(500175, 4999835) == 10)""")


@pytest.mark.parametrize("page", manual.PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in manual.links(page):
        assert target.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


@pytest.mark.parametrize("page", manual.PAGES, ids=lambda page: page.name)
def test_the_files_that_a_page_names_are_there(page):
    for path in re.findall(r"`((?:assets|bindings|docs|engine|scripts|tests|tools)/[a-z0-9_./-]*)`", page.read_text()):
        assert (program.ROOT / path).exists(), path
