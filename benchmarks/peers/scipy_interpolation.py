"""scipy_interpolation.py POINTS NEIGHBORS: SciPy's RBFInterpolator on Franke's function at Halton points.

Prints the seconds for the fit and 300 x 300 evaluations, and the largest error. NEIGHBORS 0 is the global fit.
"""

import sys
import time

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.stats import qmc


def franke(points: np.ndarray) -> np.ndarray:
    x, y = 9 * points.T
    return (
        0.75 * np.exp(-((x - 2) ** 2 + (y - 2) ** 2) / 4)
        + 0.75 * np.exp(-((x + 1) ** 2) / 49 - (y + 1) / 10)
        + 0.5 * np.exp(-((x - 7) ** 2 + (y - 3) ** 2) / 4)
        - 0.2 * np.exp(-((x - 4) ** 2) - (y - 7) ** 2)
    )


def main(count: int, neighbors: int) -> None:
    sites = qmc.Halton(2, scramble=False).random(count + 1)[1:]
    values = franke(sites)
    grid = np.mgrid[0:1:300j, 0:1:300j].reshape(2, -1).T
    start = time.perf_counter()
    found = RBFInterpolator(sites, values, neighbors=neighbors or None)(grid)
    print(time.perf_counter() - start, np.abs(found - franke(grid)).max())


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
