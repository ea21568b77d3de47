"""The search that follows when Newton has failed: for a solution, and otherwise for the nearest that there is."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from flowsheets.solving.blame import as_printed, blamable
from flowsheets.solving.continuation import walk
from flowsheets.solving.ends import Ends
from flowsheets.solving.forms import firmness
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.nearest import End, Nearest
from flowsheets.solving.path import Path
from flowsheets.solving.starts import Start, Starts
from flowsheets.solving.suspects import suspects_of
from flowsheets.solving.system import Case
from flowsheets.solving.verify import Verifier

# Efforts are in seconds of a nominal machine, and count from the cold start.
_EFFORTS = (8.5, 3.8, 2.0)
"""For all the starts, while no path has ended, or one has, or two have ended alike."""
_FIRST_TRIALS, _FIRST_EFFORT = 8, 1.5  # before the plant is asked its natural way round
_MOST_TRIALS, _CLOSE_EFFORT = 40, 5.5  # and after that
_MOST_PATHS, _PATH_EFFORT, _BLAME_EFFORT, _DOUBT_EFFORT = 24, 2.0, 1.5, 1.5
_AGREEING = 5


class Search:
    """Follows paths towards a case from several starts. One that ends at a limit may only have set out badly."""

    def __init__(
        self, case: Case, cold: Cold, near: Array | None, method_for: Callable[[Case], Method], verifier: Verifier
    ) -> None:
        self.case, self.cold, self.near, self.method_for = case, cold, near, method_for
        self.verifier, self.system = verifier, verifier.system
        self.nearest: Nearest | None = None
        self._root: Array | None = None
        # What has been changed since it solved is the first to blame.
        last = case.x if near is None else near
        changed = np.flatnonzero(case.fixed & (np.abs(case.x - last) > 1e-9 * self.system.scale(last))).tolist()
        self._changed, self._ends = dict.fromkeys(changed, 2e-3), Ends(self.system, case, changed)
        # A large plant is given as many steps as a middling one.
        self._patience = max(1.0, self.system.residuals.entries.sizes.sum() / 1e6)

    def run(self, *, is_brief: bool) -> Array | None:
        """A sound root, or None with ``nearest`` set if any path came to the plant's own solutions."""
        case, doubted = self.case, 0.0
        for number, start in enumerate(self._starts(is_brief), 1):
            self._set_out(start)
            if self._root is not None:
                return self._root
            agreeing = self._ends.agreeing()
            enough = 1 if is_brief else _AGREEING if (start.form.fixed != case.fixed).any() else 2
            effort = _EFFORTS[2 if is_brief else min(agreeing, 2)]
            if not is_brief and self._ends.is_in_doubt():
                doubted = doubted or self.system.effort - self.cold.began
                effort = max(effort, (doubted + _DOUBT_EFFORT) / self._patience)
            if agreeing >= enough or number >= _MOST_PATHS or ((agreeing or number > 1) and self._has_spent(effort)):
                break
        if not self._ends:
            return None
        found, start = self._ends.best()
        if len(self._ends) == 1 and not start.is_solved:
            found.end = End.LOST  # the freed inputs may lie on quite another branch
        is_in_doubt = not (is_brief or self._changed) and self._ends.is_in_doubt()
        single = self._with_one_to_blame(found, start)
        proved = None if self._root is not None else self._proved(single, start)
        if self._root is not None or (nearest := proved or self._as_reached(single)) is None:
            return self._root
        # In trials, most of the feasible cases that passed for impossible had ended with several to blame.
        is_diffuse = len(nearest.missed) > 1 and not (is_brief or self._changed)
        if is_diffuse or (is_in_doubt if single is found else proved is None):
            nearest.end = End.LOST
        alone = [each.missed[0] for each, _ in self._ends if len(each.missed) == 1 and each.end is not End.LOST]
        nearest.helpful |= {k: np.inf for k in alone if k not in nearest.missed and case.x[k]}
        self.nearest, newton = nearest, self.method_for(case).newton
        if newton.factor(nearest.x):
            nearest.as_asked = nearest.x + newton.tangents(nearest.missed) @ (case.x - nearest.x)[nearest.missed]
        # An input may stop at its limit while the result goes on, as a pressure does behind a shut check valve.
        return walk(newton, case, nearest.x, lambda each: self.verifier.is_sound(case, each))

    def _starts(self, is_brief: bool) -> Iterator[Start]:
        starts, near = Starts(self.case, self.cold, self.method_for, self.verifier), self.near
        if near is not None:
            yield starts.at(np.where(self.system.is_flag, self.case.x, near))
        close_by, further_off = starts.close_by(), starts.further_off()
        if not is_brief:
            effort = self.system.effort - self.cold.began + _FIRST_EFFORT
            yield from self._until(islice(close_by, _FIRST_TRIALS), effort)
        yield from islice(further_off, 1)
        if not is_brief:
            yield from self._until(islice(close_by, _MOST_TRIALS), _CLOSE_EFFORT)
        if not self._ends.agreeing():
            yield from further_off
        yield from starts.others(lambda: self._ends.best()[1] if self._ends else None)

    def _until(self, starts: Iterator[Start | None], effort: float) -> Iterator[Start]:
        """Until one specification is to blame, or the effort is spent."""
        while not (self._has_spent(effort) or self._ends.has_one_to_blame()):
            if (start := next(starts, False)) is False:
                return
            if isinstance(start, Start):
                yield start

    def _set_out(self, start: Start) -> None:
        """Follow a path, and keep its end."""
        case, has_ended = self.case, self._ends.agreeing() > 0
        if not has_ended and (self._changed or start.suspect is not None or not self._ends):
            self._ends.eased = self._changed or self._giving_way(start.suspect)
        is_promising = self._has_spent(_CLOSE_EFFORT) or self.verifier.is_sound(start.form, start.x)
        path, found = self._follow(
            start.form, start.x, case, self._ends.eased, 1 if is_promising and not has_ended else 0.4
        )
        is_beyond_bounds = set(self.verifier.outside_bounds(case, found.x)) & set(found.missed)
        if self._root is not None or not found.is_sound or is_beyond_bounds:
            return
        if len(found.missed) > 1 and not any(self.verifier.is_sound(case, x) for x in found.passed[-8:]):
            return
        if not self._ends and (far := path.beyond(found)) is not None:
            further = self._follow(start.form, far, case, self._ends.eased, 0.4)[1]
            if further.is_sound and further.missed and self._ends.distance(further) < 0.98 * self._ends.distance(found):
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
        is_gone = np.abs(found.x) < np.minimum(0.01 * np.abs(asked.x), system.least_scale)
        if (is_gone & system.has_unit("W", "kg/s"))[found.missed].any():
            found.end = End.LOST
        return path, found

    def _has_spent(self, effort: float) -> bool:
        return self.system.effort - self.cold.began > effort * self._patience

    def _with_one_to_blame(self, found: Nearest, start: Start) -> Nearest:
        """The nearest solution with one specification changed, if that will do."""
        until = self.system.effort + _BLAME_EFFORT * self._patience
        suspects = partial(suspects_of, self.method_for(self.case), self.verifier, self.case, self.cold)
        for k in blamable(self._ends, found, suspects, is_known=bool(self._changed)):
            if self._root is not None or self.system.effort > until:
                break
            single = self._follow(start.form, start.x, self.case, self._changed | self._giving_way(k), 0.5)[1]
            if single.missed == [k] and (single.end is not End.LOST or found.end is End.LOST and k in found.missed):
                others = [each for each in found.missed if each != k and self.case.x[each]]
                return replace(single, helpful=single.helpful | dict.fromkeys(others, np.inf))
        return found

    def _proved(self, found: Nearest, start: Start) -> Nearest | None:
        """The same at values that solve as they are printed, if it can be had."""
        system, case = self.system, self.case
        for margin in (2e-5, 3e-4, 3e-3, 2e-2) if len(found.missed) == 1 else ():
            k, value = found.missed[0], as_printed(system, case, found.missed[0], found.x, margin)
            short = [x for x in found.passed if (x[k] - value) * (value - case.x[k]) > 0]
            origin = found.x if margin < 1e-4 else [start.x, *short][-1]
            proof = self._follow(start.form, origin, case.setting([k], [value]), self._giving_way(k), 0.3)[1]
            if proof.is_sound and not proof.missed:
                return replace(found, x=proof.x)
        return None

    def _as_reached(self, found: Nearest) -> Nearest | None:
        """The end of a path is itself a solution, though only to all its digits, unless it has just passed a limit."""
        system, case = self.system, self.case
        slack = 1e-4 * system.sizes(case.x) * case.fixed
        loose = replace(case, lower=case.lower - slack, upper=case.upper + slack)
        for x in (found.x, *found.passed[::-1]):
            if self.verifier.is_sound(loose, x):
                off = np.flatnonzero(case.fixed & (np.abs(x - case.x) > 1e-4 * system.sizes(case.x))).tolist()
                return replace(found, x=x.clip(case.lower, case.upper), missed=list(dict.fromkeys(found.missed + off)))
        return None
