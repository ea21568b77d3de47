"""Plants from which to set out towards a case that would not solve, the likeliest first.

A plant solves most surely as it is run, so the first starts change as little of the question as they can.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

import numpy as np

from flowsheets.errors import SpecificationError
from flowsheets.solving.conflict import RUNNING, Suspect, suspects_at
from flowsheets.solving.forms import firmness, natural_form, other_values, plausible
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.system import Case
from flowsheets.solving.verify import Verifier
from unit_models.core.records import Kind

_EASINGS = ((100.0, 4.0), (40.0, 1.5), (200.0, 16.0))
"""By so many kelvins, or so many times."""
_MOST_SUSPECTS = 4


@dataclass(frozen=True)
class Start:
    """A point, and the form in which the plant is to be solved on the way from it."""

    form: Case
    x: Array
    is_solved: bool = True
    suspect: int | None = None
    """The one specification that had to change for it to solve."""


class Starts:
    """For one case, whose cold start has failed. Each way gives None for a trial that came to nothing."""

    def __init__(self, case: Case, cold: Cold, method_for: Callable[[Case], Method], verifier: Verifier) -> None:
        self.case, self.cold, self.method_for, self.verifier = case, cold, method_for, verifier
        self.system = verifier.system
        self._furthest: tuple[int, Start | None] = (0, None)
        """Of the trials that failed, the one that solved the most unknowns."""

    def at(self, x: Array, suspect: int | None = None) -> Start:
        """From a solution of the same plant."""
        return Start(natural_form(self.method_for, self.case, x), x, suspect=suspect)

    def close_by(self) -> Iterator[Start | None]:
        """With only the sizes given in place of what they should do, or with one suspect specification eased."""
        suspects = self._suspects()
        exchanges = [each for each in suspects if each.pressed is not None][:_MOST_SUSPECTS]
        count = int(any(self.system.is_flow[each.pressed] for each in exchanges[:1]))
        yield from map(self._exchanged, exchanges[:count])
        yield self._sized()
        yield from map(self._exchanged, exchanges[count:])
        if self._furthest[0] > self.method_for(self.case).solved_before(self.cold.stuck):
            yield self._furthest[1]
        firsts = {each.column: next(one for one in suspects if one.column == each.column) for each in suspects}
        for kelvins, times in _EASINGS:
            yield from (self._eased(each, kelvins, times) for each in list(firsts.values())[:_MOST_SUSPECTS])

    def further_off(self) -> Iterator[Start]:
        """The plant asked its natural way round; and then as it was asked, from where it stalled."""
        case, rough, form = self.case, self.cold.x, self._natural_form
        if is_swapped := (form.fixed != case.fixed).any():
            yield self._solved(form, np.where(case.fixed, case.x, plausible(self.system, case, rough)), rough)
        yield Start(case, rough, is_solved=not (is_swapped and self.cold.stuck))

    def others(self, solved: Callable[[], Start | None]) -> Iterator[Start]:
        """Without end, with other values of the freed inputs. They follow from a ``solved`` start, if there is one."""
        system, case = self.system, self.case
        stated = case.stated(system)
        is_load = np.array([each.dimension.si in ("W", "kg/s", "m3/s") for each in system.quantities])
        # An exact zero or a full share is where a model is at its least well behaved.
        is_extreme = stated & ((case.x == case.lower) | (case.x == case.upper)) & ~system.has_kind(Kind.COMPOSITION)
        for turn in count():
            known = solved()
            form, rough = (known.form, known.x) if known else (self._natural_form, self.cold.x)
            is_swapped = (form.fixed != case.fixed).any()
            other = other_values(system, case, rough, turn)
            values = np.where(case.fixed, rough if known else case.x, other)
            if turn % 2 or not is_swapped:
                values = np.where(is_extreme, np.clip(system.typical, case.lower, case.upper), values)
            if not known or not is_swapped:
                values = np.where(stated & is_load, values * (0.3, 1.0, 0.03, 2.0)[turn % 4], values)
            if turn > 3 and not known:
                values = np.where(stated & form.fixed, values + 0.2 * (other - values), values)
            start = self._solved(form, np.clip(values, case.lower, case.upper), rough if known else None)
            yield replace(self.at(start.x), is_solved=start.is_solved) if turn % 3 == 2 else start

    @cached_property
    def _natural_form(self) -> Case:
        return natural_form(self.method_for, self.case, self.cold.x)

    def _suspects(self) -> list[Suspect]:
        """Those that the stalls point to, and those on which a unit's refusal or a broken bound rests."""
        system, case, verifier, x = self.system, self.case, self.verifier, self.cold.x
        found = []
        if self.cold.stuck:
            newton = self.method_for(case).up_to(self.cold.stuck)
            found = [each for stall in self.cold.stalls for each in suspects_at(newton, case, stall)]
        about = [k for alarm in verifier.dormant(x) for k in alarm.uses if case.fixed[k]]
        about += [k for alarm in verifier.objections(x) if alarm.fatal for k in alarm.uses]
        about = about or verifier.outside_bounds(case, x)
        causes, firm = self.method_for(case).structure.causes, firmness(system, case, case.x)
        near = dict.fromkeys(k for each in about[:6] for k in (each, *causes([each], case)[:6]))
        found += [Suspect(k, -0.8 / n) for n, k in enumerate((k for k in near if firm.get(k, np.inf) <= RUNNING), 1)]
        blames, distinct = defaultdict[int, float](float), dict[tuple[int, int | None], Suspect]()
        for each in (each for each in found if case.x[each.column] != 0):
            blames[each.column] += abs(each.blame)
            distinct.setdefault((each.column, each.pressed), each)
        # A specification is tried with a second partner only after the next has been with its first.
        ranks = {
            key: blames[key[0]] / (1 + 2 * sum(k == key[0] for k, _ in list(distinct)[:n]))
            for n, key in enumerate(distinct)
        }
        return [distinct[key] for key in sorted(ranks, key=lambda key: -ranks[key])]

    def _exchanged(self, suspect: Suspect) -> Start | None:
        """With what it presses held at a modest value, and the suspect left to follow."""
        case, system, k = self.case, self.system, suspect.pressed
        assert k is not None
        value = np.clip(system.typical[k], 0.8 * case.lower[k], 0.8 * case.upper[k])
        if system.is_flow[k]:  # no flow is typical of every plant
            flows = self.cold.x[system.has_kind(Kind.FLOW) & (self.cold.x > 1e-6)]
            value = (np.median(flows) if len(flows) else value) * (1.0 if suspect.is_rising else 0.03)
        return self._trial(case.swapping(system, fix=[k], free=[suspect.column]).setting([k], [value]), suspect.column)

    def _sized(self) -> Start | None:
        case, system = self.case, self.system
        form = natural_form(self.method_for, case, self.cold.x, sizes_only=True)
        if (form.fixed == case.fixed).all():
            return None
        start = self._trial(form.at(np.where(case.fixed, case.x, np.clip(system.typical, case.lower, case.upper))))
        return start and replace(start, form=form)

    def _eased(self, suspect: Suspect, kelvins: float, times: float) -> Start | None:
        case, k, side = self.case, suspect.column, np.sign(suspect.blame)
        value = case.x[k] + side * kelvins if np.isfinite(self.system.most_change[k]) else case.x[k] * times**side
        return self._trial(case.setting([k], [value]), k) if case.lower[k] < value < case.upper[k] else None

    def _trial(self, form: Case, suspect: int | None = None) -> Start | None:
        try:
            method = self.method_for(form)
        except SpecificationError:
            return None
        found = method.in_stages(form, is_trial=True)
        if not found.stuck and self.verifier.is_sound(form, found.x):
            return self.at(found.x, suspect)
        if (count := method.solved_before(found.stuck)) > self._furthest[0]:
            self._furthest = count, Start(form, method.estimated_after(form, found), False, suspect)
        return None

    def _solved(self, form: Case, values: Array, near: Array | None) -> Start:
        return Start(form, self.method_for(form).in_stages(form.at(values), near).x)
