"""Burning a fuel in air: the equations that every fired unit shares.

Combustion is complete but for a stated CO, with no dissociation. Sulphur leaves as SO2, the fuel's
nitrogen as N2, and helium counts as argon. Ash leaves cold. Everything is worked out per kilogram of
fuel, so it all still holds, and still means something, when the unit is shut down.
"""

from collections.abc import Callable, Mapping
from typing import Any

from properties import dimensions as dim
from properties.fuels import Fuel
from properties.gas import GAS_SPECIES, GasMixture, air_with, humid_air
from properties.maths import Expr, ramp, smooth_max
from properties.measures import ATMOSPHERE, Value, to_si
from properties.species import SPECIES
from unit_models.core import Port, Unit
from unit_models.core.streams import composition_of
from unit_models.parts.fuel_supply import Feed, FuelPorts

_STEAM = GasMixture({"H2O": 1.0})

_LEAN_IN_CARBON = 0.25
"""Moles of carbon for each of O2 needed, below which a flame makes less CO. Methane has 0.5."""


def products(fuel: Fuel, air: Mapping[str, Expr], air_moles: Expr, steam: Expr = 0.0) -> dict[str, Expr]:
    """Moles of each product of complete combustion, from a kilogram of fuel and ``steam`` kg of steam."""
    atoms = fuel.elements
    moles = {formula: air_moles * air.get(formula, 0.0) for formula in GAS_SPECIES}
    moles["O2"] -= fuel.oxygen_demand + moles["CO"] / 2
    moles["CO2"] += atoms["C"] + moles.pop("CO")
    moles["H2O"] += atoms["H"] / 2 + steam / _STEAM.molar_mass
    moles["SO2"] += atoms["S"]
    moles["N2"] += atoms["N"] / 2
    moles["Ar"] += atoms["Ar"] + atoms["He"] * SPECIES["He"].molar_mass / SPECIES["Ar"].molar_mass
    return moles


def flue_gas_of(
    fuel: Fuel, excess_air: Value = 0.15, *, air_temperature: Value = 288.15, relative_humidity: Value = 0.6
) -> dict[str, float]:
    """The mole fractions of a fuel's flue gas, by formula, at sea level."""
    temperature = to_si(air_temperature, dim.TEMPERATURE, "air_temperature")
    air = humid_air(temperature, to_si(relative_humidity, dim.FRACTION, "relative_humidity"), ATMOSPHERE)
    moles = products(fuel, air, (1 + to_si(excess_air, dim.RATIO, "excess_air")) * fuel.oxygen_demand / air["O2"])
    return {formula: amount / sum(moles.values()) for formula, amount in moles.items()}


class Combustion:
    """Declares, on ``unit``, the flows and composition of its air and flue gas, and the heat released.

    The temperature and pressure of ``flue`` are left to the unit. The attributes are in J per kg of fuel.
    ``co_curve`` gives ``co_dry`` from the dry O2 that complete combustion would leave at the burners; without it,
    there is no CO until some is stated.
    """

    def __init__(
        self, unit: Unit, fuel_in: Port | FuelPorts, air_in: Port, flue: Port, *,
        co_curve: Callable[[Expr], Expr] | None = None,
    ) -> None:  # fmt: skip
        self.co_curve = co_curve
        self.unit, self.fuel_in, self.air_in, self.flue = unit, fuel_in, air_in, flue
        self.feeds = fuel_in.declare(unit) if isinstance(fuel_in, FuelPorts) else [Feed(unit, fuel_in, 1.0)]
        self.fuel: Any = fuel_in.fluid
        self._atomise()
        self._draw_air()
        self._burn()
        self._balance_flows()
        self._release_heat()
        self._count_cost()
        unit.__dict__["combustion"] = self

    def _atomise(self) -> None:
        self.steam: Expr = 0.0
        self.steam_heat: Expr = 0.0
        for feed in self.feeds:
            if not feed.port.stream.fluid.is_gas:
                steam = feed.part.parameter(
                    "atomising_steam", dim.MASS_RATIO, 0.0, "steam per kg of fuel", upper=3, typical=0.3
                )
                temperature = feed.part.parameter(
                    "atomising_steam_temperature", dim.TEMPERATURE, 453.15, "temperature of that steam"
                )
                self.steam += feed.share * steam
                self.steam_heat += feed.share * steam * _STEAM.enthalpy(temperature)

    def _draw_air(self) -> None:
        unit, air, site = self.unit, self.air_in, self.unit.site
        excess_air = unit.specification(
            "excess_air", dim.RATIO, "fresh air beyond the stoichiometric", lower=0, most_plain=9.99, typical=0.2
        )
        oxygen = (1 + excess_air) * self.fuel.oxygen_demand
        self.leak = GasMixture(air_with(site.water_fraction, site.oxygen_fraction * (1 - site.water_fraction)))
        self.leak_moles: Expr = 0.0
        self.burner_excess_air = excess_air
        if self.leaks:
            share = unit.specification(
                "air_leakage", dim.FRACTION, "share of the air that leaks in cold", upper=0.9, typical=0.05
            )
            self.leak_moles, oxygen = share * oxygen / self.leak.fractions["O2"], (1 - share) * oxygen
            at_burners = (1 - share) * (1 + excess_air) - 1
            self.burner_excess_air = unit.define(
                "burner_excess_air", dim.RATIO, at_burners, "without the air that leaks in", typical=0.2
            )
            unit.warn_if(
                unit.burner_excess_air < -1e-9,
                "the burners have too little air to burn the fuel ({burner_excess_air}), though the flue gas shows "
                "O2. The rest is taken to burn in the air that leaks in, which is unsafe.",
                only_if=self.fuel_in.flowing,
            )
        self._fresh_moles = oxygen / (air.o2_fraction - air.co_fraction / 2)
        unit.define("air_moles", dim.AMOUNT_PER_MASS, self._fresh_moles, "moist air per kg of fuel")

    @property
    def leaks(self) -> bool:
        """Whether air comes in past the burners."""
        return "air_leakage" in self.unit.specifications

    @property
    def luminous_share(self) -> Expr:
        """The share of the heat that comes from oil or solid fuel."""
        luminous = [feed.part for feed in self.feeds if not feed.port.stream.fluid.is_gas]
        return sum((1.0 if part is self.unit else part.heat_share for part in luminous), 0.0)

    def count_on_fresh_air(self, fresh_share: Expr) -> None:
        """Say what share of the O2 at ``air_in`` has not been through the flame before."""
        self.unit.air_moles_equation.set_value(self.unit.air_moles == self._fresh_moles / fresh_share)

    def _burn(self) -> None:
        unit, fuel, flue = self.unit, self.fuel, self.flue
        moles = products(fuel, self.air_in.fractions, unit.air_moles, self.steam)
        self.burner_oxygen = moles["O2"] / dry_moles(moles)
        """The dry O2 that complete combustion would leave at the burners."""
        if self.leaks:
            self.burner_oxygen = unit.define(
                "burner_o2_dry", dim.RATIO, self.burner_oxygen, "dry O2 before any air leaks in", typical=0.03
            )
            for formula, fraction in self.leak.fractions.items():
                moles[formula] += self.leak_moles * fraction
        co_dry = self._declare_co()
        # Each mole of CO stands for one of CO2, and leaves half a mole of oxygen unused.
        dry = dry_moles(moles) / (1 - co_dry / 2)
        dry = unit.define("dry_flue_moles", dim.AMOUNT_PER_MASS, dry, "dry flue gas per kg of fuel")
        self.co = co = co_dry * dry
        moles |= {"CO": co, "CO2": moles["CO2"] - co, "O2": moles["O2"] + co / 2}
        wet = unit.define("flue_moles", dim.AMOUNT_PER_MASS, dry + moles["H2O"], "wet flue gas per kg of fuel")
        for name, amount in composition_of(moles).items():
            unit.equation(f"flue_{name}", flue.composition[name] == amount / wet)

        unit.define("o2_wet", dim.FRACTION, flue.o2_fraction, "O2 in the wet flue gas, by volume", typical=0.03)
        unit.define("o2_dry", dim.FRACTION, moles["O2"] / dry, "O2 in the dry flue gas, by volume", typical=0.03)
        unit.define("co2_dry", dim.FRACTION, moles["CO2"] / dry, "CO2 in the dry flue gas, by volume", typical=0.1)
        # With CO in the gas, the O2 levels off towards no excess air, and a search that strays there is lost.
        for oxygen in (unit.o2_dry, unit.o2_wet):
            unit.guess(unit.air_moles, fuel.oxygen_demand / smooth_max(0.21 - oxygen, 0.02, 0.001))

    def _declare_co(self) -> Expr:
        unit, fuel = self.unit, self.fuel
        if self.co_curve is None:
            return unit.parameter("co_dry", dim.TRACE, 0.0, "CO measured in the dry flue gas", upper=0.1)
        carbon = 1 - ramp(1 - fuel.elements["C"] / fuel.oxygen_demand / _LEAN_IN_CARBON, 0.01)
        co_dry = carbon * self.co_curve(self.burner_oxygen)
        return unit.define("co_dry", dim.TRACE, co_dry, "CO in the dry flue gas", overridable=True, upper=0.1)

    def _balance_flows(self) -> None:
        unit, fuel, air, flow = self.unit, self.fuel, self.air_in, self.fuel_in.mass_flow
        if isinstance(self.fuel_in, Port):
            unit.define("fuel_flow", dim.MASS_FLOW, flow, "fuel burnt", basis=fuel.basis, typical=0.1)
        air_ratio = unit.air_moles * air.molar_mass
        air_ratio = unit.define("air_fuel_ratio", dim.MASS_RATIO, air_ratio, "moist air per kg of fuel")
        leak_ratio = self.leak_moles * self.leak.molar_mass if self.leaks else 0.0
        flue_ratio = 1 - fuel.ash + self.steam + air_ratio + leak_ratio
        flue_ratio = unit.define("flue_fuel_ratio", dim.MASS_RATIO, flue_ratio, "flue gas per kg of fuel")
        idle = _idle_air(unit.excess_air)
        unit.equation("air_demand", air.mass_flow == air_ratio * flow + idle)
        unit.equation("flue_flow", self.flue.mass_flow == flue_ratio * flow + idle)

        co2 = (fuel.elements["C"] - self.co) * SPECIES["CO2"].molar_mass * flow
        so2 = fuel.elements["S"] * SPECIES["SO2"].molar_mass * flow
        unit.define("co2_emission", dim.MASS_FLOW, co2, "CO2 from the fuel")
        unit.fail_if(
            self.co > fuel.elements["C"] + 1e-9,
            "the fuel has too little carbon to make so much CO ({co_dry}).",
            only_if=self.fuel_in.flowing,
        )
        unit.define("so2_emission", dim.MASS_FLOW, so2, "SO2 from the fuel", typical=0.01)

        water = self.steam * flow / _STEAM.molar_mass
        atoms = {"H": 2 * water, "O": water}
        unit.gains("atomising steam", heat=self.steam_heat * flow, mass=self.steam * flow, elements=atoms)
        unit.loses("ash", mass=fuel.ash * flow)
        if any(feed.port.stream.fluid.elements["He"] for feed in self.feeds):
            helium, as_argon = fuel.elements["He"] * flow, SPECIES["He"].molar_mass / SPECIES["Ar"].molar_mass
            unit.gains("helium as argon", elements={"He": -helium, "Ar": helium * as_argon})
        self.leak_heat: Expr = 0.0
        if self.leaks:
            self.leak_heat = leak_ratio * self.leak.enthalpy(unit.site.air_temperature)
            leaking = unit.define("leak_flow", dim.MASS_FLOW, leak_ratio * flow, "air that leaks in")
            atoms = self.leak.element_amounts(self.leak_moles * flow)
            unit.gains("leaking air", heat=self.leak_heat * flow, mass=leaking, elements=atoms)

    def _release_heat(self) -> None:
        unit, fuel, air = self.unit, self.fuel, self.air_in
        heat = self.fuel_in.mass_flow * fuel.lhv
        unit.define("fuel_heat", dim.POWER, heat, "heat release, on the lower heating value", lower=0)
        self.unburnt = self.co * SPECIES["CO"].heating_value
        """The heating value that leaves as CO."""
        heating_value = fuel.lhv + unit.air_moles * air.co_fraction * SPECIES["CO"].heating_value
        self.fuel_sensible_heat = self.steam_heat + sum(feed.share * feed.port.enthalpy for feed in self.feeds)
        """That of the fuel and its atomising steam, from 25 °C."""
        brought_in = self.fuel_sensible_heat + unit.air_fuel_ratio * air.enthalpy + self.leak_heat
        self.available = heating_value + brought_in - self.unburnt
        """All the heat that the flame holds, from 25 °C."""

        flame = unit.variable(
            "flame_temperature", dim.TEMPERATURE, "adiabatic, with no dissociation", typical=2000, upper=9000
        )
        unit.equation("flame", self.flue_heat(flame) == self.available)

    def _count_cost(self) -> None:
        unit, cost = self.unit, 0.0
        for feed in self.feeds:
            price = feed.part.define(
                "fuel_price", dim.ENERGY_PRICE, unit.plant.fuel_price, "price of this fuel: the plant's, unless fixed",
                overridable=True, basis=feed.port.stream.fluid.basis, upper=0.01,
            )  # fmt: skip
            cost += price * feed.part.fuel_heat
        unit.adds_to_plant(
            fuel_heat=unit.fuel_heat,
            fuel_flow=unit.fuel_flow,
            fuel_cost_rate=cost,
            co2_emission=unit.co2_emission,
            so2_emission=unit.so2_emission,
        )

    def flue_heat(self, temperature: Expr) -> Expr:
        """The heat of the flue gas at a temperature, from 25 °C."""
        return self.unit.flue_fuel_ratio * self.flue.enthalpy_at(temperature)


def dry_moles(moles: Mapping[str, Expr]) -> Expr:
    """The moles of a gas without its water."""
    return sum(amount for formula, amount in moles.items() if formula != "H2O")


def _idle_air(excess_air: Expr) -> Expr:
    """kg/s that pass unburnt, so that air may flow while no fuel does: the excess air is then huge.

    At an ordinary excess it is lost in rounding. At a huge one it is steeper, or an unlit duct burner would magnify
    errors so much that its plant passed for undetermined.
    """
    return excess_air * (1e-12 + 1e-9 * excess_air / (abs(excess_air) + 1e6))
