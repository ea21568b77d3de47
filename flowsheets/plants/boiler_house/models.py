"""The boiler house's flowsheets."""

from flowsheets import Flowsheet
from flowsheets.plants.boiler_house import inputs
from properties import WATER
from properties import dimensions as dim
from unit_models import (
    Boiler,
    Deaerator,
    Economiser,
    Exchanger,
    FlashVessel,
    MakeUpWater,
    Mixer,
    Pump,
    ScaledBoiler,
    Splitter,
    SteamUser,
)

_FEED = {"temperature": inputs.FEED_TEMPERATURE, "dissolved_solids": inputs.FEED_CONDUCTIVITY}


def audit() -> Flowsheet:
    """Boiler 2 as it was read: both meters, the stack and the CO2. ``B2.residual_loss`` is what they leave over."""
    fs = _boiler_2("boiler 2, audit", audit=True)
    fs.fix({"B2.water_in": _FEED, "B2.fuel_in.mass_flow": inputs.FUEL_FLOW})
    return fs


def simulation(economiser: bool = False) -> Flowsheet:
    """Boiler 2 with its fuel worked out from its steam. The ``economiser``, ``ECO``, cools the gas to 160 °C."""
    fs = _boiler_2("boiler 2", audit=False)
    if not economiser:
        fs.fix({"B2.water_in": _FEED})
        return fs
    boiler, recovery = fs.units["B2"], fs.add(Economiser("ECO", flue_out__temperature="160 degC"))
    fs.connect(boiler.flue_out, recovery.flue_in)
    fs.connect(recovery.water_out, boiler.water_in)
    fs.define("feed_head", fs["B2.water_in.pressure"] - fs["B2.drum_pressure"], dim.PRESSURE_DIFFERENCE)
    above = fs["ECO.flue_out.temperature"] - fs["ECO.acid_dew_point"]
    fs.define("above_dew_point", above, dim.TEMPERATURE_DIFFERENCE, "the stack less its acid dew point")
    fs.fix({"ECO.water_in": _FEED, "feed_head": 0})
    return fs


def _boiler_2(name: str, audit: bool) -> Flowsheet:
    fs = Flowsheet(name)
    fs.add(
        Boiler(
            "B2",
            inputs.FUEL,
            audit=audit,
            rated_steam_flow=inputs.RATINGS["B2"],
            rated_casing_loss=inputs.RATED_CASING_LOSS,
            rated_efficiency=inputs.RATED_EFFICIENCY,
            siegert_coefficient=inputs.SIEGERT_COEFFICIENT,
            max_dissolved_solids=inputs.BLOWDOWN_CONDUCTIVITY,
            steam_out__mass_flow=inputs.STEAM_FLOW,
            steam_out__temperature=inputs.STEAM_TEMPERATURE,
            flue_out__temperature=inputs.STACK_TEMPERATURE,
        )
    )
    fs.fix({"B2": inputs.FIRING, "site": inputs.SITE, "plant": inputs.PRICES})
    return fs


def build() -> Flowsheet:
    """The three boilers on one header, with the deaerator, blowdown recovery and condensate return.

    ``users.steam_in.mass_flow`` is the demand. Boilers 1 and 2 are at stated flows, and boiler 3 makes the rest.
    The source describes none of the water system, so all of it is assumed, as are the boilers' design points.
    """
    fs, names = Flowsheet("boiler house"), list(inputs.DESIGNS)
    boilers = [
        fs.add(ScaledBoiler(name, inputs.FUEL, design, min_load=inputs.MIN_LOAD))
        for name, design in inputs.DESIGNS.items()
    ]
    header = fs.add(Mixer("header", names, fluid=WATER, pressure="equal"))
    mains = fs.add(Splitter("mains", ["to_users", "to_deaerator"], fluid=WATER))
    users = fs.add(SteamUser("users", condensate_return="60 %", return_temperature="80 degC"))
    blowdown = fs.add(Mixer("blowdown", names, fluid=WATER))
    flash = fs.add(FlashVessel("flash", pressure="1.3 bar"))
    make_up = fs.add(MakeUpWater("make_up", water_price="10 MAD/m3", outlet__dissolved_solids="190 µS/cm"))
    cooler = fs.add(Exchanger("cooler", WATER, WATER, ua="1 kW/K"))
    deaerator = fs.add(Deaerator("deaerator", ["make_up_in", "condensate_in", "flash_in"], pressure="1.2 bar"))
    pump = fs.add(Pump("feed_pump", fluid=WATER, pressure_rise="9 bar"))
    feed = fs.add(Splitter("feed", names, fluid=WATER))

    for boiler, branch, steam, drain in zip(boilers, feed.outlets, header.inlets, blowdown.inlets, strict=True):
        fs.connect(branch, boiler.water_in)
        fs.connect(boiler.steam_out, steam)
        fs.connect(boiler.blowdown_out, drain)
        fs.fix({boiler.name: inputs.FIRING | {"max_dissolved_solids": inputs.BLOWDOWN_CONDUCTIVITY}})
    fs.connect(header.outlet, mains.inlet)
    fs.connect(mains.to_users, users.steam_in)
    fs.connect(mains.to_deaerator, deaerator.steam_in)
    fs.connect(users.condensate_out, deaerator.condensate_in)
    fs.connect(blowdown.outlet, flash.inlet)
    fs.connect(flash.steam_out, deaerator.flash_in)
    fs.connect(flash.water_out, cooler.shell_in)
    fs.connect(make_up.outlet, cooler.tube_in)
    fs.connect(cooler.tube_out, deaerator.make_up_in)
    fs.connect(deaerator.water_out, pump.inlet)
    fs.connect(pump.outlet, feed.inlet)

    fs.fix({"users.steam_in.mass_flow": inputs.STEAM_DEMAND, "header.outlet.pressure": inputs.STEAM_PRESSURE})
    fs.fix({"B1.steam_out.mass_flow": "1.5 t/h", "B2.steam_out.mass_flow": inputs.STEAM_FLOW})
    fs.fix({"site": inputs.SITE, "plant": inputs.PRICES})
    return fs
