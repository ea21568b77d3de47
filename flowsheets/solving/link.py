"""The link between the Pyomo model, which is the one source of truth, and its compiled form."""

import math
from collections.abc import Callable, Sequence
from itertools import chain, compress
from operator import attrgetter
from typing import Any

import numpy as np
from pyomo.core import Reals

from flowsheets.solving.collector import collector_paused
from flowsheets.solving.compile import Declarations, compile_system, inequality_sides, plain_name
from flowsheets.solving.contents import Contents, Glance
from flowsheets.solving.functions import Array, Compiled, Differentiable
from flowsheets.solving.solver import Solver
from flowsheets.solving.system import Case
from flowsheets.solving.translate import Translator
from properties.dimensions import NUMBER
from properties.maths import Expr
from unit_models.core.records import Declared, Quantity, Role


class ModelLink:
    """Reads the model afresh for every solve, and compiles it again only when its equations have changed."""

    def __init__(self, model: Any, declarations: Callable[[], Declarations]) -> None:
        self.model, self._declarations = model, declarations
        self._contents: list[Any] = []
        self._translate: Translator
        self.solver: Solver
        self.declared: Declarations
        self._switching: list[Declared] = []
        self.compilations = 0
        self._unchanged: tuple[Glance, Case] | None = None
        self._inherited: tuple[list[Any], Array | None] = [], None

    def __getstate__(self) -> dict[str, Any]:
        """A copy compiles its own model, and then takes up the last solution."""
        inherited = (self.variables, self.solver.last) if self.compilations else self._inherited
        return vars(ModelLink(self.model, self._declarations)) | {"_inherited": inherited}

    @collector_paused()
    def read(self) -> Case:
        """What the model now asks."""
        if self._unchanged and self._unchanged[0].is_same() and not self._translate.named:
            case = self._unchanged[1]
            return case.at(self._checked(np.where(self.solver.system.is_flag, case.x, self.values()), case))
        self._unchanged = None
        for declared in self._switching:  # in case a variable was fixed or freed on the model itself
            declared.switch()
        found = Contents().read(self.model)
        variables, constraints = found.variables, found.constraints
        contents = [*variables, *constraints, *(each.expr for each in constraints)]
        if self._is_outdated(contents):
            self._compile(variables, constraints)
            self._contents = contents
            if sum(declared.switch() for declared in self._switching):
                return self.read()
        self.solver.system.remarks = found.remarks + self._translate.remarks
        case = self._case(np.array(found.in_force, dtype=bool))
        self._unchanged = Glance(found), case
        return case

    def write(self, case: Case) -> None:
        """Put a solution into the model's free variables."""
        free = ~case.fixed
        variables = chain(compress(self.variables, free.tolist()), self._term_variables)
        for variable, value in zip(variables, [*case.x[free].tolist(), *self._terms(case.x).tolist()], strict=True):
            variable._value = value  # set_value would take longer than the solve

    def adopt(self, case: Case) -> None:
        """Make the model ask what a case asks, and hold its values."""
        for variable, value, is_fixed in zip(self.variables, case.x.tolist(), case.fixed.tolist(), strict=True):
            if variable.is_variable_type():
                variable.set_value(value, skip_validation=True)
                variable.fixed = is_fixed
            else:
                variable.set_value(value)
        for row in self.solver.system.default_row.values():
            self._equalities[row].activate() if case.active[row] else self._equalities[row].deactivate()
        for declared in self._switching:
            declared.switch()
        self.write(case)

    def values(self) -> Array:
        """The value that each variable holds."""
        return np.array(list(map(attrgetter("_value"), self.variables)), dtype=float)

    def outputs(self, expressions: Sequence[Expr]) -> Differentiable:
        """Compile more expressions, such as an objective, over the model's variables."""
        return Differentiable(self._translate, list(map(self._translate.step, expressions)))

    def inequality_margins(self) -> list[tuple[str, Expr]]:
        """The user's inequality constraints, each as an expression that must not be negative."""
        return [(name, high - low) for each in self._inequalities for name, low, high in inequality_sides(each)]

    def _is_outdated(self, contents: list[Any]) -> bool:
        if len(contents) != len(self._contents) or any(
            a is not b for a, b in zip(contents, self._contents, strict=True)
        ):
            return True
        return any(named.expr is not held for named, held in self._translate.named)

    def _compile(self, variables: list[Any], constraints: list[Any]) -> None:
        self.declared = declarations = self._declarations()
        known = {id(each.variable): each.quantity for each in declarations.quantities}
        quantities = [known.get(id(each)) or describe(each) for each in variables]
        translate = Translator(variables)
        equalities = [each for each in constraints if each.equality]
        self._inequalities = [each for each in constraints if not each.equality]
        system = compile_system(translate, quantities, equalities, self._inequalities, declarations)
        self.variables, self._equalities, self._translate, self.solver = (
            variables,
            equalities,
            translate,
            Solver(system),
        )
        self._switching = [each for each in declarations.quantities if each.flag is not None or each.when_fixed]
        self._term_variables = [term for term, _ in declarations.terms]
        self._terms = Compiled([translate.x], [translate.vector(list(map(translate.step, self._term_variables)))])
        self.compilations += 1
        (before, last), self._inherited = self._inherited, ([], None)
        if list(map(id, before)) == list(map(id, variables)):
            self.solver.last = last

    def _checked(self, x: Array, case: Case) -> Array:
        """The model's values, with none missing, and none fixed outside its bounds."""
        system = self.solver.system
        for k in np.flatnonzero(case.fixed & ~((case.lower <= x) & (x <= case.upper))).tolist():
            if self.variables[k].is_fixed():
                system.quantities[k].checked(self.variables[k].value, case.lower[k], case.upper[k])
        return np.where(np.isnan(x), system.typical, x.clip(-_ENDLESS, _ENDLESS))

    def _case(self, active: Array) -> Case:
        system, x = self.solver.system, self.values()
        fixed = np.array([each.is_fixed() for each in self.variables], dtype=bool)
        bounds = np.array([getattr(each, "bounds", (None, None)) for each in self.variables], dtype=float)
        lower, upper = np.where(np.isnan(bounds), [-math.inf, math.inf], bounds).T.copy()
        x = self._checked(x, Case(x, fixed, active, lower, upper))
        for k, row in system.default_row.items():
            if fixed[k] and active[row]:  # fixed on the model itself
                self._equalities[row].deactivate()
                active[row] = False
        # A variable that no equation in force uses is no unknown, just as it is none to any Pyomo solver.
        used = system.is_used(active)
        domains = [getattr(each, "domain", Reals) for each in self.variables]
        system.integers = [k for k, each in enumerate(domains) if each is not Reals and _is_integer(self.variables[k])]
        return Case(
            x, fixed | (~used & np.array([each.meaning == _OWN for each in system.quantities])), active, lower, upper
        )


_OWN = "the user's own"
_ENDLESS = 1e30  # for a Param that is infinite, such as a limit that does not bind


def describe(variable: Any) -> Quantity:
    """A description for a variable or mutable parameter that the user put on the model directly."""
    return Quantity(
        plain_name(variable),
        NUMBER,
        _OWN,
        Role.RESULT,
        float(np.clip(variable.value or 1.0, -_ENDLESS, _ENDLESS)),
        -math.inf,
        math.inf,
    )


def _is_integer(variable: Any) -> bool:
    return variable.is_variable_type() and not variable.is_continuous()
