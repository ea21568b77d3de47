"""A small sample of the benchmark's cold starts and impossible cases, and checks on the benchmark itself."""

from dataclasses import replace

import cold_starts
import pytest
from cold_starts import MERITS, Run, different_plants, main, read, run_plant
from trials import FAMILIES, ask, build, cases
from trials.cases import Case, Maker
from trials.plant import Plant
from trials.verdicts import judge

from flowsheets import SolveError
from properties import ConstantLiquid
from unit_models import Valve


@pytest.mark.parametrize("family", FAMILIES)
def test_a_generated_plant_solves_cold(family):
    verdicts = run_plant(Run(f"{family}/0/5"), cases=4).verdicts
    assert [(each.outcome, each.case.is_swapped) for each in verdicts] == [
        ("converged", False),
        ("converged", True),
    ] * 2


@pytest.mark.parametrize("label", ["recovery/3141/3/7", "exchangers/3141/25/9"], ids=["unlit", "several dips"])
def test_a_case_that_is_easily_refused_is_solved(label):
    plant = build(label.rpartition("/")[0])
    assert judge(plant, Maker(plant).feasible(int(label[-1]))).outcome in ("converged", "other root")


def test_a_label_always_gives_the_same_plant_and_another_label_another():
    first, again, other = (build(f"pumped/0/{number}") for number in (3, 3, 5))
    assert (first.drawing, first.ranges) == (again.drawing, again.ranges)
    assert first.drawing != other.drawing


def test_no_drawing_is_tried_twice(monkeypatch):
    drawings = {"a": "xxyxz", "b": "wy"}
    monkeypatch.setattr(cold_starts, "build", lambda name: Run(name, drawings[name[0]][int(name[4:]) :][:1] or "w"))
    assert [run.label for run in different_plants("ab", 0)] == ["a/0/0", "b/0/0", "b/0/1", "a/0/4"]


def test_a_written_case_is_replayed_and_is_the_one_that_its_label_gives(tmp_path, capsys):
    path = tmp_path / "cases.jsonl"
    main(["--family", "pumped", "--plants", "1", "--cases", "2", "--impossible", "0", "--write", str(path)])
    main(["--replay", str(path)])
    assert capsys.readouterr().out.count("| pumped | 2 | 1 | 2 | 0 |") == 2
    case = read(path)[0].cases[1]
    result = ask(case.label).solve()
    assert {name: result[name] for name in case.reference} == pytest.approx(case.reference, rel=1e-6)


@pytest.fixture
def valve():
    """By the definition of Kv, it passes 10 kg/s when open."""
    plant = Plant("valve/0/0")
    water = ConstantLiquid(density=1000, heat_capacity=4180)
    plant.add(Valve, "V", fluid=water, kv=36, inlet__temperature=300, inlet__pressure=3e5, outlet__pressure=2e5)
    plant.vary("V1.opening", 0.3, 0.8, holds="V1.inlet.mass_flow", swaps=["V1.inlet.temperature"])
    plant.push("V1.inlet.mass_flow", lambda _: 15.0, "it is too small", "V1.opening")
    plant.finish()
    return plant


def test_a_swap_that_determines_nothing_is_not_made(valve):
    case = Maker(valve).feasible(1)
    assert (list(case.fix), case.free, case.is_swapped) == (["V1.inlet.mass_flow"], ["V1.opening"], False)


def test_a_cold_start_remembers_nothing(valve):
    flow = valve.fs.solve()["V1.inlet.mass_flow"]
    valve.forget()
    assert valve.fs.setting().solver.last is None
    assert valve.fs["V1.inlet.mass_flow"].value != flow


def test_another_answer_is_told_from_the_reference(valve):
    case = Case("valve/0/0/0", {"V1.opening": 1.0}, [], [], reference={"V1.inlet.mass_flow": 10.0})
    assert judge(valve, case).outcome == "converged"
    assert judge(valve, replace(case, reference={"V1.inlet.mass_flow": 10.1})).outcome == "other root"


@pytest.mark.parametrize(("nearest", "merits"), [(9.99, 5), (9.0, 4), (10.5, 3)])
def test_a_nearest_value_must_solve_and_be_the_nearest(valve, monkeypatch, nearest, merits):
    case, solve = Maker(valve).impossible(0), valve.fs.solve

    def offering():
        try:
            return solve()
        except SolveError:
            error = SolveError("V1.inlet.mass_flow cannot be reached.")
            error.impossible, error.nearest = True, {"V1.inlet.mass_flow": nearest}
            raise error from None

    monkeypatch.setattr(valve.fs, "solve", offering)
    assert judge(valve, case).merits == MERITS[:merits]


def test_a_solve_that_never_ends_is_stopped(valve, monkeypatch):
    def endless():
        while True:
            pass

    monkeypatch.setattr(cases, "TIME_LIMIT", 0.05)
    monkeypatch.setattr(valve.fs, "solve", endless)
    assert judge(valve, Case("valve/0/0/0", {}, [], [])).outcome == "out of time"
