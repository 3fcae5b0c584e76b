"""Usage: scipy_loop.py T|E side rtol atol. Prints the seconds taken, then a value for each cell."""

import sys
import time
import warnings

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import fsolve

workload, side, rtol, atol = sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), float(sys.argv[4])


def seiar(sigma, p):
    mu, beta, kappa, gamma1, gamma2 = 1 / 25550, 0.35, 0.2, 0.1, 0.14

    def rates(y, _):
        S, E, I, A, R = y.tolist()
        infection = beta * S * (E + I + A)
        return (
            mu - infection - (mu + sigma) * S,
            infection - (kappa + mu) * E,
            kappa * p * E - (mu + gamma1) * I,
            kappa * (1 - p) * E - (mu + gamma2) * A,
            gamma1 * I + gamma2 * A + sigma * S - mu * R,
        )

    return odeint(rates, [0.999, 0, 0.001, 0, 0], [0, 365], rtol=rtol, atol=atol, mxstep=100000)[1, 4]


def seaqir(sigma, alpha):
    Pi, mu, eta, theta, omega, varpi, varrho = 3947567, 3.57e-5, 0.2, 0.12, 0.005, 0.00048, 0.1259
    phi, tau, beta, rho, delta = 0.05, 0.854302, 0.11624, 0.33029, 1.78e-5
    onset = (1 - theta - sigma) * omega
    exits = (theta * varpi + sigma * alpha + onset + mu, tau + mu, phi * varrho + (1 - phi) * beta + mu, rho + mu + delta)
    F = np.zeros((4, 4))
    F[0] = eta * 0.09, eta * 0.07, 0, eta * 0.05
    V = np.diag(exits)
    V[1:, 0] = -theta * varpi, -sigma * alpha, -onset
    V[3, 2] = -phi * varrho
    if max(abs(np.linalg.eigvals(F @ np.linalg.inv(V)))) <= 1:
        return 0.0

    def rates(y):
        S, E, A, Q, I, R = y.tolist()
        infection = eta * S * (0.09 * E + 0.05 * I + 0.07 * A) / (S + E + A + Q + I + R)
        return (
            Pi - infection - mu * S,
            infection - exits[0] * E,
            theta * varpi * E - exits[1] * A,
            sigma * alpha * E - exits[2] * Q,
            onset * E + phi * varrho * Q - exits[3] * I,
            tau * A + (1 - phi) * beta * Q + rho * I - mu * R,
        )

    # The best start that a user has: the equilibrium at the published values.
    return fsolve(rates, [5.85e10, 1.94e8, 1.3e4, 8.8e6, 2.63e6, 5.18e10])[4]


warnings.simplefilter("ignore")
compute, x, y = (seiar, (0, 0.02), (0, 1)) if workload == "T" else (seaqir, (0, 0.2), (0.01, 0.6))
cells = [(a, b) for b in np.linspace(*y, side).tolist() for a in np.linspace(*x, side).tolist()]
start = time.perf_counter()
values = [float(compute(*cell)) for cell in cells]
print(time.perf_counter() - start, *values, sep="\n")
