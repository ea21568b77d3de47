"""Steering a plant towards what is asked of it, until it gets there or comes to a limit.

The plant is solved in a form that always has an answer, such as with its surfaces and flows given. Those inputs are
moved by successive linear programs, which keep every flow and check within its limit, and miss as few specifications
as they can. A start that is no solution yet has its errors shrunk along the way, as one more input.
"""

from collections.abc import Callable, Iterator

import numpy as np

from flowsheets.solving.functions import Array
from flowsheets.solving.nearest import End, Nearest
from flowsheets.solving.steering import Steering, Step

_MOST_STEPS, _MOST_LEAPS, _MOST_CRAWLS = 70, 3, 14


class Path(Steering):
    """Steps from one start, each within a radius that grows while the slopes are borne out."""

    def follow(self, start: Array, finish: Callable[[Array], Array | None], effort: float) -> Nearest:
        """Go on until ``finish`` makes a solution of a point, no more is gained, or the system's effort is spent."""
        newton = self.newton
        try:
            return self._follow(start, finish, effort)
        finally:
            newton.offset, newton.factors = 0.0, None

    def _follow(self, start: Array, finish: Callable[[Array], Array | None], effort: float) -> Nearest:
        newton, system = self.newton, self.system
        x, errors = newton.settle(start)
        if not np.isfinite(errors.sum()) or not newton.factor(x):
            return Nearest(x)
        now = self._read(x, float(np.abs(errors * newton.weights).max() > 1e-7))
        self._limits |= self._broken(now)
        radius, slopes, tried, gains, has_turned = 1.0, self._slopes(x, errors), 0.1, [np.inf, np.inf], False
        zeros = self._wanted[self.asked.x[self._wanted] == 0]  # which have no size of their own
        self._sizes[zeros] = np.maximum(self._sizes[zeros], np.abs(slopes[zeros, :-1]).max(axis=1, initial=0.0))
        leaps, crawls, visited = 0, 0, [now]
        self._resize(now)
        for _ in range(_MOST_STEPS):
            gap = np.abs(self._misses(now, self._wanted)).max(initial=0.0)
            is_root = now[-1] == 0
            if is_root and gap < tried:
                tried, newton.offset = gap / 8, 0.0
                if (root := finish(x)) is not None:
                    return Nearest(root, True)
                newton.factors = None
            if (step := self._plan(now, slopes, radius)) is None:
                break
            # Weighed in full, the least curvature in a firm row would refuse every step.
            prices = np.minimum(self._weights[step.rows], 2 * step.prices + self._weights[step.rows].min())
            before = prices @ np.abs(self._misses(now, step.rows))
            gain, reach = before - prices @ np.abs(step.misses), np.abs(step.moves).max()
            rate, worth = gain / min(3 * radius, 1), min(before, 0.2 * prices[~step.is_met].min(initial=np.inf))
            is_spent = rate < 1e-3 * worth and rate <= gains[-1] <= gains[-2] < np.inf
            is_spent &= np.abs(self._misses(now, step.rows[step.is_met])).max(initial=0.0) < 2e-5
            crawls = crawls + 1 if radius < 0.01 else 0
            is_spent |= radius < 0.3 and is_root and self._only_creeps(visited, step.rows[~step.is_met])
            is_lost = radius < 1e-5 or system.effort > effort or crawls > _MOST_CRAWLS
            if is_spent or gain <= 1e-9 * before + 1e-12 or is_lost:
                ended = not is_lost
                end = self._ending(now, step, radius, has_turned, ended)
                end.passed = [each[: len(x)] for each in visited if each[-1] == 0]
                if end.is_sound and end.end is End.LOST:
                    self._look_for_runaway(end, visited)
                if not (ended and end.is_sound and end.end is End.LOST and leaps < _MOST_LEAPS):
                    return end
                if (found := self._leap(end, slopes)) is None or not newton.factor(found):
                    return end
                x, now, slopes, leaps = found, self._read(found, 0.0), self._slopes(found, errors), leaps + 1
                radius, gains, visited = 1.0, [np.inf, np.inf], [now]
                continue

            aim = now + slopes @ step.moves
            aim[-1] = 0.0 if aim[-1] < 1e-9 else aim[-1]
            found = self._correct(x, aim, errors)
            if found is None:
                crossed = (aim < self._lower - self._slack) | (aim > self._upper + self._slack)
                new = set(newton.iterated[crossed[newton.iterated]].tolist()) - self._limits - {*self._wanted.tolist()}
                self._limits |= new
                radius, has_turned = radius if new else reach / 4, False
                if radius < 5e-3 and not is_root:
                    break
                continue
            then = self._read(found, aim[-1])
            new = self._broken(then) - self._limits
            self._limits |= new
            if new and not self._broken(now):
                continue
            success = (before - prices @ np.abs(self._misses(then, step.rows))) / gain
            if success < 0.3 and is_root and (bent := self._bend(found, then, step, slopes, radius)) is not None:
                better = (before - prices @ np.abs(self._misses(bent, step.rows))) / gain
                if better > success and self._broken(bent) <= self._limits:
                    found, then, success = bent[: len(x)], bent, better
            if not success > 0.02 or not newton.factor(found):
                radius, has_turned = reach / 3, True
                continue
            x, now, slopes, gains = found, then, self._slopes(found, errors), [*gains, rate]
            visited.append(now)
            self._resize(now)
            radius = min(max(2.5 * reach, radius), 6.0) if success > 0.3 else max(reach, radius / 2)
        return Nearest(x)

    def _bend(self, x: Array, then: Array, step: Step, slopes: Array, radius: float) -> Array | None:
        """The same step planned again, allowing for the curvature that it met: Fletcher's second-order correction."""
        now = then - slopes @ step.moves
        if (again := self._plan(now, slopes, radius)) is None:
            return None
        found = self._correct(x, np.append((now + slopes @ again.moves)[:-1], 0.0), 0.0, steps=4)
        return None if found is None else self._read(found, 0.0)

    def _only_creeps(self, visited: list[Array], missed: Array) -> bool:
        """As it does round a limit that bends sharply."""
        if len(visited) <= 8 or not len(missed):
            return False
        return np.allclose(self._misses(visited[-8], missed), self._misses(visited[-1], missed), 2e-3, 0)

    def _ending(self, now: Array, step: Step, radius: float, has_turned: bool, ended: bool) -> Nearest:
        """The limit with the highest price is the one that stops it."""
        count, wanted, inputs = len(self.asked.x), self._wanted, self._inputs
        x, own = now[:count], len(wanted)
        missed = ~step.is_met[:own]
        if now[-1] or np.abs(self._misses(now, step.rows[own:])).max() > 1e-3 or not missed.any():
            return Nearest(x)
        if self._broken(now) - set(step.rows.tolist()):
            return Nearest(x)
        found = Nearest(x, True, wanted[missed].tolist())
        cost = self._weights[wanted] @ np.abs(step.misses[:own])
        found.helpful = dict(zip(wanted[~missed].tolist(), (step.prices[:own] / cost)[~missed].tolist(), strict=True))
        if not ended:
            return found

        held: list[tuple[float, End, int]] = []
        for row, price in zip(step.rows[own:-1].tolist(), step.prices[own:-1].tolist(), strict=True):
            if row < count:
                held.append((price, End.BOUND, row))
            else:
                held.append((price, End.CHECK, self.system.refusal_alarms[row - count]))
        growing: list[tuple[float, End, int]] = []
        for place, pressure in enumerate(step.pressures.tolist()):
            if (k := place % (len(inputs) + 1)) < len(inputs) and inputs[k] not in wanted:
                is_bound = step.rooms[place] <= radius
                (held if is_bound else growing).append((pressure, End.BOUND if is_bound else End.RUNAWAY, inputs[k]))
        growing += [(price, End.RUNAWAY, k) for price, k in zip(step.followed_prices, self._followed, strict=True)]
        price, end, limit = max(held, key=lambda each: each[0], default=(0.0, End.LOST, -1))
        if price < 1e-3 * cost:
            price, end, limit = max([*growing, (price, end, limit)], key=lambda each: each[0])
            if price < 1e-9 * cost:
                return found  # the result has gone flat, and may stir again further on
            if end is End.RUNAWAY and has_turned and radius < 0.3:
                end = End.PEAK
        found.end, found.limit = end, int(limit)
        return found

    def _look_for_runaway(self, end: Nearest, visited: list[Array]) -> None:
        """Has a result soared while the miss all but stood still, as a coefficient does whose resistance nears zero?"""
        system, missed = self.system, np.array(end.missed)
        solved = next(each for each in visited if each[-1] == 0)  # what a rough start held counts for nothing
        growth = np.abs(end.x) / system.sizes(solved[: len(end.x)])
        growth[self.asked.fixed | [each.is_inner or each.dimension.si == "" for each in system.quantities]] = 0.0
        misses = [self._misses(each, missed) for each in visited[-3:]]
        if growth.max() > 30 and np.allclose(misses[0], misses[-1], rtol=5e-3, atol=0):
            soared = np.flatnonzero(growth > 0.5 * growth.max())
            end.end, end.limit = End.RUNAWAY, int(soared[system.is_input[soared].argmax()])

    def _leap(self, end: Nearest, slopes: Array) -> Array | None:
        """Where a result has gone flat, a point far off at which it is nearer; or else find that it has saturated."""
        changes = []
        for side in (-1, 1):
            change = 0.0
            for x, change in self._scan(end, slopes, side, 12 if side < 0 else 4):
                if change < -1e-3:
                    return x
                if change > 1e-3:
                    break
            changes.append(change)
        if changes[0] > 1e-3 >= changes[1]:
            k = self._spare(end, slopes)
            end.end, end.limit = End.BOUND if np.isfinite(self.asked.upper[k]) else End.RUNAWAY, k
        return None

    def beyond(self, end: Nearest) -> Array | None:
        """A point far off that is nearer than the end of a path: a result may have to get worse before it is better."""
        if not self.newton.factor(end.x):
            return None
        slopes = self._slopes(end.x, np.zeros(len(self.newton.rows)))
        scans = (each for side in (1, -1) for each in self._scan(end, slopes, side, 12))
        return next((x for x, change in scans if change < -0.02), None)

    def _spare(self, end: Nearest, slopes: Array) -> int:
        """The freed input that the results which are met have least use for."""
        places, met = np.flatnonzero(~self.asked.fixed[self._inputs]), np.setdiff1d(self._wanted, end.missed)
        direction = np.linalg.svd(slopes[met][:, places] / self._sizes[met, None])[2][-1]
        return int(self._inputs[places[np.abs(direction).argmax()]])

    def _scan(self, end: Nearest, slopes: Array, side: int, steps: int) -> Iterator[tuple[Array, float]]:
        """Roots ever further along the spare input, each with the share by which the miss has grown, or any other."""
        if self.asked.fixed[self._inputs].all():
            return
        k, missed, x = self._spare(end, slopes), np.array(end.missed), end.x
        bound = (self.asked.upper if side > 0 else self.asked.lower)[k]
        before = self._misses(self._read(x, 0.0), missed)
        for _ in range(steps):
            aim, size = self._read(x, 0.0), self.system.sizes(x)[k]
            aim[k] += side * min(2 * size, 0.7 * abs(bound - x[k]))
            if abs(aim[k] - x[k]) < 0.01 * size or (found := self._correct(x, aim, 0.0, steps=14)) is None:
                return
            x, now = found, self._read(found, 0.0)
            change = float(np.sign(before) @ self._misses(now, missed) / np.abs(before).sum() - 1)
            upset = np.abs(self._misses(now, np.setdiff1d(self._wanted, missed))).max(initial=0.0)
            yield x, change if abs(change) > 1e-3 else float(upset)
            if self._broken(now):
                return
