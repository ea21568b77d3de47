"""What a failure claims, and swaps with two answers. The expected values are closed forms."""

import math
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flowsheets import Flowsheet, SolveError, SpecificationError
from properties import ConstantLiquid
from properties import dimensions as dim
from unit_models import Exchanger, Mixer, Pump, Splitter, Turbine, Unit, Valve

OIL = ConstantLiquid(density=900, heat_capacity=2000)


def refused(fs):
    with pytest.raises(SolveError) as caught:
        fs.solve()
    return caught.value


def cooler(**more):
    fs = Flowsheet()
    fs.add(Exchanger("E", OIL, OIL, shell_in__mass_flow=10, shell_in__temperature=450, **more))
    fs.fix({"E.tube_in.mass_flow": 20, "E.tube_in.temperature": 300})
    return fs


@pytest.fixture(scope="module")
def sized():
    return cooler()


@settings(max_examples=8, derandomize=True, deadline=None)
@given(cold=st.floats(3, 40), beyond=st.floats(1, 200))
def test_the_nearest_outlet_is_that_of_an_endless_surface(sized, cold, beyond):
    most = 300 + 150 * min(1, 10 / cold)
    sized.fix({"E.tube_in.mass_flow": cold, "E.tube_out.temperature": most + beyond})
    sized.setting().solver.last = None
    error = refused(sized)
    assert error.impossible and "E.ua grows without limit" in str(error)
    assert error.nearest == {"E.tube_out.temperature": pytest.approx(most, abs=0.3)}
    sized.fix(error.nearest)
    assert sized.solve()["E.ua"] > 0


def test_a_bypass_that_is_shut_can_do_no_more():
    """Counter-current, with an NTU of 1 and a ratio of capacities of a half."""
    fs = cooler(ua=20e3, shell_out__temperature=320)
    fs.free("E.shell_bypass")
    error, effectiveness = refused(fs), (1 - math.exp(-0.5)) / (1 - 0.5 * math.exp(-0.5))
    assert error.impossible and "E.shell_bypass comes to its limit of 0" in str(error)
    assert error.nearest == {"E.shell_out.temperature": pytest.approx(450 - 150 * effectiveness, abs=0.05)}
    assert pickle.loads(pickle.dumps(error)).nearest == error.nearest


def test_only_the_specification_at_fault_is_changed():
    fs = cooler(shell_out__temperature=400)
    second = fs.add(Exchanger("F", OIL, OIL, tube_in__mass_flow=30, tube_in__temperature=350))
    fs.connect(fs.units["E"].shell_out, second.shell_in)
    fs.fix({"F.shell_out.temperature": 330})
    assert refused(fs).nearest == {"F.shell_out.temperature": pytest.approx(350, abs=0.1)}


def test_what_was_changed_since_it_solved_is_blamed():
    fs = cooler(tube_out__temperature=350)
    fs.solve()
    fs.fix({"E.shell_in.mass_flow": 2})
    assert refused(fs).nearest == {"E.shell_in.mass_flow": pytest.approx(20 * 50 / 150, rel=2e-3)}


def test_a_branch_cannot_take_more_than_there_is():
    fs = Flowsheet()
    split, mix, valve = (
        fs.add(Splitter("S", 2, fluid=OIL)),
        fs.add(Mixer("M", 2)),
        fs.add(Valve("V", pressure_drop=1e4)),
    )
    for outlet, inlet in ((split.outlet_1, valve.inlet), (valve.outlet, mix.inlet_1), (split.outlet_2, mix.inlet_2)):
        fs.connect(outlet, inlet)
    fs.fix({"S.inlet": {"mass_flow": 10, "temperature": 300, "pressure": 5e5}, "V.inlet.mass_flow": 14})
    error = refused(fs)
    assert error.nearest == {"V.inlet.mass_flow": pytest.approx(10, rel=1e-3)}
    assert "S.inlet.mass_flow" in str(error) and "would need" not in str(error)


def test_a_refusal_is_found_though_the_flow_that_it_waits_for_has_stopped():
    fs = Flowsheet()
    fs.add(
        Turbine("T", power="2 MW", inlet__pressure="40 bar", inlet__temperature="400 degC", outlet__pressure="60 bar")
    )
    assert "T: the exhaust (60 bar) is above" in str(error := refused(fs)) or "T.outlet.pressure" in error.nearest


class Rootless(Unit):
    def build(self):
        size = self.variable("size", dim.NUMBER, "whatever")
        self.equation("never", size**2 + 1 == 0)


def test_without_a_path_it_is_only_that_none_was_found():
    fs = Flowsheet()
    fs.add(Rootless("R"))
    error = refused(fs)
    assert not error.impossible and not error.nearest and "no solution was found" in str(error)


def test_too_many_names_the_nearest_input_first():
    fs = Flowsheet()
    fs.connect(fs.add(Pump("P", fluid=OIL, pressure_rise=5e5)).outlet, fs.add(Valve("V", pressure_drop=1e5)).inlet)
    fs.fix({"P.inlet": {"mass_flow": 10, "temperature": 300, "pressure": 2e5}, "V.outlet.pressure": 4e5})
    with pytest.raises(SpecificationError, match="fixed: V.outlet.pressure, V.pressure_drop, P"):
        fs.solve()


class Hump(Unit):
    def build(self):
        load = self.specification("load", dim.FACTOR, "the input")
        self.define("gain", dim.NUMBER, load * (4 - load), "greatest at a load of 2")


@pytest.fixture
def hump():
    fs = Flowsheet()
    fs.add(Hump("H", gain=3))
    return fs


def test_a_second_answer_is_warned_of(hump):
    result = hump.solve()
    assert result["H.load"] == pytest.approx(1)
    assert [each for each in result.warnings if "second answer" in each and "the other 3." in each]
    hump["H.load"].setub(2)
    assert not hump.solve().warnings


@pytest.mark.parametrize("count", [3, 400])
def test_a_second_answer_is_warned_of_in_a_sweep(hump, count):
    table = hump.sweep({"H.gain": [2 + (k / count) ** 2 for k in range(count)]}, "H.load")
    assert table["message"].str.contains("second answer").all()


def test_beyond_a_peak_the_nearest_is_the_peak(hump):
    hump.fix({"H.gain": 5})
    error = refused(hump)
    assert error.impossible and error.nearest == {"H.gain": pytest.approx(4, abs=0.01)}


def test_a_swap_with_one_answer_has_no_such_warning():
    assert not cooler(tube_out__temperature=350).solve().warnings


class Dip(Unit):
    def build(self):
        load = self.specification("load", dim.FACTOR, "the input")
        self.define("gain", dim.NUMBER, load * (load - 100), "falls at first, and is 0 again at a load of 100")


def test_a_result_that_first_gets_worse_is_not_called_impossible():
    fs = Flowsheet()
    fs.add(Dip("D", gain=2400))
    assert fs.solve()["D.load"] == pytest.approx(120)


@pytest.mark.parametrize("times", [1.5, 1000])
def test_a_slip_in_a_unit_is_named_with_the_nearest(times):
    """By the definition of Kv, the open valve passes 10 kg/s."""
    fs, water = Flowsheet(), ConstantLiquid(density=1000, heat_capacity=4180)
    fs.add(Valve("V", fluid=water, kv=36, inlet__temperature=300, inlet__pressure=3e5, outlet__pressure=2e5))
    fs.free("V.opening")
    fs.fix({"V.outlet.mass_flow": 10 * times})
    error = refused(fs)
    assert error.impossible and "V.opening comes to its limit of 100 %" in str(error)
    assert error.nearest == {"V.outlet.mass_flow": pytest.approx(10, rel=2e-3)}


def test_a_quench_cannot_heat_and_its_own_flow_is_the_limit():
    fs = Flowsheet()
    split, mix = fs.add(Splitter("S", 2, fluid=OIL)), fs.add(Mixer("M", ["hot", "cold"], fluid=OIL))
    fs.connect(split.outlet_1, mix.cold)
    fs.fix({"S.inlet": {"mass_flow": 5, "temperature": 300}, "M.hot": {"mass_flow": 10, "temperature": 450}})
    fs.fix({"M.outlet.temperature": 470})
    error = refused(fs)
    assert error.nearest == {"M.outlet.temperature": pytest.approx(450, abs=0.1)}
    assert str(error).startswith("M: ") and "M.cold.mass_flow comes to its limit of 0" in str(error)
    fs.fix({"M.outlet.temperature": 420})
    assert fs.solve()["M.cold.mass_flow"] == pytest.approx(10 * 30 / 120)


@pytest.mark.parametrize("has_solved", [False, True])
def test_a_load_a_thousand_times_too_large_is_followed_to_its_limit(has_solved):
    """The cold stream's outlet is held by a bypass, so the most flow is that which the whole surface just warms."""
    fs = cooler(ua=20e3, tube_out__temperature=330)
    fs.free("E.shell_bypass")
    if has_solved:
        fs.solve()
    fs.fix({"E.tube_in.mass_flow": 20e3})
    error = refused(fs)
    assert error.impossible and "E.tube_in.mass_flow" in str(error) and "cross" not in str(error)
    if has_solved:
        ratio = 10 / error.nearest["E.tube_in.mass_flow"]
        decay = math.exp(ratio - 1)
        assert 150 * ratio * (1 - decay) / (1 - ratio * decay) == pytest.approx(30, rel=1e-3)


def test_a_search_outlives_what_the_solver_has_prepared_for_it(monkeypatch):
    monkeypatch.setattr("flowsheets.solving.solver._MOST_METHODS", 1)
    assert refused(cooler(tube_out__temperature=400)).nearest == {"E.tube_out.temperature": pytest.approx(375, abs=0.3)}
