"""Pyomo expressions as steps on a tape."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import casadi
from pyomo.core import value
from pyomo.core.expr import numeric_expr as nodes

from flowsheets.solving.tape import Tape
from properties.errors import InputError
from properties.maths import Expr

_OPERATIONS = (
    (nodes.SumExpression, casadi.OP_ADD),
    (nodes.NegationExpression, casadi.OP_NEG),
    (nodes.ProductExpression, casadi.OP_MUL),
    (nodes.DivisionExpression, casadi.OP_DIV),
    (nodes.PowExpression, casadi.OP_POW),
)
_UNARY = {
    **{name: getattr(casadi, f"OP_{name.upper()}") for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "tanh")},
    **{name: getattr(casadi, f"OP_{name.upper()}") for name in ("asin", "acos", "atan", "sinh", "cosh", "asinh")},
    "acosh": casadi.OP_ACOSH,
    "atanh": casadi.OP_ATANH,
    "abs": casadi.OP_FABS,
}


@cache
def _operation(kind: type) -> int | None:
    return next((operation for base, operation in _OPERATIONS if issubclass(kind, base)), None)


class Translator(Tape):
    """Translates expressions over one list of variables, each shared subexpression once."""

    def __init__(self, variables: Sequence[Any]) -> None:
        super().__init__(len(variables))
        self.column = {id(variable): k for k, variable in enumerate(variables)}
        self.named: list[tuple[Any, Any]] = []
        """Each Pyomo ``Expression`` that was met, with what it held then."""
        self.remarks: list[str] = []
        self._done = self.column.copy()
        self._alive = list(variables)  # an id is only unique while its object lives

    def step(self, node: Expr) -> int:
        """The step that gives an expression."""
        kind = node.__class__
        if kind is float or kind is int:
            return self.constant(node)
        if (done := self._done.get(id(node))) is not None:
            return done
        if (operation := _operation(kind)) is None:
            done = self._other(node)
        else:
            first, *others = node.args
            done = self.step(first)
            if operation == casadi.OP_NEG:
                done = self.apply(operation, done)
            elif operation == casadi.OP_POW and id(others[0]) in self.column:
                done = self._power(done, self.step(others[0]))
            else:
                for other in others:
                    done = self.apply(operation, done, self.step(other))
        self._done[id(node)] = done
        self._alive.append(node)
        return done

    def write_out(self, variable: Any, formula: Expr) -> None:
        """Let a formula stand wherever a variable is used."""
        self._done[id(variable)] = self.step(formula)

    def _power(self, base: int, exponent: int) -> int:
        """The slope by the exponent holds ln(base), which would spoil every other where the base is not positive."""
        apply, number = self.apply, self.constant
        sign = apply(casadi.OP_SUB, number(1), apply(casadi.OP_MUL, number(2), apply(casadi.OP_LT, base, number(0))))
        size = apply(casadi.OP_ADD, apply(casadi.OP_MUL, sign, base), number(1e-30))
        return apply(casadi.OP_MUL, apply(casadi.OP_CONSTPOW, sign, exponent), apply(casadi.OP_POW, size, exponent))

    def _other(self, node: Expr) -> int:
        if isinstance(node, nodes.UnaryFunctionExpression) and node.getname() in _UNARY:
            return self.apply(_UNARY[node.getname()], self.step(node.args[0]))
        if isinstance(node, nodes.UnaryFunctionExpression) and node.getname() == "log10":
            natural = self.apply(casadi.OP_LOG, self.step(node.args[0]))
            return self.apply(casadi.OP_MUL, natural, self.constant(1 / math.log(10)))
        if not hasattr(node, "is_expression_type"):
            return self.constant(float(node))
        if node.is_named_expression_type():
            self.named.append((node, node.expr))
            return self.step(node.expr)
        if node.is_variable_type():
            raise InputError(f"The variable {node.name} is not part of this flowsheet. Add it to fs.model first.")
        if hasattr(node, "_pint_unit") and (1 * node._pint_unit).to_base_units().magnitude != 1:
            self.remarks.append(
                f"The Pyomo unit {node} on fs.model counts as 1. Every quantity here is a number in SI."
            )
        if not node.is_expression_type():
            return self.constant(float(value(node)))
        raise InputError(
            f"{str(node)[:80]} cannot be solved: an equation must be smooth algebra. "
            "Write a switch with the blends of properties.maths."
        )
