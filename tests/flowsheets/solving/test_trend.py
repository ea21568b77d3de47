"""A loop's next solution is foreseen from the last few. The expected values are the polynomials themselves."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flowsheets import Flowsheet
from flowsheets.solving.system import Case
from flowsheets.solving.trend import Trend
from properties import dimensions as dim
from unit_models import Unit

FIXED = np.array([True, True, False])


def solution(a, b):
    return np.array([a, b, 5 + a - 2 * b + a * b - 0.3 * a**2])


def asking(a, b):
    return Case(np.array([a, b, 0.0]), FIXED, np.ones(1, dtype=bool), np.full(3, -np.inf), np.full(3, np.inf))


def through(points):
    trend = Trend(FIXED, np.array([2]))
    for point in points:
        trend.add(solution(*point))
    return trend, solution(*points[-1])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(0, 1000), st.integers(14, 150))
def test_scattered_points_give_a_polynomial_exactly(seed, count):
    trend, last = through(np.random.default_rng(seed).uniform(-1, 1, (count, 2)))
    assert trend.ahead(asking(0.1, -0.2), last) == pytest.approx(solution(0.1, -0.2), rel=1e-7)


@pytest.mark.parametrize("together", [0.0, 2.0])
def test_even_steps_along_a_line_are_carried_on(together):
    trend, last = through([(0.1 * k, 0.1 * k * together) for k in range(8)])
    assert trend.ahead(asking(0.8, 0.8 * together), last) == pytest.approx(solution(0.8, 0.8 * together), rel=1e-9)


def test_nothing_is_foreseen_far_off_or_for_an_input_that_has_not_moved():
    trend, last = through([(0.1 * k, 0.0) for k in range(8)])
    assert trend.ahead(asking(500.0, 0.0), last) is None
    assert trend.ahead(asking(0.8, 0.1), last) is None


def test_questions_that_all_start_from_one_solution_make_a_trend():
    trend, base = Trend(FIXED, np.array([2])), solution(-1.0, 0.0)
    for k in range(200):
        ahead = trend.ahead(asking(0.01 * k, 0.0), base)
        trend.add(solution(0.01 * k, 0.0))
    assert ahead == pytest.approx(solution(1.99, 0.0), rel=1e-9)


class Hump(Unit):
    def build(self):
        load = self.specification("load", dim.FACTOR, "the input")
        self.define("gain", dim.NUMBER, load * (4 - load), "greatest at a load of 2")


def test_a_value_set_on_the_model_chooses_the_root_whatever_went_before():
    fs = Flowsheet()
    fs.add(Hump("H"))
    for gain in (2.7, 2.8, 2.9):
        fs.fix({"H.gain": gain})
        fs.solve()
    fs.fix({"H.gain": 3})
    fs["H.load"].value = 3.2
    assert fs.solve()["H.load"] == pytest.approx(3)
    fs.fix({"H.gain": 1.75})
    assert fs.solve()["H.load"] == pytest.approx(3.5)
