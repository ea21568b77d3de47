"""The cases of a sweep: from what the user gave to an array in SI, and the order in which to solve them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from flowsheets.model.specifications import with_size_read
from flowsheets.setting import Setting
from flowsheets.solving.functions import Array
from flowsheets.studies.counts import multiples, step_of
from properties.dimensions import TEMPERATURE
from properties.errors import InputError
from properties.measures import COLDEST_PLAIN, conversion, split, unit_of
from unit_models.core.records import Quantity

MOST_POINTS = 10_000_000


@dataclass(frozen=True)
class Points:
    """A row for each case, a column for each input, and what is wrong with the rows that cannot be solved."""

    columns: list[int]
    values: Array
    index: Any
    faults: dict[int, str]
    shown: dict[str, Array]
    """The inputs by name. A standard size is text, and the quantities that it sets follow it."""
    axes: list[str]
    """A quantity for each input, against which to draw it."""


def read_points(setting: Setting, inputs: Any) -> Points:
    """Every combination of a dict's values, or each row of a DataFrame."""
    if not isinstance(inputs, Mapping | pd.DataFrame) or not len(inputs.keys()):
        raise InputError("Give a sweep a dict of names and their values, or a DataFrame with a case in each row.")
    system, keys = setting.system, list(inputs.keys())
    sizes = {key: _sizes(setting, key, inputs[key]) for key in keys if key not in system.columns}
    groups = [list(sizes[key])[1:] if key in sizes else [key] for key in keys]
    columns = setting.columns(names := [name for group in groups for name in group])
    if len(set(columns)) < len(columns):
        raise InputError("A quantity is named twice among the sweep's inputs. Keep one column for each.")
    check_units(setting, inputs)
    series = [
        np.arange(len(sizes[key])) if key in sizes else column_in_si(system.quantities[system.column(key)], inputs[key])
        for key in keys
    ]
    index = inputs.index if isinstance(inputs, pd.DataFrame) else None
    if index is None:
        check_size(math.prod(map(len, series)))
        series = [each.ravel() for each in np.meshgrid(*series, indexing="ij")]
    shown: dict[str, Array] = {}
    for key, each in zip(keys, series, strict=True):
        shown |= {name: column.to_numpy()[each] for name, column in sizes[key].items()} if key in sizes else {key: each}
    plain = {system.column(key) for key in keys if key not in sizes and _is_plain(inputs[key])}
    values, faults = np.column_stack([shown[name] for name in names]), dict[int, str]()
    for k, column in zip(columns, values.T, strict=True):
        quantity, lower, upper = system.quantities[k], setting.case.lower[k], setting.case.upper[k]
        most = min(upper, quantity.most_plain) if k in plain else upper
        for row in np.flatnonzero(~((lower <= column) & (column <= most) & np.isfinite(column))).tolist():
            try:
                if np.isnan(column[row]):
                    raise InputError(f"{quantity.name} has no value in this row: a gap in the data (NaN).")
                column[row] = quantity.checked(float(column[row]), lower, upper)
            except InputError as error:
                faults.setdefault(row, str(error))
    shown |= dict(zip(names, values.T, strict=True))
    return Points(columns, values, index, faults, shown, [group[0] for group in groups])


def broken_counts(setting: Setting, points: Points) -> dict[int, str]:
    """The rows in which a count, such as of tubes, is not whole."""
    faults: dict[int, str] = {}
    for k, name, column in zip(points.columns, setting.labels(points.columns), points.values.T, strict=True):
        step = step_of(setting, k)
        for row in np.flatnonzero(np.nan_to_num(column, posinf=0, neginf=0) % step).tolist() if step else ():
            try:
                multiples(name, step, column[row], column[row])
            except InputError as error:
                faults.setdefault(row, str(error))
    return faults


def _sizes(setting: Setting, name: str, entries: Any) -> pd.DataFrame:
    """A row for each standard size: its name, and then what it sets. A gap sets NaN."""
    quantities = [each for each in setting.link.declared.quantities if each.catalogue and each.catalogue.name == name]
    if not quantities:
        setting.system.column(name)  # which raises, with the nearest names
    entries = [entries] if isinstance(entries, str) or not isinstance(entries, Iterable) else entries
    rows = [
        {}
        if pd.isna(each) is True
        else {name: getattr(each, "name", str(each))} | with_size_read({name: each}, name, quantities)
        for each in entries
    ]
    if not any(rows):
        raise InputError(f"{name} has no values. Give it some standard sizes, such as ['DN50', 'DN80'].")
    return pd.DataFrame(rows)


def _is_plain(values: Any) -> bool:
    return not hasattr(values, "magnitude") and pd.api.types.is_numeric_dtype(pd.Series(values))


def check_units(setting: Setting, table: Any) -> None:
    """A log knows its units but not what its names mean. Hold the two together."""
    for name, (unit, *applied) in getattr(table, "attrs", {}).get("units", {}).items():
        if name in table and name in setting.system.columns:
            quantity = setting.system.quantities[setting.system.columns[name]]
            if unit not in ("", "-") and not np.allclose(conversion(unit, quantity.dimension, name), applied, atol=0):
                raise InputError(
                    f"The log's column {name} is in {unit}, but it is a {quantity.dimension.name}. Give it in"
                    f" {quantity.dimension.si}."
                )


def check_size(count: int) -> None:
    """Refuse a study too large to hold."""
    if count > MOST_POINTS:
        raise InputError(
            f"That is {count:,} cases, and the limit is {MOST_POINTS:,}. Take fewer values, or a Sobol sample."
        )


def column_in_si(quantity: Quantity, values: Any) -> Array:
    """One input's values. A wrong unit is an error at once; a gap is NaN."""
    if hasattr(values, "magnitude"):
        factor, offset = quantity.conversion(unit_of(values))
        return np.atleast_1d(np.asarray(values.magnitude, dtype=float)) * factor + offset
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    if isinstance(values, range):
        check_size(len(values))
    if getattr(values, "dtype", np.dtype(object)).kind in "fiub":
        numbers = (
            values.to_numpy(dtype=float, na_value=np.nan)
            if isinstance(values, pd.Series)
            else np.array(values, dtype=float).ravel()
        )
    else:
        numbers = np.array([_one(quantity, each) for each in values], dtype=float)
    if quantity.dimension == TEMPERATURE and (numbers < COLDEST_PLAIN).all() and len(numbers):
        quantity.to_si(float(numbers[0]))  # all in Celsius, by the look of it: say so once
    return numbers


def _one(quantity: Quantity, value: Any) -> float:
    if value is None or value is pd.NA:
        return math.nan
    if isinstance(value, Real):
        return float(value)
    split(value, quantity.name)
    return quantity.to_si(value)


def nearest_first(values: Array) -> Array:
    """An order in which each row is near the one before: to and fro across the inputs, as a field is ploughed."""
    count, size = values.shape
    levels = [np.unique(column, return_inverse=True) for column in values.T]
    is_grid = math.prod(len(distinct) for distinct, _ in levels) <= 2 * count
    bands = max(1, round(count ** (1 / size)))
    furrow = np.zeros(count, dtype=np.int64)
    # The input with the most values runs along the furrows, where the predictor gains most.
    for turn, (distinct, rank) in enumerate(sorted(levels, key=lambda level: len(level[0]))):
        width = len(distinct) if is_grid or turn == size - 1 else min(bands, len(distinct))
        band = rank * width // len(distinct)
        furrow = np.unique(furrow * width + np.where(furrow % 2, width - 1 - band, band), return_inverse=True)[1]
    return np.argsort(furrow, kind="stable")
