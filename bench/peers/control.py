"""The two-strain TB problem by a forward-backward sweep with RK4, as in Lenhart and Workman's book.

Takes the number of steps and the tolerance. Prints the seconds that it took, then the cost.
"""
import sys
import time

import numpy as np

b1, b2, bs, mu, k1, k2, r1, r2, p, q, N, B1, B2 = 13, 13, 0.029, 0.0143, 0.5, 1, 2, 1, 0.4, 0.1, 30000, 50, 500
START = np.array([19000.0, 250, 9000, 1000, 500, 250])
steps, tolerance = int(sys.argv[1]), float(sys.argv[2])
h = 5 / steps


def rates(x, u):
    S, T, L1, I1, L2, I2 = x.tolist()
    u1, u2 = u.tolist()
    a, c = I1 / N, bs * I2 / N
    return np.array([
        mu * N - (b1 * a + c + mu) * S,
        u1 * r1 * L1 + (1 - (1 - u2) * (p + q)) * r2 * I1 - (mu + b2 * a + c) * T,
        (b1 * S + b2 * T) * a - (mu + k1 + u1 * r1 + c) * L1 + (1 - u2) * p * r2 * I1,
        k1 * L1 - (mu + r2) * I1,
        (1 - u2) * q * r2 * I1 - (mu + k2) * L2 + c * (S + L1 + T),
        k2 * L2 - mu * I2,
    ])


def adjoint_rates(adjoint, x, u):
    S, T, L1, I1, _, I2 = x.tolist()
    lS, lT, l1, lI, l2, lJ = adjoint.tolist()
    u1, u2 = u.tolist()
    a, c = I1 / N, bs * I2 / N
    failing = (1 - u2) * r2
    return np.array([
        (lS - l1) * b1 * a + (lS - l2) * c + mu * lS,
        (lT - l1) * b2 * a + (lT - l2) * c + mu * lT,
        (l1 - lT) * u1 * r1 + (l1 - lI) * k1 + (l1 - l2) * c + mu * l1,
        ((lS - l1) * b1 * S + (lT - l1) * b2 * T) / N + (lI - lT) * r2 + mu * lI + failing * (p * (lT - l1) + q * (lT - l2)),
        (l2 - lJ) * k2 + mu * l2 - 1,
        bs * ((lS - l2) * S + (lT - l2) * T + (l1 - l2) * L1) / N + mu * lJ - 1,
    ])


def forward(u):
    x, middle = np.tile(START, (steps + 1, 1)), (u[1:] + u[:-1]) / 2
    for i in range(steps):
        f1 = rates(x[i], u[i])
        f2 = rates(x[i] + h / 2 * f1, middle[i])
        f3 = rates(x[i] + h / 2 * f2, middle[i])
        x[i + 1] = x[i] + h / 6 * (f1 + 2 * (f2 + f3) + rates(x[i] + h * f3, u[i + 1]))
    return x


def backward(x, u):
    adjoint, xs, us = np.zeros_like(x), (x[1:] + x[:-1]) / 2, (u[1:] + u[:-1]) / 2
    for i in range(steps, 0, -1):
        f1 = adjoint_rates(adjoint[i], x[i], u[i])
        f2 = adjoint_rates(adjoint[i] - h / 2 * f1, xs[i - 1], us[i - 1])
        f3 = adjoint_rates(adjoint[i] - h / 2 * f2, xs[i - 1], us[i - 1])
        adjoint[i - 1] = adjoint[i] - h / 6 * (f1 + 2 * (f2 + f3) + adjoint_rates(adjoint[i] - h * f3, x[i - 1], u[i - 1]))
    return adjoint


begun = time.perf_counter()
u, change = np.full((steps + 1, 2), 0.05), 1
while change > tolerance:
    x = forward(u)
    _, lT, l1, _, l2, _ = backward(x, u).T
    best = np.stack([(l1 - lT) * r1 * x[:, 2] / B1, (p * (l1 - lT) + q * (l2 - lT)) * r2 * x[:, 3] / B2], axis=1)
    step = (np.clip(best, 0.05, 0.95) - u) / 2
    u += step
    change = np.abs(step).sum() / np.abs(u).sum()
x = forward(u)
# Simpson's rule for the states, and the exact integral for controls that are linear between the times.
cases = x[:, 4] + x[:, 5]
effort = h / 3 * (u[1:] ** 2 + u[1:] * u[:-1] + u[:-1] ** 2).sum(axis=0)
cost = h / 3 * (cases[0] + cases[-1] + 4 * cases[1::2].sum() + 2 * cases[2:-1:2].sum()) + effort @ [B1 / 2, B2 / 2]
print(time.perf_counter() - begun, cost, sep="\n")
