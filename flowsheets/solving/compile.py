"""Compiling a Pyomo model, and what its units have declared, into a :class:`System`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial, reduce
from itertools import pairwise
from typing import Any

import casadi
import numpy as np
from pyomo.core.expr import EqualityExpression, InequalityExpression

from flowsheets.solving.formulas import order_formulas
from flowsheets.solving.functions import Compiled, Differentiable
from flowsheets.solving.system import Alarm, Equation, Hint, System
from flowsheets.solving.tape import Tape
from flowsheets.solving.translate import Translator
from properties.errors import InputError
from properties.maths import Expr
from unit_models.core.records import Check, Declared, Guess, Quantity


@dataclass(frozen=True)
class Balance:
    """Terms that must add up to zero, judged against the larger of their own size and ``least``."""

    name: str
    terms: Sequence[Expr]
    least: float


@dataclass
class Declarations:
    """All that a flowsheet knows beyond its Pyomo model."""

    quantities: list[Declared] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    balances: list[Balance] = field(default_factory=list)
    energy_flows: list[tuple[str, str, Expr]] = field(default_factory=list)
    stores: list[tuple[Any, Any]] = field(default_factory=list)
    connections: list[Any] = field(default_factory=list)
    terms: list[tuple[Any, Expr]] = field(default_factory=list)


def compile_system(
    translate: Translator,
    quantities: list[Quantity],
    equalities: Sequence[Any],
    inequalities: Sequence[Any],
    declared: Declarations,
) -> System:
    """Translate everything once. Fixed variables are inputs like the rest, so no value is compiled in."""
    place, step, apply = translate.column, translate.step, translate.apply
    for term, formula in declared.terms:
        translate.write_out(term, formula)
    sides = [_sides(constraint) for constraint in equalities]
    right = [step(each) for _, each in sides]
    residuals = [apply(casadi.OP_SUB, step(left), each) for (left, _), each in zip(sides, right, strict=True)]
    uses = [translate.uses[each] for each in right]
    defines = np.array([place.get(id(left), -1) for left, _ in sides], dtype=int)
    defines[[defines[row] in used for row, used in enumerate(uses)]] = -1
    rows = {id(constraint): row for row, constraint in enumerate(equalities)}
    guesses = [step(guess.expression) for guess in declared.guesses]
    hints = [
        Hint(
            place[id(guess.variable)],
            tuple(sorted(translate.uses[each])),
            guess.fallback,
            place.get(id(guess.if_fixed)),
        )
        for guess, each in zip(declared.guesses, guesses, strict=True)
    ]
    connections = {rows[id(each)] for each in declared.connections if id(each) in rows}
    guessed = {hint.column for hint in hints if not hint.fallback and hint.if_fixed is None}
    ordered = order_formulas(defines, uses, connections, guessed)
    formula_row = np.full(len(quantities), -1)
    formula_row[defines[ordered]] = ordered

    margins = [(name, step(low), step(high)) for each in inequalities for name, low, high in inequality_sides(each)]
    excesses = [_excesses(check, translate) for check in declared.checks]
    alarms = [reduce(partial(apply, casadi.OP_FMIN), each, step(1)) for each in excesses]
    fatal = [(k, each) for k, check in enumerate(declared.checks) if check.fatal for each in excesses[k]]
    audit = [
        *alarms,
        *(_relative(translate, list(map(step, each.terms)), each.least) for each in declared.balances),
        *(_breach(translate, low, high) for _, low, high in margins),
    ]
    flows = [step(flow) for _, _, flow in declared.energy_flows]

    def compiled(steps: Sequence[int]) -> Compiled:
        return Compiled([translate.x], [translate.vector(steps)])

    return System(
        quantities=quantities,
        equations=[
            Equation(plain_name(each).removesuffix("_equation"), each.parent_component().doc or "")
            for each in equalities
        ],
        residuals=Differentiable(translate, residuals),
        settle=_settle(translate, {int(defines[row]): right[row] for row in ordered}, residuals),
        defines=defines,
        formula_row=formula_row,
        default_row={
            place[id(each.variable)]: rows[id(each.default)] for each in declared.quantities if id(each.default) in rows
        },
        flags={place[id(each.variable)]: place[id(each.flag)] for each in declared.quantities if each.flag is not None},
        alternatives={
            place[id(each.variable)]: [(rows[id(equation)], in_force) for equation, in_force in each.when_fixed]
            for each in declared.quantities
            if each.when_fixed
        },
        hints=hints,
        hint_values=compiled(guesses),
        alarms=[
            Alarm(
                check.message,
                {key: place[id(v)] for key, v in check.values.items()},
                check.fatal,
                tuple(place[id(v)] for v in check.infinite),
                tuple(dict.fromkeys(k for each in conditions for k in sorted(translate.uses[each]))),
                check.is_limit,
                check.topic,
                check.explains,
            )
            for check, conditions in zip(declared.checks, excesses, strict=True)
        ],
        balances=[balance.name for balance in declared.balances],
        inequalities=[name for name, _, _ in margins],
        audit=compiled(audit),
        refusals=compiled([each for _, each in fatal]),
        refusal_alarms=[k for k, _ in fatal],
        energy_flows=compiled(flows),
        energy_labels=[(unit, label) for unit, label, _ in declared.energy_flows],
        stores=[(place[id(level)], place[id(rate)]) for level, rate in declared.stores],
    )


def plain_name(component: Any) -> str:
    """A Pyomo component's dotted name, without the quotes that Pyomo puts round an unusual one."""
    parent, block = component.parent_component(), component.parent_block()
    name = parent._name if parent is component else component.local_name
    return name if block.parent_block() is None else f"{plain_name(block)}.{name}"


def _sides(constraint: Any) -> tuple[Expr, Expr]:
    relation = constraint.expr
    return tuple(relation.args) if isinstance(relation, EqualityExpression) else (constraint.body, constraint.upper)


def inequality_sides(constraint: Any) -> list[tuple[str, Expr, Expr]]:
    """Each "low <= high" in an inequality."""
    parts = [each for each in constraint.expr.args if each is not None]
    pairs = [pair for pair in pairwise(parts) if not any(isinstance(end, float) and math.isinf(end) for end in pair)]
    return [(plain_name(constraint), low, high) for low, high in pairs]


def _excesses(check: Check, translate: Translator) -> list[int]:
    """Each is positive when its condition holds by more than rounding, so that a limit just met raises none."""
    excesses, apply = [], translate.apply
    for condition in check.conditions:
        if not isinstance(condition, InequalityExpression):
            raise InputError(f"The condition of a check must be an inequality, such as a < b: {check.message}")
        low, high = map(translate.step, condition.args)
        rounding = apply(casadi.OP_MUL, translate.constant(1e-7), _size(translate, [low, high]))
        excesses.append(apply(casadi.OP_SUB, apply(casadi.OP_SUB, high, low), rounding))
    return excesses


def _size(tape: Tape, terms: Sequence[int]) -> int:
    return _sum(tape, [tape.apply(casadi.OP_FABS, each) for each in terms])


def _sum(tape: Tape, terms: Sequence[int]) -> int:
    return reduce(partial(tape.apply, casadi.OP_ADD), terms or [tape.constant(0)])


def _relative(tape: Tape, terms: Sequence[int], least: float) -> int:
    """The size of a sum, over half that of its terms."""
    half = tape.apply(casadi.OP_MUL, tape.constant(0.5), _size(tape, terms))
    size = tape.apply(casadi.OP_FMAX, half, tape.constant(least))
    return tape.apply(casadi.OP_DIV, _size(tape, [_sum(tape, terms)]), size)


def _breach(tape: Tape, low: int, high: int) -> int:
    size = tape.apply(casadi.OP_FMAX, _size(tape, [low, high]), tape.constant(1))
    return tape.apply(casadi.OP_DIV, tape.apply(casadi.OP_SUB, low, high), size)


def _settle(tape: Tape, formulas: Mapping[int, int], residuals: Sequence[int]) -> Compiled:
    """The residuals, with each masked variable first replaced by its formula, in the order given."""
    size, chosen = tape.x.numel(), list(formulas)
    given, mask = casadi.SX.sym("given", size), casadi.SX.sym("mask", size)
    plain, values = [k for k in range(size) if k not in formulas], tape.vector(list(formulas.values()))
    either = casadi.if_else(mask[chosen], values, given[chosen]) if chosen else values
    _, (settled, remaining) = casadi.substitute_inplace(
        [tape.vector(plain + chosen)], [casadi.vertcat(given[plain], either)], [tape.x, tape.vector(residuals)], False
    )
    return Compiled([given, mask], [settled, remaining])
