"""Discrete choices. Each reference is a closed form, or every combination tried in turn."""

import math
from itertools import product

import numpy as np
import pyomo.environ as pyo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ladder import alone
from plants_for_tests import GAS, formula

from flowsheets import Flowsheet, InputError, OneOf, OperatingCase, SolveError
from properties import MINERAL_OIL
from properties import dimensions as dim
from properties.pipe_sizes import standard_sizes
from unit_models import BoilerCase, Pipe, ScaledBoiler, ShellAndTube


@pytest.fixture(scope="module")
def house():
    fs = Flowsheet()
    design = BoilerCase(
        steam_flow="10 t/h", steam_pressure="10 barg", feed_temperature="103 degC", excess_air="15 %",
        flue_temperature="240 degC",
    )  # fmt: skip
    for name, loss in zip("ABC", ("2 %", "2.2 %", "2.4 %"), strict=True):
        fs.add(ScaledBoiler(name, GAS, design, load=0.3, rated_casing_loss=loss, min_load=0.25))
        fs.fix({name: {"steam_out.pressure": "10 barg", "water_in.temperature": "103 degC", "o2_dry": "3 %"}})
    fs.define("steam", sum(fs[f"{name}.steam_out.mass_flow"] for name in "ABC"), dim.MASS_FLOW)
    fs.solve()
    return fs


@pytest.fixture(scope="module")
def exchanger():
    fs = alone(ShellAndTube.example(), {"E1.shell_diameter": 0.7})
    fs.define("cost", 100 * fs["E1.area"] + 0.02 * fs["E1.tube_pressure_drop"])
    return fs


def loads(result):
    return [result[f"{name}.load"] for name in "ABC"]


def steam(flow):
    return {"steam": (f"{flow} t/h",) * 2}


def test_rounding_is_not_enough():
    """The continuous optimum is (3.75, 2.25), and the best whole one (0, 5) is not next to it."""
    fs, x, y = formula("x", "y", domain=pyo.NonNegativeIntegers)
    fs.model.first, fs.model.second = pyo.Constraint(expr=x + y <= 6), pyo.Constraint(expr=9 * y + 5 * x <= 45)
    best = fs.optimize(maximize=5 * x + 8 * y, vary={"x": (0, None), "y": (0, 50)})
    assert (best.varied, best.objective, best.search.method) == ({"x": 0, "y": 5}, 40, "branch and bound")


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(0, 10_000))
def test_branch_and_bound_finds_what_enumeration_does(seed):
    random = np.random.default_rng(seed)
    centre, (a, b), most = random.uniform(1, 12, 3), random.normal(size=(2, 3)), random.uniform(10, 25)
    fs, *xs = formula("x", "y", "z", domain=pyo.Integers)

    def height(point):
        gaps = [each - float(at) for each, at in zip(point, centre, strict=True)]
        along = (sum(float(k) * gap for k, gap in zip(row, gaps, strict=True)) for row in (a, b))
        return sum(each**2 for each in along) + 0.1 * sum(gap**2 for gap in gaps)

    fs.model.limit = pyo.Constraint(expr=xs[0] + 1.3 * xs[1] + 0.7 * xs[2] <= most)
    best = fs.optimize(minimize=height(xs), vary=dict.fromkeys("xyz", (1, 12)))
    allowed = (each for each in product(range(1, 13), repeat=3) if np.dot(each, (1, 1.3, 0.7)) <= most)
    assert best.objective == pytest.approx(min(map(height, allowed)))


def test_many_switches_are_screened():
    random = np.random.default_rng(1)
    worth, weight, names = *random.uniform(1, 9, (2, 11)), [f"x{k}" for k in range(11)]
    fs, *xs = formula(*names, domain=pyo.Binary)
    fs.model.room = pyo.Constraint(expr=sum(float(k) * x for k, x in zip(weight, xs, strict=True)) <= 22)
    best = fs.optimize(
        maximize=sum(float(k) * x for k, x in zip(worth, xs, strict=True)), vary=dict.fromkeys(names, (0, 1))
    )
    every = np.array(list(product((0, 1), repeat=11)))
    assert best.objective == pytest.approx((every @ worth)[every @ weight <= 22].max())
    assert best.search.method == "screening" and best.search.solves < len(every) / 5


def test_a_free_integer_must_be_varied():
    fs, x, y = formula("x", "y", domain=pyo.Integers)
    fs.model.link = pyo.Constraint(expr=2 * y == x)
    fs.free("y")
    for ask in (fs.solve, lambda: fs.optimize(minimize=y, vary={"x": (1, 3)})):
        with pytest.raises(InputError, match="y is an integer"):
            ask()


def test_tubes_and_passes(exchanger):
    duty = 0.97 * exchanger.solve()["E1.duty"]
    vary = {"E1.tubes": (120, 180), "E1.tube_passes": (2, 8)}
    best = exchanger.optimize(minimize="cost", vary=vary, subject_to={"E1.duty": (duty, None)})
    table = exchanger.sweep({"E1.tubes": range(120, 181), "E1.tube_passes": [2, 4, 6, 8]}, ["cost", "E1.duty"])
    first, second = table[table["E1.duty"] >= duty].nsmallest(2, "cost").to_dict("records")
    assert best.varied == {name: first[name] for name in vary}
    assert best.runners_up[0].objective == pytest.approx(second["cost"])
    assert best.search.combinations == len(table) >= 5 * best.search.solves
    assert "Runners-up" in str(best) and "of 244 combinations" in str(best)


def test_quantities_that_go_together(exchanger):
    sizes = [(100, "0.45 m"), (160, "0.54 m"), (260, "0.69 m")]
    vary = {("E1.tubes", "E1.shell_diameter"): OneOf(sizes), "E1.tube_length": (2, 6)}
    best = exchanger.optimize(minimize="cost", vary=vary, subject_to={"E1.duty": ("1.5 MW", None)})
    each = [
        exchanger.what_if({"E1.tubes": n, "E1.shell_diameter": d, "E1.duty": "1.5 MW"}, "E1.tube_length")
        for n, d in sizes
    ]
    assert best.objective == pytest.approx(min(one["cost"] for one in each if one["E1.tube_length"] <= 6))


@pytest.mark.parametrize("name", ["L1.size", "L1.bore"])
def test_the_smallest_standard_pipe(name):
    fs = alone(Pipe("L1", MINERAL_OIL, size="DN100", length=200, inlet__mass_flow=11, inlet__temperature=450))
    fs.fix({"L1.inlet.pressure": "10 bar"})
    limit = {"L1.velocity": (None, 2)}  # 13.6 l/s need a bore of 93 mm, and DN90 has 90.1
    for sizes in (OneOf("DN150", "DN50", "DN90", "DN100"), OneOf(standard_sizes())):
        best = fs.optimize(minimize="L1.volume", vary={name: sizes}, subject_to=limit)
        assert best.varied == pytest.approx({"L1.bore": 0.10226, "L1.wall_thickness": 0.00602})
        assert "DN100" in best.chosen["L1.size"] and "DN100" in str(best)


def test_a_boiler_is_best_turned_off(house):
    best = house.optimize(minimize="plant.fuel_flow", vary={f"{n}.load": (0, 1) for n in "ABC"}, subject_to=steam(9))
    assert best.objective <= 1.000001 * house.what_if({"A.load": 0.9, "B.load": 0, "C.load": 0})["plant.fuel_flow"]
    assert best["C.load"] == 0 and not best.warnings


@pytest.mark.parametrize(
    "question",
    [
        {"vary": {f"{n}.load": (0, 1) for n in "ABC"}, "within_limits": True},
        {"vary": {f"{n}.load": OneOf(0, ("25 %", "100 %")) for n in "ABC"}},
        {"vary": {f"{n}.load": (0, 1) for n in "ABC"} | {f"{n}.in_service": OneOf(0, 1) for n in "ABC"}},
        {"vary": {f"{n}.load": (0.25, 1) for n in "ABC"} | {f"{n}.in_service": (0, 1) for n in "ABC"}},
    ],
)
def test_off_or_on_with_a_least_load(house, question):
    """Most fuel would be burnt by all three, but two at their least load make more than is wanted."""
    best = house.optimize(maximize="plant.fuel_flow", subject_to=steam(4), **question)
    assert loads(best) == pytest.approx([0, 0, 0.4]) and len(best.runners_up) == 2
    assert house.what_if(best.varied)["plant.fuel_flow"] == pytest.approx(best.objective)
    with pytest.raises(SolveError, match="infeasible"):
        house.optimize(minimize="plant.fuel_flow", subject_to=steam(2), **question)


def test_a_boiler_at_a_set_load_goes_on_or_off(house):
    vary = {f"{name}.in_service": OneOf(0, 1) for name in "ABC"}
    best = house.optimize(minimize="plant.fuel_flow", vary=vary, subject_to={"steam": ("5 t/h", None)})
    assert loads(best) == [0.3, 0.3, 0] and best["C.in_service"] == 0


def test_the_boiler_that_makes_the_rest_may_be_off(house):
    case = OperatingCase({"steam": "6 t/h"}, free=["C.load"])
    vary = {"A.load": (0, 1), "B.load": (0, 1)}
    best = house.optimize(minimize="plant.fuel_flow", vary=vary, cases={"": case}, within_limits=True)
    assert loads(best) == pytest.approx([0.6, 0, 0], abs=1e-7) and best.chosen["C"] == "off"


def test_each_case_has_its_own_boilers(house):
    vary, flows = {f"{name}.load": (0, 1) for name in "ABC"}, (5, 13, 27)
    question = {"minimize": "plant.fuel_flow", "within_limits": True}
    cases = {f"{flow}": OperatingCase(vary=vary, subject_to=steam(flow), weight=flow) for flow in flows}
    singly = [house.optimize(vary=vary, subject_to=steam(flow), **question).objective for flow in flows]
    apart = house.optimize(cases=cases, **question)
    assert apart.objective == pytest.approx(np.average(singly, weights=flows)) and "C.load (27)" in str(apart)
    # A choice in common, whose best is plain, makes them one search of 512 settings.
    together = house.optimize(vary={"A.rated_casing_loss": OneOf("2 %", "3 %")}, cases=cases, **question)
    assert together.objective == pytest.approx(apart.objective)


def test_no_value_listed_serves():
    fs, _ = formula("x")
    with pytest.raises(SolveError, match=r"x at least 1.2.* 3 of the 3 combinations"):
        fs.optimize(minimize="x", vary={"x": OneOf(1, 2, 3)}, subject_to={"x": (1.2, 1.5)})


def test_values_that_do_not_solve_are_passed_over():
    fs, x = formula("x")
    fs.define("root", pyo.sqrt(x - 2.5))
    assert fs.optimize(minimize="root", vary={"x": OneOf(range(5))}).objective == pytest.approx(math.sqrt(0.5))


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"E1.tubes": (100.2, 100.8)}, "whole number"),
        ({"E1.tubes": OneOf(100, 120.5)}, "120.5 is not"),
        ({"E1.tube_passes": OneOf(2, 3)}, "even number"),
        ({"E1.tube_length": OneOf("3 m", "4 kg")}, "tube_length"),
        ({"E1.tube_length": [3, 4, 5]}, "OneOf"),
        ({("E1.tubes", "E1.shell_diameter"): OneOf(100, 120)}, "a value for each"),
    ],
)
def test_bad_choices(exchanger, vary, words):
    with pytest.raises(InputError, match=words):
        exchanger.optimize(minimize="cost", vary=vary)


def test_a_tie_is_not_settled_by_rounding():
    fs = alone(Pipe("L1", MINERAL_OIL, size="DN100", length=200, inlet__mass_flow=11, inlet__temperature=450))
    fs.fix({"L1.inlet.pressure": "10 bar"})
    best = fs.optimize(minimize=1 - 1e-14 * fs["L1.length"], vary={"L1.length": OneOf(100, 200, 300)})
    assert best["L1.length"] == 100
