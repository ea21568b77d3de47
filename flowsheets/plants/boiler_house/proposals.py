"""The study's proposals for boiler 2, put into numbers. It gives none, so every setting is assumed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf

from flowsheets import Flowsheet, Result
from flowsheets.plants.answers import Changes
from flowsheets.plants.boiler_house import inputs
from flowsheets.plants.boiler_house.models import simulation
from flowsheets.plants.designs import finished
from properties import GLASS_WOOL, Layer
from properties import dimensions as dim
from properties.errors import unknown_name
from properties.measures import Value, positive
from unit_models import Boiler

MEASURES = {
    "air_trim": "excess air cut to 15 %",
    "economiser": "economiser, gas to 160 °C",
    "water_treatment": "feed conductivity halved",
    "insulation": "lagging doubled to 100 mm",
}
_OTHERS = {"all": "all four together", "scale": "scale that adds 20 K to the stack"}


@dataclass(frozen=True)
class Improvement:
    """A case against the boiler as it is. Savings are for a year: kg of fuel, kg of CO2, and money."""

    description: str
    result: Result
    fuel_saved: float
    co2_saved: float
    saving: float
    payback: float | None
    """Years, if a capital cost was given."""


def improvements(
    changes: Changes | None = None, capital_costs: Mapping[str, Value] | None = None
) -> dict[str, Improvement]:
    """The four ``MEASURES``, the greatest saving first; then "all", and "scale" as a warning."""
    return Proposals(changes or Changes()).improvements(capital_costs or {})


def least_fuel(changes: Changes | None = None, min_o2: Value = "3 %", dew_point_allowance: Value = "10 K") -> Result:
    """The excess air and economiser that burn least, with enough dry O2 and the gas kept off its acid dew point."""
    return Proposals(changes or Changes()).least_fuel(min_o2, dew_point_allowance)


class Proposals:
    """Boiler 2 without an economiser and with one. Each is compiled once, and serves for every question."""

    def __init__(self, changes: Changes) -> None:
        self._plain, self._recovering = changes.apply(simulation()), changes.apply(simulation(economiser=True))
        self._base = self._plain.solve()

    def improvements(self, capital_costs: Mapping[str, Value]) -> dict[str, Improvement]:
        """As :func:`improvements`."""
        costs, found = {}, {}
        for name, cost in capital_costs.items():
            if name not in MEASURES:
                raise unknown_name("measure", name, MEASURES)
            costs[name] = positive(cost, dim.MONEY, f"the cost of {name}")
        if len(costs) == len(MEASURES):
            costs["all"] = sum(costs.values())

        for name, description in (MEASURES | _OTHERS).items():
            result = self._taking(set(MEASURES) if name == "all" else {name}).solve()
            fuel, co2, money = (
                self._base[f"plant.{k}"] - result[f"plant.{k}"] for k in ("yearly_fuel", "yearly_co2", "operating_cost")
            )
            payback = None if name not in costs else costs[name] / money if money > 0 else inf
            found[name] = Improvement(description, result, fuel, co2, money, payback)
        return {name: found[name] for name in [*sorted(MEASURES, key=lambda name: -found[name].saving), *_OTHERS]}

    def least_fuel(self, min_o2: Value = "3 %", dew_point_allowance: Value = "10 K") -> Result:
        """As :func:`least_fuel`. It is the last question to ask, since it leaves the economiser at a stated UA."""
        fs = self._taking({"economiser"})
        fs.free("B2.co2_dry", "ECO.flue_out.temperature")
        fs.fix({"B2.excess_air": "30 %", "ECO.ua": "0.2 kW/K"})
        return finished(
            fs,
            minimize="plant.fuel_flow",
            vary={"B2.excess_air": (0, "100 %"), "ECO.ua": (0, "20 kW/K")},
            subject_to={"B2.o2_dry": (min_o2, None), "above_dew_point": (dew_point_allowance, None)},
        )

    def _taking(self, measures: set[str]) -> Flowsheet:
        """A flowsheet at the base case with these measures, whatever others it had before."""
        fs, base = self._recovering if "economiser" in measures else self._plain, self._base
        solids = base["B2.water_in.dissolved_solids"] / (2 if "water_treatment" in measures else 1)
        feed = {"temperature": base["B2.water_in.temperature"], "dissolved_solids": solids}
        fs.fix({"ECO.water_in" if "economiser" in measures else "B2.water_in": feed})
        fs.free("B2.co2_dry", "B2.excess_air")
        fs.fix({"B2.excess_air": "15 %"} if "air_trim" in measures else {"B2.co2_dry": base["B2.co2_dry"]})
        saved = self._saved_by_lagging / max(base["B2.casing_heat_loss"], 1.0) if "insulation" in measures else 0.0
        fs.fix({"B2.rated_casing_loss": base["B2.rated_casing_loss"] * max(1 - saved, 0.0)})
        stack = base["B2.flue_out.temperature"] + (20 if "scale" in measures else 0)
        fs.fix({"B2.flue_out.temperature": stack})
        if "economiser" in measures and stack <= fs["ECO.flue_out.temperature"].value + 1e-3:
            fs.free("ECO.flue_out.temperature")  # the gas is that cool already
            fs.fix({"ECO.ua": 0})
        return fs

    @cached_property
    def _saved_by_lagging(self) -> float:
        """W. What thicker lagging saves on the shell, indoors. The rest is lost by doors and fittings."""
        fs, base = Flowsheet("boiler 2's shell"), self._base
        fs.add(Boiler("B2", inputs.FUEL, lining=Layer(inputs.LAGGING, GLASS_WOOL), lining__area=inputs.SHELL_AREA))
        same = (
            "steam_out.mass_flow",
            "steam_out.pressure",
            "water_in.temperature",
            "excess_air",
            "flue_out.temperature",
        )
        fs.fix({f"B2.{name}": base[f"B2.{name}"] for name in same})
        fs.fix({"site.air_temperature": base["site.air_temperature"], "site.wind_speed": 0})
        thicker = fs.what_if({"B2.lining.insulation.thickness": inputs.THICKER_LAGGING})
        return fs.solve()["B2.lining.heat_loss"] - thicker["B2.lining.heat_loss"]
