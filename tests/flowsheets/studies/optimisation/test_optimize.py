import math

import numpy as np
import pyomo.environ as pyo
import pytest
from ladder import alone
from plants_for_tests import OIL, Cooler, heater_and_preheater

from flowsheets import Flowsheet, InputError, OperatingCase, SolveError, SpecificationError
from flowsheets.plants import refinery_heaters
from flowsheets.studies.optimisation.goal import make_goal
from flowsheets.studies.optimisation.problem import Box, Problem
from flowsheets.studies.optimisation.watch import Watch

VARY = {"H1.excess_air": ("8 %", "40 %"), "APH.ua": ("10 kW/K", "80 kW/K")}
FLUE = "APH.flue_out.temperature"


def cooler():
    return alone(Cooler("C", OIL, ua=2000, inlet__mass_flow=1, inlet__temperature=388.15))


@pytest.mark.parametrize(
    ("build", "to"),
    [
        (
            heater_and_preheater,
            ["H1.excess_air", "APH.ua", "H1.duty", "site.air_temperature", "APH.air_in.temperature"],
        ),
        (refinery_heaters.build, ["F101.excess_air", "F103.duty", "APH.design_ua"]),
    ],
)
def test_sensitivities_match_central_differences(build, to):
    fs, of = build(), ["plant.efficiency", FLUE, "plant.operating_cost"]
    base, slopes = fs.solve(), fs.sensitivities(of, to)
    for name in to:
        ends = []
        for factor in (1 - 1e-4, 1 + 1e-4):
            fs.fix({name: base[name] * factor})
            ends.append(np.array([fs.solve()[each] for each in of]))
        fs.fix({name: base[name]})
        assert list(slopes[name]) == pytest.approx((ends[1] - ends[0]) / (2e-4 * base[name]), rel=1e-5)


def test_nothing_is_sensitive_to_a_result():
    with pytest.raises(SpecificationError, match="H1.o2_dry is a result"):
        heater_and_preheater().sensitivities("plant.efficiency", "H1.o2_dry")


def test_an_inner_optimum_in_closed_form():
    fs = cooler()
    best = fs.optimize(maximize=fs["C.duty"] - 10 * fs["C.ua"], vary={"C.ua": (None, None)})
    assert best["C.ua"] == pytest.approx(2000 * math.log(10), rel=1e-6) and not best.active_limits


def test_the_optimum_is_no_worse_than_a_fine_sweep():
    fs = heater_and_preheater()
    fs.fix({"APH.ua_price": "20000 money K/kW"})
    best = fs.optimize(minimize="plant.total_cost", vary=VARY)
    table = fs.sweep(
        {"H1.excess_air": np.linspace(0.08, 0.4, 20), "APH.ua": np.linspace(1e4, 8e4, 100)}, "plant.total_cost"
    )
    assert 1e4 < best["APH.ua"] < 8e4 and best.objective <= table["plant.total_cost"].min()


def test_the_cost_of_a_limit_is_the_slope_of_the_trade_off_curve():
    fs = heater_and_preheater()
    question = {"maximize": "plant.efficiency", "vary": VARY, "subject_to": {FLUE: (416.15, None)}}
    limit = next(each for each in fs.optimize(**question).active_limits if each.name == FLUE)
    curve = fs.sweep({FLUE: [415.65, 416.65, 700]}, "plant.efficiency", optimize=question)
    assert (limit.side, limit.cost) == (
        "lower",
        pytest.approx(curve["plant.efficiency"][0] - curve["plant.efficiency"][1], rel=1e-3),
    )
    assert list(curve["status"]) == ["ok", "ok", "failed"] and curve["APH.ua"][0] > curve["APH.ua"][1]


def test_curvature_is_the_change_in_the_slopes_of_solved_points():
    setting = heater_and_preheater().setting()
    goal = make_goal(setting, minimize="plant.fuel_flow", vary=VARY, subject_to={FLUE: (400, None)})
    problem = Problem(setting.solver, goal, Watch())
    box, u = Box(*problem.axes.ends), np.array([0.4, 0.3])

    def at(u):
        point = problem.at(problem.axes.values(u))
        return point, problem.linear(point, box, box.movable)

    def slopes(u):
        linear = at(u)[1]
        return linear.gradient + 1e-3 * linear.scales[0] * linear.rows[0]

    differences = [(slopes(u + step) - slopes(u - step)) / 2e-4 for step in 1e-4 * np.eye(2)]
    assert np.allclose(
        problem.hessian(*at(u), {goal.limits[0]: 1e-3}, np.ones(len(u), dtype=bool)), differences, rtol=1e-5
    )


def test_the_better_of_two_valleys_is_found():
    fs = Flowsheet()
    fs.model.x = pyo.Var()
    fs.fix({"x": 1.0})
    x = fs.model.x
    fs.define("height", (x**2 - 1) ** 2 + 0.5 * x)
    assert fs.optimize(minimize="height", vary={"x": (-1.5, 2)})["x"] == pytest.approx(
        min(np.roots([4, 0, -4, 0.5])), abs=1e-6
    )


def test_limits_that_conflict_are_named():
    limits = {FLUE: ("200 degC", None), "plant.efficiency": ("92 %", None), "H1.o2_dry": (None, "15 %")}
    with pytest.raises(SolveError, match="infeasible") as error:
        heater_and_preheater().optimize(minimize="plant.fuel_flow", vary=VARY, subject_to=limits)
    assert FLUE in str(error.value) and "plant.efficiency" in str(error.value) and "o2_dry" not in str(error.value)


def test_an_optimum_may_rest_where_a_freed_setting_runs_out():
    fs = heater_and_preheater()
    fs.free("APH.bypass")
    fs.fix({FLUE: "150 degC"})
    best = fs.optimize(minimize="APH.ua", vary={"APH.ua": VARY["APH.ua"]})
    assert best["APH.bypass"] == pytest.approx(0, abs=1e-5)


def test_one_design_for_several_cases():
    cases = {
        "winter": OperatingCase(
            {"site.air_temperature": 268.15},
            vary={"C.factor": (0.1, 1)},
            subject_to={"C.outlet.temperature": (308.15, None)},
        ),
        "summer": {"site.air_temperature": 298.15},
    }
    best = cooler().optimize(
        minimize="C.ua", vary={"C.ua": (100, 1e5)}, subject_to={"C.outlet.temperature": (None, 310.15)}, cases=cases
    )
    assert best["C.ua"] == pytest.approx(2000 * math.log(90 / 12), rel=1e-6)
    assert 308.15 <= best.cases["winter"]["C.outlet.temperature"] <= 310.15 and best.cases["summer"]["C.factor"] == 1
    assert [(each.name, each.case) for each in best.active_limits] == [("C.outlet.temperature", "summer")]
    assert "C.factor (winter)" in str(best)


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"vary": VARY}, "one objective"),
        ({"minimize": "plant.fuel_flow"}, "Nothing is varied"),
        ({"minimize": "plant.fuel_flow", "vary": {"APH.ua": (5, 1)}}, "Swap them"),
        ({"minimize": "plant.fuel_flow", "vary": {"APH.ua": 5}}, "lowest, highest"),
        ({"minimize": "plant.fuel_flow", "vary": {"H1.o2_dry": (0.01, 0.05)}}, "too many"),
    ],
)
def test_bad_questions(question, words):
    with pytest.raises(InputError, match=words):
        heater_and_preheater().optimize(**question)
