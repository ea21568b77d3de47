"""The way down one valley: sequential quadratic programming in a trust region, with the true curvature.

It is written out here, and not left to Ipopt, because a flowsheet has edges past which it has no answer. One that a
step runs into becomes a limit, and the way goes on along it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from flowsheets.solving.functions import Array
from flowsheets.solving.quadratic import Step, best_step, convex
from flowsheets.studies.optimisation.limits import Limit
from flowsheets.studies.optimisation.problem import Box, Linear, Point, Problem
from flowsheets.studies.optimisation.reduced import Effort

_HAIR = 1e-9  # how far inside a limit a step aims, so that rounding leaves it on the right side
_MOST_STEPS = 150


@dataclass(frozen=True)
class Outcome:
    """Where a descent ended, and why."""

    point: Point
    box: Box
    is_feasible: bool
    status: Literal["optimal", "bounded", "infeasible", "stuck"]
    """"bounded" means that it went only far enough to know ``bound``."""
    bound: float
    """The least that the objective can be in this valley."""
    prices: dict[Limit, float] = field(default_factory=dict)
    """What the objective gains for each SI unit by which a limit is raised."""
    slopes: Array | None = None
    """Of the objective on the scaled axes, with the limits that hold it kept met."""


class Descent:
    """One descent within a box. ``seen`` is told of each point in the box that is solved."""

    def __init__(self, problem: Problem, box: Box, seen: Callable[[Point], None]) -> None:
        self.problem, self.box, self.seen, self.axes = problem, box, seen, problem.axes
        self.movable, self.lower, self.upper = box.movable, self.axes.scaled(box.lower), self.axes.scaled(box.upper)
        self.radius, self.penalty, self.prices = 0.5, 0.0, dict[Limit, float]()
        self.daring = 1.0
        """The share of the way to an edge that a step may go. It falls when there is no root short of the edge."""
        self._is_walled = False

    def entry(self, outside: Point, prices: dict[Limit, float]) -> Array:
        """The best values in the box, as far as the slopes and curvature at a point outside it can tell."""
        u, self.prices = self.axes.scaled(outside.values), prices
        movable = self.movable | (outside.values != self.box.lower)
        if not self.movable.any():
            return self.box.lower
        model = _Model(self, outside, movable)
        forced = np.clip(u, self.lower, self.upper) - u
        bounds = np.maximum(self.lower - u, forced - 0.3), np.minimum(self.upper - u, forced + 0.3)
        return self._values(u + model.step(bounds).move)

    def run(self, point: Point, cutoff: float = math.inf, *, is_rough: bool = False) -> Outcome:
        """Down from a point in the box. It gives up once it cannot beat ``cutoff``, or if rough, near the bottom."""
        problem, model = self.problem, None
        self.seen(point)
        for _ in range(_MOST_STEPS):
            for name, state in point.states.items():
                if not state.is_sound and problem.meet_edge(name, None, state.readings):
                    model = None
            if not self.movable.any():
                return self._outcome(point, "optimal")
            model = model or _Model(self, point, self.movable)
            u, breach = self.axes.scaled(point.values), problem.breach(point, self.box)
            bounds = np.maximum(self.lower - u, -self.radius), np.minimum(self.upper - u, self.radius)
            step = model.step(bounds)
            self.prices = model.prices(step)
            length, change = float(np.abs(step.move).max()), model.change(step.move)
            is_feasible, is_free = problem.is_feasible(point, self.box), length < 0.99 * self.radius
            mended = model.breach(np.zeros_like(u)) - model.breach(step.move)
            is_restoring = not is_feasible and (not point.is_sound or breach - mended > 1e-7)

            if is_restoring and breach > 1e-6 and mended < 1e-3 * breach * min(10 * self.radius, 1):
                return self._outcome(point, "infeasible")
            if not is_restoring and is_free and length < 0.1 and self.daring == 1:
                doubt = model.bend(step.move) + 2 * length * abs(model.linear.gradient @ step.move)
                bound = point.objective + change - doubt
                if length > 1e-9 and (bound > cutoff or (is_rough and length < 0.03)):
                    return Outcome(point, self.box, is_feasible, "bounded", float(bound), self.prices)
            noise = 1e-9 * model.scale * (1 + 3 * np.abs(step.multipliers).sum())
            if is_feasible and (length < 1e-6 or abs(change) < noise):
                is_edge = any(each.kind == "edge" for each, price in self.prices.items() if price)
                if length > 1e-10 and (last := self._try(u + step.move)) and problem.is_feasible(last, self.box):
                    point = last if last.objective < point.objective + 100 * noise else point
                return self._outcome(point, "optimal" if is_free or is_edge or not self._is_walled else "stuck", model)
            if self.radius < 1e-9 or (self.axes.is_far_out(point.values / 10).any() and not is_free):
                break

            worth = math.inf
            if not is_restoring:
                needed = 1.2 * model.scale * np.abs(step.multipliers).max(initial=0.0)
                needed = max(needed, 2 * change / mended if mended > 1e-9 else 0.0, 1e-3 * model.scale)
                worth = self.penalty = max(needed, (self.penalty + needed) / 2)
            known = len(problem.limits)
            if (found := self._advance(point, model, bounds, step, worth, mended)) is not None:
                point = found
            model = None if found is not None or len(problem.limits) > known else model
        return self._outcome(point, "stuck")

    def _advance(
        self, point: Point, model: "_Model", bounds: tuple[Array, Array], step: Step, worth: float, mended: float
    ) -> Point | None:
        """Try a step, corrected if the limits curve away from it, and set the trust region by how it went."""
        problem, u, move = self.problem, self.axes.scaled(point.values), step.move
        length, breach = float(np.abs(move).max()), problem.breach(point, self.box)
        hoped = mended if math.isinf(worth) else worth * mended - model.change(move)
        for _ in range(3):
            trial = self._try(u + move)
            self._is_walled = trial is None or not trial.is_sound
            if self._is_walled and point.is_sound and self._meet_edges(point, model, move, trial):
                return None
            if trial is None:
                if any(each.kind == "edge" for each, price in self.prices.items() if price) and self.daring > 1e-4:
                    self.daring, self.radius = self.daring / 3, min(self.radius, 2 * length)
                    return None
                break
            gained = breach - problem.breach(trial, self.box)
            gained = gained if math.isinf(worth) else worth * gained + point.objective - trial.objective
            if (trial.is_sound or not point.is_sound) and (
                gained > 0.05 * hoped > 0 or trial.is_sound > point.is_sound
            ):
                self.radius = (
                    max(self.radius, 2 * length) if gained > 0.6 * hoped else max(0.7 * length, self.radius / 4)
                )
                self.daring = min(1.5 * self.daring, 1.0)
                return trial
            if trial.is_sound and problem.breach(trial, self.box) < model.breach(move) + 1e-9:
                break
            corrected = model.step(bounds, model.miss(trial, move))
            if corrected.shortfall > step.shortfall + 1e-7 or not 1e-12 < np.abs(corrected.move - move).max() < length:
                break
            move = corrected.move
        self.radius = 0.3 * min(length, self.radius)
        return None

    def _meet_edges(self, point: Point, model: "_Model", move: Array, trial: Point | None) -> bool:
        """With no root to go by, the edge is the first that the slopes point across."""
        met = False
        for name, state in point.states.items():
            slopes = model.linear.states[name].slopes
            if trial is None and slopes is not None:
                beyond = state.readings + slopes @ move[self.problem.branches[name].places]
                met |= np.abs(move).max() < 0.1 and self.problem.meet_edge(name, state.readings, beyond)
            elif trial is not None and not trial.states[name].is_sound:
                met |= self.problem.meet_edge(name, state.readings, trial.states[name].readings)
        return bool(met)

    def _try(self, u: Array) -> Point | None:
        if (point := self.problem.at(self._values(u), Effort.STEP)) is not None:
            self.seen(point)
        return point

    def _values(self, u: Array) -> Array:
        values = np.where(u <= self.lower + 1e-9, self.box.lower, self.axes.values(u))
        return np.where(u >= self.upper - 1e-9, self.box.upper, values)

    def _outcome(
        self, point: Point, status: Literal["optimal", "infeasible", "stuck"], model: "_Model | None" = None
    ) -> Outcome:
        is_feasible = self.problem.is_feasible(point, self.box)
        status = status if is_feasible else "infeasible"
        slopes = None if model is None else model.slopes(self.prices)
        return Outcome(
            point, self.box, is_feasible, status, point.objective if is_feasible else math.inf, self.prices, slopes
        )


class _Model:
    """The quadratic model of the problem at a point, over the choices that can move."""

    def __init__(self, descent: Descent, point: Point, movable: Array) -> None:
        self.descent, self.point, self.movable = descent, point, movable
        self.linear: Linear = descent.problem.linear(point, descent.box, movable)
        self._is_edge = np.array([each.kind == "edge" for each in self.linear.limits], dtype=bool)
        prices, u, latest = descent.prices, descent.axes.scaled(point.values), descent.problem.latest
        known = None if latest is None else latest.over(movable)
        if not prices and self.linear.limits:  # the limits' curvature counts, so find what they cost first
            self._curve(prices, known)
            forced = np.clip(u, descent.lower, descent.upper) - u
            bounds = np.maximum(descent.lower - u, forced - 0.5), np.minimum(descent.upper - u, forced + 0.5)
            prices, latest = self.prices(self.step(bounds)), descent.problem.latest
        self._curve(prices, latest.over(movable) if latest is not None and latest.serves(u, prices) else None)

    def _curve(self, prices: dict[Limit, float], hessian: Array | None) -> None:
        descent, linear, movable = self.descent, self.linear, self.movable
        hessian = descent.problem.hessian(self.point, linear, prices, movable) if hessian is None else hessian
        size = abs(self.point.objective) if math.isfinite(self.point.objective) else 0.0
        self.scale = max(np.abs(linear.gradient[movable]).max(), 1e-3 * np.abs(hessian).max(), 1e-3 * size) or 1.0
        values = self.point.values
        at_end = (values <= descent.box.lower) | (values >= descent.box.upper)
        priced = np.array([bool(prices.get(each)) for each in linear.limits], dtype=bool)
        held = np.vstack([linear.rows[priced], np.eye(len(values))[at_end]])[:, movable]
        self._hessian = convex(hessian / self.scale, held)

    def step(self, bounds: tuple[Array, Array], miss: Array | float = 0.0) -> Step:
        """The best move. ``miss`` is what the rows were found to do beyond their slopes."""
        linear, movable = self.linear, self.movable
        daring = np.where(self._is_edge & (linear.lower < 0) & (linear.upper > 0), self.descent.daring, 1.0)
        hair = np.minimum(_HAIR + 0.2 * np.abs(miss) * self._is_edge, (linear.upper - linear.lower) / 2)
        limits = daring * linear.lower - miss + hair, daring * linear.upper - miss - hair
        found = best_step(
            linear.gradient[movable] / self.scale, self._hessian, linear.rows[:, movable],
            (limits[0], np.maximum(*limits)), (bounds[0][movable], bounds[1][movable]),
        )  # fmt: skip
        move = np.zeros(len(movable))
        move[movable] = found.move
        return Step(move, found.multipliers, found.shortfall)

    def miss(self, trial: Point, move: Array) -> Array:
        """How far the rows at the end of a move are from what their slopes foretold."""
        linear = self.linear
        changes = [
            trial.states[each.case].readings[k] - self.point.states[each.case].readings[k]
            for each, k in zip(linear.limits, linear.indices, strict=True)
        ]
        return np.nan_to_num(np.array(changes) / linear.scales - linear.rows @ move, posinf=0.0, neginf=0.0)

    def bend(self, move: Array) -> float:
        """The second derivative of the objective along a move."""
        return float(self.scale * move[self.movable] @ self._hessian @ move[self.movable])

    def change(self, move: Array) -> float:
        """The foretold change of the objective."""
        return float(self.linear.gradient @ move + self.bend(move) / 2)

    def breach(self, move: Array) -> float:
        """The foretold breach of the rows."""
        reached = self.linear.rows @ move
        return float(np.maximum(np.maximum(self.linear.lower - reached, reached - self.linear.upper), 0).sum())

    def prices(self, step: Step) -> dict[Limit, float]:
        """The multipliers of a step, in SI."""
        return dict(zip(self.linear.limits, (step.multipliers * self.scale / self.linear.scales).tolist(), strict=True))

    def slopes(self, prices: dict[Limit, float]) -> Array:
        """The gradient of the Lagrangian."""
        linear = self.linear
        return (
            linear.gradient
            + (np.array([prices.get(each, 0.0) for each in linear.limits]) * linear.scales) @ linear.rows
        )
