"""The six lowest eigenvalues of a triangle mesh by linear elements. Prints the least time of three, and the sixth."""
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

rows = [line.split() for line in open(sys.argv[1]) if line[:2] in ("v ", "f ")]
points = np.array([row[1:4] for row in rows if row[0] == "v"], dtype=float)
faces = np.array([[word.split("/")[0] for word in row[1:4]] for row in rows if row[0] == "f"], dtype=int) - 1
used, faces = np.unique(faces, return_inverse=True)
points, faces = points[used], faces.reshape(-1, 3)


def spectrum():
    corners = points[faces]
    sides = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)[:, None, None] / 2
    places = (np.repeat(faces, 3, axis=1).ravel(), np.tile(faces, 3).ravel())
    stiffness = sparse.csc_matrix(((sides @ sides.transpose(0, 2, 1) / (4 * areas)).ravel(), places))
    mass = sparse.csc_matrix(((areas * (np.eye(3) + 1) / 12).ravel(), places))
    return linalg.eigsh(stiffness, 6, mass, sigma=-1 / areas.sum(), tol=1e-9, return_eigenvectors=False)


times = []
for _ in range(3):
    start = time.perf_counter()
    values = spectrum()
    times.append(time.perf_counter() - start)
print(min(times), values.max())
