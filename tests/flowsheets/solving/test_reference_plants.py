"""A small sample of the benchmark's cold starts and impossible cases on the reference plants."""

import pytest
from trials import build
from trials.cases import Maker, solve
from trials.reference import TRIALS
from trials.verdicts import judge

from flowsheets import SolveError


@pytest.mark.parametrize("number", range(len(TRIALS)), ids=list(TRIALS))
def test_a_reference_plant_solves_cold_and_refuses_an_impossible_case(number):
    maker = Maker(plant := build(f"reference/0/{number}"))
    drawn = [
        case for case in map(maker.feasible, range(4)) if not case.unsolved
    ]  # their ranges reach past the feasible
    assert len(drawn) >= 3
    assert {judge(plant, case).outcome for case in drawn} == {"converged"}

    case = maker.impossible(0)
    plant.forget()
    with pytest.raises(SolveError, match=next(iter(case.pushed))) as caught:
        solve(plant, case.fix | case.pushed, case.free)
    assert caught.value.impossible
