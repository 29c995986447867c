"""SciPy's Radau on the stiff and banded problems of test-sets/. solvers.ts describes the input and the output."""
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy import sparse
from scipy.integrate import Radau

RUN_LIMIT, REPEAT_BELOW = 5, 0.3  # seconds
SIZE = 1000
DIFFUSION = (SIZE / 2 + 1) ** 2 / 50
SCALE = float(SIZE + 1) ** 2


# The small problems unpack y to Python's floats, which are quicker than NumPy's scalars.
def rober(y):
    a, b, c = y.tolist()
    slow, fast = 0.04 * a - 1e4 * b * c, 3e7 * b * b
    return -slow, slow - fast, fast


def hires(y):
    a, b, c, d, e, f, g, h = y.tolist()
    binding = 280 * f * h
    net = binding - 1.81 * g
    return (
        -1.71 * a + 0.43 * b + 8.32 * c + 0.0007,
        1.71 * a - 8.75 * b,
        -10.03 * c + 0.43 * d + 0.035 * e,
        8.32 * b + 1.71 * c - 1.12 * d,
        -1.745 * e + 0.43 * (f + g),
        -binding + 0.69 * d + 1.71 * e - 0.43 * f + 0.69 * g,
        net,
        -net,
    )


def orego(y):
    a, b, c = y.tolist()
    return 77.27 * (b + a * (1 - 8.375e-6 * a - b)), (c - (1 + a) * b) / 77.27, 0.161 * (a - c)


def vdpol(y):
    a, b = y.tolist()
    return b, 1e6 * ((1 - a * a) * b - a)


def e5(y):
    a, b, c, d = y.tolist()
    start, growth = 7.89e-10 * a, 1.1e7 * a * c
    second, fourth = start - 1.13e9 * b * c, growth - 1.13e3 * d
    return -start - growth, second, second - fourth, fourth


def pollu(y):
    y = y.tolist()
    r1 = 0.35 * y[0]
    r2 = 26.6 * y[1] * y[3]
    r3 = 1.23e4 * y[4] * y[1]
    r4 = 8.6e-4 * y[6]
    r5 = 8.2e-4 * y[6]
    r6 = 1.5e4 * y[6] * y[5]
    r7 = 1.3e-4 * y[8]
    r8 = 2.4e4 * y[8] * y[5]
    r9 = 1.65e4 * y[10] * y[1]
    r10 = 9e3 * y[10] * y[0]
    r11 = 0.022 * y[12]
    r12 = 1.2e4 * y[9] * y[1]
    r13 = 1.88 * y[13]
    r14 = 1.63e4 * y[0] * y[5]
    r15 = 4.8e6 * y[2]
    r16 = 3.5e-4 * y[3]
    r17 = 0.0175 * y[3]
    r18 = 1e8 * y[15]
    r19 = 4.44e11 * y[15]
    r20 = 1240 * y[16] * y[5]
    r21 = 2.1 * y[18]
    r22 = 5.78 * y[18]
    r23 = 0.0474 * y[0] * y[3]
    r24 = 1780 * y[18] * y[0]
    r25 = 3.12 * y[19]
    return (
        r2 + r3 + r9 + r11 + r12 + r22 + r25 - r1 - r10 - r14 - r23 - r24,
        r1 + r21 - r2 - r3 - r9 - r12,
        r1 + r17 + r19 + r22 - r15,
        r15 - r2 - r16 - r17 - r23,
        2 * r4 + r6 + r7 + r13 + r20 - r3,
        r3 + 2 * r18 - r6 - r8 - r14 - r20,
        r13 - r4 - r5 - r6,
        r4 + r5 + r6 + r7,
        -r7 - r8,
        r7 + r9 - r12,
        r8 + r11 - r9 - r10,
        r9,
        r10 - r11,
        r12 - r13,
        r14,
        r16 - r18 - r19,
        -r20,
        r20,
        r23 + r25 - r21 - r22 - r24,
        r24 - r25,
    )


def brusselator(y):
    padded = np.concatenate(((1, 3), y, (1, 3)))
    out = DIFFUSION * (padded[:-4] + padded[4:] - 2 * y)
    u = y[::2]
    reaction = u * u * y[1::2]
    out[::2] += 1 + reaction - 4 * u
    out[1::2] += 3 * u - reaction
    return out


def second_difference(y):
    out = -2 * y
    out[1:] += y[:-1]
    out[:-1] += y[1:]
    return out


def wave(y):
    return np.concatenate((y[SIZE:], SCALE * second_difference(y[:SIZE])))


def beam(y):
    return np.concatenate((y[SIZE:], -SCALE * SCALE * second_difference(second_difference(y[:SIZE]))))


def band(width):
    return sparse.diags([1] * (2 * width + 1), range(-width, width + 1), (SIZE, SIZE))


def second_order_band(width):
    return sparse.bmat([[None, band(0)], [band(width), None]])


PROBLEMS = {
    "ROBER": (rober, None),
    "HIRES": (hires, None),
    "OREGO": (orego, None),
    "VDPOL": (vdpol, None),
    "E5": (e5, None),
    "POLLU": (pollu, None),
    "Brusselator": (brusselator, band(2)),
    "Wave": (wave, second_order_band(1)),
    "Beam": (beam, second_order_band(2)),
}


def solve(name, start, to, relative, absolute):
    """The seconds, the calls of f and the solver. SciPy's own count leaves out the calls for Jacobians."""
    f, pattern = PROBLEMS[name]
    calls = 0

    def counted(_, y):
        nonlocal calls
        calls += 1
        return f(y)

    begun = time.perf_counter()
    solver = Radau(counted, 0, start, to, rtol=relative, atol=absolute, jac_sparsity=pattern)
    while solver.status == "running" and time.perf_counter() - begun < RUN_LIMIT:
        solver.step()
    return time.perf_counter() - begun, calls, solver


def main():
    name, *words = sys.stdin.read().split()
    to, share, size, *rest = map(float, words)
    start, tolerances = np.array(rest[: int(size)]), rest[int(size) :]
    for tolerance in tolerances:
        task = name, start, to, tolerance, tolerance * share
        seconds, calls, solver = solve(*task)
        if solver.status == "running":
            return  # Tighter runs would take longer still.
        if seconds < REPEAT_BELOW:
            seconds = min(seconds, solve(*task)[0])
        print(*([1000 * seconds, calls, *solver.y.tolist()] if solver.status == "finished" else []))


main()
