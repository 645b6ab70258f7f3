"""SciPy's odeint, which is several times quicker than solve_ivp here, with the model in C.

It takes the arguments of boost.cpp.
"""

import ctypes
import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint

Numbers = NDArray[np.float64]


def address(array: NDArray[np.generic]) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def main(draws_file: str, members: int, rtol: float, rows_file: str) -> None:
    model = ctypes.CDLL("./model.so")
    model.slopes_at.argtypes = [ctypes.c_double, ctypes.c_void_p, ctypes.c_void_p]
    sizes = np.zeros(1000, dtype=np.int32)
    model.sizes(address(sizes))
    count, outputs, drawn, kept, spans = sizes[:5]
    edges = sizes[5 : 6 + spans]
    states, rows = np.zeros((edges[-1] + 1, count)), np.zeros((kept + 1, edges[-1] + 1, outputs))
    state, slopes = np.zeros(count), np.zeros(count)
    slopes_at, state_address, slopes_address = model.slopes_at, state.ctypes.data, slopes.ctypes.data

    def slope(y: Numbers, t: float) -> Numbers:
        state[:] = y
        slopes_at(t, state_address, slopes_address)
        return slopes

    all_draws = np.fromfile(draws_file, count=members * drawn).reshape(members, drawn)
    begun = time.perf_counter()
    for member, draws in enumerate(all_draws):
        for span, (first, last) in enumerate(zip(edges, edges[1:])):
            values = np.append(draws, span % 2)
            model.set_values(address(values))
            if span == 0:
                model.first_state(address(states))
            days = np.arange(first, last + 1)
            states[first : last + 1] = odeint(slope, states[first], days, rtol=rtol, atol=rtol * 1e-3, mxstep=100_000)
        model.observe_rows(address(states), address(rows[min(member, kept)]))
    print(time.perf_counter() - begun)
    rows[:kept].tofile(rows_file)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), float(sys.argv[3]), sys.argv[5])
