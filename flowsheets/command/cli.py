"""The ``heatsheet`` command."""

import argparse
import atexit
import gc
import importlib
import inspect
import json
import math
import pkgutil
import runpy
import sys
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from flowsheets import plants
from flowsheets.flowsheet import Flowsheet
from flowsheets.plants.answers import Answer, Changes
from flowsheets.reporting.text import brief, columns, summary
from flowsheets.result import Result
from properties.dimensions import SYSTEMS
from properties.errors import HeatsheetError, InputError, listed, unknown_name


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    options = _parser().parse_args(arguments)
    if arguments is None:  # the process is ours, and its models live to the end, so collecting them only costs time
        gc.set_threshold(2_000_000)
        atexit.register(gc.freeze)
    try:
        print(options.action(options))
    except (HeatsheetError, OSError) as error:
        print(f"heatsheet: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="heatsheet", description="Process-heat flowsheets, solved as one set of equations."
    )
    parser.add_argument("--version", action="version", version=f"heatsheet {version('heatsheet')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    listing = commands.add_parser("list", help="name the reference plants")
    listing.set_defaults(action=_list)

    run = commands.add_parser("run", help="answer a reference plant's questions, or solve your own script's build()")
    run.add_argument("plant", help="a name from `heatsheet list`, or a .py file")
    run.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a specification, as in --set 'F101.duty=20 MW'",
    )
    run.add_argument("--log", metavar="FILE", help="your own plant log, for a plant that reads one")
    run.add_argument("--report", metavar="FILE.html", help="also write the solved flowsheet as one HTML page")
    run.add_argument("--units", choices=SYSTEMS, default="metric", help="units of the report and of a script's summary")
    run.add_argument("--gauge", action="store_true", help="show their pressures as gauge")
    run.add_argument(
        "--brief", action="store_true", help="print only the main figures, the heat balance and the warnings"
    )
    run.set_defaults(action=_run)

    unit = commands.add_parser("describe", help="look up a unit with all its options, a fluid or a function")
    unit.add_argument("unit", metavar="NAME", help="such as FiredHeater, Crude, optimize, site, plant or streams")
    unit.set_defaults(action=_describe)

    for command in (listing, run, unit):
        command.add_argument("--json", action="store_true", help="print JSON, with numbers in SI")
    return parser


def _plants() -> dict[str, str]:
    found = pkgutil.iter_modules(plants.__path__)
    return {each.name.replace("_", "-"): f"{plants.__name__}.{each.name}" for each in found if each.ispkg}


def _list(options: argparse.Namespace) -> str:
    titles = {
        name: (importlib.import_module(module).__doc__ or "").partition("\n")[0] for name, module in _plants().items()
    }
    return json.dumps(titles, indent=2) if options.json else columns(titles.items(), indent="")


def _describe(options: argparse.Namespace) -> str:
    from flowsheets.command.describe import describe  # slow to import

    description = describe(options.unit)
    return json.dumps(asdict(description), indent=2) if options.json else str(description)


def _run(options: argparse.Namespace) -> str:
    changes = Changes(dict(map(_assignment, options.set)))
    build, study = _script(Path(options.plant)) if options.plant.endswith(".py") else _reference_plant(options.plant)
    if options.log and (study is None or "log" not in inspect.signature(study).parameters):
        raise InputError(f"{options.plant} reads no log. Leave out --log.")
    if options.brief and (options.log or options.json):
        raise InputError("--brief solves the plant once and prints text. Leave it out, or leave out --log and --json.")
    if study is None:
        flowsheet, answers = build(), []
        flowsheet.fix(changes.values)
    else:
        answers = [] if options.brief else study(changes, **({"log": options.log} if options.log else {}))
        needed = options.brief or options.report or options.json or changes.unused
        if not needed:
            return "\n\n".join(map(_text, answers))
        flowsheet = changes.apply(build())
        for name in changes.unused:
            flowsheet[name]  # a misspelt name gets its nearest matches
        if changes.unused:
            raise InputError(
                f"{listed(sorted(changes.unused))} is a result in this plant, so --set cannot change it. Name a"
                " specification."
            )
    result = flowsheet.solve()
    if options.report:
        result.report(options.report, units=options.units, gauge=options.gauge)
    if options.json:
        return _json(result, answers)
    printed = [*map(_text, answers)] or [(brief if options.brief else summary)(result, options.units, options.gauge)]
    if options.report:
        printed.append(f"Open the report in a browser: {Path(options.report).resolve()}")
    return "\n\n".join(printed)


def _assignment(text: str) -> tuple[str, str | float]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise InputError(f"--set {text!r} is not NAME=VALUE. Write it as in --set 'F101.duty=20 MW'.")
    try:
        return name, float(value)
    except ValueError:
        return name, value


def _reference_plant(name: str) -> tuple[Callable[[], Flowsheet], Callable[..., list[Answer]] | None]:
    known = _plants()
    if name.replace("_", "-") not in known:
        raise unknown_name("plant", name, known)
    module = importlib.import_module(known[name.replace("_", "-")])
    return module.build, module.answers


def _script(path: Path) -> tuple[Callable[[], Flowsheet], None]:
    def build() -> Flowsheet:
        if not path.is_file():
            raise InputError(f"There is no file {path}. Give a script's path, or a plant from `heatsheet list`.")
        sys.path.insert(0, str(path.resolve().parent))  # as `python script.py` would
        try:
            function = runpy.run_path(str(path)).get("build")
            flowsheet = function() if callable(function) else None
        except Exception as error:
            trace, line = error.__traceback__, ""
            while trace:
                line = f", line {trace.tb_lineno}" if trace.tb_frame.f_code.co_filename == str(path) else line
                trace = trace.tb_next
            kind = "" if isinstance(error, HeatsheetError) else f"{type(error).__name__}: "
            raise InputError(f"{path}{line}: {kind}{error}") from None
        if not isinstance(flowsheet, Flowsheet):
            raise InputError(f"{path} needs a function build() that returns a Flowsheet.")
        return flowsheet

    return build, None


def _text(answer: Answer) -> str:
    remark = textwrap.fill(answer.remark, 110, initial_indent="  ", subsequent_indent="  ")
    return "\n".join(filter(None, [answer.title, columns(answer.rows), remark]))


def _json(result: Result, answers: list[Answer]) -> str:
    names = [*result, *(old for name in result for old in result.quantity(name).former_names)]
    values = {name: result[name] if math.isfinite(result[name]) else None for name in names}
    document = {"name": result.layout.name, "values": values, "warnings": result.warnings, "notes": result.notes}
    return json.dumps(document | {"answers": [asdict(answer) for answer in answers]}, indent=2)
