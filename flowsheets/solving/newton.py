"""Damped Newton on a square set of equations, with sparse LU.

Variables that have a formula are worked out from it after every step, so the iteration never meets an
inconsistent intermediate. The factors are kept for as long as they serve, from one solve to the next
too, which is what makes a sweep fast.
"""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from flowsheets.solving.anderson import accelerated
from flowsheets.solving.factors import Pattern
from flowsheets.solving.functions import Array, effort_of
from flowsheets.solving.system import Case, System

BOUND_SLACK = 1e-6
"""How far past a bound rounding may take a variable, as a share of its least scale."""
_FIRM = 1e7
"""Factors that magnify an error by less than this leave nothing undetermined."""


class Newton:
    """Solves ``rows`` for ``columns``, holding every other variable."""

    def __init__(self, system: System, rows: Array, columns: Array, *, use_formulas: bool = True) -> None:
        self.system, self.rows, self.columns = system, rows, columns
        pattern, size = system.residuals, len(rows)
        row_place, column_place = np.full(pattern.shape[0] + 1, -1), np.full(pattern.shape[1], -1)
        row_place[rows], column_place[columns] = np.arange(size), np.arange(len(columns))
        self.mask = ((column_place >= 0) & (row_place[system.formula_row] >= 0) & use_formulas).astype(float)
        self.place_of_iterated = np.flatnonzero(self.mask[columns] == 0)
        self.iterated = columns[self.place_of_iterated]
        self._slack = BOUND_SLACK * system.least_scale[self.iterated]
        self._runaway = 1e20 * system.least_scale[self.iterated]  # short of where the derivatives overflow

        own = np.flatnonzero((entry_rows := row_place[pattern.rows]) >= 0)
        self._own = own[np.argsort(entry_rows[own], kind="stable")]
        self._row_starts = np.searchsorted(entry_rows[self._own], np.arange(size))
        self._own_columns = pattern.columns[self._own]
        entry_rows, entry_columns = entry_rows[self._own], column_place[self._own_columns]
        kept = np.flatnonzero(entry_columns >= 0)
        self._kept = kept = kept[np.argsort(entry_columns[kept], kind="stable")]
        self.pattern = Pattern(entry_rows[kept], entry_columns[kept], (size, len(columns)))

        self._telling = np.flatnonzero(system.is_flow | system.is_input | (column_place < 0))
        self._runs = pattern.runs_of(rows)
        self._settle_effort = effort_of(system.settle.size)
        self._factor_effort = effort_of(pattern.entries.sizes[self._runs].sum()) + 3e-4 + 3e-7 * len(kept)

        self.factors: Any = None
        self._factored_at, self._wasted = (np.zeros(0), np.zeros(0)), 0
        self._firm: list[Array] = []
        self.weights, self.scale = np.ones(size), np.ones(size)
        self.offset: Array | float = 0.0
        """What the residuals are to equal, while a homotopy leads them to zero."""
        self._left_over = (np.zeros(0), np.zeros(0))
        self.last = np.zeros(0)
        """Where the latest solve ended, whether or not it converged."""
        self.looseness = 0.0
        """How much the latest factors magnify an error: huge when the equations leave something undetermined."""

    @cached_property
    def place_of_errors(self) -> Array:
        """Among the rows, those that are no formula. One that has been worked out has no error left."""
        is_formula = np.zeros(len(self.system.defines), dtype=bool)
        is_formula[self.system.formula_row[self.mask > 0]] = True
        return np.flatnonzero(~is_formula[self.rows])

    def solve(self, case: Case, x: Array, *, tolerance: float = 1e-11, steps: float = 60) -> Array | None:
        """The root that is reached from ``x``, or None. A step that must be cut short counts for more than one."""
        iterated, place, slack = self.iterated, self.place_of_iterated, self._slack
        lower = np.maximum(case.lower[iterated] - slack, -self._runaway)
        upper = np.minimum(case.upper[iterated] + slack, self._runaway)
        x, residual = self.settle(x)
        self.last = x
        if not np.isfinite(residual.sum()):
            return None
        if not len(iterated):
            return x
        fresh, step = False, None
        while steps > 0:
            if self.factors is None:
                fresh, step, steps = True, None, steps - 1
                if not self.factor(x):
                    return None
            scale, error = self.scale[place], residual * self.weights
            if step is None:
                step = self.factors.solve(error)[place]
            worst = np.abs(step).max()
            if worst < tolerance and np.abs(error).max() < 1e3 * tolerance:
                if fresh or self._is_near_factored_point(x):
                    self._left_over = x[iterated], step * scale
                    return x
                self.factors = None
                continue
            size, share = step @ step, 1.0
            while True:
                trial = x.copy()
                trial[iterated] = _within(x[iterated], share * step * scale, lower, upper)
                trial, trial_residual = self.settle(trial)
                trial_error = trial_residual * self.weights
                following = self.factors.solve(trial_error)[place]
                contraction = following @ following / size
                # Deuflhard's test, which no scaling of the equations can upset; else a plain fall in the residuals.
                if contraction < 1 - share / 2 or (
                    fresh and trial_error @ trial_error < (1 - share / 2) * (error @ error)
                ):
                    x, residual, step, fresh = trial, trial_residual, following, False
                    self.last = x
                    if share < 1 or contraction > 0.03:
                        self.factors = None
                    break
                if not fresh:
                    self.factors = None
                    break
                if worst < 1e-7 and np.abs(error).max() < 1e-10:
                    return x  # rounding lets it get no nearer
                share, steps = 0.4 * share, steps - 0.4
                if share * max(worst, 1.0) < 1e-4:
                    self.factors = None
                    return None
        self.factors = None
        return None

    def solve_nearby(self, case: Case, x: Array, *, tolerance: float = 1e-10) -> Array | None:
        """The root near ``x`` by the factors in hand, sped up by Anderson's method. New factors cost ten such steps."""
        iterated, place = self.iterated, self.place_of_iterated
        if self.factors is None or not len(iterated):
            return None
        scale, lower, upper = self.scale[place], case.lower[iterated] - self._slack, case.upper[iterated] + self._slack
        points, steps, least, before = list[Array](), list[Array](), 10.0, self.last if len(self.last) else x
        for turn in range(18):
            x, residual = self.settle(x)
            error = residual * self.weights
            step = self.factors.solve(error)[place]
            if not (worst := np.abs(step).max()) < 10 * least:
                return None
            least = min(least, worst)
            # Where the model is far flatter than it was, a small step hides a large error.
            moved = np.abs(x[iterated] / scale - points[-1]).max() if turn else 0.0
            gain = moved / (np.abs(step - steps[-1]).max() + 1e-15) if turn else 1.0
            if worst * max(gain, 1) < tolerance and np.abs(error).max() < 1e3 * tolerance:
                self.last, self._left_over = x, (x[iterated], step * scale)
                # On a steady course the factors fall ever further behind, until new ones have been paid for.
                stride, behind = (np.abs((x - each)[iterated] / scale).max() for each in (before, self._factored_at[0]))
                self._wasted += max(turn - 3, 0) * (stride < 0.2 * behind)
                if self._wasted < 10 and self.is_fit_for(x) and (turn or self._is_near_factored_point(x)):
                    return x
                self.factors = None
                return self.solve(case, x, tolerance=tolerance, steps=3)
            points, steps = [*points[-10:], x[iterated] / scale], [*steps[-10:], step]
            if turn:
                step = accelerated(step, np.diff(points, axis=0), np.diff(steps, axis=0))
            x[iterated] = _within(x[iterated], step * scale, lower, upper)
        return None

    def affordable(self, effort: float) -> float:
        """How many steps some effort pays for."""
        return min(effort / (self._factor_effort + self._settle_effort), 120.0)

    def refine(self, x: Array) -> Array:
        """One more step from a root."""
        if np.array_equal(x[self.iterated], self._left_over[0]):
            return self.settle(self.sharpened(x))[0]
        x, residual = self.settle(x)
        step = self.factors.solve(residual * self.weights)
        if np.abs(step[self.place_of_iterated]).max(initial=0.0) < 1e-6:
            x[self.columns] -= step * self.scale
        return self.settle(x)[0]

    def sharpened(self, root: Array) -> Array:
        """The latest root less the step that was too small to take."""
        sharp = root.copy()
        if np.array_equal(root[self.iterated], self._left_over[0]):
            sharp[self.iterated] -= self._left_over[1]
        return sharp

    def linearise(self, x: Array, scale: Array) -> Array | None:
        """The Jacobian in ``pattern``, with each variable over its ``scale`` and each row over its largest."""
        self.system.effort += self._factor_effort
        self._entries, self.factors = self.system.residuals.entries(x, self._runs)[self._own], None
        entries = self._entries * scale[self._own_columns]
        if not np.isfinite((kept := entries[self._kept]).sum()):
            return None
        magnitudes = np.abs(entries)
        magnitudes[~np.isfinite(magnitudes)] = 0.0
        largest = np.maximum.reduceat(magnitudes, self._row_starts)
        self.weights, self.scale = 1 / np.where(largest > 1e-200, largest, 1.0), scale[self.columns]
        return np.asarray(kept * self.weights[self.pattern.rows])

    def factor(self, x: Array) -> bool:
        """Factor the Jacobian at a point, scaled so that each variable and each row is judged by its own size."""
        if self.factors is not None and np.array_equal(x, self._factored_at[0]):
            return True
        scale = self.system.scale(x)
        self._factored_at, self._wasted = (x.copy(), 0.7 * scale), 0
        if (entries := self.linearise(x, scale)) is None:
            return False
        # An exactly singular matrix is shaken, so that it can show what is loose.
        self.factors = self.pattern.factor(entries) or self.pattern.factor(entries + 1e-13 * _noise(len(entries)))
        if self.factors is not None:
            looseness = float(np.abs(self.loose_direction()[self.place_of_iterated]).max(initial=0.0))
            self.looseness = looseness if looseness < np.inf else np.inf
            if self.looseness < _FIRM and self.has_collapsed(x[:, None])[0]:
                was = np.abs(x[self._telling])
                self._firm = [*self._firm[-7:], 1e-4 * was * (was > 1e-4 * self.system.least_scale[self._telling])]
        return self.factors is not None

    def loose_direction(self, *, of_equations: bool = False) -> Array:
        """The scaled answer to a random error. If it is huge, it is the direction that the equations do not hold."""
        if of_equations:
            return self.factors.solve(_noise(len(self.rows)), trans="T")
        # None in a formula: one that divides by a stopped flow would swamp all else with its rounding.
        errors = np.zeros(len(self.rows))
        errors[self.place_of_errors] = _noise(len(self.place_of_errors))
        return self.factors.solve(errors)

    def response(self, changes: Array) -> Array:
        """How the unknowns move to cancel changes in the residuals, given as columns."""
        return -self.factors.solve(changes * self.weights[:, None]) * self.scale[:, None]

    def tangents(self, columns: Array | list[int]) -> Array:
        """Where it was last factored, the slope of every variable (rows) with respect to some held ones (columns)."""
        place = np.full(len(self.mask), -1)
        place[columns] = np.arange(len(columns))
        used = np.flatnonzero(place[self._own_columns] >= 0)
        changes, tangents = np.zeros((len(self.rows), len(columns))), np.zeros((len(place), len(columns)))
        rows = np.searchsorted(self._row_starts, used, side="right") - 1
        changes[rows, place[self._own_columns[used]]] = self._entries[used]
        tangents[self.columns] = self.response(changes[:, place[columns]])
        tangents[columns, np.arange(len(columns))] = 1.0
        return tangents

    def multipliers(self, gradient: Array) -> Array:
        """The weights of the equations that cancel a gradient with respect to the unknowns."""
        return -self.factors.solve(gradient * self.scale, trans="T") * self.weights

    def is_fit_for(self, x: Array) -> bool:
        """Whether the factors in hand show that a root there is the only one thereabouts."""
        return self.factors is not None and self.looseness < _FIRM and not self.has_collapsed(x[:, None]).any()

    def has_collapsed(self, points: Array) -> Array:
        """In which of some points, as columns, has a flow or an input all but vanished, as at none that was factored?

        A stopped flow or a shut bypass may leave something undetermined, which only a Jacobian there would show.
        """
        sizes, has_collapsed = np.abs(points[self._telling]), np.ones(points.shape[1], dtype=bool)
        for least in self._firm:
            has_collapsed &= (sizes < least[:, None]).any(axis=0)
        return has_collapsed

    def _is_near_factored_point(self, x: Array) -> bool:
        """Factors from where the model was far steeper would pass any point for a root."""
        point, reach = self._factored_at
        return bool((np.abs(x - point) <= reach).all())

    def settle(self, x: Array) -> tuple[Array, Array]:
        """The point with its formulas worked out, and the residuals there."""
        settle = self.system.settle
        self.system.effort += self._settle_effort
        return settle(x, self.mask).copy(), settle.outputs[1][self.rows] - self.offset


@lru_cache(maxsize=256)
def _noise(count: int) -> Array:
    return np.random.default_rng(0).uniform(0.5, 1.5, count)


def _within(x: Array, step: Array, lower: Array, upper: Array) -> Array:
    """x - step, where a variable that would overshoot a bound goes most of the way to it instead."""
    aim = x - step
    bounded = np.minimum(np.maximum(aim, lower), upper)
    if (bounded == aim).all():
        return aim
    return np.where(np.abs(aim - bounded) > 1e-3 * np.abs(step), x + 0.9 * (bounded - x), bounded)
