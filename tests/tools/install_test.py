"""The installed program, the package and the set-up script."""
import os
import re
import shutil
import subprocess

import pytest

from support import manual, program

TOOLS = program.ROOT / "tools"
pytestmark = pytest.mark.release_only


def output(*command, **more):
    return subprocess.run(command, check=True, capture_output=True, text=True, **more).stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    destination = tmp_path_factory.mktemp("destination")
    output(TOOLS / "install.sh", destination, "/opt/land")
    return destination / "opt/land"


def test_the_installed_program_runs_the_gallery_in_an_empty_folder(installed, tmp_path):
    for name in program.quick_recipes():
        done = subprocess.run(
            [installed / "bin/scarp", "build", name, "--size", "33", "-o", "land.r32"],
            cwd=tmp_path,
            env={},
            capture_output=True,
            text=True,
        )
        assert (done.returncode, done.stderr) == (0, "wrote land.r32\n"), name


def test_a_mod_builds_with_the_installed_header(installed, tmp_path):
    flags = output(
        "pkg-config",
        "--cflags",
        "scarp",
        env={
            **os.environ,
            "PKG_CONFIG_PATH": installed / "share/pkgconfig",
            "PKG_CONFIG_SYSROOT_DIR": installed.parents[1],
        },
    )
    example = installed / "share/doc/scarp/scripts/mods/dilate.c"
    output("cc", "-shared", "-fPIC", *flags.split(), "-o", tmp_path / "dilate.so", example)
    assert "radius" in output(installed / "bin/scarp", "ops", "dilate", "--mods", tmp_path, "--trust")


def flags():
    """All that the parser knows."""
    parser = (program.ROOT / "bindings/program/shared/command_line.c").read_text()
    return re.findall(r'^    \{"(-[\w-]+)"', parser, re.M)


def test_the_man_page_has_every_option(installed):
    page = subprocess.run(["man", "--warnings", "-l", installed / "share/man/man1/scarp.1"], capture_output=True,
                          text=True, env={**os.environ, "LC_ALL": "C"})
    assert page.stderr == "" and "--set NAME=VALUE" in page.stdout and "@" not in page.stdout
    heads = re.findall(r"^ {7}(?:(-h), )?(-[\w-]+)", page.stdout.partition("\nOPTIONS")[2], re.M)
    assert {flag for head in heads for flag in head if flag} == set(flags())


def test_the_links_of_the_installed_manual_lead_somewhere(installed):
    for page in manual.PAGES:
        for target, _ in manual.links(installed / "share/doc/scarp" / page.relative_to(program.ROOT)):
            assert target.exists()


def complete(installed, folder, typed):
    """What bash offers for the last word. A space at the end starts a new one."""
    script = 'source "$1"; COMP_WORDS=("${@:2}"); COMP_CWORD=$(($# - 2)); _scarp "$2"; echo "${COMPREPLY[*]}"'
    return set(output("bash", "-c", script, "bash", installed / "share/bash-completion/completions/scarp",
                      installed / "bin/scarp", *typed.split(" "), cwd=folder).split())


@pytest.mark.parametrize("typed, expected", [
    ("bu", "build"), ("build isl", "island isle.lua isles"), ("isl", "island isle.lua isles"),
    ("island --res", "--resolution"), ("build x --for go", "godot"), ("shot x --mode cl", "clay"),
    ("ops ero", "erode"), ("ops carr", "carries"), ("new x --from isl", "island"), ("build x --size ", ""),
    ("build x --out isl", "isles"), ("info isl", "isle.lua isles"), ("build x -o isl", "isle.lua isles"),
])
def test_completion(installed, tmp_path, typed, expected):
    (tmp_path / "isle.lua").touch()
    (tmp_path / "isles").mkdir()
    assert complete(installed, tmp_path, typed) == set(expected.split())


@pytest.mark.parametrize("command", ["view", "build", "shot", "new", "ops", "info"])
def test_completion_offers_the_options_that_a_command_takes(installed, scarp, command):
    values = {"--seed": "1", "--size": "9", "--set": "a=1", "--out": "a", "--mods": "a", "--threads": "1",
              "--memory": "1G", "--timeout": "9", "-o": "a.png", "--for": "unity", "--range": "0,1",
              "--resolution": "9x9", "--mode": "map", "--seeds": "1-2", "--from": "alps"}

    def is_taken(flag):
        """A wrong SCARP_SIMD is the last thing that the parser refuses, so nothing runs."""
        done = subprocess.run([program.SCARP, command, "x", flag, *values.get(flag, "").split()], cwd=scarp.folder,
                              env={"SCARP_SIMD": "none"}, capture_output=True, text=True)
        assert "needs a value" not in done.stderr
        return "does not go with" not in done.stderr

    assert complete(installed, scarp.folder, f"{command} x -") == set(filter(is_taken, flags())) - {"-h"}


def test_uninstall_leaves_no_file(tmp_path):
    output(TOOLS / "install.sh", "", tmp_path / "a b")
    assert (tmp_path / "a b/bin/scarp").exists()
    output(TOOLS / "install.sh", "", tmp_path / "a b", "--remove")
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="not a Debian system")
def test_the_package_names_its_dependencies(tmp_path):
    package = output(TOOLS / "package.sh", tmp_path, env={**os.environ, "DPKG_DEB_COMPRESSOR_TYPE": "none"}).strip()
    depends = output("dpkg-deb", "--field", package, "Depends")
    assert all(
        name in depends for name in ("liblua5.4-0", "libglfw3", "libegl1", "libtiff", "libzip", "libgl1-mesa-dri")
    )
    assert "./usr/bin/scarp\n" in output("dpkg-deb", "--contents", package)


def set_up_without_apt(folder, commands, libraries=None):
    """Runs setup.sh on a system with these commands, which do nothing, and with {library: version} for pkg-config."""
    for tool in ("dirname", "grep", "tr", "find", "head", "pkg-config"):
        (folder / tool).symlink_to(shutil.which(tool))
    for command in commands:
        (folder / command).symlink_to(shutil.which("true"))
    for name, version in (libraries or {}).items():
        (folder / f"{name}.pc").write_text(f"Name: {name}\nDescription: none\nVersion: {version}\n")
    return subprocess.run([TOOLS / "setup.sh", "build"], env={"PATH": folder, "PKG_CONFIG_LIBDIR": folder},
                          capture_output=True, text=True)


def test_without_apt_set_up_names_what_is_missing(tmp_path):
    done = set_up_without_apt(tmp_path, [])
    assert (
        done.returncode == 1 and "command glad (in Debian: python3-glad)" in done.stderr and "DejaVu" not in done.stderr
    )


@pytest.mark.parametrize("manager, expected", [("dnf", {"install", "lua-devel", "libjpeg-turbo-devel"}),
                                               ("pacman", {"-S", "lua54", "libjpeg-turbo"}),
                                               ("zypper", {"install", "lua54-devel", "xxhash-devel"})])
def test_missing_packages_go_by_the_names_of_the_system(tmp_path, manager, expected):
    done = set_up_without_apt(tmp_path, [manager], {"libzip": "1.10"})
    command = done.stderr.splitlines()[1].split()
    assert done.returncode == 1 and command[0] == manager and expected <= set(command)
    assert "libzip" not in done.stderr and "Debian" not in done.stderr


OLDEST = {"lua": "5.4.0", "glfw3": "3.3", "egl": "1.5", "libxxhash": "0.8.0", "libpng": "1.6.0", "libjpeg": "1.5.0",
          "libtiff-4": "4.5.0", "OpenEXR": "3.1.0", "libzip": "1.0"}


@pytest.mark.parametrize("changed, message", [
    ({}, ""),
    ({"libtiff-4": "4.3.0"}, "Scarp needs libtiff-4 4.5.0 or newer, and this system has 4.3.0."),
    ({"lua": "5.3.6"}, "Scarp needs lua 5.4 or newer, and this system has 5.3.6."),
    ({"lua": "5.5.0"}, "Scarp needs lua 5.4, and this system has 5.5.0."),
])
def test_the_versions_of_libraries_are_checked(tmp_path, changed, message):
    done = set_up_without_apt(tmp_path, ["dnf", "cc", "premake5", "glad", "python3"], {**OLDEST, **changed})
    assert (done.returncode, done.stderr.split("\n")[0]) == (1 if message else 0, message)
