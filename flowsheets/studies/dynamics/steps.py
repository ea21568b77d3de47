"""One step of dy/dt = f(y), by an exponential Rosenbrock method.

    dy/dt = f0 + J (y - y0) + remainder,    remainder = a s² + b s³,    s = share of the step

The straight part is solved exactly, with the flowsheet's own slopes J, and the remainder is fitted to one or two more
values of f. That gives the third or the fourth order. A Runge-Kutta step needs six values of f, each of them a solve,
and cannot be much longer than the quickest tank's time constant. The arrays are tiny, and on those ``dot`` is quicker
than ``@``.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import expm

from flowsheets.solving.functions import Array

_SHORT = 0.05  # time constants, within which a few terms of a series serve for the exponential


class Step:
    """The path over ``length`` seconds. ``error`` is at most 1 if each of y is within what is ``allowed``."""

    def __init__(
        self, f: Callable[[Array], Array], y: Array, rates: Array, slopes: Array, length: float, allowed: Array
    ) -> None:
        # From here on, time is in steps and y is in what is allowed.
        scale = length / allowed
        self._start, self._allowed, self._slopes = y, allowed, slopes * allowed * scale[:, None]
        self._forcing = {0: rates * scale}  # by power of s
        self.stiffness = -sum(self._slopes.diagonal().tolist())
        """The step's length in time constants, summed over the stores."""

        def remainder(move: Array) -> Array:
            return (f(y + allowed * move) - rates) * scale - self._slopes.dot(move)

        straight = self._series() if abs(self.stiffness) < _SHORT else None
        is_short, straight = straight is not None, self._move(1.0) if straight is None else straight
        self._forcing[2] = last = remainder(straight)
        if is_short and last.dot(last) < 9:
            move, self.error = straight + last / 3, max(map(abs, last.tolist())) / 3
        else:
            move = self._move(1.0)
            self.error = float(np.abs(move - straight).max())
        self.ends_where_solved = self.error <= 1
        """Whether the last value of f was taken at the end, to within what is allowed."""
        if not self.ends_where_solved:
            del self._forcing[2]
            middle, rough = remainder(self._move(0.5)), move
            self._forcing |= {2: 8 * middle - last, 3: 2 * last - 8 * middle}
            move = self._move(1.0)
            self.error = float(np.abs(move - rough).max())
        self.end = y + allowed * move

    def at(self, share: float) -> Array:
        """y after a share of the step."""
        return self._start + self._allowed * self._move(share)

    @property
    def growth(self) -> float:
        """How much longer the next step may be."""
        return min(max(0.85 * (self.error + 1e-12) ** -0.25, 0.1), 6.0)

    def _series(self) -> Array | None:
        move = term = self._forcing[0]
        for k in range(2, 9):
            term = self._slopes.dot(term) / k
            move = move + term
            if term.dot(term) < 1e-4:
                return move
        return None

    def _move(self, share: float) -> Array:
        """Four more states make s³, s², s and 1, so that one matrix exponential gives the whole path."""
        size = len(self._start)
        largest = max(1.0, *(np.abs(each).max() for each in self._forcing.values()))  # taken out: a large norm is slow
        matrix = np.diag([0.0] * size + [3.0, 2.0, 1.0], k=1)
        matrix[:size, :size] = self._slopes
        for power, each in self._forcing.items():
            matrix[:size, -1 - power] = each / largest
        return largest * expm(share * matrix)[:size, -1]
