"""A flowsheet once compiled: functions and plain data, with no Pyomo, so that it can be sent to a worker."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from flowsheets.solving.functions import Array, Compiled, Differentiable
from properties.errors import listed, unknown_name
from properties.measures import show
from unit_models.core.former_names import Named
from unit_models.core.records import Kind, Quantity, Role


@dataclass(frozen=True)
class Equation:
    """One row of the system."""

    name: str
    hint: str


@dataclass(frozen=True)
class Alarm:
    """A compiled check: its message, and the columns that the message quotes."""

    message: str
    quoted: Mapping[str, int]
    fatal: bool
    infinite: tuple[int, ...]
    uses: tuple[int, ...]
    is_limit: bool = False
    topic: str = ""
    explains: bool = False

    def also_at(self, others: Sequence["Alarm"]) -> "Alarm":
        """The same, naming the other units in which it is due."""
        own, *places = (each.message.partition(": ")[0].partition(".")[0] for each in (self, *others))
        elsewhere = [each for each in dict.fromkeys(places) if each != own]
        return replace(self, message=f"{self.message} So too in {listed(elsewhere, 6)}.") if elsewhere else self

    def text(self, system: "System", x: Array) -> str:
        """The message, with the values of a solution. A limit's have the digits that it takes to tell them apart."""
        shown = {field: system.value(k, x) for field, k in self.quoted.items()}
        for digits in range(6, 11):
            if self.is_limit and len(set(shown.values())) < len({x[k] for k in self.quoted.values()}):
                shown = {
                    field: show(x[k], system.quantities[k].dimension, digits=digits) for field, k in self.quoted.items()
                }
        return re.sub(r"\{([\w.]+)\}", lambda m: shown.get(m[1], m[0]), self.message)

    @cached_property
    def brief(self) -> str:
        """The message with no values, which is the same for every row of a sweep."""
        return re.sub(r"\{([\w.]+)\}", r"\1", re.sub(r" ?\([^()]*\{[^()]*\)", "", self.message))


@dataclass(frozen=True)
class Hint:
    """A compiled guess: the column that it is for, and those that it uses."""

    column: int
    uses: tuple[int, ...]
    fallback: bool
    if_fixed: int | None = None
    """The column that must be fixed for it to serve."""


@dataclass
class System:
    """The equations in all the variables, fixed or not. Which are which is a :class:`Case`."""

    quantities: list[Quantity]
    equations: list[Equation]
    residuals: Differentiable
    settle: Compiled
    """(x, mask) -> (x with the masked variables worked out from their formulas, the residuals there)."""
    defines: Array
    """For each row, the column that it gives explicitly, or -1."""
    formula_row: Array
    """For each column, the row by which ``settle`` can work it out, or -1."""
    default_row: Mapping[int, int]
    """The row that gives way when a column is fixed."""
    flags: Mapping[int, int]
    """The column that is 1 while a column is fixed."""
    alternatives: Mapping[int, list[tuple[int, bool]]]
    """Rows, each with whether it is in force while a column is fixed."""
    hints: list[Hint]
    hint_values: Compiled
    alarms: list[Alarm]
    balances: list[str]
    inequalities: list[str]
    audit: Compiled
    """x -> the alarms (positive when due), the balances' relative errors, and the inequalities' relative breaches."""
    refusals: Compiled
    """x -> each condition of each fatal alarm, positive while it holds."""
    refusal_alarms: list[int]
    """The alarm that each of those conditions belongs to."""
    energy_flows: Compiled
    energy_labels: list[tuple[str, str]]
    """For each energy flow, the unit and the port or crossing by which it enters."""
    stores: list[tuple[int, int]]
    integers: list[int] = field(default_factory=list)
    """The columns whose Pyomo domain is discrete, as the model was last read."""
    remarks: list[str] = field(default_factory=list)
    """What on the model is not taken as it may have been meant."""
    effort: float = 0.0
    """The work done on it so far, in seconds of a nominal machine, so that a search ends alike on every real one."""

    @cached_property
    def columns(self) -> Named[int]:
        """The column of each name."""
        former = {old: each.name for each in self.quantities for old in each.former_names}
        return Named({quantity.name: k for k, quantity in enumerate(self.quantities)}, former)

    @cached_property
    def typical(self) -> Array:
        """Each variable's typical value."""
        return np.array([quantity.typical for quantity in self.quantities])

    @cached_property
    def least_scale(self) -> Array:
        """The size below which a variable is judged absolutely, not relative to itself."""
        return 0.01 * np.where(self.typical == 0, 1.0, np.abs(self.typical))

    @cached_property
    def least_change(self) -> Array:
        """A change is never small beside less than this: a tenth of its range, for a share."""
        spans = np.array([each.upper - each.lower for each in self.quantities])
        return np.where(spans <= 2, np.maximum(0.1 * spans, self.least_scale), self.least_scale)

    @cached_property
    def most_change(self) -> Array:
        """A temperature's zero is far from any plant, so 100 K is a large change at any level."""
        return np.where(self.has_unit("K"), 100.0, np.inf)

    @cached_property
    def refusal_conditions(self) -> list[Array]:
        """For each fatal alarm, the places of its conditions among the ``refusals``."""
        _, starts = np.unique(self.refusal_alarms, return_index=True)
        return np.split(np.arange(len(self.refusal_alarms)), starts[1:]) if len(starts) else []

    @cached_property
    def is_input(self) -> Array:
        """Which variables are usually given: specifications and parameters."""
        return self.has_role(Role.SPECIFICATION) | self.has_role(Role.PARAMETER)

    @cached_property
    def is_flow(self) -> Array:
        """Which variables are flows of mass, at a port or within a unit."""
        return self.has_unit("kg/s")

    @cached_property
    def alike(self) -> list[Array]:
        """The columns of the flows, of the heats, and of the heats per kilogram."""
        return [np.flatnonzero(self.has_unit(each)) for each in ("kg/s", "W", "J/kg")]

    @cached_property
    def is_flag(self) -> Array:
        """Which variables only say whether another is fixed."""
        return self.has_role(Role.FLAG)

    @cached_property
    def owners(self) -> Array:
        """For each variable, a number that stands for its unit."""
        return np.unique([each.unit_name for each in self.quantities], return_inverse=True)[1]

    @cached_property
    def defaults(self) -> Array:
        """Each parameter's default, and NaN for the other variables."""
        return np.array([np.nan if each.default is None else each.default for each in self.quantities])

    def without_functions(self) -> "System":
        """The names and descriptions alone. The functions are nearly all of a pickle, and a result needs none."""
        gone: Any = {name: None for name, each in vars(self).items() if isinstance(each, Compiled | Differentiable)}
        return replace(self, **gone)

    def has_role(self, role: Role) -> Array:
        """Which variables were declared in a role."""
        return np.asarray(self._declared[0] == role.value)

    def has_kind(self, *kinds: Kind) -> Array:
        """Which variables were declared as one of these kinds."""
        return np.isin(self._declared[1], [each.value for each in kinds])

    def has_unit(self, *units: str) -> Array:
        """Which variables are in one of these SI units."""
        return np.isin(self._declared[2], units)

    @cached_property
    def _declared(self) -> Array:
        """The roles, the kinds and the units, as three rows of text."""
        return (
            np.array(
                [(each.role.value, each.kind.value if each.kind else "", each.dimension.si) for each in self.quantities]
            )
            .reshape(-1, 3)
            .T
        )

    def column(self, name: str) -> int:
        """The column of a name, or an error with the nearest names."""
        if not isinstance(name, str) or name not in self.columns:
            raise unknown_name("quantity", name, self.columns)
        return self.columns[name]

    def scale(self, x: Array) -> Array:
        """The size of each variable at a point."""
        return np.maximum(np.abs(x), self.least_scale)

    def sizes(self, x: Array) -> Array:
        """What counts as a large change in each variable."""
        return np.clip(np.abs(x), self.least_change, self.most_change)

    def is_used(self, active: Array) -> Array:
        """Which variables stand in any of some equations."""
        used = np.zeros(len(self.quantities), dtype=bool)
        used[self.residuals.columns[active[self.residuals.rows]]] = True
        return used

    def value(self, column: int, x: Array) -> str:
        """A variable's value, with its unit."""
        return self.quantities[column].show(x[column])

    def statement(self, column: int, x: Array) -> str:
        """``name = value``."""
        return f"{self.quantities[column].name} = {self.value(column, x)}"

    def names(self, columns: Iterable[int]) -> list[str]:
        """The names of some columns."""
        return [self.quantities[k].name for k in columns]


@dataclass(frozen=True)
class Case:
    """What is asked of a system: the values, which of them are fixed, the equations in force, and the bounds."""

    x: Array
    fixed: Array
    active: Array
    lower: Array
    upper: Array

    def at(self, x: Array) -> "Case":
        """The same question with other values."""
        return Case(x, self.fixed, self.active, self.lower, self.upper)

    def setting(self, columns: Iterable[int], values: Iterable[float] | Array) -> "Case":
        """The same question with some values changed."""
        x = self.x.copy()
        x[list(columns)] = list(values)
        return self.at(x)

    def swapping(self, system: System, fix: Iterable[int] = (), free: Iterable[int] = ()) -> "Case":
        """With more variables fixed, or fewer, as ``Flowsheet.fix`` and ``free`` would leave it."""
        fixed, active = self.fixed.copy(), self.active.copy()
        for state, columns in ((False, free), (True, fix)):
            for k in columns:
                fixed[k] = state
                if k in system.default_row:
                    active[system.default_row[k]] = not state and system.quantities[k].role is Role.CORRELATED
        return replace(self, fixed=fixed, active=active).switched(system)

    def switched(self, system: System) -> "Case":
        """With the flags and the alternative equations in line with what is fixed."""
        x, fixed, active = self.x.copy(), self.fixed.copy(), self.active.copy()
        flags = list(system.flags.values())
        x[flags], fixed[flags] = fixed[list(system.flags)], True
        for k, rows in system.alternatives.items():
            for row, in_force in rows:
                active[row] = in_force == fixed[k]
        return Case(x, fixed, active, self.lower, self.upper)

    def stated(self, system: System) -> Array:
        """Which variables the user has fixed, as against those left at their defaults."""
        return self.fixed & (self.x != system.defaults) & ~system.is_flag
