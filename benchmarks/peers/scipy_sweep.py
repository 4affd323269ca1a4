"""Integrates exp(i w (x - 0.3)^2) over [-1, 1] with quad, for every STRIDE-th w of a sweep's table.

Usage: scipy_sweep.py TABLE STRIDE. Prints the seconds of the loop, and the largest relative
errors of quad and of the table against the closed form. Quad gets the loosest tolerance, in steps of
a hundred, at which its error is below 1e-12, as that of the table should be.
"""
import cmath
import csv
import sys
import time

import numpy as np
from scipy.integrate import quad
from scipy.special import erf

with open(sys.argv[1]) as table:
    rows = list(csv.DictReader(table))
stride = int(sys.argv[2])
omegas = np.array([float(row["omega"]) for row in rows])
ours = np.array([complex(float(row["value_re"]), float(row["value_im"])) for row in rows])
root = np.sqrt(-1j * omegas)
exact = np.sqrt(np.pi) / (2 * root) * (erf(0.7 * root) + erf(1.3 * root))

taken = slice(stride // 2, None, stride)
our_error = np.abs(ours / exact - 1).max()


def integral(w: float, tolerance: float) -> complex:
    return quad(lambda x: cmath.exp(1j * w * (x - 0.3) ** 2), -1, 1, complex_func=True, epsabs=0, epsrel=tolerance, limit=20000)[0]


for digits in range(2, 13, 2):
    start = time.perf_counter()
    theirs = [integral(w, 10.0**-digits) for w in omegas[taken].tolist()]
    seconds = time.perf_counter() - start
    error = np.abs(theirs / exact[taken] - 1).max()
    if error <= 1e-12:
        break
print(seconds, error, our_error)
