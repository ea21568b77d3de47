"""Plants from which to set out towards a case that would not solve, the likeliest first.

A plant solves most surely as it is run, so the first starts change as little of the question as they can.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

import numpy as np

from flowsheets.errors import SpecificationError
from flowsheets.solving.forms import natural_form, other_values, plausible
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.suspects import Suspect, suspects_of
from flowsheets.solving.system import Case
from flowsheets.solving.verify import Verifier
from unit_models.core.records import Kind

# Each way to relieve a suspect, with how likely it is to work.
_EASINGS = {(100.0, 4.0): 0.6, (40.0, 1.5): 0.25, (200.0, 16.0): 0.2}  # by so many kelvins, or so many times
_FLOWS = {(0.03, 1.0): 1.0, (0.3, 0.15): 0.45}  # shares of a usual flow, for one that was falling and one rising


@dataclass(frozen=True)
class Start:
    """A point, and the form in which the plant is to be solved on the way from it."""

    form: Case
    x: Array
    is_solved: bool = True
    suspect: int | None = None
    """The one specification that had to change for it to solve."""


class Starts:
    """For one case, whose cold start has failed."""

    def __init__(self, case: Case, cold: Cold, method_for: Callable[[Case], Method], verifier: Verifier) -> None:
        self.case, self.cold, self.method_for, self.verifier = case, cold, method_for, verifier
        self.system = verifier.system
        self.suspects = suspects_of(method_for(case), verifier, case, cold)
        self._furthest: tuple[int, Start | None] = (method_for(case).solved_before(cold.stuck), None)
        """Of the trials that stuck, the one that solved the most unknowns."""

    def at(self, x: Array, suspect: int | None = None) -> Start:
        """From a solution of the same plant."""
        return Start(natural_form(self.method_for, self.case, x), x, suspect=suspect)

    def close_by(self) -> Iterator[Start | None]:
        """With one suspect relieved, or with only the sizes given. A trial that comes to nothing gives None."""
        trials: list[tuple[float, Callable[[], Start | None]]] = []
        for each in self.suspects:
            if each.pressed is not None:
                ways = _FLOWS if self.system.is_flow[each.pressed] else {(1.0, 1.0): 0.9}
                trials += [(each.blame * odds, partial(self._exchanged, each, way)) for way, odds in ways.items()]
            if each is next(first for first in self.suspects if first.column == each.column):
                trials += [(each.blame * odds, partial(self._eased, each, *way)) for way, odds in _EASINGS.items()]
        trials.append((0.95 if self.cold.stuck else 0.5, self._sized))
        for _, trial in sorted(trials, key=lambda each: -each[0]):
            yield (start := trial())
            if start is not None:
                yield self.at(start.x, start.suspect)

    def further_off(self) -> Iterator[Start]:
        """The plant asked its natural way round; and then from where it, or the best of the trials, stalled."""
        case, rough, form = self.case, self.cold.x, self._natural_form
        if is_swapped := (form.fixed != case.fixed).any():
            values = np.where(case.fixed, case.x, plausible(self.system, case, rough))
            yield Start(form, self.method_for(form).in_stages(form.at(values), rough).x)
        if self._furthest[1]:
            yield self._furthest[1]
        yield Start(case, rough, is_solved=not (is_swapped and self.cold.stuck))

    def others(self, best: Callable[[], Start | None]) -> Iterator[Start]:
        """Without end, with other values of the freed inputs. They follow from the ``best`` start, if there is one."""
        system, case = self.system, self.case
        stated = case.stated(system)
        is_load = np.array([each.dimension.si in ("W", "kg/s", "m3/s") for each in system.quantities])
        # An exact zero or a full share is where a model is at its least well behaved.
        is_extreme = stated & ((case.x == case.lower) | (case.x == case.upper)) & ~system.has_kind(Kind.COMPOSITION)
        for turn in count():
            known = best()
            form, rough = (known.form, known.x) if known else (self._natural_form, self.cold.x)
            form = self.at(rough).form if known and turn % 2 else form
            is_swapped = (form.fixed != case.fixed).any()
            other = other_values(system, case, rough, turn)
            values = np.where(case.fixed, rough if known else case.x, other)
            if turn % 2 or not is_swapped:
                values = np.where(is_extreme, np.clip(system.typical, case.lower, case.upper), values)
            if not known or not is_swapped:
                values = np.where(stated & is_load, values * (0.3, 1.0, 0.03, 2.0)[turn % 4], values)
            if turn > 3 and not known:
                values = np.where(stated & form.fixed, values + 0.2 * (other - values), values)
            asked, method = form.at(np.clip(values, case.lower, case.upper)), self.method_for(form)
            x = method.estimated_after(asked, method.in_stages(asked, known and rough, is_trial=bool(known)))
            yield self.at(x) if turn % 3 == 2 else Start(form, x)

    @cached_property
    def _natural_form(self) -> Case:
        return natural_form(self.method_for, self.case, self.cold.x)

    def _exchanged(self, suspect: Suspect, shares: tuple[float, float]) -> Start | None:
        """With what it presses held at a modest value, and the suspect left to follow."""
        case, system, k = self.case, self.system, suspect.pressed
        assert k is not None
        value = np.clip(system.typical[k], 0.8 * case.lower[k], 0.8 * case.upper[k])
        if system.is_flow[k]:  # no flow is typical of every plant
            flows = self.cold.x[system.has_kind(Kind.FLOW) & (self.cold.x > 1e-6)]
            value = (np.median(flows) if len(flows) else value) * shares[suspect.presses_up]
        fixed = case.fixed.copy()
        fixed[k], fixed[suspect.column] = True, False
        return self._trial(replace(case, fixed=fixed).setting([k], [value]), suspect.column)

    def _sized(self) -> Start | None:
        case, system = self.case, self.system
        form = natural_form(self.method_for, case, self.cold.x, sizes_only=True)
        if (form.fixed == case.fixed).all():
            return None
        return self._trial(form.at(np.where(case.fixed, case.x, np.clip(system.typical, case.lower, case.upper))))

    def _eased(self, suspect: Suspect, kelvins: float, times: float) -> Start | None:
        case, k, side = self.case, suspect.column, 1 if suspect.should_rise else -1
        value = case.x[k] + side * kelvins if np.isfinite(self.system.most_change[k]) else case.x[k] * times**side
        start = self._trial(case.setting([k], [value]), k) if case.lower[k] < value < case.upper[k] else None
        return start and replace(start, form=natural_form(self.method_for, case, start.x, only=k))

    def _trial(self, form: Case, suspect: int | None = None) -> Start | None:
        try:
            method = self.method_for(form)
        except SpecificationError:
            return None
        found = method.in_stages(form, self.method_for(self.case).solved_part(self.cold), is_trial=True)
        if not found.stuck and not self.verifier.outside_bounds(form, found.x):
            return Start(form, found.x, suspect=suspect)
        if (solved := method.solved_before(found.stuck)) > self._furthest[0]:
            self._furthest = solved, Start(form, method.estimated_after(form, found), False, suspect)
        return None
