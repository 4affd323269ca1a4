"""A cantilever on 80 x 50 bilinear elements, by penalized densities and SciPy's sparse LU. Prints the median seconds of an iteration."""
import itertools
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import cKDTree

WIDE, HIGH, POISSON, VOLUME, RADIUS = 80, 50, 0.3, 0.4, 3
CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def square_stiffness():
    law = np.array([[1, POISSON, 0], [POISSON, 1, 0], [0, 0, (1 - POISSON) / 2]]) / (1 - POISSON**2)
    total = np.zeros((8, 8))
    for point in itertools.product(0.5 + np.array([-0.5, 0.5]) / np.sqrt(3), repeat=2):
        slopes = (2 * CORNERS - 1) * (1 - abs(CORNERS - point))[:, ::-1]
        strain = np.zeros((3, 8))
        strain[0, 0::2] = strain[2, 1::2] = slopes[:, 0]
        strain[1, 1::2] = strain[2, 0::2] = slopes[:, 1]
        total += strain.T @ law @ strain / 4
    return total


squares = np.array(list(itertools.product(range(WIDE), range(HIGH))))
nodes = (squares[:, None] + CORNERS) @ [HIGH + 1, 1]
unknowns = (2 * nodes[:, :, None] + [0, 1]).reshape(-1, 8)
rows, columns = np.repeat(unknowns, 8, axis=1).ravel(), np.tile(unknowns, 8).ravel()
unit, held = square_stiffness(), 2 * (HIGH + 1)
load = np.zeros(unknowns.max() + 1)
load[2 * (WIDE * (HIGH + 1) + HIGH // 2) + 1] = -1
pairs = cKDTree(squares).sparse_distance_matrix(cKDTree(squares), RADIUS, output_type="ndarray")
blur = sparse.csr_matrix((RADIUS - pairs["v"], (pairs["i"], pairs["j"])))
blur = sparse.diags(1 / blur.sum(axis=1).A1) @ blur

design, seconds = np.full(len(squares), VOLUME), []
for _ in range(20):
    start = time.perf_counter()
    density = blur @ design
    matrix = sparse.csc_matrix((np.outer(1e-6 + density**3, unit).ravel(), (rows, columns)))
    moves = np.concatenate([np.zeros(held), spsolve(matrix[held:, held:], load[held:])])[unknowns]
    gain = blur.T @ (density**2 * ((moves @ unit) * moves).sum(axis=1))
    wish, low, high = design * np.sqrt(gain / gain.mean()), -10, 10
    while high - low > 1e-3:
        trial = np.clip(wish * np.exp((low + high) / 2), np.maximum(design - 0.2, 0), np.minimum(design + 0.2, 1))
        low, high = (low, (low + high) / 2) if (blur @ trial).mean() > VOLUME else ((low + high) / 2, high)
    design = trial
    seconds.append(time.perf_counter() - start)
print(np.median(seconds))
