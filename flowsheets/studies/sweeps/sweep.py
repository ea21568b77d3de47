"""Many cases of one flowsheet, as a table."""

import sys
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from typing import Any

import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from flowsheets.setting import Setting
from flowsheets.solving.functions import Array
from flowsheets.studies.optimisation.watch import is_watched
from flowsheets.studies.sweeps.batch import Batch, Row
from flowsheets.studies.sweeps.optima import Optima, plan_optima
from flowsheets.studies.sweeps.points import Points, broken_counts, nearest_first, read_points
from flowsheets.studies.sweeps.workers import in_parallel
from properties.errors import InputError

Outputs = str | Iterable[str] | Mapping[str, str | None] | None
_RUN = 2048  # points taken at a time, so that memory does not grow with the sweep


def sweep(
    setting: Setting,
    inputs: Any,
    outputs: Outputs,
    optimize: Mapping[str, Any] | None,
    workers: int,
    executor: Any,
    progress: bool | None,
) -> pd.DataFrame:
    """The inputs, the outputs, ``status`` and ``message``, in the order asked."""
    points = read_points(setting, inputs)
    system, units = setting.system, output_units(setting, outputs)
    batch = (
        _batch(setting, points, units) if optimize is None else plan_optima(setting, points.columns, [*units], optimize)
    )
    # Each column of results, with the quantity that it shows. An objective may be a formula, and show none.
    shown = batch.shown if isinstance(batch, Optima) else {name: name for name in units}
    count = len(points.values)
    values = np.full((count, len(batch.outputs)), np.nan)
    messages = np.full(count, "Interrupted before this row was solved.", dtype=object)
    solved, usable = np.zeros(count, dtype=bool), np.ones(count, dtype=bool)
    for row, fault in (broken_counts(setting, points) | points.faults).items():
        usable[row], messages[row] = False, fault
    order = np.flatnonzero(usable)
    order = order[nearest_first(points.values[order])] if len(order) else order

    if not isinstance(workers, int) or workers < 1:
        raise InputError(f"workers must be a whole number, one or more, not {workers!r}.")
    alone = workers == 1 and executor is None
    rows = (
        _in_turn(batch, points.values, order) if alone else in_parallel(batch, points.values, order, workers, executor)
    )
    with (
        tqdm(
            total=len(order), disable=not (is_watched() if progress is None else progress), delay=0.5, unit=" cases"
        ) as bar,
        closing(rows),
    ):
        try:
            for row, (found, message) in rows:
                if found is not None:
                    values[row], solved[row] = found, True
                messages[row] = message
                bar.update()
        except KeyboardInterrupt:
            print(
                f"Interrupted: {solved.sum()} of {count} rows are solved, and the rest are marked as failed.",
                file=sys.stderr,
            )

    table, named = dict(points.shown), [name for name in points.shown if name in system.columns]
    described = {name: (system.quantities[system.columns[name]].dimension, units.get(name)) for name in named}
    for (label, name), column in zip(shown.items(), values.T, strict=True):
        table[label] = column = table.get(label, column)
        if name is not None:
            quantity, unit = system.quantities[system.columns[name]], units.get(name)
            table[label] = column if unit is None else quantity.from_si(column, unit)
            described[label] = (quantity.dimension, unit)
    if isinstance(batch, Optima) and (first := next(iter(batch.goal.cases))):
        table["case"] = np.full(count, first, dtype=object)
    frame = pd.DataFrame(
        table | {"status": np.array(["failed", "ok"], dtype=object)[solved.astype(int)], "message": messages},
        index=points.index,
    )
    frame.attrs["quantities"] = described
    frame.attrs["currency"] = setting.layout.currency
    frame.attrs |= {"name": setting.layout.name, "inputs": points.axes}
    frame.attrs["aliases"] = [name for name in units if system.columns.former.get(name) in units]
    return frame


def output_units(setting: Setting, outputs: Outputs) -> dict[str, str | None]:
    """Each output's name, and its unit if not SI. With none given, the main figures of the plant and its units."""
    if outputs is None:
        names = [name for unit in setting.layout.units for name in unit.headline]
        former = [old for old, new in setting.system.columns.former.items() if new in names]
        outputs = ["plant.efficiency", "plant.fuel_flow", *names, *former]
    units = (
        dict(outputs)
        if isinstance(outputs, Mapping)
        else dict.fromkeys([outputs] if isinstance(outputs, str) else outputs)
    )
    for k, unit in zip(setting.columns(units), units.values(), strict=True):
        if unit is not None:
            setting.system.quantities[k].from_si(0.0, unit)
    return units


def _batch(setting: Setting, points: Points, units: dict[str, str | None]) -> Batch:
    """Everything that could be wrong with the question is raised here, before a point is solved."""
    case = setting.case.swapping(setting.system, fix=points.columns)
    setting.solver.method(case)
    return Batch(setting.solver, case, points.columns, setting.columns(units), len(points.values))


def _in_turn(batch: Batch | Optima, values: Array, order: Array) -> Generator[tuple[int, Row], None, None]:
    for start in range(0, len(order), _RUN):
        run = order[start : start + _RUN]
        yield from zip(run.tolist(), batch.rows(values[run]), strict=True)
