"""Plain Nyström for Love's equation on one thread. Prints unknowns, relative error at 0, and median seconds."""

import os
import statistics
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402

GAP = 1e-2
AT_ZERO = 101.5182379486826


def kernel(offset):
    return GAP / np.pi / (GAP * GAP + offset * offset)


def solve(panels):
    nodes, weights = np.polynomial.legendre.leggauss(16)
    x = ((2 * np.arange(panels)[:, None] + 1 + nodes) / panels - 1).ravel()
    w = np.tile(weights / panels, panels)
    u = np.linalg.solve(np.eye(x.size) - kernel(x[:, None] - x) * w, np.ones(x.size))
    return 1 + kernel(x) @ (w * u)


for panels in (80, 100, 120):
    seconds = []
    for _ in range(5):
        start = time.perf_counter()
        value = solve(panels)
        seconds.append(time.perf_counter() - start)
    print(16 * panels, abs(value / AT_ZERO - 1), statistics.median(seconds))
