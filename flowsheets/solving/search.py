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
from flowsheets.solving.system import Case
from flowsheets.solving.verify import Verifier
from properties.errors import InputError

_PATH_EFFORT = 2.0
_EFFORTS = (10.0, 3.5, 1.5)
"""For all the starts, while no path has ended, or one has, or two have ended alike."""
_CLOSE_EFFORT = 4.0
_MOST_PATHS = 12
_AGREEING = 5


class Search:
    """Follows paths towards a case from several starts. One that ends at a limit may only have set out badly."""

    def __init__(self, case: Case, method_for: Callable[[Case], Method], verifier: Verifier) -> None:
        self.case, self.method_for, self.verifier, self.system = case, method_for, verifier, verifier.system
        self.nearest: Nearest | None = None
        self._root: Array | None = None
        self._ends: list[tuple[Nearest, Start]] = []
        self._eased: dict[int, float] = {}
        self._began = self.system.effort
        # A large plant is given as many steps as a middling one.
        self._patience = max(1.0, self.system.residuals.entries.sizes.sum() / 1e6)

    def run(self, cold: Cold, near: Array | None, *, is_brief: bool) -> Array | None:
        """A sound root, or None with ``nearest`` set if any path came to the plant's own solutions."""
        system, case = self.system, self.case
        if near is not None:  # what has been changed since it solved is the first to blame
            changed = case.fixed & (np.abs(case.x - near) > 1e-9 * system.scale(near))
            self._eased = dict.fromkeys(np.flatnonzero(changed).tolist(), 2e-3)
        is_changed = bool(self._eased)
        starts = Starts(case, cold, self.method_for, self.verifier)
        for number, start in enumerate(self._starts(starts, near, is_brief), 1):
            if start.suspect is not None and not self._has_ended() and not is_changed:
                self._eased = {start.suspect: 1e-2 / firmness(system, case, case.x)[start.suspect]}
            found = self._follow(start.form, start.x, case, self._eased, 0.4 if self._has_ended() else 1.0)
            if self._root is None and found.is_sound and not self._is_beyond_bounds(found):
                if not self._ends and (far := self._path.beyond(found)) is not None:
                    further = self._follow(start.form, far, case, self._eased)
                    if further.is_sound and further.missed and self._rank(further) < 0.98 * self._rank(found):
                        found, start = further, replace(start, x=far)
                self._ends.append((found, start))
            if self._root is not None:
                return self._root
            agreeing = self._agreeing()
            is_decided = agreeing >= (_AGREEING if (start.form.fixed != case.fixed).any() else 2)
            is_decided |= is_brief and found.end is not End.LOST
            is_spent = number > 1 and self._has_spent(_EFFORTS[2 if is_brief else min(agreeing, 2)])
            if is_decided or is_spent or number >= _MOST_PATHS or (agreeing and self._has_spent(_EFFORTS[1])):
                break
        if len(self._ends) == 1 and not self._ends[0][1].is_solved:
            self._ends[0][0].end = End.LOST  # the freed inputs may lie on quite another branch
        if self._ends:
            found, start = self._best()
            self.nearest = self._settled(found, start.form, start.x, [each.column for each in starts.suspects])
        if self.nearest is not None and self._root is None:
            x, missed, newton = self.nearest.x, self.nearest.missed, self.method_for(case).newton
            if newton.factor(x):
                self.nearest.as_asked = x + newton.tangents(missed) @ (case.x - x)[missed]
            # An input may stop at its limit while the result goes on, as a pressure does behind a shut check valve.
            return walk(newton, case, x, lambda each: self.verifier.is_sound(case, each))
        return self._root

    def _is_beyond_bounds(self, found: Nearest) -> bool:
        return bool(set(self.verifier.outside_bounds(self.case, found.x)) & set(found.missed))

    def _has_spent(self, effort: float) -> bool:
        return self.system.effort - self._began > effort * self._patience

    def _best(self) -> tuple[Nearest, Start]:
        least = min(self._rank(each) for each, _ in self._ends)
        return next(each for each in self._ends if self._rank(each[0]) <= 1.002 * least)

    def _has_ended(self) -> bool:
        return any(each.end is not End.LOST for each, _ in self._ends)

    def _agreeing(self) -> int:
        """How many different starts have led to the nearest end."""
        if not self._has_ended():
            return 0
        least, starts = self._rank(self._best()[0]), list[Array]()
        is_input = self.system.is_input | self.case.fixed
        for found, start in self._ends:
            size = self.system.sizes(start.x)
            is_new = all((np.abs(start.x - each) > 0.2 * size)[is_input].any() for each in starts)
            if is_new and self._rank(found) < 1.02 * least:
                starts.append(start.x)
        return len(starts)

    def _starts(self, starts: Starts, near: Array | None, is_brief: bool) -> Iterator[Start]:
        if near is not None:
            yield starts.at(np.where(self.system.is_flag, self.case.x, near))
        close_by = starts.close_by()
        while not (is_brief or self._has_ended() or self._has_spent(_CLOSE_EFFORT)):
            if (start := next(close_by, False)) is False:
                break
            if start:
                yield start
        yield from islice(
            starts.further_off(), 0 if self._has_ended() and near is None else 1 if self._has_ended() else None
        )
        yield from starts.others(lambda: self._best()[1] if self._ends else None)

    def _follow(self, form: Case, start: Array, asked: Case, eased: Mapping[int, float], share: float = 1.0) -> Nearest:
        system, own = self.system, self.method_for(asked).newton

        def finish(x: Array) -> Array | None:
            own.factors = None
            root = own.solve(asked, np.where(asked.fixed, asked.x, x), tolerance=1e-10, steps=8)
            if root is None or not self.verifier.is_sound(asked, root):
                return None
            self._root = root if asked is self.case else None
            return root

        weights = {k: weight * eased.get(k, 1.0) for k, weight in firmness(system, asked, start).items()}
        self._path = Path(self.method_for(form).newton, form, asked, weights)
        found = self._path.follow(start, finish, system.effort + share * _PATH_EFFORT * self._patience)
        # A plant that has all but stopped is on another branch, and shows nothing about the one that was meant.
        is_gone = np.abs(found.x) < 0.01 * np.abs(asked.x)
        if is_gone[found.missed].any():
            found.end = End.LOST
        return found

    def _distance(self, found: Nearest) -> float:
        case, weights = self.case, firmness(self.system, self.case, found.x)
        misses = np.abs(found.x - case.x) / self.system.sizes(case.x)
        return sum(weights[k] * self._eased.get(k, 1.0) * misses[k] for k in found.missed)

    def _rank(self, found: Nearest) -> float:
        """A path that was lost is preferred only if it came clearly nearer."""
        return self._distance(found) * (1.1 if found.end is End.LOST else 1.0)

    def _settled(self, found: Nearest, form: Case, start: Array, suspects: list[int]) -> Nearest | None:
        """The nearest solution with one specification changed if that will do, at values that solve as printed."""
        system, case = self.system, self.case
        # A zero, a full share and the like say what the plant is, as no warming says that it is steady.
        is_firm = (case.x == 0) | (case.x == case.lower) | (case.x == case.upper)
        is_firm[list(self._eased)] = False
        if len(found.missed) > 1 or is_firm[found.missed].any():
            weights = firmness(system, case, found.x)
            helpful = [k for k, share in found.helpful.items() if share > 0.1 and not is_firm[k] and k in weights]
            helpful.sort(key=lambda k: (weights[k] > RUNNING, -found.helpful[k]))
            misses = np.abs(found.x - case.x) / system.sizes(case.x)
            missed = sorted((k for k in found.missed if not is_firm[k]), key=lambda k: -misses[k])
            suspected = [k for k in suspects if k in (*helpful, *missed)]
            for k in list(dict.fromkeys([*missed[:1], *suspected[:2], *helpful[:2], *missed[1:2]]))[:5]:
                single = self._follow(form, start, self.case, self._eased | {k: 1e-2 / weights[k]})
                if self._root is not None:
                    return None
                if single.missed == [k] and (single.end is not End.LOST or found.end is End.LOST and k in missed):
                    found = replace(single, helpful=single.helpful | dict.fromkeys(set(missed) - {k}, np.inf))
                    break
        for margin, origin in ((2e-5, found.x), (3e-4, start), (3e-3, start)) if len(found.missed) == 1 else ():
            values = [self._as_printed(k, found.x, margin) for k in found.missed]
            proof = self._follow(form, origin, case.setting(found.missed, values), {})
            if proof.is_sound and not proof.missed:
                return replace(found, x=proof.x)
        # The end of the path is itself a solution, though only to all its digits, unless it has just passed a limit.
        for x in (found.x, *found.passed[::-1]):
            if self.verifier.is_sound(case, x):
                off = np.flatnonzero(case.fixed & (np.abs(x - case.x) > 1e-4 * system.sizes(case.x))).tolist()
                return replace(found, x=x, missed=list(dict.fromkeys(found.missed + off)))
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
