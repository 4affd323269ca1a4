"""ordinary_kriging.py DATA CHECK [sphere]: ordinary kriging in NumPy and SciPy, as a careful user would write it.

Both files are CSV with the value last. Prints the seconds for the fit, the predictions and their deviations, the rms
error at the points of CHECK, and the share of them within 1.96 deviations. With `sphere` the coordinates are degrees,
and distances are chords.

The variogram is Matern's of order 1/2 or 3/2 with a nugget, by restricted likelihood: exact up to 700 points, else over
ten blocks of 200 neighbors and one of 300 scattered points. Up to 5000 points make one system; beyond, each prediction
takes its 60 nearest.
"""

import sys
import time
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize, spatial


@dataclass
class Variogram:
    smooth: bool
    reach: float
    noise: float
    """The nugget over the sill."""

    def correlation(self, distances: np.ndarray) -> np.ndarray:
        scaled = distances / self.reach
        return np.exp(-scaled) * (1 + scaled) if self.smooth else np.exp(-scaled)

    def matrix(self, distances: np.ndarray) -> np.ndarray:
        return self.correlation(distances) + self.noise * np.eye(distances.shape[-1])


def restricted(model: Variogram, blocks: list[tuple[np.ndarray, np.ndarray]]) -> tuple[float, float]:
    """The deviance with the sill profiled out, and that sill."""
    misfit = determinants = freedom = 0.0
    for distances, values in blocks:
        lower = linalg.cholesky(model.matrix(distances), lower=True)
        ones, data = linalg.solve_triangular(lower, np.column_stack([np.ones_like(values), values]), lower=True).T
        misfit += np.sum((data - ones * (ones @ data) / (ones @ ones)) ** 2)
        determinants += 2 * np.log(lower.diagonal()).sum() + np.log(ones @ ones)
        freedom += len(values) - 1
    return freedom * np.log(misfit / freedom) + determinants, misfit / freedom


def fitted(sites: np.ndarray, values: np.ndarray, tree: spatial.KDTree) -> tuple[Variogram, float]:
    random = np.random.default_rng(0)
    count = len(values)
    subsets = [np.arange(count)]
    if count > 700:
        subsets = [*tree.query(sites[random.choice(count, 10)], 200)[1], random.choice(count, 300, replace=False)]
    blocks = [(spatial.distance.cdist(sites[rows], sites[rows]), values[rows]) for rows in subsets]
    size = np.ptp(sites, axis=0).max()
    models = []
    for smooth in False, True:
        found = optimize.minimize(
            lambda logs, smooth=smooth: restricted(Variogram(smooth, *np.exp(logs)), blocks)[0],
            [np.log(size / 10), -3],
            method="L-BFGS-B",
            bounds=[np.log([size / 3000, 5 * size]), (-18, 3)],
        )
        models.append((found.fun, Variogram(smooth, *np.exp(found.x))))
    best = min(models, key=lambda pair: pair[0])[1]
    return best, restricted(best, blocks)[1]


def solved(model: Variogram, among: np.ndarray, to_targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weights, and the variances over the sill, of one system or a stack of them; a target is a column."""
    stack = [(0, 0)] * (among.ndim - 2)
    system = np.pad(model.matrix(among), [*stack, (0, 1), (0, 1)], constant_values=1)
    system[..., -1, -1] = 0
    right = np.pad(model.correlation(to_targets), [*stack, (0, 1), (0, 0)], constant_values=1)
    weights = np.linalg.solve(system, right)
    return weights[..., :-1, :], 1 + model.noise - np.sum(weights * right, axis=-2)


def kriged(sites: np.ndarray, values: np.ndarray, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    tree = spatial.KDTree(sites)
    model, sill = fitted(sites, values, tree)
    if len(values) <= 5000:
        weights, variances = solved(model, spatial.distance.cdist(sites, sites), spatial.distance.cdist(sites, targets))
        return values @ weights, np.sqrt(sill * variances)
    parts = []
    for batch in np.array_split(targets, len(targets) // 500 + 1):
        distances, rows = tree.query(batch, 60)
        near = sites[rows]
        weights, variances = solved(model, np.linalg.norm(near[:, None] - near[:, :, None], axis=3), distances[..., None])
        parts.append([np.sum(weights[..., 0] * values[rows], axis=1), np.sqrt(sill * variances[:, 0])])
    means, deviations = np.hstack(parts)
    return means, deviations


def read(path: str, sphere: bool) -> tuple[np.ndarray, np.ndarray]:
    with open(path, encoding="utf-8") as file:
        rows = np.loadtxt([line for line in file if line[0] in "+-.0123456789"], delimiter=",")
    if not sphere:
        return rows[:, :-1], rows[:, -1]
    lon, lat = np.radians(rows[:, :2]).T
    return np.column_stack([np.cos(lon) * np.cos(lat), np.sin(lon) * np.cos(lat), np.sin(lat)]), rows[:, -1]


def main(data: str, check: str, sphere: bool) -> None:
    sites, values = read(data, sphere)
    targets, truth = read(check, sphere)
    start = time.perf_counter()
    means, deviations = kriged(sites, values, targets)
    errors = np.abs(means - truth)
    print(time.perf_counter() - start, np.sqrt(np.mean(errors**2)), np.mean(errors <= 1.96 * deviations))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3:] == ["sphere"])
