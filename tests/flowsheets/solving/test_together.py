"""Points that are solved together are those that are solved alone, and a glance at the model misses no change."""

import casadi
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flowsheets import Flowsheet, SolveError, SpecificationError
from flowsheets.solving.together import MANY, Together
from flowsheets.solving.vectors import Program
from properties import ConstantLiquid, InputError
from unit_models import Exchanger

OIL = ConstantLiquid(density=900, heat_capacity=2000)


def cooler():
    fs = Flowsheet()
    fs.add(Exchanger("E", OIL, OIL, ua=20e3, shell_in__mass_flow=10, shell_in__temperature=450))
    fs.fix({"E.tube_in.mass_flow": 20, "E.tube_in.temperature": 300})
    return fs


def duty(ua, hot):
    """Counter-current, in closed form."""
    least, most = 2000 * np.minimum(hot, 20), 2000 * np.maximum(hot, 20)
    decay = np.exp(-ua / least * (1 - least / most))
    return 150 * least * (1 - decay) / (1 - least / most * decay)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.floats(0.05, 0.95), st.floats(-3, 3)), min_size=1, max_size=4))
def test_a_program_gives_what_casadi_does(points):
    x = casadi.SX.sym("x", 2)
    a, b = x.elements()
    names = (
        "exp",
        "log",
        "sqrt",
        "sin",
        "cos",
        "tan",
        "tanh",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "asinh",
        "atanh",
    )
    rows = [getattr(casadi, name)(a) for name in names] + [casadi.acosh(1 + a), a**b, a**0.3, 2 * b, 1 / a, -b, b**2]
    rows += [casadi.if_else(b < 0, a, casadi.sqrt(b)), casadi.fmin(a, b), casadi.fmax(a, b), casadi.fabs(b), a, 7]
    function, given = (
        casadi.Function("f", [x], [casadi.vertcat(*rows[:3]), casadi.vertcat(*rows[3:])]),
        np.array(points).T,
    )
    with np.errstate(all="ignore"):
        program = Program(function)
        part, whole = program(given[:, :1], is_whole=False), program(given)
    assert whole == pytest.approx(casadi.vertcat(*function(given)).full(), rel=1e-13)
    assert part == pytest.approx(whole[:3, :1])


def test_a_wide_sample_is_solved_together_and_meets_the_closed_form(monkeypatch):
    fs, together, solve = cooler(), [], Together.solve
    monkeypatch.setattr(Together, "solve", lambda *given: together.append(found := solve(*given)) or found)
    sample = fs.sample({"E.ua": (2e3, 1e5), "E.shell_in.mass_flow": (1, 60)}, 512)
    table = fs.sweep(sample, "E.duty")
    assert table["E.duty"].to_numpy() == pytest.approx(duty(*sample.to_numpy().T), rel=1e-6)
    assert sum(solved.sum() for solved, *_ in together) > 450


def test_every_row_has_the_status_and_warnings_of_a_single_solve():
    fs = cooler()
    fs.free("E.ua")
    fs.fix({"E.shell_out.temperature": 400})
    fs.model.most = pyo.Constraint(expr=fs["E.duty"] <= 2.6e6)
    asked = {"E.shell_out.temperature": [*np.linspace(305, 445, MANY), 290], "E.tube_bypass": [0, 0.3]}
    table = fs.sweep(asked, "E.ua")
    assert set(table["status"]) == {"ok", "failed"}
    for _, row in table.iloc[[*range(0, len(table), 23), -1]].iterrows():
        alone = fs.sweep({name: [row[name]] for name in asked}, "E.ua").iloc[0]
        assert alone["status"] == row["status"] and alone["message"][:40] == row["message"][:40]
        assert alone["E.ua"] == pytest.approx(row["E.ua"], rel=1e-8, nan_ok=True)


def test_a_point_that_determines_nothing_is_not_passed_among_many():
    fs = cooler()
    fs.free("E.ua")
    table = fs.sweep({"E.shell_out.temperature": [400], "E.shell_in.mass_flow": np.linspace(0, 3, MANY) ** 2}, "E.ua")
    fs.fix({"E.shell_out.temperature": 400, "E.shell_in.mass_flow": 0})
    try:
        expected = fs.solve()["E.ua"]
    except SolveError:
        expected = np.nan
    assert table["E.ua"].iloc[0] == pytest.approx(expected, nan_ok=True, abs=1e-3)


@pytest.mark.parametrize(
    ("change", "error"),
    [
        (lambda fs, unit: unit.ua.unfix(), SpecificationError),
        (lambda fs, unit: unit.duty.fix(1e6), SpecificationError),
        (lambda fs, unit: unit.duty.setub(1e3), SolveError),
        (lambda fs, unit: unit.ua.set_value(-1, skip_validation=True), InputError),
        (lambda fs, unit: unit.block.duty_equation.deactivate(), SpecificationError),
        (lambda fs, unit: unit.block.duty_equation.set_value(unit.duty == 2 * unit.duty + 1e3), SolveError),
        (lambda fs, unit: unit.block.del_component("duty_equation"), SpecificationError),
        (lambda fs, unit: unit.block.profile.deactivate(), SpecificationError),
        (lambda fs, unit: unit.block.add_component("most", pyo.Constraint(expr=unit.duty <= 1)), SolveError),
        (lambda fs, unit: setattr(unit.duty, "domain", pyo.Integers), SpecificationError),
    ],
)
def test_a_change_through_a_units_own_variables_is_seen(change, error):
    fs = cooler()
    unit = fs.units["E"]
    fs.solve(), fs.solve()
    unit.ua.value = 30e3
    assert fs.solve()["E.duty"] == pytest.approx(duty(30e3, 10), rel=1e-6) == unit.duty.value
    change(fs, unit)
    with pytest.raises(error):
        fs.solve()


def test_a_long_log_is_fitted_together():
    fs, hot = cooler(), np.linspace(3, 18, 2 * MANY)
    fit = fs.fit(pd.DataFrame({"E.shell_in.mass_flow": hot, "E.duty": duty(33e3, hot)}), "E.ua", "E.duty")
    assert fit.values["E.ua"] == pytest.approx(33e3, rel=1e-6)
