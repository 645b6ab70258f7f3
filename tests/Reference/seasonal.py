"""Prints the seasonal R0 of the model `outbreak` with seasonal hatching, by SciPy, for SeasonalTests."""

import numpy as np

from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

BETA_H, BETA_V, SIGMA_H, GAMMA, MU = 0.3, 0.25, 1 / 6, 1 / 5.5, 1 / 14
PERIOD, SWING = 365, 0.8
OMEGA = 2 * np.pi / PERIOD


def mosquitoes(t: float) -> float:
    """The periodic solution of S' = mu (1 + swing cos(omega t)) - mu S."""
    wave = MU * np.cos(OMEGA * t) + OMEGA * np.sin(OMEGA * t)
    return float(1 + SWING * MU * wave / (MU**2 + OMEGA**2))


def log_radius(divisor: float, sigma_v: float) -> float:
    def jacobian(t: float, _: NDArray[np.float64]) -> NDArray[np.float64]:
        rates = [
            [-SIGMA_H, 0, 0, BETA_H / divisor],
            [SIGMA_H, -GAMMA, 0, 0],
            [0, BETA_V * mosquitoes(t) / divisor, -sigma_v - MU, 0],
            [0, 0, sigma_v, -MU],
        ]
        return np.kron(np.array(rates), np.eye(4))

    def change(t: float, y: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(jacobian(t, y) @ y)

    solved = solve_ivp(change, (0, PERIOD), np.eye(4).ravel(), "Radau", jac=jacobian, rtol=1e-9, atol=1e-14)
    monodromy = solved.y[:, -1].reshape(4, 4)
    return float(np.log(np.abs(np.linalg.eigvals(monodromy)).max()))


if __name__ == "__main__":
    for rate in (0.1, 1e5):
        print(f"sigma_v = {rate}: {brentq(log_radius, 1.5, 2.5, args=(rate,), xtol=1e-10):.9f}")
