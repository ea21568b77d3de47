"""Questions close to one that would not solve, tried in turn until one does.

A plant solves most surely as it is run, so each trial changes as little of the question as it can. One that gets
further before it sticks is relieved in its turn.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count, product

import numpy as np

from flowsheets.errors import SpecificationError
from flowsheets.solving.forms import natural_form
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.suspects import Suspect, suspects_of
from flowsheets.solving.system import Case, System
from flowsheets.solving.verify import Verifier
from unit_models.core.records import Kind

# Each way to relieve a suspect, with how likely it is to work. The last easing is for a slip in the unit.
_EASINGS = {(100.0, 4.0): 0.6, (40.0, 1.5): 0.3, (200.0, 16.0): 0.2, (273.15, 1e3): 0.15}  # kelvins, or times
_FLOWS = {(0.03, 1.0): 1.0, (0.3, 0.15): 0.45}  # shares of a usual flow, for one that was falling and one rising
_SIZED, _FOLLOWING_UP = 0.95, 0.9


@dataclass(frozen=True)
class Trial:
    """A question, and how far its cold start came."""

    form: Case
    cold: Cold
    suspect: int | None = None
    """The specification that was relieved last."""


def trials(case: Case, cold: Cold, method_for: Callable[[Case], Method], verifier: Verifier) -> Iterator[Trial]:
    """The likeliest to solve first."""
    waiting: list[tuple[float, int, Trial, Case, int | None]] = []
    order, seen = count(), set[bytes]()

    def follow_up(failed: Trial, odds: float) -> None:
        for chance, form, suspect in _reliefs(failed.form, failed.cold, method_for, verifier):
            heapq.heappush(waiting, (-odds * chance, next(order), failed, form, suspect))

    follow_up(Trial(case, cold), 1.0)
    most = cold.solved
    while waiting:
        odds, _, failed, form, suspect = heapq.heappop(waiting)
        if (key := np.where(form.fixed, form.x, np.nan).tobytes()) in seen:
            continue
        seen.add(key)
        try:
            method = method_for(form)
        except SpecificationError:
            continue
        found = method.in_stages(form, method_for(failed.form).solved_part(failed.cold), is_trial=True)
        yield (trial := Trial(form, found, suspect))
        is_further = found.solved > failed.cold.solved + 1
        if is_further if found.stuck else not verifier.is_sound(form, found.x):
            follow_up(trial, -odds * _FOLLOWING_UP * (1.0 if found.solved > most else 0.6))
            most = max(most, found.solved)


def _reliefs(
    case: Case, cold: Cold, method_for: Callable[[Case], Method], verifier: Verifier
) -> Iterator[tuple[float, Case, int | None]]:
    system, eased = verifier.system, set[int]()
    sized = natural_form(method_for, case, cold.x, sizes_only=True)
    if (sized.fixed != case.fixed).any():
        typical = np.where(case.fixed, case.x, np.clip(system.typical, case.lower, case.upper))
        yield _SIZED if cold.stuck else _SIZED / 2, sized.at(typical), None
    for suspect in suspects_of(method_for(case), verifier, case, cold):
        k, sides = suspect.column, {True: {1: 1.0}, False: {-1: 1.0}, None: {-1: 1.0, 1: 0.7}}[suspect.should_rise]
        for odds, form in _exchanges(system, case, cold, suspect):
            yield odds * suspect.blame, form, k
        for (kelvins, times), side in product(_EASINGS, sides) if k not in eased else ():
            value = case.x[k] + side * kelvins if np.isfinite(system.most_change[k]) else case.x[k] * times**side
            if case.lower[k] < value < case.upper[k]:
                yield _EASINGS[kelvins, times] * sides[side] * suspect.blame, case.setting([k], [value]), k
        eased.add(k)
    for alike in system.alike:  # of loads that are far apart, one may have been given in the wrong unit
        loads = sorted(alike[(case.stated(system) & (case.x != 0))[alike]].tolist(), key=lambda k: abs(case.x[k]))
        if loads and abs(case.x[loads[-1]]) > 30 * abs(case.x[loads[0]]):
            yield from ((0.4, case.setting([k], [case.x[k] * by]), k) for k, by in ((loads[0], 1e3), (loads[-1], 1e-3)))


def _exchanges(system: System, case: Case, cold: Cold, suspect: Suspect) -> Iterator[tuple[float, Case]]:
    """With what a suspect presses held at a modest value, and the suspect left to follow."""
    if (k := suspect.pressed) is None:
        return
    fixed = case.fixed.copy()
    fixed[k], fixed[suspect.column] = True, False
    form = replace(case, fixed=fixed)
    flows = [
        each for x in (cold.x, cold.quick) if x is not None and len(each := x[system.has_kind(Kind.FLOW) & (x > 1e-6)])
    ]
    if system.is_flow[k] and flows:  # no flow is typical of every plant, and those at a stall may have dwindled
        usual, stated = max(map(np.median, flows)), case.x[case.stated(system) & system.is_flow].max(initial=0.0)
        for shares, odds in _FLOWS.items():
            yield odds, form.setting([k], [min(usual, 30 * stated or np.inf) * shares[suspect.presses_up]])
    else:
        yield 0.9, form.setting([k], [np.clip(system.typical[k], 0.8 * case.lower[k], 0.8 * case.upper[k])])
