"""Usage: groups.py r0|endemic side < model.json. Prints the seconds taken, then a value for each cell."""
import json
import sys
import time

import numpy as np
from scipy.optimize import fsolve

model = json.load(sys.stdin)
C, N = np.array(model["C"]), np.array(model["N"])
g = len(N)
sigma, gamma, mu, omega = 0.25, 0.2, 4e-5, 0.003
diagonal = np.arange(g)
S, E, I, R = (slice(k * g, (k + 1) * g) for k in range(4))
linear = np.kron(
    [[-mu, 0, 0, omega], [0, -sigma - mu, 0, 0], [0, sigma, -gamma - mu, 0], [0, 0, gamma, -mu - omega]], np.eye(g)
)
births = np.concatenate([mu * N, np.zeros(3 * g)])


def rates(x, B):
    infection = (B @ x[I]) * x[S]
    f = linear @ x + births
    f[S] -= infection
    f[E] += infection
    return f


def jacobian(x, B):
    force, contacts = B @ x[I], x[S, None] * B
    J = linear.copy()
    J[diagonal, diagonal] -= force
    J[g + diagonal, diagonal] += force
    J[S, I] -= contacts
    J[E, I] += contacts
    return J


wanted, side = sys.argv[1], int(sys.argv[2])
values = []
guess = row_start = np.concatenate([0.7 * N, 0.005 * N, 0.005 * N, 0.29 * N])
start = time.perf_counter()
for school in np.linspace(0.5, 1.5, side):
    guess = row_start
    for k, q in enumerate(np.linspace(0.025, 0.045, side)):
        B = q * np.where(diagonal < g // 4, school, 1)[:, None] * C / N
        value = np.abs(np.linalg.eigvals(N[:, None] * B * (sigma / (sigma + mu) / (gamma + mu)))).max()
        if wanted == "endemic":
            # From the neighbouring cell, with the exact Jacobian.
            guess = fsolve(rates, guess, args=(B,), fprime=jacobian)
            row_start = guess if k == 0 else row_start
            value = guess[I].sum() if np.linalg.eigvals(jacobian(guess, B)).real.max() < 0 else np.nan
        values.append(value)
print(time.perf_counter() - start)
print("\n".join(repr(float(value)) for value in values))
