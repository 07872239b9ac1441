"""The window's rows. They come from programs that print tab-separated lines: a label, two times in ms, a ratio."""
import re
import shutil
import sys
from pathlib import Path

import timing
from table import Row, at_most, within


def comparisons(*command):
    for line in timing.run(*command).stdout.splitlines():
        fields = line.split("\t")
        if len(fields) == 4:
            yield fields[0][0].upper() + fields[0][1:], float(fields[1]) / 1000, float(fields[2]) / 1000
        else:
            print(" ", line, file=sys.stderr)


def frames():
    timing.run(timing.ROOT / "tools" / "build.sh", "release", "bench_frame")
    orbit, walk, forest_orbit, forest_walk, ready, steps = comparisons(timing.ROOT / "build" / "bench_frame")
    for work, (_, large, small) in ("from the air", orbit), ("on foot", walk):
        yield within(f"A 1280×720 frame of an 8193² map, {work}", large, "A 513² map", small, 2)
    for work, (_, forest, bare) in ("from the air", forest_orbit), ("on foot", forest_walk):
        yield within(f"A 1280×720 frame with a million trees, {work}", forest, "Without them", bare, 3)
    yield Row("A new 1025² map, ready to draw", timing.duration(ready[1]), "With its final shadows",
              timing.duration(ready[2]), "", "", "")
    yield Row("The longest that a new 8193² map holds up the window", timing.duration(steps[1]), "Showing all of it",
              timing.duration(steps[2]), "", "", "")


def reload():
    for work, edit, cold in comparisons(sys.executable, timing.ROOT / "tests" / "bench" / "reload.py"):
        yield within(work, edit, "The cold run", cold, 0.1)


def editable_gallery():
    """Copies of the recipes, each with the factor that bench_edits rewrites in its first step."""
    shutil.copytree(timing.ROOT / "assets" / "heightmaps", "assets/heightmaps")
    for path in sorted(shutil.copytree(timing.ROOT / "scripts" / "recipes", Path("scripts/recipes")).iterdir()):
        text = re.sub(r"extent = ", r"\g<0>1.00000000 * ", path.read_text(), count=1)
        path.write_text(re.sub(r'(scarp\.load\(".*?")', r"\1, { spacing = 1.00000000 * 30 }", text))
        yield path


def edits():
    timing.run(timing.ROOT / "tools" / "build.sh", "release", "bench_edits")
    answers = []
    for path in editable_gallery():
        done = timing.run(timing.ROOT / "build" / "bench_edits", path)
        lines = [line.split("\t") for line in done.stdout.splitlines()]
        found = [(float(wait), f"`{path.stem}`, {edit}, {when}") for edit, when, wait, _ in lines]
        sides = sorted({int(side) for *_, side in lines} - {0})
        print(f"  {max(found)[0]:.0f} ms at worst: {max(found)[1]}. Drafts of {sides}", file=sys.stderr)
        answers += found
    answers.sort()
    worst, which = answers[-1]
    median = timing.duration(answers[len(answers) // 2][0] / 1000)
    yield at_most(f"The first picture after the worst of {len(answers)} edits to the gallery, on all cores: {which}",
                  f"{median} at the median", worst, 100, "ms")
