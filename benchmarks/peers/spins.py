"""spins.py paper STEPS | qutip SPINS: the peers of quantum-llg. Prints the seconds and the final energy.

paper: STEPS steps of 0.02 ps of the conservative method of order 4, with NumPy's eigh, on the cluster of 9 spins.
qutip: a pure state on a ring up to t = 1, by sesolve with H/(1 + i kappa). Prints the seconds of sesolve alone too.
"""

import sys
import time
from contextlib import redirect_stdout
from functools import reduce

import numpy as np

KAPPA = 0.5
SPIN = [np.array(s) / 2 for s in ([[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]])]
HBAR = 0.658


def cluster() -> np.ndarray:
    def product(factors: dict[int, int]) -> np.ndarray:
        return reduce(np.kron, [SPIN[factors[j]] if j in factors else np.eye(2) for j in range(9)])

    h = sum(0.116 * product({j: 2}) for j in range(9)).astype(complex)
    for j in range(9):
        for turn, (dx, dy) in enumerate([(1, 0), (0, 1), (-1, 1)]):
            k = (j % 3 + dx) % 3 + 3 * ((j // 3 + dy) % 3)
            dmi = 3.2 * np.array([-np.sin(turn * np.pi / 3), np.cos(turn * np.pi / 3), 0])
            for a in range(3):
                b, c = (a + 1) % 3, (a + 2) % 3
                h += 4 * product({j: a, k: a}) + dmi[a] * (product({j: b, k: c}) - product({j: c, k: b}))
    return h


def paper(steps: int) -> None:
    h = cluster()
    rho = np.zeros_like(h)
    rho[0b010101010, 0b010101010] = rho[0b101010101, 0b101010101] = 0.5
    start = time.perf_counter()
    spectrum, vectors = np.linalg.eigh(rho)
    delta = spectrum[:, None] - spectrum
    response = 1j / HBAR * delta / (1 - 1j * KAPPA * delta)

    def rate(v: np.ndarray) -> np.ndarray:
        return v @ (response * (v.conj().T @ h @ v)) @ v.conj().T

    for _ in range(steps):
        rates = [rate(vectors)]
        for way in (0.01, 0.01, 0.02):
            rates.append(rate(np.linalg.eigh(rho + way * rates[-1])[1]))
        vectors = np.linalg.eigh(rho + 0.02 / 6 * (rates[0] + 2 * rates[1] + 2 * rates[2] + rates[3]))[1]
        rho = (vectors * spectrum) @ vectors.conj().T
    print(time.perf_counter() - start, np.vdot(h, rho).real)


def ring(n: int) -> None:
    # The first import prints a note on its calibration.
    with redirect_stdout(sys.stderr):
        import qutip

    def product(factors: dict[int, int]) -> qutip.Qobj:
        return qutip.tensor([qutip.Qobj(SPIN[factors[j]]) if j in factors else qutip.qeye(2) for j in range(n)])

    start = time.perf_counter()
    h = 0
    for j in range(n):
        k = (j + 1) % n
        exchange = sum(product({j: a, k: a}) for a in range(3))
        h += exchange + 0.4 * (product({j: 0, k: 1}) - product({j: 1, k: 0})) + 0.3 * product({j: 0})
    state = qutip.tensor([qutip.basis(2, j % 2) for j in range(n)])
    built = time.perf_counter()
    options = qutip.Options(atol=1e-11, rtol=1e-9, normalize_output=False, nsteps=100_000)
    last = qutip.sesolve(h / (1 + 1j * KAPPA), state, [0, 1], options=options).states[-1].unit()
    end = time.perf_counter()
    print(end - start, qutip.expect(h, last).real, end - built)


if __name__ == "__main__":
    {"paper": paper, "qutip": ring}[sys.argv[1]](int(sys.argv[2]))
