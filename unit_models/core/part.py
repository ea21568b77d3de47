"""The words in which a model is written: quantities, equations, starting values and checks."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from string import Formatter
from typing import Any, TypedDict, TypeVar, Unpack

from pyomo.core import Any as AnyIndex
from pyomo.core import Block, Constraint, Var

from properties.dimensions import FACTOR, Dimension
from properties.errors import InputError, unknown_name
from properties.maths import Expr
from properties.measures import Basis, Value
from unit_models.core.records import Catalogue, Check, Declared, Guess, Kind, Quantity, Records, Role

P = TypeVar("P", bound="Part")


class Size(TypedDict, total=False):
    """Where a quantity differs from its dimension's bounds and typical size (all in SI), and its kind if any.

    ``whole`` marks a count, which an optimiser keeps whole: True, or 2 for one that must be even.
    """

    lower: float
    upper: float
    typical: float
    basis: Basis
    kind: Kind
    whole: int
    most_plain: float


class Part:
    """A named group of quantities and equations, held in a Pyomo block: a unit, a port, a coil, a row of tubes.

    What has been declared is an attribute: ``heater.duty`` is the Pyomo variable.
    """

    block: Any
    path: str
    records: Records
    site: Any
    plant: Any
    former_names: Mapping[str, str] = {}
    former_paths: Sequence[str] = ()
    is_inner = True
    """Whether it is of a unit's inside, as all is but the unit itself and the streams at its ports."""

    def attach(self, parent: "Part", name: str, records: Records | None = None) -> None:
        """Take a place inside ``parent``."""
        parent._add(name, block := Block(concrete=True), self)
        self.block, self.path, self._members = block, parent._full_name(name), dict[str, Any]()
        self.records, self.former_paths = records or parent.records, parent._former_full_names(name)
        self.former_names = self.former_names or parent.former_names
        self.is_inner = bool(parent.path) and (self.is_inner or parent.is_inner)
        self.site, self.plant = parent.__dict__.get("site"), parent.__dict__.get("plant")

    def part(self, name: str, kind: Callable[[], P] | None = None) -> Any:
        """A new part inside this one, whose quantities are named ``unit.part.quantity``."""
        part = kind() if kind else Part()
        part.attach(self, name)
        return part

    # Quantities

    def variable(
        self, name: str, dimension: Dimension, meaning: str, *, guess: Expr = None, **size: Unpack[Size]
    ) -> Any:
        """An unknown that the equations settle. ``guess`` is its rough value: see :meth:`guess`."""
        variable = self._declare(name, dimension, meaning, Role.RESULT, size).variable
        if guess is not None:
            self.guess(variable, guess)
        return variable

    def specification(self, name: str, dimension: Dimension, meaning: str, **size: Unpack[Size]) -> Any:
        """A quantity that the user usually fixes, and that has no default."""
        return self._declare(name, dimension, meaning, Role.SPECIFICATION, size).variable

    def parameter(self, name: str, dimension: Dimension, default: Value, meaning: str, **size: Unpack[Size]) -> Any:
        """A quantity fixed at a default, which the user may change or free. With None, a specification."""
        if default is None:
            return self.specification(name, dimension, meaning, **size)
        declared = self._declare(name, dimension, meaning, Role.PARAMETER, size)
        declared.quantity.default = number = declared.checked(default)
        declared.quantity.typical = size.get("typical") or number or dimension.typical
        declared.fix(number)
        return declared.variable

    def usually(self, name: str, dimension: Dimension, usual: Expr, meaning: str) -> Any:
        """A parameter if ``usual`` is a number; otherwise a quantity that follows it until fixed or freed."""
        if isinstance(usual, float | int):
            return self.parameter(name, dimension, usual, meaning)
        self.default(variable := self.variable(name, dimension, meaning), usual)
        return variable

    def define(
        self, name: str, dimension: Dimension, expression: Expr, meaning: str, *, overridable: bool = False,
        **size: Unpack[Size],
    ) -> Any:  # fmt: skip
        """A result given by a formula. If ``overridable``, fixing the quantity sets the formula aside."""
        declared = self._declare(name, dimension, meaning, Role.CORRELATED if overridable else Role.RESULT, size)
        equation = self.equation(name, declared.variable == expression)
        declared.default = equation if overridable else None
        return declared.variable

    def default(self, variable: Any, expression: Expr) -> None:
        """Let one of this part's variables follow ``expression`` until the user fixes or frees it."""
        declared = self.declared(variable)
        declared.quantity.role = Role.FOLLOWER
        declared.default = self.equation(f"default_{variable.local_name}", variable == expression)

    def tie(self, name: str, expression: Expr) -> bool:
        """Let a parameter follow a neighbour until the user fixes it. If the user has set it already, return False."""
        declared = self.declared(self[name])
        is_untouched = declared.variable.fixed and declared.variable.value == declared.quantity.default
        if name in self.__dict__.get("specifications", {}) or not is_untouched:
            return False
        declared.variable.unfix()
        declared.quantity.default = None
        self.default(declared.variable, expression)
        return True

    def expect(self, variable: Any) -> None:
        """Mark a variable that exists already, such as an outlet's temperature, as a usual specification."""
        self.declared(variable).quantity.role = Role.SPECIFICATION

    def is_given(self, variable: Any) -> Any:
        """A variable that is 1 while ``variable`` is fixed and 0 otherwise, for use in formulas and checks."""
        declared = self.declared(variable)
        if declared.flag is None:
            name = declared.quantity.name.removeprefix(self.path + ".").replace(".", "_")
            declared.flag = self._declare(f"{name}_is_given", FACTOR, f"1 if {name} is fixed", Role.FLAG, {}).variable
            declared.switch()
        return declared.flag

    def when_fixed(self, variable: Any, *, use: Sequence[Any] = (), instead_of: Sequence[Any] = ()) -> None:
        """Let some equations take the place of others for as long as a variable is fixed."""
        declared = self.declared(variable)
        declared.when_fixed += [(each, True) for each in use] + [(each, False) for each in instead_of]
        declared.switch()

    def on_or_off(self, flow: Any, *others: Any) -> Any:
        """Declare ``in_service`` for a unit that is off when ``flow``, and with it the ``others``, are zero.

        An optimiser then tries the unit off as well as on, and holds the limits on its flow only while it is on.
        """
        switch = self.parameter("in_service", FACTOR, 1.0, "1 in service, 0 shut down", upper=1, whole=True)
        self.declared(switch).stops = (flow, *others)
        message = f"it is out of service but has a flow ({{flow}}). Fix {self.declared(flow).quantity.name} at 0."
        self.fail_if(flow > 1e-6, message, only_if=switch < 0.5, flow=flow)
        return switch

    def catalogue(self, name: str, variables: Sequence[Any], read: Callable[[Any], Sequence[float]]) -> None:
        """Let an optimiser choose ``variables`` together, by ``name``. ``read`` gives their values for an entry."""
        for variable in variables:
            self.declared(variable).catalogue = Catalogue(self._full_name(name), tuple(variables), read)

    def stores(self, level: Any, rate: Any) -> None:
        """State that ``rate`` is the change of ``level`` per second. A steady model fixes the rate at zero."""
        self.records.stores.append((level, rate))

    # Equations

    def equation(self, name: str, relation: Expr, hint: str = "") -> Any:
        """A named relation. ``hint`` is said to the user when it cannot be met.

        Write ``variable == formula`` where you can: the solver then works the variable out and does not
        iterate on it, which is quicker and surer.
        """
        self._add(f"{name}_equation", constraint := Constraint(expr=relation, doc=hint or None), constraint)
        return constraint

    def term(self, expression: Expr) -> Expr:
        """A step in a long formula that is used more than once. It is no quantity, and costs the solver no unknown.

        On the Pyomo model it is a variable with its equation, which keeps every expression there short.
        """
        if not getattr(expression, "is_expression_type", bool)():
            return expression
        if "terms" not in self._members:
            for name, component in (("terms", Var(AnyIndex, dense=False)), ("terms_equation", Constraint(AnyIndex))):
                component.is_written_out = True  # by the compiler, wherever it is used
                self._add(name, component, component)
        variable = self.block.terms[place := len(self.block.terms)]
        self.block.terms_equation[place] = variable == expression
        self.records.terms.append((variable, expression))
        return variable

    def guess(self, variable: Any, expression: Expr, *, fallback: bool = False, if_fixed: Any = None) -> None:
        """A rough value for a variable, in terms of others, to start a cold solve from.

        It serves once all that it uses has a value; of several, the first to be ready. Formulas that
        depend on each other in a ring are opened at a variable with a guess. A ``fallback`` serves only
        when the equations themselves offer no way on. With ``if_fixed``, it serves only while that variable is fixed.
        """
        self.records.guesses.append(Guess(variable, expression, fallback, if_fixed))

    # Checks

    def warn_if(
        self, condition: Expr, message: str, *, only_if: Expr = True, infinite: Sequence[Any] = (),
        limit: Any = False, topic: str = "", **values: Any,
    ) -> None:  # fmt: skip
        """Warn when an inequality, and ``only_if`` too, holds in the solution.

        ``{name}`` in the message becomes the value of that quantity of this part, or of a variable given
        by keyword. Put values in brackets: a sweep leaves the brackets out. The quantities in ``infinite``
        are then reported as infinite, such as the time to reach a target that is out of reach.

        ``limit`` says that this is a limit of the equipment, and not of the model, so that ``within_limits``
        holds it: True, or the variable that is its margin. Of the warnings that share a ``topic``, the first is
        given, and it names where else they are due.
        """
        self._check(condition, only_if, message, values, False, tuple(infinite), limit, topic)

    def fail_if(self, condition: Expr, message: str, *, only_if: Expr = True, **values: Any) -> None:
        """Refuse a solution in which an inequality holds. The message is as for :meth:`warn_if`."""
        self._check(condition, only_if, message, values, True, ())

    def explain_if(self, condition: Expr, message: str, *, only_if: Expr = True, **values: Any) -> None:
        """Say why there is no solution, if there is none and an inequality holds. It never refuses one."""
        self._check(condition, only_if, message, values, False, (), explains=True)

    def limit(
        self, name: str, value: Any, dimension: Dimension, *, lower: Any = None, upper: Any = None, only_if: Expr = True
    ) -> Any:
        """Hold a variable against a limit that the user can change: ``lower`` or ``upper``, itself a variable.

        It declares ``<name>_margin``, of the given dimension, which is negative when the limit is broken
        and so serves as a constraint in an optimisation. A broken limit is a warning, and ``within_limits`` holds it.
        """
        bound, side = (upper, "above") if lower is None else (lower, "below")
        high, low = (upper, value) if lower is None else (value, lower)
        what, limit = self.declared(value).quantity.name, self.declared(bound).quantity.name
        what, limit = (each.removeprefix(self.path + ".") for each in (what, limit))
        meaning = f"how far {what} is within {limit}"
        margin = self.define(f"{name}_margin", dimension, high - low, meaning, lower=-math.inf, upper=math.inf)
        message = f"{what} ({{value}}) is {side} {limit} ({{bound}})."
        self.warn_if(high < low, message, only_if=only_if, limit=margin, value=value, bound=bound)
        return margin

    def check_range(self, correlation: Any, *, only_if: Expr = True, **arguments: Expr) -> None:
        """Warn when an argument of a correlation is outside the range that it declares with ``valid_for``."""
        for argument, value in arguments.items():
            low, high = correlation.valid_for[argument]
            named = {"value": value} if getattr(value, "is_variable_type", bool)() else {}
            message = (
                f"{argument.replace('_', ' ')}{' ({value})' if named else ''} is outside the range of "
                f"{correlation.__name__}, {low:g} to {high:g} in SI, so the correlation is extrapolated."
            )
            for outside in ([value < low] if low > -math.inf else []) + ([value > high] if high < math.inf else []):
                self._check(outside, only_if, message, named, False, ())

    def note(self, text: str) -> None:
        """State an assumption, for the result and the report to repeat."""
        self.records.notes.append(f"{self.path}: {text}")

    # Look-up

    def declared(self, variable: Any) -> Declared:
        """The record of a variable of this unit."""
        return self.records.quantities[variable.doc.partition(": ")[0]]

    def __getitem__(self, name: str) -> Any:
        return reduce(getattr, name.split("."), self)

    def __getattr__(self, name: str) -> Any:
        members = self.__dict__.get("_members") or self.__dict__.get("ports", {})
        if name in members:
            return members[name]
        if name in self.former_names:
            return getattr(self, self.former_names[name])
        raise AttributeError(str(unknown_name(f"quantity of {self.__dict__.get('path', 'this unit')}", name, members)))

    def _full_name(self, name: str) -> str:
        return f"{self.path}.{name}" if self.path else name

    def _former_full_names(self, name: str) -> list[str]:
        words = [name, *(old for old, new in self.former_names.items() if new == name)]
        return [f"{path}.{word}" for path in (self.path, *self.former_paths) for word in words][1:]

    def _add(self, name: str, component: Any, member: Any) -> None:
        if hasattr(self.block, name):
            raise InputError(f"The name {self._full_name(name)!r} is taken. Choose another.")
        self.block.add_component(name, component)
        self._members[name] = member
        vars(self.block).update({old: component for old, new in self.former_names.items() if new == name})

    def remove(self, name: str) -> None:
        """Take an equation or a part out of the model."""
        self.block.del_component(name)
        del self._members[name]

    def _declare(self, name: str, dimension: Dimension, meaning: str, role: Role, size: Size) -> Declared:
        lower, upper = size.get("lower", dimension.lower), size.get("upper", dimension.upper)
        typical = min(max(size.get("typical", dimension.typical), lower), upper)
        quantity = Quantity(
            self._full_name(name),
            dimension,
            meaning,
            role,
            typical,
            lower,
            upper,
            basis=size.get("basis"),
            kind=size.get("kind"),
            whole=int(size.get("whole", 0)),
            most_plain=size.get("most_plain", math.inf),
            is_inner=bool(self.path and self.is_inner) and role is Role.RESULT,
        )
        bounds = (lower if lower > -math.inf else None, upper if upper < math.inf else None)
        variable = Var(bounds=bounds, initialize=typical, doc=f"{quantity.name}: {meaning} [{dimension.si or '-'}]")
        self._add(name, variable, variable)
        self.records.quantities[quantity.name] = declared = Declared(variable, quantity)
        quantity.former_names = tuple(self._former_full_names(name))
        self.records.quantities.former.update(dict.fromkeys(quantity.former_names, quantity.name))
        return declared

    def _check(
        self,
        condition: Expr,
        only_if: Expr,
        message: str,
        values: dict[str, Any],
        fatal: bool,
        infinite: tuple[Any, ...],
        limit: Any = False,
        topic: str = "",
        explains: bool = False,
    ) -> None:
        conditions = (condition, *(only_if if isinstance(only_if, tuple) else (only_if,)))
        if any(each is False for each in conditions):
            return
        fields = [field for _, field, _, _ in Formatter().parse(message) if field]
        found = {field: values[field] if field in values else self[field] for field in fields}
        conditions = tuple(each for each in conditions if each is not True)
        margin = None if isinstance(limit, bool) else limit
        message = f"{self.path}: {message}"
        check = Check(conditions, message, found, fatal, infinite, limit is not False, margin, topic, explains)
        self.records.checks.append(check)
