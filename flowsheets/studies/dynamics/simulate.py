"""A flowsheet in time. What its units store is integrated, and all else is steady at each instant."""

import math
from bisect import bisect
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from flowsheets.errors import SolveError
from flowsheets.setting import Setting, flatten
from flowsheets.solving.functions import Array
from flowsheets.solving.system import Case
from flowsheets.studies.dynamics.controls import Capacity, Thermostat
from flowsheets.studies.dynamics.instant import Instant
from flowsheets.studies.dynamics.schedule import Change, Schedule
from flowsheets.studies.dynamics.steps import Step
from flowsheets.studies.optimisation.choices import Ranges, read_ranges
from flowsheets.studies.sweeps.points import check_size
from flowsheets.studies.sweeps.sweep import Outputs, output_units
from properties.dimensions import TIME
from properties.errors import InputError, listed
from properties.measures import Value, positive, show

PLANT_TOTALS = ("plant.fuel_flow", "plant.fuel_heat", "plant.useful_heat", "plant.electric_power", "plant.co2_emission")
_TOLERANCE = 3e-8  # of each level, in one step
_SHORTEST = 1e-11  # of the run. No step is shorter, so the moment at which the plant can go no further is known to this
_MOST_SWITCHES = 10_000  # between two changes of the schedule
_is_same = partial(math.isclose, rel_tol=3e-7)


@dataclass
class _Switch:
    """A thermostat in SI, and its state."""

    column: int
    low: float
    high: float
    on: Change
    off: Change
    is_on: bool = False


class _Event(NamedTuple):
    """Due when a variable passes a value in a direction. It ends the run for a reason, or flips a switch."""

    column: int
    value: float
    direction: float
    outcome: str | _Switch

    def excess(self, x: Array) -> float:
        return self.direction * (x[self.column] - self.value)


class _Moment(NamedTuple):
    """A time; the levels and then the totals; and every variable."""

    time: float
    y: Array
    x: Array


class Simulation:
    """One run."""

    def __init__(
        self,
        setting: Setting,
        *,
        initial: Mapping[str, Value],
        fix: Mapping[str, Value],
        free: Iterable[str],
        controls: Sequence[Thermostat | Capacity],
        until: Ranges,
        totals: Iterable[str],
        only: str | Iterable[str] | None = None,
    ) -> None:
        self.setting, system = setting, setting.system
        if not system.stores:
            raise InputError(
                "Nothing in this flowsheet stores heat or mass, so nothing changes in time. Use sweep instead."
            )
        rates = dict(system.stores)
        self.levels = list(rates) if only is None else setting.columns(only)
        if not self.levels or set(self.levels) - rates.keys():
            raise InputError(f"only must name some of what is stored: {listed(system.names(list(rates)))}.")
        self.rates = [rates[k] for k in self.levels]
        self.totals = setting.columns(
            dict.fromkeys([*PLANT_TOTALS, *([totals] if isinstance(totals, str) else totals)])
        )
        self.until = read_ranges(setting, until)
        if not all(isinstance(each, Thermostat | Capacity) for each in controls):
            raise InputError("controls must be a list of Thermostat and Capacity objects.")
        self.switches = [self._switch(each) for each in controls if isinstance(each, Thermostat)]

        case = self._starting_case(flatten(initial), fix, free)
        capacities = [each for each in controls if isinstance(each, Capacity)]
        self.instant = Instant(setting, case, self.levels, self.rates + self.totals, capacities)
        self._verifier, self._flows = setting.solver.verifier, np.array(self.rates + self.totals)
        self._judged = np.array(self.levels + self.totals)
        self._least_sizes = system.least_scale[self._judged]
        self._stops = [
            _Event(limit.index, end, way, limit.name)
            for limit in self.until
            for end, way in ((limit.lower, -1), (limit.upper, 1))
            if math.isfinite(end)
        ]
        self.now = _Moment(0.0, np.concatenate([case.x[self.levels], np.zeros(len(self.totals))]), case.x)
        self._rows, self._messages = list[list[float]](), list[str]()

    def run(self, schedule: Schedule, outputs: Outputs, step: Value) -> pd.DataFrame:
        """The table of the run. If it fails, the error's ``table`` has the rows so far."""
        self._end = end = schedule.end
        interval = end / 100 if step is None else positive(step, TIME, "step")
        check_size(int(end / interval))
        units = dict.fromkeys(self.setting.system.names(self.levels)) | output_units(self.setting, outputs)
        self._columns = np.array(self.setting.columns(units))
        self._marks, self._length = np.arange(interval, end - 1e-9 * end, interval).tolist(), end / 100
        try:
            with np.errstate(all="ignore"):  # a trial step may leave the model, and a time out of reach is infinite
                reason = self._follow(deque(schedule.changes))
            return self._table(units, reason, schedule.start)
        except SolveError as error:
            when = show(self.now.time, TIME)
            if schedule.start is not None:
                when += f", at {schedule.start + pd.Timedelta(seconds=self.now.time):%Y-%m-%d %H:%M}"
            stopped = SolveError(f"The simulation stopped after {when}. {error} The error's table has the rows so far.")
            stopped.table = self._table(units, "failure", schedule.start)
            raise stopped from None

    def _follow(self, changes: deque[tuple[float, Change]]) -> str:
        """Run to the end, and say what ended it."""
        flips = 0
        while flips < _MOST_SWITCHES:
            while changes and changes[0][0] <= self.now.time:
                self._change(changes.popleft()[1])
                flips = 0
            reason = self._settle()
            self._record(self.now)
            if reason is not None or self.now.time >= self._end:
                return reason or "duration"
            event = self._advance(min(self._end, changes[0][0]) if changes else self._end)
            self._record(self.now)
            if event is not None:
                if isinstance(event.outcome, str):
                    return event.outcome
                self._flip(event.outcome)
                flips += 1
            if self.now.time >= self._end:
                return "duration"
        raise SolveError(f"The thermostats switched {_MOST_SWITCHES} times. Widen their band.")

    def _switch(self, thermostat: Thermostat) -> _Switch:
        setting, name = self.setting, thermostat.measure
        low, high = (setting.value(name, each) for each in (thermostat.on_below, thermostat.off_above))
        if low >= high:
            raise InputError(f"The thermostat on {name} needs on_below to be less than off_above.")
        on, off = (Change.of(setting, each) for each in (thermostat.on, thermostat.off))
        return _Switch(setting.system.column(name), low, high, on, off)

    def _starting_case(self, initial: Mapping[str, Value], fix: Mapping[str, Value], free: Iterable[str]) -> Case:
        """A level that is neither fixed nor given starts from the steady state."""
        setting = self.setting
        if strangers := [
            name for name, k in zip(initial, setting.columns(initial), strict=True) if k not in self.levels
        ]:
            raise InputError(
                f"{listed(strangers)} is not stored, so it has no initial value. Use fix=, or name"
                f" {listed(setting.system.names(self.levels))}."
            )
        case = setting.changed({**flatten(fix), **initial}, free)
        if steady := [k for k in self.levels if not case.fixed[k]]:
            case = case.setting(steady, setting.solver.solve(setting.case, setting.solver.last)[steady])
        case = case.swapping(setting.system, fix=self.levels, free=self.rates)
        for switch in self.switches:
            case = case.swapping(setting.system, fix=switch.off.columns).setting(*switch.off)
        return case

    # Sudden changes

    def _change(self, change: Change) -> None:
        self.instant.change(*change)
        for k, value in zip(*change, strict=True):
            if k in self.levels:  # such as a delivery
                self.now.y[self.levels.index(k)] = value

    def _flip(self, switch: _Switch) -> None:
        switch.is_on = not switch.is_on
        self._change(switch.on if switch.is_on else switch.off)

    def _events(self) -> list[_Event]:
        return self._stops + [
            _Event(each.column, each.high, 1, each) if each.is_on else _Event(each.column, each.low, -1, each)
            for each in self.switches
        ]

    def _settle(self) -> str | None:
        """Solve after a sudden change, and act on what is past its threshold already."""
        for _ in range(2 * len(self.switches) + 1):
            self.now = self._moment(self.now.time, self.now.y, thorough=True)
            outcome = next((each.outcome for each in self._events() if each.excess(self.now.x) > 0), None)
            if not isinstance(outcome, _Switch):
                return outcome
            self._flip(outcome)
        raise SolveError(
            "A thermostat switches to and fro at one instant, since what it measures jumps across its band. Widen the "
            "band, or measure something that is stored, such as a tank's temperature."
        )

    # Between them

    def _moment(self, time: float, y: Array, *, thorough: bool = False) -> _Moment:
        return _Moment(time, y, self.instant.solve(y[: len(self.levels)], thorough=thorough))

    def _advance(self, until: float) -> _Event | None:
        """Step on to a time, or to an event before it. A step that fails is halved, and so closes in on the edge."""
        events, shortest, stored = self._events(), _SHORTEST * self._end, len(self.levels)
        slopes, forced = np.zeros((len(self._flows),) * 2), 0
        while self.now.time < until:
            slopes[:, :stored] = self.instant.slopes(self.now.x)
            sizes, most = np.maximum(np.abs(self.now.x[self._judged]), self._least_sizes), math.inf
            sizes[stored:] *= max(self.now.time, self._end / 100)
            while True:
                self._length = min(max(self._length, shortest), self._end / 10)
                stop = until if until - self.now.time < 1.05 * self._length else self.now.time + self._length
                length, is_last_try = stop - self.now.time, self._length <= shortest
                try:
                    step = self._step(length, slopes, _TOLERANCE * sizes, is_last_try)
                    if step.error <= 1 or is_last_try:
                        moments, event = self._along(step, stop, events, is_last_try)
                        break
                    self._length = length * step.growth
                except SolveError as error:
                    if is_last_try:
                        return self._at_edge(error)
                    self._length = length / 2
                most = 1.0
            if (forced := forced + 1 if is_last_try else 0) > 1000:
                raise SolveError("The rates change too abruptly to be followed. Look for a formula with a jump in it.")
            if length > 0.99 * self._length or step.growth < 1:  # a step that was cut short says little of the next
                self._length = length * min(step.growth, most)
            for moment in moments[:-1]:
                self._record(moment)
            self.now = moments[-1]
            if event is not None:
                return event
        return None

    def _step(self, length: float, slopes: Array, allowed: Array, thorough: bool) -> Step:
        def rates(y: Array) -> Array:
            return self.instant.solve(y[: len(self.levels)], thorough=thorough)[self._flows]

        return Step(rates, self.now.y, self.now.x[self._flows], slopes, length, allowed)

    def _along(
        self, step: Step, stop: float, events: list[_Event], thorough: bool
    ) -> tuple[list[_Moment], _Event | None]:
        """The rows within a step and then its end, or as far as the first event, which is returned too."""
        begin, solved = self.now.time, self.instant.latest
        marks = set(self._marks[bisect(self._marks, begin) : bisect(self._marks, stop)])
        if step.ends_where_solved and not (marks or events):
            return [_Moment(stop, step.end, solved)], None

        def at(time: float) -> _Moment:
            if time == stop and step.ends_where_solved:
                return _Moment(time, step.end, solved)
            y = step.end if time == stop else step.at((time - begin) / (stop - begin))
            return self._moment(time, y, thorough=thorough)

        def crossing(event: _Event, low: float, high: float) -> float:
            if event.excess(at(low).x) >= 0:
                return low
            return brentq(lambda time: event.excess(at(time).x), low, high, xtol=1e-12 * self._end)

        looks = min(int(4 * step.stiffness), 8) if events else 0  # so that a peak within a long step is not missed
        times = {*marks, *(begin + (stop - begin) * (k + 1) / (looks + 1) for k in range(looks)), stop}
        before, rows = begin, list[_Moment]()
        for time in sorted(times):
            moment = at(time)
            if due := [(crossing(each, before, time), each) for each in events if each.excess(moment.x) > 0]:
                time, event = min(due, key=lambda each: each[0])
                return [*rows, at(time)], event
            if time in marks:
                rows.append(moment)
            before = time
        return [*rows, moment], None

    def _at_edge(self, error: SolveError) -> _Event:
        """The plant can go no further, as when a tank is full. That is no failure if the run was to stop there."""
        sizes = np.maximum(self.setting.system.scale(self.now.x), np.abs(self.setting.system.typical))
        for event in self._stops:
            if event.excess(self.now.x) > -1e-6 * sizes[event.column]:
                return event
        self._record(self.now)
        raise SolveError(f"{error} To stop there, use until=; to go on, change the flows in the schedule.")

    # The table

    def _record(self, moment: _Moment) -> None:
        """A sudden change has two rows at one time: before and after."""
        x, message = self._verifier.reported(moment.x)
        row = [moment.time, *x[self._columns].tolist(), *moment.y[len(self.levels) :].tolist()]
        if not (self._rows and row[0] == self._rows[-1][0] and all(map(_is_same, row, self._rows[-1]))):
            self._rows.append(row)
            self._messages.append(message)

    def _table(self, units: Mapping[str, str | None], reason: str, start: pd.Timestamp | None) -> pd.DataFrame:
        system = self.setting.system
        names = ["time", *units, *(f"{name}.total" for name in self.setting.labels(self.totals))]
        table = pd.DataFrame(np.reshape(self._rows, (-1, len(names))), columns=names).assign(message=self._messages)
        described: dict[str, Any] = {"time": (TIME, None)}
        for name, unit in units.items():
            quantity = system.quantities[system.columns[name]]
            table[name] = table[name] if unit is None else quantity.from_si(table[name], unit)
            described[name] = (quantity.dimension, unit)
        if start is not None:
            table.insert(1, "date", start + pd.to_timedelta(table["time"], unit="s").dt.round("ms"))
        table.attrs.update(stopped_by=reason, quantities=described)
        return table
