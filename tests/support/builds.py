"""Reading more from a build than Scarp.heights does."""
import numpy as np


def several(scarp, recipe, *expressions):
    """The maps that Lua expressions give after a recipe, as arrays, from one run. It must not warn."""
    saves = "".join(f'\ndo local map = {each} map:save("several{i}.r32") print(map:size()) end'
                    for i, each in enumerate(expressions))
    done = scarp.build(recipe + saves)
    assert "warning" not in done.stderr, done.stderr
    sizes = [line.split() for line in done.stdout.splitlines()[-len(expressions):]]
    return [np.fromfile(scarp.folder / f"several{i}.r32", "<f4").reshape(int(rows), int(cols))
            for i, (cols, rows) in enumerate(sizes)]


def added_at_sizes(scarp, land, step, sides):
    """By side: what a step adds to a square map under that --size."""
    def added(side):
        scarp.build(f"local land = {land} return land{step} - land", "--size", side, "-o", "sized.r32")
        return np.fromfile(scarp.folder / "sized.r32", "<f4").reshape(side, side)

    return {side: added(side) for side in sides}
