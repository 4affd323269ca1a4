"""The modes of the Fox-Li resonator by plain Nyström on one thread. Prints the median seconds."""

import os
import statistics
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np  # noqa: E402

FRESNEL = 64
POINTS = 640

x, w = np.polynomial.legendre.leggauss(POINTS)
seconds = []
for _ in range(5):
    start = time.process_time()
    np.linalg.eigvals(np.sqrt(FRESNEL * 1j) * np.exp(-FRESNEL * np.pi * 1j * (x[:, None] - x) ** 2) * w)
    seconds.append(time.process_time() - start)
print(statistics.median(seconds))
