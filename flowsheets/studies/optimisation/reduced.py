"""An optimisation seen from its few free choices alone.

The flowsheet is solved and verified at every point that is tried, so the optimiser never works on a plant that
does not balance. Slopes are exact, from the factored Jacobian. Curvature is how the Lagrangian's slopes change along
the directions in which the solution can move.
"""

from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from flowsheets.errors import SolveError
from flowsheets.solving.functions import Array, Differentiable
from flowsheets.solving.solver import Solver
from flowsheets.solving.system import Case
from flowsheets.studies.optimisation.goal import Goal
from flowsheets.studies.optimisation.watch import Watch
from unit_models.core.records import Kind

_NUDGE = 1e-5  # of a range: clear of the blends that round off a model at zero
_PROBE = 1e-7  # of a range, and of any variable's size: the step over which slopes are seen to change


class Effort(IntEnum):
    """How hard to try for a solution."""

    STEP = 0  # Newton from the nearest point
    WALK = 1  # and in small steps from there
    COLD = 2  # and every other way


class Axes:
    """The choices scaled to run from 0 to 1, by their logarithm where a range spans a factor of four or more."""

    def __init__(self, goal: Goal, solver: Solver) -> None:
        first = next(iter(goal.cases))
        lower, upper = np.array([[each.lower, each.upper] for each in goal.choices]).reshape(-1, 2).T
        given = [goal.cases[first if each.case is None else each.case][0].x[each.index] for each in goal.choices]
        present = np.clip(given, lower, upper)
        self.is_closed = np.isfinite(upper - lower)
        self.is_log = (lower > 0) & (upper >= 4 * lower)
        sizes = np.maximum(np.abs(present), 100 * solver.system.least_scale[[each.index for each in goal.choices]])
        low, high = self._stretched(lower), self._stretched(upper)
        has_span = self.is_closed & (upper > lower)
        self._origin = np.where(has_span, low, np.where(self.is_log, self._stretched(present) - 1, 0.0))
        self._span = np.where(has_span, high - low, np.where(self.is_log, 2.0, sizes))
        self.ends, self.given, self.present = (lower, upper), present, self.scaled(present)
        self.lower, self.upper = self.scaled(lower), self.scaled(upper)

    def scaled(self, values: Array) -> Array:
        """From SI."""
        return (self._stretched(values) - self._origin) / self._span

    def values(self, u: Array) -> Array:
        """In SI."""
        stretched = self._origin + self._span * u
        return np.where(self.is_log, np.exp(np.minimum(stretched, 100.0)), stretched)

    def is_far_out(self, values: Array) -> Array:
        """Which values have gone a hundred thousand times their first size along an open range."""
        return ~self.is_closed & (np.abs(self.scaled(values)) > np.where(self.is_log, 6.0, 1e5))

    def rates(self, values: Array) -> tuple[Array, Array]:
        """The slope of each value, and the ratio of its curvature to that slope."""
        return self._span * np.where(self.is_log, values, 1.0), self._span * self.is_log

    def _stretched(self, values: Array) -> Array:
        return np.where(self.is_log, np.log(np.where(self.is_log, values, 1.0)), values)


@dataclass(eq=False)
class State:
    """One case at one choice. If it is not sound, it is a root of the equations that lies past an edge."""

    u: Array
    case: Case
    readings: Array
    is_sound: bool
    tangents: Array | None = None
    """Of the variables, in SI."""
    slopes: Array | None = None
    """Of the readings, on the scaled axes."""


class Branch:
    """One operating case, solved at whatever choice is asked."""

    def __init__(self, solver: Solver, goal: Goal, name: str, axes: Axes, watch: Watch) -> None:
        self.solver, self.goal, self.name, self.axes, self.watch = solver, goal, name, axes, watch
        self.case, self.weight = goal.cases[name]
        self.places = [place for place, each in enumerate(goal.choices) if each.case in (None, name)]
        """Where its choices stand among all the choices."""
        self.columns = [goal.choices[place].index for place in self.places]
        self._failed: Case | None = None
        self._is_flow = solver.system.has_kind(Kind.FLOW, Kind.SPLIT)
        self._eased = self.case
        self.lift(self._is_flow | solver.system.is_input)
        self._edges = np.array([each.index for each in goal.edges], dtype=int)
        self._states: deque[State] = deque(maxlen=128)
        self._cold_failures = 0

    def failure(self) -> str:
        """Why the first solve that failed did so, in the solver's words."""
        try:
            if self._failed is not None:
                self.solver.solve(self._failed, self.solver.last)
        except SolveError as error:
            return f"{self.name}: {error}" if self.name else str(error)
        return ""

    def lift(self, columns: Array | int) -> None:
        """Let Newton go past the bounds of some variables, so that the far side of an edge can be seen."""
        lower, upper = self._eased.lower.copy(), self._eased.upper.copy()
        lower[columns], upper[columns] = -np.inf, np.inf
        self._eased = replace(self.case, lower=lower, upper=upper)

    def at(self, values: Array, effort: Effort) -> State | None:
        """The case at all the choices' values, or None if it has no root there."""
        u, own = self.axes.scaled(values)[self.places], values[self.places]
        near, gap = None, np.inf
        if self._states:
            gaps = np.abs(np.array([each.u for each in self._states]) - u).sum(axis=1)
            same = self._states[int(gaps.argmin())]
            if gaps.min() == 0 and (same.is_sound or effort is Effort.STEP):
                return same
            gaps += [1e3 * (not each.is_sound) for each in self._states]
            near, gap = self._states[int(gaps.argmin())], gaps.min()
        self.watch.tick(may_run_out=near is not None or self._failed is not None)
        case = self.case.setting(self.columns, own)
        state = self._solve(u, case, near, effort if gap < 1e3 else max(effort, Effort.WALK))
        if state is not None:
            self._states.append(state)
        if state is None or not state.is_sound:
            self._failed = self._failed or case
        return state

    def sloped(self, state: State, values: Array, movable: Array) -> State:
        """A state with its slopes. At a bound of the model they are the one-sided ones, from just inside it."""
        own, columns = values[self.places], self.columns
        inward = ((own <= self.case.lower[columns]) * 1.0 - (own >= self.case.upper[columns])) * movable[self.places]
        if inward.any():
            nudged = values.copy()
            nudged[self.places] += _NUDGE * inward * self.axes.rates(values)[0][self.places]
            state = self.at(nudged, Effort.WALK) or state
        if state.slopes is None:
            x, tangents = state.case.x, self._tangents(state.case)
            with np.errstate(all="ignore"):
                more = [each.jacobian(x) @ tangents for each in (self.goal.conditions, self.goal.outputs)]
            slopes = np.nan_to_num(np.vstack([tangents, *more]), posinf=0.0, neginf=0.0)
            state.tangents, state.slopes = tangents, slopes * self.axes.rates(values)[0][self.places]
        return state

    def curvature(self, state: State, values: Array, weights: Array, movable: Array) -> Array:
        """The second derivatives of a weighted sum of the readings, at a state that has its slopes.

        They are the dearest part of a step, so they are worked out only for the choices that can move.
        """
        assert state.tangents is not None and state.slopes is not None
        moving = movable[self.places]
        x, (rates, bends) = state.case.x, (each[self.places][moving] for each in self.axes.rates(values))
        directions = state.tangents[:, moving] * rates
        gradient, *shares = np.split(weights, [len(x), len(x) + self.goal.conditions.shape[0]])
        total = np.diag(bends * (weights @ state.slopes)[moving])
        with np.errstate(all="ignore"), suppress(SolveError):
            for function, share in zip((self.goal.conditions, self.goal.outputs), shares, strict=True):
                if share.any():
                    gradient = gradient + np.nan_to_num(function.jacobian(x).T @ share)
                    total += self._bending(function, x, share, directions)
            newton, multipliers = self.solver.confirm(state.case), np.zeros(len(state.case.active))
            if newton.factors is not None:
                multipliers[newton.rows] = newton.multipliers(gradient[newton.columns])
                total += self._bending(self.solver.system.residuals, x, multipliers, directions)
        return np.nan_to_num(total, posinf=0.0, neginf=0.0)

    def is_past(self, readings: Array) -> Array:
        """Which of the goal's edges the readings are beyond."""
        past = readings[self._edges] < 0
        for k in np.flatnonzero(past):
            past[k] = (readings[list(self.goal.edges[k].gates)] < 0).all()
        return past

    def _bending(self, function: Differentiable, x: Array, weights: Array, directions: Array) -> Array:
        """D' H D for a weighted sum, by differences of its exact slopes. Compiling H can cost more than the search."""
        lengths = _PROBE / (np.abs(directions).T / self.solver.system.scale(x)).max(axis=1).clip(1.0, 1e3)
        here, shares, found = function.entries(x).copy(), weights[function.rows], []
        for direction, length in zip(directions.T, lengths, strict=True):
            changes = shares * (function.entries(x + length * direction) - here) / length
            found.append(
                np.bincount(function.columns, np.where(np.isfinite(changes), changes, 0.0), len(x)) @ directions
            )
        return (found + np.transpose(found)) / 2

    def _solve(self, u: Array, case: Case, near: State | None, effort: Effort) -> State | None:
        solver, origin, root = self.solver, self.solver.last if near is None else near.case.x, None
        if origin is not None:
            start = origin
            if near is not None and near.tangents is not None:
                start = np.clip(origin + near.tangents @ (case.x - origin)[self.columns], case.lower, case.upper)
            with np.errstate(all="ignore"):
                start, newton = np.where(case.fixed, case.x, start), solver.method(case).newton
                root = newton.solve(self._eased.at(case.x), start, tolerance=1e-10, steps=12)
        is_sound = root is not None and solver.verifier.is_sound(case, root)
        # A flow that has turned is past an edge for sure. Any other unsound root may only be the wrong one.
        is_past = root is not None and self._is_flow[solver.verifier.outside_bounds(case, root)].any()
        if is_sound or (effort > Effort.STEP and not is_past):
            is_cold = origin is None or (effort is Effort.COLD and self._cold_failures < (8 if near is None else 3))
            try:
                solved = solver.solve_fully(
                    case, origin, start=root if is_sound else None, thorough=is_cold, is_brief=origin is not None
                )
                return self._state(u, solved, is_sound=True)
            except SolveError:
                self._cold_failures += is_cold
        return None if root is None or is_sound else self._state(u, case.at(root), is_sound=False)

    def _state(self, u: Array, case: Case, is_sound: bool) -> State:
        readings = np.concatenate([case.x, self.goal.conditions.values(case.x), self.goal.outputs.values(case.x)])
        if is_sound and self.is_past(readings).any():  # sound, but with something infinite that the question needs
            endless = {alarm.brief for alarm in self.solver.verifier.due(case.x) if alarm.infinite}
            is_sound = not any(each.name in endless for each in self.goal.edges)
        return State(u, case, readings, is_sound)

    def _tangents(self, case: Case) -> Array:
        """A choice in which the model has no slope here, such as the load of a unit that is off, is given none."""
        with np.errstate(all="ignore"):
            with suppress(SolveError):
                return self.solver.tangents(case, self.columns)
            tangents = np.zeros((len(case.x), len(self.columns)))
            for place, k in enumerate(self.columns):
                with suppress(SolveError):
                    tangents[:, [place]] = self.solver.tangents(case, [k])
        return tangents
