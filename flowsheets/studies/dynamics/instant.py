"""The flowsheet at one instant of a simulation: its stored levels given, their rates solved for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowsheets.errors import SolveError, SpecificationError
from flowsheets.setting import Setting
from flowsheets.solving.condensed import Condensed
from flowsheets.solving.functions import Array
from flowsheets.solving.interrupts import held_interrupt
from flowsheets.solving.system import Case
from flowsheets.studies.dynamics.controls import Capacity

Holding = tuple[int, ...]
"""The capacities that are at their maximum."""

_WORTH_CONDENSING = 40  # solves of one form
_MOST_CONDENSED = 300  # unknowns that are iterated on, beyond which dense factors are the slower


@dataclass
class _Form:
    """The question that is asked while some capacities hold."""

    case: Case
    limited: list[int]
    yielding: list[int]
    maxima: list[float]
    solves: int = 0
    condensed: Condensed | None = None
    senses: Array | None = None
    """How each yielding quantity moves with its capacity."""

    def at(self, x: Array, is_flag: Array) -> Case:
        x = np.where(is_flag, self.case.x, x)
        x[self.limited] = self.maxima
        return self.case.at(x)


class Instant:
    """Solves the snapshot for given levels, with each capacity either in hand or holding."""

    def __init__(
        self, setting: Setting, case: Case, levels: list[int], flows: list[int], capacities: Sequence[Capacity]
    ) -> None:
        self.solver, self.system, self.levels, self._flows = setting.solver, setting.system, np.array(levels), flows
        self._case = case.at(case.x.copy())
        self._limits = [
            (self.system.column(each.name), self.system.column(each.gives_way), setting.value(each.name, each.maximum))
            for each in capacities
        ]
        for limited, yielding, _ in self._limits:
            if case.fixed[limited] or not case.fixed[yielding]:
                names = self.system.names([limited, yielding])
                raise SpecificationError(f"For a Capacity, {names[0]} must be a result and {names[1]} a specification.")
        self._lower, self._upper = case.lower[levels], case.upper[levels]
        self._slack = 1e-6 * self.system.least_scale[levels]
        self._holding: Holding = ()
        self._forms: dict[Holding, _Form] = {}
        self._changed = set(levels)
        self.latest: Any = setting.solver.last
        """The last solution."""

    def change(self, columns: list[int], values: Array) -> None:
        """Fix some quantities from now on."""
        if not self._changed.issuperset(columns):
            self._changed.update(columns)
            self._case, self._forms = self._case.swapping(self.system, fix=columns), {}
        self._case.x[columns] = values

    def solve(self, levels: Array, *, thorough: bool = False) -> Array:
        """Every variable. Unless ``thorough``, it is only sought close to the last solution."""
        self._case.x[self.levels] = self._within_bounds(levels)
        if not self._limits:
            self.latest = self._solve(self._form(()), thorough)
            return self.latest
        tried: list[Holding] = []
        holding, failure = self._holding, None
        while True:
            tried.append(holding)
            try:
                x = self._solve(self._form(holding), thorough)
                due = tuple(n for n in range(len(self._limits)) if self._must_hold(n, holding, x))
            except SolveError as error:
                # With no solution at the set point, the capacity may well be what is missing; and the reverse.
                failure, due = failure or error, () if holding else tuple(range(len(self._limits)))
                if due in tried:
                    raise failure from None
            else:
                if due in tried:
                    self.latest, self._holding = x, holding
                    return x
            holding = due

    def slopes(self, x: Array) -> Array:
        """The derivative of each flow (rows) with respect to each level, at the solution just found."""
        try:
            return self._differentiate(self._form(self._holding), x)
        except SolveError:  # as at the very bottom of a tank. The step's own check then keeps it short
            return np.zeros((len(self._flows), len(self.levels)))

    def _within_bounds(self, levels: Array) -> Array:
        held = np.minimum(np.maximum(levels, self._lower), self._upper)
        if held.tobytes() == levels.tobytes():
            return held
        if not (is_near := np.abs(held - levels) <= self._slack).all():
            quantity = self.system.quantities[self.levels[place := int(is_near.argmin())]]
            raise SolveError(f"{quantity.name} reaches its limit of {quantity.show(held[place])}.")
        return held

    def _form(self, holding: Holding) -> _Form:
        if holding not in self._forms:
            limited, yielding = [self._limits[n][0] for n in holding], [self._limits[n][1] for n in holding]
            case = self._case.swapping(self.system, fix=limited, free=yielding)
            self._forms[holding] = _Form(case, limited, yielding, [self._limits[n][2] for n in holding])
        return self._forms[holding]

    def _solve(self, form: _Form, thorough: bool) -> Array:
        asked, near = self._case.x, self.latest
        if form.limited:
            asked = form.at(asked, self.system.is_flag).x
        if form.condensed and near is not None and (x := form.condensed.solve(near, asked)) is not None:
            return x
        case = form.case.at(asked.copy())
        x = self.solver.solve(case, near if thorough else None, start=near, thorough=thorough)
        form.solves += 1
        if form.solves == _WORTH_CONDENSING and len(self.solver.method(case).newton.iterated) <= _MOST_CONDENSED:
            moving = [*self.levels.tolist(), *form.limited, *sorted(self._changed)]
            moving = [k for k in dict.fromkeys(moving) if case.fixed[k]]
            with held_interrupt():
                form.condensed = Condensed(self.solver, case.at(x), moving, self._flows + form.yielding)
        return x

    def _differentiate(self, form: _Form, x: Array) -> Array:
        slopes = form.condensed.slopes(x) if form.condensed else None
        if slopes is None:
            slopes = self.solver.tangents(form.case.at(x), [*self.levels.tolist(), *form.limited])
            slopes = slopes[self._flows + form.yielding]
        if form.limited:
            form.senses = slopes[len(self._flows) :, len(self.levels) :].diagonal()
        return slopes[: len(self._flows), : len(self.levels)]

    def _must_hold(self, number: int, holding: Holding, x: Array) -> bool:
        limited, yielding, maximum = self._limits[number]
        if number not in holding:
            return bool(x[limited] > maximum)
        # It stays held while more capacity would bring the yielding quantity nearer to its set point.
        form = self._forms[holding]
        if form.senses is None or holding != self._holding:
            self._differentiate(form, x)
        assert form.senses is not None
        return bool(form.senses[holding.index(number)] * (self._case.x[yielding] - x[yielding]) > 0)
