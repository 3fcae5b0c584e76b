"""Reads times and counts as JSON. Prints the seconds that a fit with profiles takes, then beta, gamma and three intervals."""
import json
import sys
import time

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import brentq, least_squares
from scipy.stats import t as student

data = json.load(sys.stdin)
times, observed = np.array([0] + data["times"]), np.array(data["series"][0]["values"])
low, high = np.log([0.1, 0.05]), np.log([10, 2])


def rates(y, _, beta, gamma):
    infection = beta * y[0] * y[1] / 763
    return -infection, infection - gamma * y[1]


def residuals(u):
    return odeint(rates, (762, 1), times, args=tuple(np.exp(u)), rtol=1e-9, atol=1e-9)[1:, 1] - observed


start = time.perf_counter()
# As episweep does: 128 points are tried, and 8 of them and the model's own values are followed down.
tried = sorted(np.random.default_rng(1).uniform(low, high, (128, 2)), key=lambda u: np.sum(residuals(u) ** 2))
starts = [np.log([0.5, 1])] + tried[:4] + tried[8:64:16]
best = min((least_squares(residuals, u, bounds=(low, high), diff_step=1e-5) for u in starts), key=lambda found: found.cost)
n = len(observed)
goal = np.sqrt(n * np.log1p(student.ppf(0.975, n - 2) ** 2 / (n - 2)))
covariance = np.linalg.inv(best.jac.T @ best.jac) * 2 * best.cost / (n - 2)
ends = []
# What is held, and the direction in which the other coordinate is free: beta, gamma, and R0.
for held, shift, free in (([1, 0], [1, 0], [0, 1]), ([0, 1], [0, 1], [1, 0]), ([1, -1], [1, 0], [1, 1])):
    held, shift, free = np.array(held), np.array(shift), np.array(free)
    for sign in (-1, 1):
        guess = np.zeros(1)

        def root(move):
            global guess
            found = least_squares(lambda v: residuals(best.x + move * shift + (v - 1) * free), guess + 1, diff_step=1e-5)
            guess = found.x - 1
            return np.sqrt(max(0, n * np.log(found.cost / best.cost))) - goal

        step = sign * 0.6 * np.sqrt(held @ covariance @ held)
        move = step
        while root(move) < 0:
            move += step
        ends.append(np.exp(held @ best.x + brentq(root, move - step, move, xtol=1e-3 * abs(step))))
print(time.perf_counter() - start, *np.exp(best.x), *ends, sep="\n")
