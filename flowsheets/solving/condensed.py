"""One case cut down to the unknowns that are iterated on, for a long run of solves that lie close together.

The formulas are substituted and whatever stays fixed is folded in, which leaves a small dense system. It takes only
whole steps and explains nothing: a point that it cannot reach is left to the ordinary solver. A NumPy call costs as
much as hundreds of compiled operations, so the scaling is compiled too.
"""

import math

import casadi
import numpy as np
from scipy.linalg.lapack import dgesv, dgetrs

from flowsheets.solving.folding import fold
from flowsheets.solving.functions import Array, Compiled
from flowsheets.solving.solver import LOOSE, Solver
from flowsheets.solving.system import Case

_TOLERANCE = 5e-9  # of the unknowns, all together
_FAR = 5e-3  # a move after which the old slopes are not worth trying


class Condensed:
    """Solves ``case`` for other values of the fixed columns ``moving``, and gives the slopes of those ``watched``."""

    def __init__(self, solver: Solver, case: Case, moving: list[int], watched: list[int]) -> None:
        system, newton = solver.system, solver.method(case).newton
        self._case, self._verifier, self._size = case, solver.verifier, (size := len(newton.iterated))
        self._columns = np.concatenate([newton.iterated, moving]).astype(int)
        self._moving = self._columns[size:]
        z, residuals, x = fold(newton, case, moving)
        residuals, x = casadi.cse([residuals, x])
        self._values = Compiled([z], [residuals, x])

        slopes = casadi.jacobian(casadi.vertcat(residuals, x[watched, 0]), z)
        scale = casadi.fmax(casadi.fabs(z[:size, 0]), system.least_scale[newton.iterated])
        slopes = casadi.horzcat(slopes[:, :size] @ casadi.diag(scale), slopes[:, size:])
        weights = 1 / casadi.fmax(casadi.vcat([casadi.norm_inf(slopes[k, :size]) for k in range(size)]), 1e-200)
        slopes = casadi.vertcat(casadi.diag(weights) @ slopes[:size, :], slopes[size:, :])
        self._linear = Compiled([z], casadi.cse([slopes, scale, weights, residuals]))
        _, self._scale, self._weights, self._residuals = self._linear.outputs
        # In the last column is a random error, whose answer is huge if the equations leave something loose.
        self._jacobian = np.random.default_rng(0).uniform(0.5, 1.5, (slopes.shape[0], slopes.shape[1] + 1))
        self._jacobian[:, :-1] = 0.0
        self._places = np.ravel_multi_index(np.array(slopes.sparsity().get_triplet(), dtype=int), self._jacobian.shape)
        self._is_ready = False

    def solve(self, near: Array, asked: Array) -> Array | None:
        """A verified solution with the moving values of ``asked``, from a solution nearby; or None."""
        size, (z,), (residuals, x) = self._size, self._values.inputs, self._values.outputs
        z[:], moving = near[self._columns], asked[self._moving]
        if not (self._is_ready or self._linearise(z)):
            return None
        unknowns, step, last = z[:size], self._response.dot(moving - z[size:]), math.inf
        z[size:], is_far = moving, step.dot(step) > _FAR**2
        for _ in range(15):
            unknowns -= step * self._scale
            if not is_far:
                self._values.run()
                step = self._step(error := residuals * self._weights)
                if (length := step.dot(step)) < _TOLERANCE**2:
                    if error.dot(error) < (20 * _TOLERANCE) ** 2 and self._verifier.is_sound(self._case, x):
                        return np.minimum(np.maximum(x, self._case.lower), self._case.upper)
                    break
                if not length < min(last, 1.0):
                    break
            if is_far or length > 1e-8 or length > 1e-3 * last + 1e-14:  # the old slopes would close in too slowly
                if not self._linearise(z):
                    break
                step = self._step(self._residuals * self._weights)
                if not (length := step.dot(step)) < 1.0:
                    break
            last, is_far = length, False
        self._is_ready = False
        return None

    def slopes(self, x: Array) -> Array | None:
        """The derivative of what is watched (rows) with respect to what moves, close by a solution; or None."""
        size, z, point = self._size, x[self._columns], self._linear.inputs[0]
        is_fresh = self._is_ready and z[size:].tobytes() == point[size:].tobytes()
        if not ((is_fresh and (drift := (z - point)[:size] / self._scale).dot(drift) < 1e-3) or self._linearise(z)):
            return None
        return self._jacobian[size:, size:-1] - self._jacobian[size:, :size].dot(self._response)

    def _step(self, error: Array) -> Array:
        return dgetrs(*self._factors, error)[0] if self._size else error

    def _linearise(self, z: Array) -> bool:
        size, self._is_ready = self._size, False
        self._jacobian.put(self._places, entries := self._linear(z))
        answers, failed = self._jacobian[:size, size:], 0
        if size:
            *self._factors, answers, failed = dgesv(self._jacobian[:size, :size], answers)
        self._response, loose = answers[:, :-1], answers[:, -1]
        self._is_ready = not failed and loose.dot(loose) < (LOOSE / 100) ** 2 and math.isfinite(entries.dot(entries))
        return self._is_ready
