"""Counts stay whole, and sizes standard. The expected shares are those of the distributions."""

import pandas as pd
import pytest
from ladder import alone
from scipy import stats

from flowsheets import InputError, Normal, Triangular
from properties import MINERAL_OIL
from properties import dimensions as dim
from unit_models import Pipe, Unit


class Bundle(Unit):
    def build(self):
        tubes = self.parameter("tubes", dim.FACTOR, 10, "a count", lower=1, whole=True)
        passes = self.parameter("passes", dim.FACTOR, 2, "an even count", lower=2, whole=2)
        self.define("in_a_pass", dim.FACTOR, tubes / passes, "their ratio")


@pytest.fixture(scope="module")
def fs():
    return alone(Bundle("B"))


@pytest.mark.parametrize("method", ["sobol", "latin-hypercube"])
def test_each_count_in_a_range_is_as_likely_as_another(fs, method):
    drawn = fs.sample({"B.tubes": (4.5, 8), "B.passes": (2, 9)}, 64, method=method)
    assert drawn["B.tubes"].value_counts().to_dict() == dict.fromkeys([5, 6, 7, 8], 16)
    assert drawn["B.passes"].value_counts().to_dict() == dict.fromkeys([2, 4, 6, 8], 16)


def test_a_grid_has_each_count_once_and_a_range_must_hold_one(fs):
    assert fs.sample({"B.passes": (2, 6)}, 9, method="grid")["B.passes"].tolist() == [2, 4, 6]
    with pytest.raises(InputError, match="even number, and there is none from 2.5 to 3.5"):
        fs.sample({"B.passes": (2.5, 3.5)}, 4)


@pytest.mark.parametrize("law", [Normal(8, 1), Triangular(5, 8, 11), stats.norm(8, 1)])
def test_a_distribution_gives_the_nearest_count(fs, law):
    drawn = fs.monte_carlo({"B.passes": law}, "B.in_a_pass", 32).table["B.passes"]
    assert set(drawn) == {6, 8, 10} and drawn.mean() == pytest.approx(8, abs=0.1)


def test_a_sweep_refuses_the_rows_whose_counts_are_not_whole(fs):
    cases = pd.DataFrame({"B.tubes": [8, 8.5, 8, 0.1 * 3 * 40, None], "B.passes": [2, 2, 3, 4, 2]})
    table = fs.sweep(cases, "B.in_a_pass")
    assert table["B.in_a_pass"].dropna().to_dict() == pytest.approx({0: 4, 3: 3})
    assert table["message"][1] == "B.tubes must be a whole number, and 8.5 is not."
    assert table["message"][2] == "B.passes must be an even number, and 3 is not."
    assert "gap" in table["message"][4]


def test_a_sweep_takes_standard_sizes():
    fs = alone(Pipe("L1", MINERAL_OIL, size="DN150", length=20, inlet__mass_flow=3, inlet__temperature=450))
    fs.fix({"L1.inlet.pressure": "10 bar"})
    table = fs.sweep({"L1.size": ["DN100", "DN50"], "L1.length": [10, 30]}, "L1.volume")
    assert table["L1.size"].tolist() == ["DN100", "DN100", "DN50", "DN50"]
    bores = [0.10226, 0.10226, 0.05248, 0.05248]  # schedule 40
    assert table["L1.bore"].tolist() == pytest.approx(bores, rel=1e-3)
    assert (table["L1.volume"] / table["L1.bore"] ** 2).tolist() == pytest.approx([7.854, 23.562] * 2, rel=1e-4)
    assert fs.sweep(pd.DataFrame({"L1.size": [None, "DN50"]}), "L1.volume")["status"].tolist() == ["failed", "ok"]
    for inputs, said in (
        ({"L1.size": ["DN51"]}, "L1.size: "),
        ({"L1.size": []}, "no values"),
        ({"L1.size": "DN50", "L1.bore": 0.05}, "named twice"),
        ({"L1.lenght": [1]}, "L1.length"),
    ):
        with pytest.raises(InputError, match=said):
            fs.sweep(inputs)
