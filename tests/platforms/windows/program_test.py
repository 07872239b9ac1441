"""scarp.exe as a whole: what it needs, what it comes with, and how it ends."""
import os
import re
import subprocess
import zipfile
from pathlib import Path

from support import program
from support.mods import COMPILER, add_mod, build_c_mod, c_source


def unpack(scarp):
    (archive,) = program.BIN.glob("scarp-*-windows.zip")
    zipfile.ZipFile(archive).extractall(scarp.folder)
    return scarp.folder / archive.stem


def test_it_needs_only_what_windows_has():
    headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", program.BIN / "scarp.exe"], text=True)
    needed = set(re.findall(r"dll name: (\S+)\.dll", headers.lower()))
    assert {"kernel32"} < needed <= {"kernel32", "user32", "gdi32", "shell32", "advapi32", "winmm", "msvcrt"}


def test_the_zip_has_all_that_a_modder_needs(scarp):
    folder = unpack(scarp)
    licenses = " ".join(path.name for path in (folder / "licenses").iterdir())
    assert all(name in licenses for name in ("lua", "glfw", "tiff", "openexr", "libz-", "dejavu", "mingw", "stb"))
    assert (folder / "docs/platforms.md").exists() and (folder / "LICENSE").exists()
    subprocess.run([COMPILER, "-O2", "-shared", "-static", "-Iinclude", "-o", "dilate.dll", "scripts/mods/dilate.c"],
                   cwd=folder, check=True)
    (folder / "lua54.dll").unlink()
    assert "radius" in subprocess.check_output(["wine", "scarp.exe", "ops", "dilate", "--mods", ".", "--trust"],
                                               cwd=folder, text=True)


def test_a_lua_module_in_c_uses_the_programs_own_lua(scarp):
    folder = unpack(scarp)
    source = scarp.write("twice.c", """#include <lauxlib.h>
        static int twice(lua_State *L) { lua_pushinteger(L, 2 * luaL_checkinteger(L, 1)); return 1; }
        int luaopen_twice(lua_State *L) { lua_pushcfunction(L, twice); return 1; }""")
    subprocess.run([COMPILER, "-shared", f"-I{program.ROOT}/build/libraries/windows/include", "-o", "twice.dll", source,
                    folder / "lua54.dll"], cwd=scarp.folder, check=True)
    scarp.write("recipe.lua", "print(require('twice')(21), (pcall(require('twice'), {})))")
    assert subprocess.check_output(["wine", folder / "scarp.exe", "build", "recipe.lua", "--trust"],
                                   cwd=scarp.folder) == b"42\tfalse\n"


def test_the_copy_of_a_mod_that_a_killed_process_left_is_deleted(scarp):
    (temporary,) = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/Temp")
    stale = temporary / "scarp-mod-999999-0.dll"
    stale.write_text("from a process that was killed")
    build_c_mod(scarp, "probe", c_source("call->output[0] = 5; return true;"))
    assert scarp.build("print(scarp.new(2):probe():get(0, 0))", "--trust").stdout == "5.0\n"
    assert not stale.exists()


def test_a_mod_for_linux_is_passed_over_and_a_false_dll_is_named(scarp):
    scarp.write("mods/a.so", b"\x7fELF" + bytes(100))
    scarp.write("mods/b.dll", b"\x7fELF" + bytes(100))
    warnings = scarp.build("", "--trust").stderr
    assert "b.dll: it is not a DLL" in warnings and "a.so" not in warnings


def test_ctrl_c_stops_a_stuck_recipe(scarp):
    """Wine turns the signal into the console's event."""
    error = scarp.interrupt_stuck_pattern()
    assert error.startswith("recipe.lua") and error.endswith(": interrupted\n")


def test_lua_rounds_powers_as_on_linux(scarp):
    pairs = [(1.1 + i / 7, power) for i in range(20) for power in (3, 5, -2, 1.3)]
    printed = scarp.build("".join(f"print(('%.17g'):format({base!r} ^ {power}))" for base, power in pairs)).stdout
    assert list(map(float, printed.split())) == [base ** power for base, power in pairs]


def test_the_users_own_mods_are_found(scarp):
    """Wine sets APPDATA itself, so cmd has to change it."""
    scarp.write("data/scarp/mods/lift.lua", add_mod("lift", 4))
    scarp.write("recipe.lua", "print(scarp.new(2):lift():mean())")
    (scarp.folder / "scarp.exe").symlink_to(program.BIN / "scarp.exe")
    scarp.write("start.bat", "@set APPDATA=%CD%\\data\r\n@scarp build recipe.lua\r\n")
    assert subprocess.check_output(["wine", "cmd", "/c", r".\start.bat"], cwd=scarp.folder) == b"4.0\n"
