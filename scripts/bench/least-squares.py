"""SciPy's least_squares on the conditions for order 7 of a two-step hybrid method with six stages (Coleman, 2003).

It reads the seconds, and prints for each way of running it: its name, the starts a second, and the share that is solved.
"""
import sys
import time
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares

STAGES, ORDER = 6, 7
ROWS, COLUMNS = np.array([(i, j) for i in range(2, STAGES) for j in range(i)]).T
NODES = STAGES - 2


@lru_cache(None)
def trees(order):
    """A tree is the sorted tuple of its branches, each an (order, tree). The leaf y' is None."""
    if order == 1:
        return (None,)

    def branches(rest, least):
        if rest == 0:
            yield ()
        for size in range(least[0], rest + 1):
            for k, tree in enumerate(trees(size)):
                if (size, k) >= least:
                    yield from (((size, tree),) + others for others in branches(rest - size, (size, k)))

    return tuple(branches(order - 2, (1, 0)))


def density(order, tree):
    return 1 if tree is None else order * (order - 1) * np.prod([density(*branch) for branch in tree])


CONDITIONS = [(order, tree, density(order, tree)) for order in range(2, ORDER + 2) for tree in trees(order)]


def residuals(x):
    """For one point, or for a row of points."""
    c = np.zeros(x.shape[:-1] + (STAGES,), x.dtype)
    c[..., 0], c[..., 2:] = -1, x[..., :NODES]
    A = np.zeros(x.shape[:-1] + (STAGES, STAGES), x.dtype)
    A[..., ROWS, COLUMNS] = x[..., NODES:-STAGES]
    stage, found = {None: c}, []
    for order, tree, gamma in CONDITIONS:
        f = np.ones_like(c)
        for _, branch in tree:
            f = f * stage[branch]
        back = (-1) ** order / gamma
        if order < ORDER:
            stage[tree] = (A @ f[..., None])[..., 0] - back * c
        found.append(((x[..., -STAGES:] * f).sum(-1) - back - 1 / gamma) * gamma ** (1 / 3))
    return np.array(found)


def jacobian(x):
    """Exact, by complex steps in one call."""
    return residuals(x + 1e-30j * np.eye(len(x))).imag * 1e30


WAYS = {
    "with its defaults": {},
    "by MINPACK, with an exact Jacobian": {"method": "lm", "jac": jacobian},
}

seconds = float(sys.stdin.read())
for name, options in WAYS.items():
    random = np.random.default_rng(1)
    begun, starts, solved = time.perf_counter(), 0, 0
    while time.perf_counter() - begun < seconds:
        x = np.concatenate([random.uniform(-1, 1, NODES), random.uniform(-0.15, 0.15, len(ROWS) + STAGES)])
        solved += np.linalg.norm(least_squares(residuals, x, **options).fun) < 1e-8
        starts += 1
    print(name, starts / (time.perf_counter() - begun), solved / starts, sep=";")
