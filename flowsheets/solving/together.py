"""Many points of one case, solved at once.

Every point starts on the tangent at one solved point, and iterates with that point's Jacobian, sped up by Anderson's
method. What is the same at all the points is worked out once. A point that strays is left to the ordinary solver.
"""

import casadi
import numpy as np

from flowsheets.solving.anderson import accelerated
from flowsheets.solving.folding import fold
from flowsheets.solving.functions import Array, Compiled
from flowsheets.solving.newton import Newton
from flowsheets.solving.system import Case
from flowsheets.solving.vectors import Program
from flowsheets.solving.verify import Verifier

MANY = 150
"""Fewer points than this would not repay the setting up."""

_DEPTH, _MOST_STEPS, _TOLERANCE = 6, 30, 1e-9
_MEMORY = 30_000_000  # numbers in the work arrays of a block
_FEW, _MOST_CHECKS = 70, 8  # so few points are quicker one by one
_MOST_DENSE = 700  # unknowns. For more, an inverse is dearer than the sparse factors


class Together:
    """For one case, in which only ``inputs`` change."""

    def __init__(self, newton: Newton, verifier: Verifier, case: Case, inputs: list[int]) -> None:
        self.newton, self.verifier, self.case, self.inputs = newton, verifier, case, inputs
        system, iterated = newton.system, newton.iterated
        given, errors, settled = fold(newton, case, inputs)
        outputs = [errors, casadi.densify(casadi.vertcat(settled, system.audit.function(settled)))]
        function = casadi.Function("together", [given], outputs)
        self._program, self._errors_at = Program(function), Compiled([given], outputs[:1])
        self.width = int(np.clip(_MEMORY / (function.sz_w() + 3 * outputs[1].numel() + 20 * len(iterated)), 128, 2048))
        """The most points in a block."""

    @np.errstate(all="ignore")
    def solve(self, points: Array, centre: Array) -> tuple[Array, Array, Array]:
        """Which of a block's points are sound solutions; and those, with their audits, as columns."""
        newton, system, count = self.newton, self.newton.system, len(self.newton.iterated)
        is_solved, z = np.zeros(len(points), dtype=bool), np.zeros((count, len(points)))
        if newton.factor(centre) and newton.looseness < 1e8:
            slopes = np.nan_to_num(newton.tangents(self.inputs)[newton.iterated], posinf=0, neginf=0)
            z = centre[newton.iterated, None] + slopes @ (points - centre[self.inputs]).T
            is_solved = self._iterate(z, points.T, centre[newton.iterated, None])
        if not is_solved.any():
            return is_solved, np.zeros((len(centre), 0)), np.zeros((len(system.audit.outputs[0]), 0))
        output = self._program(np.vstack([z, points.T])[:, is_solved])
        x, audit = output[count : count + len(centre)], output[count + len(centre) :]
        is_sound = self.verifier.are_sound(self.case, x, audit)
        for _ in range(_MOST_CHECKS):  # one Jacobian speaks for all the points in which the same things have vanished
            doubted = np.flatnonzero(is_sound & newton.has_collapsed(x))
            if not len(doubted) or not newton.factor(x[:, doubted[0]]) or not newton.is_fit_for(x[:, doubted[0]]):
                break
        is_sound &= ~newton.has_collapsed(x)
        is_solved[is_solved] = is_sound
        return is_solved, x[:, is_sound].clip(self.case.lower[:, None], self.case.upper[:, None]), audit[:, is_sound]

    def _iterate(self, z: Array, points: Array, centre: Array) -> Array:
        """Move ``z`` to the roots, and say which it reached."""
        newton, case, places = self.newton, self.case, self.newton.place_of_errors
        least, own = newton.system.least_scale[newton.iterated, None], newton.place_of_iterated
        scale, weights = newton.scale[own, None], newton.weights[places, None]
        lower, upper = (bound[newton.iterated, None] for bound in (case.lower, case.upper))
        lower, upper = (lower - 1e-6 * least) / scale, (upper + 1e-6 * least) / scale

        def corrections(errors: Array) -> Array:
            spread = np.zeros((len(newton.rows), errors.shape[1]), order="F")
            spread[places] = errors
            return newton.factors.solve(spread)[own]

        inverse = corrections(np.eye(len(places))) if 0 < len(places) <= _MOST_DENSE else None
        is_solved, left = np.zeros(z.shape[1], dtype=bool), np.arange(z.shape[1])
        if not len(z):
            return ~is_solved
        now = _within(centre / scale, z / scale, lower, upper)
        moves, changes = (np.zeros((len(left), _DEPTH, len(z))) for _ in range(2))
        before, step_before, gain = now, now, np.ones(len(left))
        for turn in range(_MOST_STEPS):
            errors = self._errors(np.vstack([now * scale, points[:, left]])) * weights
            step = corrections(errors) if inverse is None else inverse @ errors
            size = np.maximum(np.abs(now), least / scale)
            worst = np.abs(step / size).max(axis=0)
            if turn:
                moves[:, turn % _DEPTH], changes[:, turn % _DEPTH] = (now - before).T, (step - step_before).T
                # Where the model is far flatter than at the centre, a small step hides a large error.
                gain = np.linalg.norm(now - before, axis=0) / (np.linalg.norm(step - step_before, axis=0) + 1e-14)
            is_done = (worst * np.maximum(gain, 1) < _TOLERANCE) & (np.abs(errors).max(axis=0) < 1e3 * _TOLERANCE)
            z[:, left[is_done]] = ((now - step) * scale)[:, is_done]
            is_solved[left[is_done]] = True
            goes_on = ~is_done & (worst < 1e3)
            if not goes_on.all():
                left, now, step, gain = left[goes_on], now[:, goes_on], step[:, goes_on], gain[goes_on]
                moves, changes = moves[goes_on], changes[goes_on]
            if not len(left):
                break
            before, step_before = now, step
            now = _within(now, now - accelerated(step.T, moves, changes).T, lower, upper)
        return is_solved

    def _errors(self, given: Array) -> Array:
        if given.shape[1] > _FEW:
            return self._program(given, is_whole=False)
        return np.array([self._errors_at(each).copy() for each in given.T]).T


def _within(now: Array, aim: Array, lower: Array, upper: Array) -> Array:
    return np.clip(aim, now + 0.9 * (lower - now), now + 0.9 * (upper - now))
