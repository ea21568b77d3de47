"""One step towards what is asked of a plant, by a linear program on its slopes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from flowsheets.solving.functions import Array
from flowsheets.solving.newton import BOUND_SLACK, Newton
from flowsheets.solving.system import Case
from unit_models.core.records import Kind

_FIRM = 1e5  # the weight of a limit, and of the start's errors. Any specification gives way first
_KEPT = 0.05  # of the room before a limit, after each step
_STEP_EFFORT = 4e-3
_OPTIONS = {
    "presolve": False,
    "maxiter": 5000,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


@dataclass
class Step:
    """A linear program's answer."""

    moves: Array
    """Of each input, by its own size."""
    rows: Array
    """The readings that it held: the specifications, then the limits, and last the start's errors."""
    misses: Array
    prices: Array
    """What a miss in each row costs, where that is less than its weight."""
    rooms: Array
    """How far each input could rise before its bound, and then how far each could fall."""
    pressures: Array
    """For each of those, the gain from going further than it may."""
    followed_prices: Array
    """The same for the inputs that are solved for, and so only follow."""

    @property
    def is_met(self) -> Array:
        """Which rows it expects to meet."""
        return np.abs(self.misses) < 1e-8


class Steering:
    """A plant that is solved in one ``form``, and ``asked`` in another whose specifications each have a weight.

    A reading is a variable, a condition of a check that would refuse the plant, or what is left of the start's errors.
    Each row of the linear program holds one reading within a range.
    """

    def __init__(self, newton: Newton, form: Case, asked: Case, weights: Mapping[int, float]) -> None:
        self.newton, self.system, self.asked = newton, newton.system, asked
        system, count = self.system, len(asked.x)
        self._wanted = np.array(list(weights), dtype=int)
        self._inputs = np.union1d(self._wanted[form.fixed[self._wanted]], np.flatnonzero(form.fixed & ~asked.fixed))
        is_led = ~asked.fixed & (system.is_input | system.has_kind(Kind.FLOW))
        self._led = np.flatnonzero(is_led & ~form.fixed)
        self._followed = self._led[system.is_input[self._led]]
        # A step that ends on a limit may pass it a little, so that it has a root to come back from.
        is_eased = is_led | np.isin(np.arange(count), self._wanted)
        is_eased &= ~system.has_kind(Kind.PRESSURE, Kind.TEMPERATURE)
        ease = np.where(is_eased, 10 * system.least_scale, 0.0)
        self._eased = replace(form, lower=form.lower - ease, upper=form.upper + ease)

        conditions = len(system.refusals.outputs[0])
        self._lower = np.concatenate([asked.lower, np.full(conditions, -np.inf), [0.0]])
        self._upper = np.concatenate([asked.upper, np.zeros(conditions + 1)])
        self._lower[self._wanted] = self._upper[self._wanted] = asked.x[self._wanted]
        self._weights = np.full(len(self._lower), _FIRM)
        self._weights[self._wanted] = list(weights.values())
        self._sizes = np.full(len(self._lower), np.nan)
        self._sizes[self._wanted], self._sizes[-1] = system.sizes(asked.x)[self._wanted], 1.0
        self._slack = np.concatenate([2 * BOUND_SLACK * system.least_scale, np.zeros(conditions + 1)])
        self._slack[self._wanted] = 0.0
        self._limits = set(self._led.tolist())
        """Any other limit is left out until a step breaks it, since many are only ever approached."""

    def _resize(self, now: Array) -> None:
        """A miss is measured against where the plant now is, so that a thousandfold one counts as its logarithm."""
        wanted = self._wanted[self.asked.x[self._wanted] != 0]
        sizes = np.maximum(np.abs(now[: len(self.asked.x)]), 1e-3 * np.abs(self.asked.x))
        self._sizes[wanted] = self.system.sizes(sizes)[wanted]

    def _read(self, x: Array, left: float) -> Array:
        return np.concatenate([x, np.nan_to_num(self.system.refusals(x), nan=-1.0), [left]])

    def _misses(self, readings: Array, rows: Array) -> Array:
        lower, upper = self._lower[rows] - self._slack[rows], self._upper[rows] + self._slack[rows]
        return (readings[rows] - np.clip(readings[rows], lower, upper)) / self._sizes[rows]

    def _broken(self, readings: Array) -> set[int]:
        """The bounds that a point breaks, or else the first condition of each check that refuses it."""
        count = len(self.asked.x)
        outside = ((readings < self._lower - self._slack) | (readings > self._upper + self._slack))[:count]
        outside[self._wanted] = False
        if outside.any():  # what a unit says of such a point is nonsense
            return set(self._led[outside[self._led]].tolist() or np.flatnonzero(outside).tolist())
        return {count + each[0] for each in self.system.refusal_conditions if (readings[count:][each] > 0).all()}

    def _slopes(self, x: Array, errors: Array) -> Array:
        """Of each reading, for a move of each input by its size, and last for the whole of the start's errors."""
        newton, system, inputs = self.newton, self.system, self._inputs
        size = system.sizes(x)[inputs]
        tangents = np.zeros((len(x), len(inputs) + 1))
        tangents[:, :-1] = newton.tangents(inputs) * size
        tangents[newton.columns, -1:] = newton.response(-errors[:, None])
        tangents = np.nan_to_num(tangents, posinf=0, neginf=0)
        nudges = 1e-7 / np.maximum(np.abs(tangents / system.scale(x)[:, None]).max(axis=0), 1.0)
        here = system.refusals(x).copy()
        conditions = np.array([system.refusals(x + each) - here for each in (tangents * nudges).T]).T / nudges
        return np.vstack([tangents, np.nan_to_num(conditions, posinf=0, neginf=0), np.eye(len(inputs) + 1)[-1]])

    def _plan(self, now: Array, slopes: Array, radius: float) -> Step | None:
        from scipy.optimize import linprog  # slow to import, and most solves never come here

        system, inputs, count = self.system, self._inputs, len(self.asked.x)
        system.effort += _STEP_EFFORT
        idle = {count + each[0] for each in system.refusal_conditions if (now[count:][each[1:]] <= 0).any()}
        limits = np.array(sorted(self._limits - idle), dtype=int)
        # One that no input moves, such as the vapour in what has boiled dry, may come right by the way.
        limits = limits[np.abs(slopes[limits]).max(axis=1, initial=0.0) > 1e-7 * np.abs(now[limits])]
        # A limit is measured by the most that an input moves it, since it may be in any unit and at zero.
        unsized = limits[np.isnan(self._sizes[limits])]
        self._sizes[unsized] = np.abs(slopes[unsized]).max(axis=1, initial=0.0) + 1e3 * self._slack[unsized] + 1e-9
        rows = np.concatenate([self._wanted, limits, [-1]])
        value, size = now[rows], self._sizes[rows]
        low, high = (self._lower - self._slack)[rows] - value, (self._upper + self._slack)[rows] - value
        inner = np.isin(rows, limits) & (low <= 0) & (high >= 0)
        low, high = (np.where(inner, (1 - _KEPT) * each, each) / size for each in (low, high))
        own = system.sizes(now[:count])
        led = slopes[self._followed] / own[self._followed, None]

        is_wanted = np.isin(inputs, self._wanted)
        down, up = (
            np.append(np.where(is_wanted, 1, 1 - _KEPT) * room[inputs] / own[inputs], last)
            for room, last in ((now[:count] - self.asked.lower, now[-1]), (self.asked.upper - now[:count], 0.0))
        )
        rooms = np.maximum(np.concatenate([up, down]), 0.0)
        matrix = np.vstack([slopes[rows] / size[:, None], led]).clip(-1e7, 1e7)
        if not np.isfinite(value).all() or not np.isfinite(matrix).all():
            return None
        # The unknowns are each input's rise and fall, each row's miss to either side, and its place within its range.
        unit = np.eye(len(matrix))
        weights = np.append(self._weights[rows], np.full(len(led), 10 * _FIRM))
        reach = np.full(len(led), radius)
        answer = linprog(
            np.concatenate([np.full(len(rooms), 1e-7), weights, weights, 0 * weights]),
            A_eq=np.hstack([matrix, -matrix, unit, -unit, -unit]),
            b_eq=0 * weights,
            bounds=np.column_stack([
                np.concatenate([np.zeros(len(rooms) + 2 * len(weights)), low, -reach]),
                np.concatenate([np.minimum(rooms, radius), np.inf + weights, np.inf + weights, high, reach]),
            ]),
            options=_OPTIONS,
        )  # fmt: skip
        if answer.status != 0:
            return None
        moves = np.subtract(*answer.x[: len(rooms)].reshape(2, -1))
        prices, pressures = np.abs(answer.eqlin.marginals), -answer.upper.marginals[: len(rooms)]
        misses = self._misses(now + slopes @ moves, rows)
        return Step(moves, rows, misses, prices[: len(rows)], rooms, pressures, prices[len(rows) :])

    def _correct(self, x: Array, aim: Array, errors: Array | float, steps: int = 9) -> Array | None:
        """The root that a step leads to."""
        newton, form = self.newton, self._eased
        start = aim[: len(x)]
        start = np.where(form.fixed, start, np.clip(start, x + 0.9 * (form.lower - x), x + 0.9 * (form.upper - x)))
        start = np.where(form.fixed, np.clip(start, self.asked.lower, self.asked.upper), start)
        newton.offset = aim[-1] * errors
        return newton.solve(form, start, tolerance=1e-9, steps=steps)
