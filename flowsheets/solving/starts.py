"""Plants from which to set out towards a case that would not solve."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from flowsheets.solving.forms import natural_form, other_values, plausible
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.system import Case
from flowsheets.solving.trials import Trial, trials
from flowsheets.solving.verify import Verifier
from unit_models.core.records import Kind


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
        self._furthest: Trial | None = None
        """Of the trials that stuck, the one that solved the most."""

    def at(self, x: Array, suspect: int | None = None) -> Start:
        """From a solution of the same plant."""
        return Start(natural_form(self.method_for, self.case, x), x, suspect=suspect)

    def close_by(self) -> Iterator[Start | None]:
        """From each trial that solves: with only what it freed as a result, and then the natural way round.

        One that comes to nothing gives None.
        """
        system, case, least = self.system, self.case, self.cold.solved
        for trial in trials(case, self.cold, self.method_for, self.verifier):
            form, x, suspect = trial.form, trial.cold.x, trial.suspect
            if trial.cold.stuck or self.verifier.outside_bounds(form, x):
                if trial.cold.solved > least:
                    least, self._furthest = trial.cold.solved, trial
                yield None
                continue
            held = np.flatnonzero(form.fixed & ~case.fixed)
            if suspect is not None and (form.fixed[suspect] or any(system.quantities[k].is_inner for k in held)):
                form = natural_form(self.method_for, case, x, only=suspect)
            yield Start(form, x, suspect=suspect)
            if ((natural := self.at(x, suspect)).form.fixed != form.fixed).any():
                yield natural

    def further_off(self) -> Iterator[Start]:
        """The plant asked its natural way round; and then from where it, or the best of the trials, stalled."""
        case, rough, form = self.case, self.cold.x, self._natural_form
        if is_swapped := (form.fixed != case.fixed).any():
            values = np.where(case.fixed, case.x, plausible(self.system, case, rough))
            yield Start(form, self.method_for(form).in_stages(form.at(values), rough).x)
        if trial := self._furthest:
            yield Start(trial.form, self.method_for(trial.form).estimated_after(trial.form, trial.cold), False)
        yield Start(case, rough, is_solved=not (is_swapped and self.cold.stuck))

    def others(self, best: Callable[[], Start | None]) -> Iterator[Start]:
        """Without end, with other values of the freed inputs. They follow from the ``best`` start, if there is one."""
        system, case = self.system, self.case
        stated = case.stated(system)
        is_load = system.has_unit("W", "kg/s", "m3/s")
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
            x = method.estimated_after(asked, method.in_stages(asked, rough if known else None, is_trial=bool(known)))
            yield self.at(x) if turn % 3 == 2 else Start(form, x)

    @cached_property
    def _natural_form(self) -> Case:
        return natural_form(self.method_for, self.case, self.cold.x)
