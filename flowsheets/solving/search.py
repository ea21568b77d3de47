"""The search that follows when Newton has failed: for a solution, and otherwise for the nearest that there is."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from flowsheets.solving.continuation import walk
from flowsheets.solving.forms import RUNNING, firmness
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.nearest import End, Nearest
from flowsheets.solving.path import Path
from flowsheets.solving.starts import Start, Starts
from flowsheets.solving.suspects import suspects_of
from flowsheets.solving.system import Case
from flowsheets.solving.verify import Verifier
from properties.errors import InputError

# Efforts are in seconds of a nominal machine, and count from the cold start.
_EFFORTS = (8.5, 3.8, 2.0)
"""For all the starts, while no path has ended, or one has, or two have ended alike."""
_FIRST_EFFORT, _CLOSE_EFFORT, _PATH_EFFORT, _BLAME_EFFORT = 1.5, 5.5, 2.0, 1.5
_FIRST_TRIALS, _MOST_TRIALS, _MOST_PATHS, _AGREEING = 8, 40, 14, 5


class Search:
    """Follows paths towards a case from several starts. One that ends at a limit may only have set out badly."""

    def __init__(self, case: Case, cold: Cold, method_for: Callable[[Case], Method], verifier: Verifier) -> None:
        self.case, self.cold, self.method_for = case, cold, method_for
        self.verifier, self.system = verifier, verifier.system
        self.nearest: Nearest | None = None
        self._root: Array | None = None
        self._ends: list[tuple[Nearest, Start]] = []
        self._changed: dict[int, float] = {}
        self._eased: dict[int, float] = {}
        """The specifications that are to give way first, each with the share of its firmness that is left."""
        # A zero, a full share and the like say what the plant is, as no warming says that it is steady.
        self._is_firm = (case.x == 0) | (case.x == case.lower) | (case.x == case.upper)
        # A large plant is given as many steps as a middling one.
        self._patience = max(1.0, self.system.residuals.entries.sizes.sum() / 1e6)

    def run(self, near: Array | None, *, is_brief: bool) -> Array | None:
        """A sound root, or None with ``nearest`` set if any path came to the plant's own solutions."""
        system, case = self.system, self.case
        if near is not None:  # what has been changed since it solved is the first to blame
            changed = case.fixed & (np.abs(case.x - near) > 1e-9 * system.scale(near))
            self._changed = dict.fromkeys(np.flatnonzero(changed).tolist(), 2e-3)
            self._is_firm &= ~changed
        for number, start in enumerate(self._starts(near, is_brief), 1):
            self._set_out(start)
            if self._root is not None:
                return self._root
            agreeing = self._agreeing()
            enough = 1 if is_brief else _AGREEING if (start.form.fixed != case.fixed).any() else 2
            effort = _EFFORTS[2 if is_brief else min(agreeing, 2)]
            if agreeing >= enough or number >= _MOST_PATHS or ((agreeing or number > 1) and self._has_spent(effort)):
                break
        if not self._ends:
            return None
        found, start = self._best()
        if len(self._ends) == 1 and not start.is_solved:
            found.end = End.LOST  # the freed inputs may lie on quite another branch
        found = self._with_one_to_blame(found, start)
        if self._root is not None or (nearest := self._proved(found, start)) is None:
            return self._root
        alone = [each.missed[0] for each, _ in self._ends if len(each.missed) == 1 and each.end is not End.LOST]
        nearest.helpful |= {k: np.inf for k in alone if k not in nearest.missed and case.x[k]}
        self.nearest, newton = nearest, self.method_for(case).newton
        if newton.factor(nearest.x):
            nearest.as_asked = nearest.x + newton.tangents(nearest.missed) @ (case.x - nearest.x)[nearest.missed]
        # An input may stop at its limit while the result goes on, as a pressure does behind a shut check valve.
        return walk(newton, case, nearest.x, lambda each: self.verifier.is_sound(case, each))

    def _starts(self, near: Array | None, is_brief: bool) -> Iterator[Start]:
        starts = Starts(self.case, self.cold, self.method_for, self.verifier)
        if near is not None:
            yield starts.at(np.where(self.system.is_flag, self.case.x, near))
        close_by, further_off = starts.close_by(), starts.further_off()
        if not is_brief:
            yield from self._until(
                islice(close_by, _FIRST_TRIALS), self.system.effort - self.cold.began + _FIRST_EFFORT
            )
        if near is not None or not self._agreeing():
            yield from islice(further_off, 1)
        if not is_brief:
            yield from self._until(islice(close_by, _MOST_TRIALS), _CLOSE_EFFORT)
        if not self._agreeing():
            yield from further_off
        yield from starts.others(lambda: self._best()[1] if self._ends else None)

    def _until(self, starts: Iterator[Start | None], effort: float) -> Iterator[Start]:
        """Until one specification is to blame, or the effort is spent."""
        while not (self._has_spent(effort) or (self._agreeing() and self._blames_one(self._best()[0]))):
            if (start := next(starts, False)) is False:
                return
            if isinstance(start, Start):
                yield start

    def _set_out(self, start: Start) -> None:
        """Follow a path, and keep its end."""
        case, has_ended = self.case, self._agreeing() > 0
        if not has_ended and (self._changed or start.suspect is not None or not self._ends):
            self._eased = self._changed or self._giving_way(start.suspect)
        is_promising = self._has_spent(_CLOSE_EFFORT) or self.verifier.is_sound(start.form, start.x)
        path, found = self._follow(start.form, start.x, case, self._eased, 1 if is_promising and not has_ended else 0.4)
        is_beyond_bounds = set(self.verifier.outside_bounds(case, found.x)) & set(found.missed)
        if self._root is not None or not found.is_sound or is_beyond_bounds:
            return
        if len(found.missed) > 1 and not any(self.verifier.is_sound(case, x) for x in found.passed[-8:]):
            return
        if not self._ends and (far := path.beyond(found)) is not None:
            further = self._follow(start.form, far, case, self._eased, 0.4)[1]
            if further.is_sound and further.missed and self._rank(further) < 0.98 * self._rank(found):
                found, start = further, replace(start, x=far)
        self._ends.append((found, start))

    def _giving_way(self, k: int | None) -> dict[int, float]:
        return {} if k is None else {k: 1e-2 / firmness(self.system, self.case, self.case.x).get(k, 1.0)}

    def _follow(
        self, form: Case, start: Array, asked: Case, eased: Mapping[int, float], share: float = 1.0
    ) -> tuple[Path, Nearest]:
        system, own = self.system, self.method_for(asked).newton

        def finish(x: Array) -> Array | None:
            own.factors = None
            root = own.solve(asked, np.where(asked.fixed, asked.x, x), tolerance=1e-10, steps=8)
            if root is None or not self.verifier.is_sound(asked, root):
                return None
            self._root = root if asked is self.case else None
            return root

        weights = {k: weight * eased.get(k, 1.0) for k, weight in firmness(system, asked, start).items()}
        path = Path(self.method_for(form).newton, form, asked, weights)
        found = path.follow(start, finish, system.effort + share * _PATH_EFFORT * self._patience)
        # A plant that has all but stopped is on another branch, and shows nothing about the one that was meant.
        is_gone = (np.abs(found.x) < np.minimum(0.01 * np.abs(asked.x), system.least_scale)) & system.has_unit(
            "W", "kg/s"
        )
        if is_gone[found.missed].any():
            found.end = End.LOST
        return path, found

    def _has_spent(self, effort: float) -> bool:
        return self.system.effort - self.cold.began > effort * self._patience

    def _rank(self, found: Nearest) -> float:
        """How far off it is. A path that was lost is preferred only if it came clearly nearer."""
        weights, misses = firmness(self.system, self.case, found.x), self._misses(found.x)
        distance = sum(weights.get(k, RUNNING) * self._eased.get(k, 1.0) * misses[k] for k in found.missed)
        return float(distance * (1.1 if found.end is End.LOST else 1.0))

    def _misses(self, x: Array) -> Array:
        """Of each specification, as a share of its size while that is small, and as a logarithm when it is not."""
        sizes = np.minimum(self.system.sizes(x), self.system.sizes(self.case.x))
        return np.asarray(np.log1p(np.abs(x - self.case.x) / sizes))

    def _best(self) -> tuple[Nearest, Start]:
        """The nearest end, among those with one specification to blame if any of them has come to a limit."""
        ends = [(each, start) for each, start in self._ends if self._blames_one(each)]
        ends = ends if any(each.end is not End.LOST for each, _ in ends) else self._ends
        ranks = [self._rank(each) for each, _ in ends]
        return next(end for end, rank in zip(ends, ranks, strict=True) if rank <= 1.002 * min(ranks))

    def _blames_one(self, found: Nearest) -> bool:
        return len(found.missed) == 1 and not self._is_firm[found.missed[0]]

    def _agreeing(self) -> int:
        """How many different starts have led to the nearest end; none until a path has come to a limit."""
        if all(each.end is End.LOST for each, _ in self._ends):
            return 0
        least, starts = self._rank(self._best()[0]), list[Array]()
        is_input = self.system.is_input | self.case.fixed
        for found, start in self._ends:
            size = self.system.sizes(start.x)
            is_new = all((np.abs(start.x - each) > 0.2 * size)[is_input].any() for each in starts)
            if is_new and abs(self._rank(found) - least) <= 0.02 * least:
                starts.append(start.x)
        return len(starts)

    def _with_one_to_blame(self, found: Nearest, start: Start) -> Nearest:
        """The nearest solution with one specification changed, if that will do."""
        weights, until = firmness(self.system, self.case, found.x), self.system.effort + _BLAME_EFFORT * self._patience
        for k in self._blamable(found, weights):
            if self._root is not None or self.system.effort > until:
                break
            single = self._follow(start.form, start.x, self.case, self._changed | self._giving_way(k), 0.5)[1]
            if single.missed == [k] and (single.end is not End.LOST or found.end is End.LOST and k in found.missed):
                others = [each for each in found.missed if each != k and self.case.x[each]]
                return replace(single, helpful=single.helpful | dict.fromkeys(others, np.inf))
        return found

    def _blamable(self, found: Nearest, weights: Mapping[int, float]) -> list[int]:
        """The specifications that might alone give way, in place of those that did."""
        system, case, is_firm = self.system, self.case, self._is_firm
        helpful = [k for k, share in found.helpful.items() if share > 0.1 and not is_firm[k] and k in weights]
        helpful.sort(key=lambda k: (weights[k] > RUNNING, -found.helpful[k]))
        misses = np.abs(found.x - case.x) / system.sizes(case.x)
        missed = sorted((k for k in found.missed if not is_firm[k]), key=lambda k: -misses[k])
        # What is asked of the very unit that has come to its limit is the likeliest to be too much.
        owner = system.owners[found.limit] if found.end in (End.BOUND, End.RUNAWAY) else -1
        beside = [k for k in (*missed, *helpful) if system.owners[k] == owner and weights.get(k, RUNNING) < RUNNING]
        if len(found.missed) == 1 and missed:
            # A result gives way before an input, unless it must go much further; and of two results, the nearer.
            k, results = missed[0], [each for each in helpful if weights[each] < RUNNING]
            least = 1.05 if weights.get(k, RUNNING) < RUNNING else 0.75
            nearer = [each for each in results if found.helpful[each] * misses[k] > least]
            others = [each for each in nearer if each in beside] if k in beside else [*beside, *nearer]
            return [] if self._changed else others[:1]
        suspects = suspects_of(self.method_for(case), self.verifier, case, self.cold)
        suspected = [each.column for each in suspects if each.column in (*found.helpful, *missed)]
        return list(dict.fromkeys([*missed[:1], *beside[:1], *suspected[:2], *helpful[:2], *missed[1:2]]))

    def _proved(self, found: Nearest, start: Start) -> Nearest | None:
        """The same at values that solve as they are printed, if it can be had."""
        system, case = self.system, self.case
        for margin in (2e-5, 3e-4, 3e-3, 2e-2) if len(found.missed) == 1 else ():
            k, value = found.missed[0], self._as_printed(found.missed[0], found.x, margin)
            short = [x for x in found.passed if (x[k] - value) * (value - case.x[k]) > 0]
            origin = found.x if margin < 1e-4 else [start.x, *short][-1]
            proof = self._follow(start.form, origin, case.setting([k], [value]), self._giving_way(k), 0.3)[1]
            if proof.is_sound and not proof.missed:
                return replace(found, x=proof.x)
        # The end of the path is itself a solution, though only to all its digits, unless it has just passed a limit.
        slack = 1e-4 * system.sizes(case.x) * case.fixed
        loose = replace(case, lower=case.lower - slack, upper=case.upper + slack)
        for x in (found.x, *found.passed[::-1]):
            if self.verifier.is_sound(loose, x):
                off = np.flatnonzero(case.fixed & (np.abs(x - case.x) > 1e-4 * system.sizes(case.x))).tolist()
                return replace(found, x=x.clip(case.lower, case.upper), missed=list(dict.fromkeys(found.missed + off)))
        return None

    def _as_printed(self, k: int, x: Array, margin: float) -> float:
        """A value just short of the limit, which is still short of it when it is typed back."""
        quantity, miss = self.system.quantities[k], x[k] - self.case.x[k]
        back = np.sign(miss) * margin * min(10 * abs(miss), self.system.sizes(x)[k])
        with suppress(InputError):
            for times in 2.0 ** np.arange(12):
                if ((value := quantity.to_si(quantity.show(x[k] + times * back))) - x[k]) / back > 0.5:
                    return float(np.clip(value, self.case.lower[k], self.case.upper[k]))
        return float(x[k] + back)
