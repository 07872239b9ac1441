"""A failed or interrupted save loses nothing and leaves nothing."""
import os
import resource
import signal
import subprocess
import time

import pytest

from support.files import land, listing, lopsided
from support import program


def contents(folder):
    return {name: (folder / name).read_bytes() for name in listing(folder)}


@pytest.mark.parametrize("name", ["a.png", "a.tga", "a.tif", "a.exr", "a.asc", "a.glb", "a.stl"])
def test_a_full_disk_leaves_the_old_files_whole(scarp, name):
    scarp.build(f'scarp.new(4):save("out/{name}")')
    before = contents(scarp.folder / "out")
    message = scarp.error(land(scarp, lopsided(90, 90)) + f'land:save("out/{name}")',
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)))
    assert f"{name}: file too large" in message and contents(scarp.folder / "out") == before


def test_tiles_are_replaced_all_or_not_at_all(scarp):
    scarp.build('scarp.new(5):save("out/a.png", { tiles = 2 })')
    (scarp.folder / "out/a_x1_y1.png.json").unlink()
    (scarp.folder / "out/a_x1_y1.png.json").mkdir()
    before = contents(scarp.folder / "out")
    assert "a_x1_y1.png.json: it is a folder" in scarp.error('scarp.new(9):save("out/a.png", { tiles = 2 })')
    assert contents(scarp.folder / "out") == before


def test_a_read_only_folder(scarp):
    """Root is bound by a folder's mode only once it has given up the right to override it."""
    (scarp.folder / "out").mkdir(mode=0o555)
    scarp.write("recipe.lua", 'scarp.new(4):save("out/a.png")')
    bound = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if os.getuid() == 0 else []
    done = subprocess.run([*bound, program.SCARP, "build", "recipe.lua"], cwd=scarp.folder, env=program.ENVIRONMENT,
                          capture_output=True, text=True)
    assert done.returncode == 1 and "a.png: permission denied" in done.stderr and listing(scarp.folder / "out") == []


def is_writing(process, folder):
    try:
        return any(os.readlink(entry).startswith(str(folder)) and entry.stat().st_size > 0
                   for entry in os.scandir(f"/proc/{process.pid}/fd"))
    except FileNotFoundError:
        return False


@pytest.mark.parametrize("stop, status", [(signal.SIGKILL, -signal.SIGKILL), (signal.SIGINT, 130)])
def test_a_stop_in_mid_write(scarp, stop, status):
    old = scarp.write("out/a.obj", "the old file")
    scarp.write("recipe.lua", 'scarp.new(3000):save("out/a.obj")')
    with subprocess.Popen([program.SCARP, "build", "recipe.lua"], cwd=scarp.folder, env=program.ENVIRONMENT) as process:
        while not is_writing(process, old.parent):
            assert process.poll() is None
            time.sleep(0.002)
        process.send_signal(stop)
        assert process.wait(program.PATIENCE) == status
    assert old.read_text() == "the old file"
    assert stop == signal.SIGKILL or listing(old.parent) == ["a.obj"]  # Some file systems have no unnamed files.


def test_no_link_is_followed(scarp):
    """The shell plants links at the JSON's name and at the first temporary names, and then becomes Scarp."""
    victim = scarp.write("victim", "untouched")
    scarp.write("recipe.lua", 'scarp.new(4):save("a.png")')
    script = """for name in a.png.json .scarp-$$-0.tmp .scarp-$$-1.tmp; do ln -s victim $name; done
                exec "$0" build recipe.lua"""
    subprocess.run(["sh", "-c", script, program.SCARP], cwd=scarp.folder, env=program.ENVIRONMENT, check=True)
    assert victim.read_text() == "untouched" and not (scarp.folder / "a.png.json").is_symlink()


def test_a_replaced_file_keeps_its_permissions(scarp):
    scarp.write("a.png", "old").chmod(0o600)
    scarp.build('scarp.new(4):save("a.png")')
    assert (scarp.folder / "a.png").stat().st_mode & 0o777 == 0o600


def test_a_hard_link_keeps_the_old_file_as_a_snapshot_needs(scarp):
    os.link(scarp.write("a.png", "old"), scarp.folder / "snapshot")
    scarp.build('scarp.new(4):save("a.png")')
    assert (scarp.folder / "snapshot").read_text() == "old"


def test_only_regular_files_are_read_or_replaced(scarp):
    os.mkfifo(scarp.folder / "pipe.png")
    (scarp.folder / "folder.png").mkdir()
    for name, cause in ("pipe.png", "it is not a regular file"), ("folder.png", "it is a folder"):
        assert f"{name}: {cause}" in scarp.error(f'scarp.load("{name}")')
        assert f"{name}: {cause}" in scarp.error(f'scarp.new(4):save("{name}")')
    assert "missing.png: no such file or directory" in scarp.error('scarp.load("missing.png")')
