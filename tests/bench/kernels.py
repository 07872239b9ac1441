"""One thread of Scarp against the fastest peer on the same work."""
import os
from pathlib import Path

import numpy as np

import peers
import timing
from peers import cv2
from table import faster

NOISES = [("perlin", "Perlin", 3), ("value", "Value", 2), ("simplex", "Simplex", 1),
          ("cellular", "CellularDistance", 1)]


def rough(side):
    """Lua that sets `land` to the noise that filters and files are measured on."""
    return f"local land = scarp.new({side}):noise{{ wavelength = 1000 }}"


def heights_of(side):
    timing.build(f"{rough(side)} return land", "-o", "land.r32")
    return np.fromfile("land.r32", "<f4").reshape(side, side)


def noise():
    peer = peers.fastnoise()
    for kind, node, target in NOISES:
        seconds = timing.lua("local land = scarp.new(4096)",
                             f"land:noise{{ kind = '{kind}', octaves = 8, wavelength = 1000 }}")
        yield faster(f"{kind.capitalize()} fBm, 8 octaves, 4096²", seconds,
                     f"FastNoise2, {peer.vector_path()}" if peer else "FastNoise2",
                     peer and peer.time_fbm(node, 4096, 1000, 8), target)


def classic():
    for work, name, call, target in [
            ("`fault`, 1000 steps", "fault", "fault{ iterations = 1000 }", 20),
            ("100 `circles`, 400 across", "circles", "circles{ iterations = 100, size = 400 }", 100),
            ("`smooth`, 20 passes", "smooth", "smooth{ passes = 20 }", 3)]:
        yield faster(f"{work}, 2049²", timing.lua(rough(2049), f"land:{call}"), "Plain loop",
                     peers.plain_loops()[name], target)
    twenty = peers.plain_loops()["smooth"]
    yield faster("`smooth`, 1 pass, 2049²", timing.lua(rough(2049), "land:smooth()"), "Plain loop",
                 twenty / 20, 3)


MOUNTAINS = "local land = scarp.new{ size = 1025, extent = 10000 }:noise{ fractal = 'ridged' }:scale(0, 1500)"


def erode():
    yield faster("`erode`, 1025²", timing.lua(MOUNTAINS, "land:erode()", 3), "Plain droplets",
                 peers.plain_loops()["droplets"], 3)


def branching():
    points = int(timing.build("print(#scarp.branching_points{ iterations = 7 }) return scarp.new(2)").stdout)
    seconds = timing.lua("local land = scarp.new(513)", "land:branching{ iterations = 7 }")
    yield faster(f"`branching`, 7 iterations, {points} points, 513²", seconds, "SciPy",
                 peers.branching(7, 513, points // 4**7), 10)


def filters():
    land, small, result = heights_of(4096), heights_of(2048), np.zeros((4096, 4096), np.float32)
    for sigma, target, repeats in (2, 1, timing.REPEATS), (32, 15, 2):
        other = peers.opencv(lambda: cv2.GaussianBlur(land, (0, 0), sigma, result), repeats)
        yield faster(f"`blur`, sigma {sigma}, 4096²", timing.lua(rough(4096), f"land:blur({sigma})"), "OpenCV",
                     other, target)
    kernel = np.pad(np.pad([[4]], 1, constant_values=2), 1, constant_values=1).astype(np.float32) / 36
    yield faster("`convolve`, 5×5, 4096²", timing.lua(rough(4096), "land:convolve('strong')"), "OpenCV",
                 peers.opencv(lambda: cv2.filter2D(land, -1, kernel, result)), 1)
    yield faster("Cubic `resample`, 2048² to 4096²", timing.lua(rough(2048), "land:resample(4096)"), "OpenCV",
                 peers.opencv(lambda: cv2.resize(small, (4096, 4096), result, interpolation=cv2.INTER_CUBIC)), 1)


def png():
    seconds = timing.lua(rough(4096), "land:save('scarp.png')", 3)
    work, samples = "16-bit PNG, write, 4096²", cv2 and cv2.imread("scarp.png", cv2.IMREAD_UNCHANGED)
    other = peers.opencv(lambda: cv2.imwrite("opencv.png", samples), 3)
    share = other and os.path.getsize("scarp.png") / os.path.getsize("opencv.png")
    yield faster(f"{work}, to {share:.0%} of the size" if other else work, seconds, "OpenCV", other, 1,
                 other and share <= 1)
    for writer, name in ("Scarp", "scarp.png"), ("OpenCV", "opencv.png"):
        if os.path.exists(name):
            yield faster(f"16-bit PNG, read {writer}'s file", timing.lua("", f"scarp.load('{name}')", 3),
                         "OpenCV", peers.opencv(lambda: cv2.imread(name, cv2.IMREAD_UNCHANGED), 3), 1)


def triangles_on_top(stl):
    """Those that face up, since Scarp's STL has walls and a floor besides."""
    normals = np.fromfile(stl, np.dtype([("normal", "<f4", 3), ("rest", "V38")]), offset=84)["normal"]
    return int((normals[:, 2] > 0).sum())


def mesh():
    """Both programs read the same picture and write an STL file."""
    timing.build(f"{rough(2049)} land:save('mesh.png') return land")
    Path("mesh.lua").write_text("return scarp.load('mesh.png'):scale(0, 100):save('scarp.stl', { error = 0.1 })")
    seconds = timing.best(lambda: timing.run(timing.SCARP, "build", "mesh.lua", "--threads", 1), 3)
    work, other = "Adaptive mesh, error 0.1%, 2049²", peers.hmm("mesh.png", "hmm.stl", 0.001)
    share = other and triangles_on_top("scarp.stl") / triangles_on_top("hmm.stl")
    yield faster(f"{work}, with {share:.0%} of the triangles" if other else work, seconds, "hmm", other, 2,
                 other and share <= 1.05)
