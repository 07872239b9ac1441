"""Scarp against its first release, on the same recipes and the AVX2 path. That is built from the git history."""
import collections
import functools
import os
import re
import subprocess
import time
from pathlib import Path

import timing
from kernels import MOUNTAINS
from table import faster

VERSION, COMMIT = "0.1.0", "8a49619"
ROUNDS = 7


@functools.cache
def released():
    """The folder of its sources and build. None without the history, or without the packages that it needs."""
    folder = timing.ROOT / "build" / f"release-{VERSION}"
    if not (folder / "build" / "scarp").exists():
        folder.mkdir(exist_ok=True)
        subprocess.run(f"git -C ../.. archive {COMMIT} | tar x && tools/build.sh release scarp", shell=True, cwd=folder,
                       capture_output=True)
    return folder if (folder / "build" / "scarp").exists() else None


def profile(program, arguments):
    """The seconds on the clock of each operation, and of the whole command."""
    start, times = time.perf_counter(), collections.Counter()
    done = timing.run(program, "build", *arguments, "--profile", env={**os.environ, "SCARP_SIMD": "avx2"})
    times["whole"] = time.perf_counter() - start
    for milliseconds, name in re.findall(r"([\d.]+) ms +(\w+)", done.stderr):
        times[name] += float(milliseconds) / 1000
    return times


def compare(*arguments):
    """A function that makes the row for one part of the profile. The two programs take turns."""
    programs = [timing.SCARP] + ([released() / "build" / "scarp"] if released() else [])
    rounds = [[profile(program, arguments) for program in programs] for _ in range(ROUNDS)]

    def row(work, part, target):
        now, then, *_ = [min(times[part] for times in runs) for runs in zip(*rounds)] + [None]
        return faster(work, now, VERSION, then, target)
    return row


def release():
    Path("erode.lua").write_text(f"{MOUNTAINS} return land:erode()")
    yield compare("erode.lua", "--threads", 1)("`erode`, 1025²", "erode", 1.5)
    for name in "island", "alps":
        row = compare(name, "--size", 2049, "--threads", 2)
        yield row(f"`erode` in `{name}`, 2049², two threads", "erode", 1.5)
        yield row(f"`biome` in `{name}`, 2049², two threads", "biome", 3)
        if name == "island":
            yield row("The whole of `island`, 2049², two threads", "whole", 1.6)
