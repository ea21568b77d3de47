"""Compiled expressions and their slopes, against Pyomo's own evaluation and differentiation."""

from random import Random

import numpy as np
import pyomo.environ as pyo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyomo.core.expr.calculus.derivatives import Modes, differentiate

from flowsheets.solving.functions import Differentiable
from flowsheets.solving.translate import Translator

FORMS = [
    lambda a, b: a + 2 * b,
    lambda a, b: a * b / (1 + b**2),
    lambda a, b: -a + 0 * b,
    lambda a, b: pyo.exp(-(a**2)) - b,
    lambda a, b: pyo.sqrt(1 + a**2) * pyo.sin(b),
    lambda a, b: pyo.log10(2 + pyo.cos(a)) + (1 + b**2) ** 0.3,
]


def tangle(random, variables, count):
    """Expressions that are built on one another, so that they share much."""
    made = list(variables)
    for _ in range(count):
        made.append(random.choice(FORMS)(random.choice(made), random.choice(made[:12])))
    return made[len(variables) :]


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.integers(0, 1000))
def test_values_and_slopes_are_pyomos_whole_or_in_part_and_when_more_is_added(seed):
    random, model = Random(seed), pyo.ConcreteModel()
    model.x = pyo.Var(range(5), initialize=lambda *_: random.uniform(0.2, 2))
    variables = list(model.x.values())
    translate, x = Translator(variables), np.array([each.value for each in variables])
    for count in (150, 3):
        expressions = [*tangle(random, variables, count), variables[0] ** variables[1], 7.0]
        compiled = Differentiable(translate, [translate.step(each) for each in expressions])
        expected = np.array([pyo.value(each) for each in expressions])
        rows = np.array([len(expressions) - 2])
        assert compiled.values(x, compiled.runs_of(rows))[rows] == pytest.approx(expected[rows], rel=1e-12)
        assert compiled.values(x) == pytest.approx(expected, rel=1e-11, abs=1e-13)
        slopes = [differentiate(each, wrt_list=variables, mode=Modes.reverse_numeric) for each in expressions[-4:-1]]
        assert compiled.jacobian(x).toarray()[-4:-1] == pytest.approx(np.array(slopes), rel=1e-9, abs=1e-12)
