"""Usage: events.py periodic|triggered side. Prints the seconds taken, then a value for each cell."""
import math
import sys
import time

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq


def periodic(beta0, amplitude, sigma=365 / 8, gamma=365 / 5, mu=0.02):
    """The disease-free state, S = 1, is handed to it, and so is a bracket around the averaged value."""

    def growth(divisor):
        def rates(t, u):
            beta = beta0 * (1 + amplitude * math.cos(2 * math.pi * t)) / divisor
            a, b = sigma + mu, gamma + mu
            return [beta * u[2] - a * u[0], beta * u[3] - a * u[1], sigma * u[0] - b * u[2], sigma * u[1] - b * u[3]]

        end = solve_ivp(rates, (0, 1), [1, 0, 0, 1], method=METHOD, rtol=1e-8, atol=1e-12).y[:, -1]
        return math.log(np.abs(np.linalg.eigvals(end.reshape(2, 2))).max())

    averaged = beta0 * sigma / (sigma + mu) / (gamma + mu)
    return brentq(growth, 0.9 * averaged, 1.1 * averaged, rtol=1e-8)


def triggered(on, beta, gamma=0.1, off=0.01, until=365):
    t, y, closed = 0, [0.999, 0.001], False
    while t < until:
        contact, level = (0.1 * beta, off) if closed else (beta, on)

        def rates(_, y):
            infection = contact * y[0] * y[1]
            return [-infection, infection - gamma * y[1]]

        def crossing(_, y):
            return y[1] - level

        crossing.terminal, crossing.direction = True, -1 if closed else 1
        run = solve_ivp(rates, (t, until), y, events=crossing, rtol=1e-6, atol=1e-10)
        t, y, closed = run.t[-1], run.y[:, -1], not closed
    return y[0]


# The quickest of solve_ivp's methods on the monodromy matrix.
METHOD = sys.argv[3] if len(sys.argv) > 3 else "LSODA"
compute, xs, ys = {"periodic": (periodic, (500, 2000), (0, 0.3)), "triggered": (triggered, (0.02, 0.1), (0.3, 0.6))}[sys.argv[1]]
side = int(sys.argv[2])
start = time.perf_counter()
values = [compute(x, y) for y in np.linspace(*ys, side) for x in np.linspace(*xs, side)]
print(time.perf_counter() - start, *values, sep="\n")
