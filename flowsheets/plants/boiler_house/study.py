"""Where boiler 2's fuel goes, what would save some, and how to share the steam between the boilers."""

from flowsheets import Result, SolveError
from flowsheets.plants.answers import Answer, Changes
from flowsheets.plants.boiler_house import inputs
from flowsheets.plants.boiler_house.meters import period_means, screen_log
from flowsheets.plants.boiler_house.models import audit, build
from flowsheets.plants.boiler_house.proposals import MEASURES, Proposals
from flowsheets.plants.boiler_house.published import by_the_study
from flowsheets.plants.boiler_house.sharing import share_load
from flowsheets.reporting.text import limit_text
from properties.measures import figure
from unit_models.boiler import loss_table


def answers(changes: Changes) -> list[Answer]:
    """The study's questions, answered. A change such as ``cost.air_trim`` gives a measure's capital cost."""
    read, proposals = changes.apply(audit()).solve(), Proposals(changes)
    return [
        _losses(read),
        _efficiencies(read),
        _meters(audit().solve() if changes.values else read),
        _ranking(proposals, changes),
        _least_fuel(proposals),
        _sharing(changes),
    ]


def _losses(read: Result) -> Answer:
    study = by_the_study()
    theirs = {name: study[f"{name}_loss"] for name in ("stack", "blowdown", "casing", "residual")}
    theirs["steam"] = study["direct_efficiency"]
    rows = [["", "% of the LHV", "kW", "the study's figure, %"]]
    for name, share, heat in loss_table(read, "B2").itertuples():
        if abs(share) > 1e-12 or name in theirs:
            published = f"{100 * theirs[name]:z.2f}" if name in theirs else ""
            rows.append([name, f"{100 * share:.2f}", f"{heat / 1e3:.1f}", published])
    remark = (
        "The study's balance closes by chance: it takes the latent heat at 162 °C, and counts the blowdown's heat "
        "from 0 °C. The credits are the preheat of the oil."
    )
    return Answer("Boiler 2: loss table", rows, " ".join([remark, *read.warnings]))


def _efficiencies(read: Result) -> Answer:
    rows = [["", "on the LHV", "on the HHV"]]
    for label, name in (("direct", "direct_efficiency"), ("indirect (loss method)", "indirect_efficiency")):
        rows.append([label, *(f"{read.get(f'B2.{basis}{name}', '%'):.2f} %" for basis in ("", "hhv_"))])
    remark = (
        f"The direct figure is {read.get('B2.efficiency_shortfall', '%'):.2f} points short of the maker's. "
        f"Siegert's formula puts the stack loss at {read.get('B2.siegert_loss', '%'):.2f} %. Excess air is "
        f"{read.get('B2.excess_air', '%'):.1f} %, blowdown {read.get('B2.blowdown_out.mass_flow', 'kg/h'):.1f} kg/h "
        f"and the acid dew point {read.get('B2.acid_dew_point', 'degC'):.1f} °C."
    )
    return Answer("Boiler 2: efficiency", rows, remark)


def _meters(read: Result) -> Answer:
    log = screen_log(result=read)
    rows = [["date", "fuel, kg/h", "steam, kg/h", "fault"]]
    for date, record in log[log["fault"] != ""].iterrows():
        flows = (f"{3600 * record[name]:.0f}" for name in ("fuel_flow", "steam_flow"))
        rows.append([f"{date:%Y-%m-%d}", *flows, record["fault"]])
    every, kept = period_means(log, screened=False), period_means(log)
    remark = (
        f"With them the means are {3600 * every['fuel_flow']:.1f} kg/h of fuel and {3600 * every['steam_flow']:.0f} "
        f"of steam, which the study uses. Without them they are {3600 * kept['fuel_flow']:.1f} and "
        f"{3600 * kept['steam_flow']:.0f}: an efficiency of {100 * kept['direct_efficiency']:.0f} %, which the stack "
        "contradicts. The meters cannot be trusted, so take the flows above as nominal."
    )
    return Answer("Impossible readings in the meter log", rows, remark)


def _ranking(proposals: Proposals, changes: Changes) -> Answer:
    costs = {name: changes.values[f"cost.{name}"] for name in MEASURES if f"cost.{name}" in changes.values}
    changes.unused -= {f"cost.{name}" for name in costs}
    cases = proposals.improvements(costs)
    currency = cases["all"].result.layout.currency
    rows = [["", "efficiency", "fuel saved, t/y", "CO2 saved, t/y", f"saving, {currency}/y", "payback, years"]]
    for case in cases.values():
        rows.append(
            [
                case.description,
                f"{case.result.get('plant.efficiency', '%'):.2f} %",
                *(f"{mass / 1e3:z.1f}" for mass in (case.fuel_saved, case.co2_saved)),
                figure(round(case.saving)),
                "" if case.payback is None else f"{case.payback:.1f}",
            ]
        )
    remark = f"Settings and prices are assumed. For a payback, set cost.{', cost.'.join(MEASURES)}."
    warnings = [each for each in cases["economiser"].result.warnings if each.startswith("ECO")]
    rows = rows if costs else [row[:-1] for row in rows]
    return Answer("Boiler 2: improvements, ranked by yearly saving", rows, " ".join([remark, *warnings]))


def _least_fuel(proposals: Proposals) -> Answer:
    title = "Boiler 2: least fuel with 3 % dry O2 or more, and the gas 10 K above its acid dew point"
    try:
        best = proposals.least_fuel()
    except SolveError as error:  # a stack that is too cool already need not cost the other answers
        return Answer(title, remark=str(error))
    shown = ["B2.excess_air", "ECO.ua", "ECO.flue_out.temperature", "B2.fuel_flow", "plant.efficiency"]
    remark = " ".join([*(limit_text(best, limit) for limit in best.active_limits), *best.warnings])
    return Answer(title, [["", "best"], *([name, best.show(name)] for name in shown)], remark)


def _sharing(changes: Changes) -> Answer:
    options = share_load(changes.apply(build()))
    best = next(iter(options.values()))
    rows = [["firing", *(f"{name}, t/h" for name in inputs.RATINGS), "efficiency", f"{best.layout.currency}/y"]]
    for running, result in options.items():
        rows.append(
            [
                " + ".join(running) or "none",
                *(f"{result.get(f'{name}.steam_out.mass_flow', 't/h'):z.2f}" for name in inputs.RATINGS),
                f"{result.get('plant.efficiency', '%'):.2f} %",
                figure(result["plant.operating_cost"]),
            ]
        )
    remark = (
        "The cheapest is first. The boilers also make the deaerator's steam. Their design points are assumed, and "
        "one that is shut down is cold: standby and starting are not counted."
    )
    title = f"Sharing a steam demand of {best.show('users.steam_in.mass_flow')} at least cost"
    return Answer(title, rows, " ".join([remark, *best.warnings]))
