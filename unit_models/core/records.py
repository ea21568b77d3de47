"""What a unit has declared. Scaling, conversion, messages and docs all draw on these records."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from properties.dimensions import Dimension
from properties.errors import InputError
from properties.maths import Expr
from properties.measures import Basis, Value, conversion, show, split, to_si
from unit_models.core.former_names import Named


class Role(Enum):
    """What a quantity usually is. Any of them can be fixed or freed."""

    RESULT = "result"
    SPECIFICATION = "specification"  # the user is expected to fix it
    PARAMETER = "parameter"  # fixed, at a default
    FOLLOWER = "follower"  # follows a default, such as the site's air, until it is fixed or freed
    CORRELATED = "correlated"  # computed unless it is fixed; freeing it brings the correlation back
    FLAG = "flag"  # 1 while another quantity is fixed, else 0; kept so by the flowsheet


class Kind(Enum):
    """What a quantity is to a stream. The solver goes by this, and never by a name."""

    FLOW = "flow"
    SPLIT = "split"  # a branch's share of a flow
    PRESSURE = "pressure"
    TEMPERATURE = "temperature"
    ENTHALPY = "enthalpy"
    COMPOSITION = "composition"  # the share of a species or of a phase


@dataclass
class Quantity:
    """The description of one variable."""

    name: str
    dimension: Dimension
    meaning: str
    role: Role
    typical: float
    lower: float
    upper: float
    default: float | None = None
    basis: Basis | None = None
    is_state: bool = False
    """Whether it is part of the state that a stream carries, its flow aside."""
    between: tuple[str, str] | None = None
    """For a heat flow that has no sign: the names of the two temperatures that it runs between, in either direction."""
    kind: Kind | None = None
    former_names: tuple[str, ...] = ()
    whole: int = 0
    """For a count, what it is a multiple of: 1, or 2 if it is even. Zero for any other quantity."""
    most_plain: float = float("inf")
    """A ratio above this must be written in per cent: as a plain number, it is taken for a slip."""
    is_inner: bool = False
    """Whether it is a result within a part of a unit, which no message offers as something to fix."""

    @property
    def unit_name(self) -> str:
        """The name of the unit that it belongs to."""
        return self.name.partition(".")[0]

    def to_si(self, value: Value) -> float:
        """A user's value in SI, whatever its size."""
        number, unit = split(value, self.name)
        if not unit:
            return to_si(value, self.dimension, self.name)
        factor, offset = self.conversion(unit)
        return number * factor + offset

    def conversion(self, unit: str) -> tuple[float, float]:
        """Factor and offset from a unit to SI."""
        return conversion(unit, self.dimension, self.name, self.basis, self.meaning)

    def from_si(self, number: Any, unit: str) -> Any:
        """A number, or an array, in another unit."""
        factor, offset = self.conversion(unit)
        return (number - offset) / factor

    def checked(self, value: Value, lower: float, upper: float) -> float:
        """A user's value in SI, refused if it is outside the bounds."""
        number = self.to_si(value)
        if number > self.most_plain and not split(value, self.name)[1]:
            raise InputError(
                f"{self.name} cannot be {number:g}. A plain number is a fraction: for per cent, write '{number:g} %'."
                f" If {100 * number:g} % is meant, write that."
            )
        slack = 1e-12 * abs(number)
        if lower - slack <= number <= upper + slack:
            return min(max(number, lower), upper)
        side, bound = ("least", lower) if number < lower else ("most", upper)
        cure = f"Give at {side} {self.show(bound)}."
        if self.dimension.display == "%" and number > max(upper, 1) and not split(value, self.name)[1]:
            cure += f" A plain number is a fraction: for per cent, write '{number:g} %'."
        elif self.dimension.si and number > upper and not split(value, self.name)[1]:
            cure += f" A plain number is in {self.dimension.si}: write the unit."
        raise InputError(f"{self.name} cannot be {self.show(number)}. {cure}")

    def show(self, number: float, units: str = "metric") -> str:
        """A value with its unit, for a message."""
        return show(number, self.dimension, units)


@dataclass(frozen=True)
class Catalogue:
    """Variables that are bought together under one name, as a pipe's bore and wall are under its nominal size."""

    name: str
    variables: tuple[Any, ...]
    read: Callable[[Any], Sequence[float]]
    """From an entry, such as "DN80", to the variables' values in SI."""


@dataclass
class Declared:
    """A Pyomo variable, its description, and the equation that gives way when it is fixed."""

    variable: Any
    quantity: Quantity
    default: Any = None
    flag: Any = None
    when_fixed: list[tuple[Any, bool]] = field(default_factory=list)
    """Equations, each with whether it is in force while the variable is fixed; otherwise it is the reverse."""
    catalogue: Catalogue | None = None
    stops: tuple[Any, ...] = ()
    """For a switch: the variables that are zero while it is. The first is the unit's throughput."""

    def checked(self, value: Value) -> float:
        """A user's value in SI, refused if it is outside the variable's present bounds."""
        lower, upper = getattr(self.variable, "bounds", (None, None))
        return self.quantity.checked(
            value, -float("inf") if lower is None else lower, float("inf") if upper is None else upper
        )

    def fix(self, number: float) -> None:
        """Hold the variable at a value in SI."""
        self.variable.set_value(number)
        if self.variable.is_variable_type():  # else a user's mutable Param
            self.variable.fix()
        self.switch()
        if self.default is not None:
            self.default.deactivate()

    def free(self) -> None:
        """Leave the variable to the solver."""
        self.variable.unfix()
        self.switch()
        if self.default is not None and self.quantity.role is Role.CORRELATED:
            self.default.activate()
        elif self.default is not None:
            self.default.deactivate()

    def reset(self) -> None:
        """Go back to how it was declared."""
        self.variable.unfix()
        if self.quantity.default is not None:
            self.variable.fix(self.quantity.default)
        self.switch()
        if self.default is not None:
            self.default.activate()

    def switch(self) -> bool:
        """Bring the flag and the alternative equations into line with the variable, and say if any equation changed."""
        is_fixed = self.variable.is_fixed()
        if self.flag is not None:
            self.flag.fix(float(is_fixed))
        behind = [equation for equation, in_force in self.when_fixed if equation.active != (in_force == is_fixed)]
        for equation in behind:
            equation.deactivate() if equation.active else equation.activate()
        return bool(behind)


@dataclass(frozen=True)
class Guess:
    """A rough value to start from. A fallback is used only where nothing better can be worked out."""

    variable: Any
    expression: Expr
    fallback: bool
    if_fixed: Any = None


@dataclass(frozen=True)
class Check:
    """A message that is due when all its conditions hold in the solution."""

    conditions: tuple[Expr, ...]
    message: str
    values: Mapping[str, Any]
    fatal: bool
    infinite: tuple[Any, ...] = ()
    is_limit: bool = False
    """Whether the first condition is the breach of a limit of the equipment. The others say when it applies."""
    margin: Any = None
    """The variable, if there is one, that is negative when that limit is broken."""
    topic: str = ""
    """Checks of one topic that are due together give one message."""
    explains: bool = False
    """Whether it only says why there is no solution."""


@dataclass(frozen=True)
class Crossing:
    """Heat, mass or atoms that enter a unit (positive) or leave it, other than through a port."""

    label: str
    heat: Expr
    mass: Expr
    elements: Mapping[str, Expr]


@dataclass
class Records:
    """Everything that one unit and its parts have declared."""

    quantities: Named[Declared] = field(default_factory=Named)
    guesses: list[Guess] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    crossings: list[Crossing] = field(default_factory=list)
    totals: list[tuple[str, Expr]] = field(default_factory=list)
    stores: list[tuple[Any, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    terms: list[tuple[Any, Expr]] = field(default_factory=list)
