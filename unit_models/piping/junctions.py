"""Where streams part and join."""

from collections.abc import Sequence
from functools import reduce
from typing import Literal, Self

from properties import AIR, WATER, Fluid
from properties import dimensions as dim
from properties.choices import choose
from properties.gas import Gas
from properties.maths import Expr, near_zero, ramp, smooth_abs, smooth_max, smooth_min
from properties.measures import Value
from unit_models.core import Unit
from unit_models.core.records import Kind
from unit_models.parts.mixing import branch_names, mix, shares


class Splitter(Unit):
    """Parts a stream. Every outlet has the inlet's temperature, pressure and composition.

    ``outlets`` is a count, which gives ``outlet_1``, ``outlet_2``..., or a list of names. For all outlets
    but one, fix a ``fraction`` or a flow, unless what is downstream decides them, as burners do.
    """

    symbol = "junction"
    headline = ("inlet.mass_flow",)

    def __init__(
        self, name: str, outlets: int | Sequence[str] = 2, fluid: Fluid | None = None, **specifications: Value
    ) -> None:
        super().__init__(name, **specifications)
        self.inlet = self.add_inlet("inlet", fluid)
        self.outlets = [self.add_outlet(each, fluid, side="main") for each in branch_names(name, "outlet", outlets)]
        self.__dict__.update({port.name: port for port in self.outlets})

    @classmethod
    def example(cls) -> Self:
        return cls("S1", fluid=AIR, inlet__mass_flow=10, outlet_1__fraction="30 %")

    def build(self) -> None:
        inlet, flows = self.inlet, [outlet.mass_flow for outlet in self.outlets]
        self.equation("mass_balance", inlet.mass_flow == sum(flows))
        for outlet, share in zip(self.outlets, shares(flows, inlet.mass_flow), strict=True):
            fraction = outlet.specification(
                "fraction", dim.FRACTION, "share of the inlet's flow", typical=1 / len(flows), kind=Kind.SPLIT
            )
            self.equation(f"{outlet.name}_share", fraction == share)
            self.carry(inlet, outlet, share=None)
            self.equation(f"{outlet.name}_heat", outlet.thermal == inlet.thermal)
            self.guess(outlet.mass_flow, fraction * inlet.mass_flow)
            self.guess(outlet.mass_flow, inlet.mass_flow / len(flows), fallback=True)


class Mixer(Unit):
    """Joins streams of one fluid, with no heat lost.

    ``inlets`` is a count, which gives ``inlet_1``, ``inlet_2``..., or a list of names. With
    ``pressure="lowest"`` the outlet is at the lowest pressure of the inlets that flow, as if the others
    were throttled. With ``"equal"`` all inlets are at one pressure, so that parallel branches share the flow by
    their resistance. With ``"first"`` the first inlet sets it. To mix air with flue gas, state the
    outlet's ``fluid``.
    """

    symbol = "junction"
    headline = ("outlet.mass_flow", "outlet.temperature")

    def __init__(
        self,
        name: str,
        inlets: int | Sequence[str] = 2,
        fluid: Fluid | None = None,
        *,
        pressure: Literal["lowest", "equal", "first"] = "lowest",
        **specifications: Value,
    ) -> None:
        super().__init__(name, **specifications)
        self.pressure_rule = choose(name, "pressure", pressure, ("lowest", "equal", "first"))
        self.inlets = [self.add_inlet(each, fluid, side="main") for each in branch_names(name, "inlet", inlets)]
        self.outlet = self.add_outlet("outlet", fluid)
        for port in self.inlets:
            port.takes_any_gas = isinstance(fluid, Gas)
            self.__dict__[port.name] = port

    @classmethod
    def example(cls) -> Self:
        return cls("M1", fluid=AIR, inlet_1__mass_flow=10, inlet_2__mass_flow=5, inlet_2__temperature="250 degC")

    def build(self) -> None:
        inlets, outlet = self.inlets, self.outlet
        self.equation("mass_balance", outlet.mass_flow == sum(inlet.mass_flow for inlet in inlets))
        fractions = [
            inlet.define("fraction", dim.FRACTION, share, "share of the outlet's flow", kind=Kind.SPLIT)
            for inlet, share in zip(
                inlets, shares([inlet.mass_flow for inlet in inlets], outlet.mass_flow), strict=True
            )
        ]
        weights = [each / sum(fractions) for each in fractions]  # a true mean even before the flows balance
        mix(self, list(zip(weights, inlets, strict=True)), outlet)
        self.equation(
            "energy_balance",
            outlet.enthalpy == sum(w * inlet.enthalpy for w, inlet in zip(weights, inlets, strict=True)),
        )
        self.guess(outlet.thermal, sum(w * inlet.thermal for w, inlet in zip(weights, inlets, strict=True)))
        for inlet in inlets:  # in a recycle, whichever inlet is known first starts the round
            for name, variable in outlet.carried.items():
                if name != "mass_flow":
                    self.guess(variable, inlet.carried[name], fallback=True)
        if (
            len(inlets) == 2
        ):  # where the outlet's temperature is held, as after a spray, the lever rule gives the shares
            span = inlets[1].enthalpy - inlets[0].enthalpy
            lever = (outlet.enthalpy - inlets[0].enthalpy) * span / (span**2 + 1)
            self.guess(fractions[1], smooth_min(smooth_max(lever, 0.01, 1e-3), 0.99, 1e-3), if_fixed=outlet.temperature)
            self.guess(inlets[1].mass_flow, fractions[1] * outlet.mass_flow, if_fixed=outlet.temperature)
        self._set_pressure()

    def _set_pressure(self) -> None:
        inlets, outlet = self.inlets, self.outlet
        if self.pressure_rule == "lowest":
            hint = "A recycle that loses pressure needs a pump or fan, or Mixer(pressure='first')."
            pressures = [inlet.pressure for inlet in inlets]
            # An idle inlet is lifted above all the others.
            counted = [inlet.pressure + near_zero(inlet.fraction, 1e-6) * sum(pressures) for inlet in inlets]
            self.equation("pressure", outlet.pressure == reduce(_lower, counted), hint)
            self.guess(outlet.pressure, reduce(_lower, pressures))
            return
        self.equation("pressure", outlet.pressure == inlets[0].pressure)
        for inlet in inlets[1:]:
            if self.pressure_rule == "equal":
                self.equation(f"{inlet.name}_pressure", inlet.pressure == outlet.pressure)
            else:
                message = (
                    f"{inlet.name} ({{low}}) is below the outlet's pressure ({{outlet.pressure}}), so it would not"
                    " flow in."
                )
                self.warn_if(inlet.pressure < outlet.pressure, message, only_if=inlet.flowing, low=inlet.pressure)


class Desuperheater(Mixer):
    """A spray under temperature control. It takes the water that cools the steam to ``set_point``, or none.

        water flow = steam flow max(h_steam - h_set, 0) / (h_set - h_water)

    The outlet is at the steam's pressure. With another ``fluid``, it is any quench of a hot stream by a cold one.
    """

    symbol = "desuperheater"
    headline = ("water_in.mass_flow", "outlet.temperature")

    def __init__(self, name: str, fluid: Fluid = WATER, **specifications: Value) -> None:
        super().__init__(name, ["steam_in", "water_in"], fluid, pressure="first", **specifications)

    @classmethod
    def example(cls) -> Self:
        steam: dict[str, Value] = {"steam_in__pressure": "10 bar", "steam_in__temperature": "300 degC"}
        water: dict[str, Value] = {"water_in__pressure": "20 bar", "water_in__temperature": "105 degC"}
        return cls("D1", set_point="220 degC", steam_in__mass_flow="20 t/h", **steam, **water)

    def build(self) -> None:
        super().build()
        steam, water = self.inlets
        target = self.specification("set_point", dim.TEMPERATURE, "that the spray cools the steam to", typical=500)
        wanted = self.define("set_enthalpy", dim.SPECIFIC_ENERGY, steam.enthalpy_at(target), "at the set point")
        ratio = ramp(steam.enthalpy - wanted, 10.0) / smooth_abs(wanted - water.enthalpy, 1.0)
        self.equation("spray", water.mass_flow == ratio * steam.mass_flow)
        water.draws_its_own_flow()

        spraying = (steam.flowing, steam.enthalpy > wanted)
        self.fail_if(
            water.enthalpy > wanted,
            "the spray ({water_in.temperature}) is no colder than the set_point ({set_point}). Raise that.",
            only_if=spraying,
        )
        if steam.is_pure:
            self.fail_if(
                target < steam.saturation_temperature + 0.01,
                "the set_point ({set_point}) is not above the boiling point ({steam_in.saturation_temperature}), so "
                "the spray would condense all the steam. Raise it.",
                only_if=spraying,
            )
        self.warn_if(
            steam.temperature < target - 0.05,
            "the steam ({steam_in.temperature}) is below the set_point ({set_point}) already, so the spray is shut.",
            only_if=steam.flowing,
        )


def _lower(first: Expr, second: Expr) -> Expr:
    """The lower of two pressures: exact where they are equal, and never out by more than 0.002 Pa."""
    gap = first - second
    return (first + second - gap**2 / smooth_abs(gap, 0.01)) / 2
