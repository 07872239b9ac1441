"""The programs and libraries that Scarp is measured against. A function gives None when its peer is missing."""
import ctypes
import functools
import re

import numpy as np

import timing

try:
    import cv2
    cv2.setNumThreads(1)
except ImportError:
    cv2 = None

try:
    from scipy.interpolate import LinearNDInterpolator
except ImportError:
    LinearNDInterpolator = None


class FastNoise:
    """FastNoise2's C interface, in which nodes and their settings are found by name."""

    WIDEST = ctypes.c_uint(0xFFFFFFFF)
    PATHS = {10: "avx512", 9: "avx2"}  # By their bits in FastSIMD::FeatureSet.

    def __init__(self, path):
        self.c = ctypes.CDLL(path)
        self.c.fnNewFromMetadata.restype = ctypes.c_void_p
        self.c.fnGetMetadataName.restype = self.c.fnGetMetadataVariableName.restype = ctypes.c_char_p

    def node(self, name, settings):
        kind = [self.c.fnGetMetadataName(i).decode() for i in range(self.c.fnGetMetadataCount())].index(name)
        node = ctypes.c_void_p(self.c.fnNewFromMetadata(kind, self.WIDEST))
        names = [self.c.fnGetMetadataVariableName(kind, i).decode()
                 for i in range(self.c.fnGetMetadataVariableCount(kind))]
        for setting, value in settings.items():
            if isinstance(value, float):
                assert self.c.fnSetVariableFloat(node, names.index(setting), ctypes.c_float(value)) & 1
            else:
                assert self.c.fnSetVariableIntEnum(node, names.index(setting), value) & 1
        return node

    def vector_path(self):
        features = self.c.fnGetActiveFeatureSet(self.node("Perlin", {}))
        return next((name for bit, name in self.PATHS.items() if features >> bit & 1), "narrower than avx2")

    def time_fbm(self, source, side, wavelength, octaves):
        fractal = self.node("FractalFBm", {"Octaves": octaves})
        assert self.c.fnSetNodeLookup(fractal, 0, self.node(source, {"Feature Scale": float(wavelength)})) & 1
        heights, zero, one = np.zeros((side, side), np.float32), ctypes.c_float(0), ctypes.c_float(1)
        seconds = timing.best(lambda: self.c.fnGenUniformGrid2D(
            fractal, ctypes.c_void_p(heights.ctypes.data), zero, zero, side, side, one, one, 0, None))
        assert heights.std() > 0.01
        return seconds


@functools.cache
def fastnoise():
    path = timing.peer_path("SCARP_BENCH_FASTNOISE")
    return FastNoise(path) if path else None


@functools.cache
def plain_loops():
    """The best time of each loop of plain_loops.c."""
    timing.run("cc", "-O3", "-march=native", timing.ROOT / "tests" / "bench" / "plain_loops.c", "-lm", "-o", "plain")
    times = {}
    for _ in range(3):
        for name, seconds in re.findall(r"^(\w+) ([\d.]+)", timing.run("./plain").stdout, re.M):
            times[name] = min(float(seconds), times.get(name, np.inf))
    return times


def opencv(work, repeats=timing.REPEATS):
    return timing.best(work, repeats) if cv2 else None


def branching(iterations, side, first_points):
    """The method of Scarp's `branching`, in NumPy on SciPy's triangulation."""
    random = np.random.default_rng(0)
    corners = [[x, z] for x in (-100, 100) for z in (-100, 100)]

    def interpolator(places, values):
        return LinearNDInterpolator(np.vstack([places, corners]), np.vstack([values, np.zeros((4, values.shape[1]))]))

    def work():
        places = random.normal(size=(first_points, 2))
        values = 0.05 + 0.05 * random.normal(size=(first_points, 2))  # Height and roughness.
        for k in range(1, iterations + 1):
            count, a, b = 3 * len(places), 0.75**k, 0.5**k
            angle, distance = random.uniform(0, 2 * np.pi, count), a * (1 + random.uniform(size=count))
            children = np.repeat(places, 3, 0) + distance[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
            new = interpolator(places, values)(children)
            new[:, 1] += b * 0.05 * random.normal(size=count)
            new[:, 0] += b / a * distance * new[:, 1] * random.normal(size=count)
            places, values = np.vstack([places, children]), np.vstack([values, new])
        places = (places - np.median(places, 0)) / places.std(0, ddof=1)
        interpolator(places, values[:, :1])(*np.meshgrid(*[np.linspace(-1, 1, side)] * 2))

    return timing.best(work, 3) if LinearNDInterpolator else None


def hmm(png, stl, error):
    """The time that the whole command takes."""
    path = timing.peer_path("SCARP_BENCH_HMM")
    return timing.best(lambda: timing.run(path, png, stl, "-z", 100, "-e", error), 2) if path else None
