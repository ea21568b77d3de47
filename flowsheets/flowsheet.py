"""Equipment joined together, and the questions that can be asked of it."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from flowsheets.copying import Copyable
from flowsheets.errors import SolveError
from flowsheets.model.balances import declarations
from flowsheets.model.layout import Layout
from flowsheets.model.loops import Loop, open_closed_loops
from flowsheets.model.network import Network
from flowsheets.model.specifications import Specifications
from flowsheets.model.turns import takes_turns, turn_of
from flowsheets.result import Result
from flowsheets.saving import load, save
from flowsheets.setting import Setting
from flowsheets.solving.collector import collector_paused
from flowsheets.solving.external import find_solver, run_solver
from flowsheets.solving.link import ModelLink
from flowsheets.solving.system import Case
from flowsheets.studies.diagnose import Diagnosis, diagnose
from flowsheets.studies.dynamics.controls import Capacity, Thermostat
from flowsheets.studies.failure_modes import FailureMode, failure_modes
from flowsheets.studies.optimisation.choices import Ranges, Varied
from flowsheets.studies.optimisation.goal import OperatingCase, make_goal
from flowsheets.studies.optimisation.optimize import optimize
from properties.dimensions import NUMBER, Dimension
from properties.errors import UnknownNameError
from properties.maths import Expr
from properties.measures import Value
from unit_models.core import Port, Unit

if TYPE_CHECKING:  # pandas takes half a second to import, so the studies that need it load when they are called
    import pandas as pd

    from flowsheets.studies.estimation.fit import Fit
    from flowsheets.studies.estimation.reconcile import Reconciliation
    from flowsheets.studies.sweeps.samples import MonteCarlo

U = TypeVar("U", bound=Unit)


@takes_turns
class Flowsheet(Copyable):
    """Add units, connect them, fix what you know, and solve for the rest. Threads that share one take turns."""

    def __init__(self, name: str = "flowsheet") -> None:
        self.name = name
        self._network = Network(name)
        self._specifications = Specifications(self._network)
        self._loops: list[Loop] = []
        self._opened = (0, 0)
        self._drawn: tuple[Any, Layout] | None = None
        self._link = ModelLink(self._network.root.block, partial(declarations, self._network, self._loops))

    # Drawing the plant

    @collector_paused()
    def add(self, unit: U) -> U:
        """Add a unit, and return it."""
        self._specifications.note_currency(unit.specifications if isinstance(unit, Unit) else {})
        self._network.add(unit)
        return unit

    @collector_paused()
    def connect(self, outlet: Port, inlet: Port) -> None:
        """Lead an outlet to an inlet. An inlet left open is a feed, and an outlet a product."""
        self._network.connect(outlet, inlet)
        self._specifications.apply_waiting()

    @property
    def units(self) -> dict[str, Any]:
        """The units, by name."""
        return dict(self._network.units)

    @property
    def model(self) -> Any:
        """The Pyomo model. Whatever is changed on it, or added to it, is seen by the next solve."""
        self._network.complete()
        if self._opened != (drawn := (len(self._network.units), len(self._network.connections))):
            open_closed_loops(self._network, self._loops)
            self._opened = drawn
        for loop in self._loops:
            loop.settle_pressure()
        return self._network.root.block

    def __getitem__(self, name: str) -> Any:
        """The Pyomo variable of that name, for use in your own expressions."""
        return self._specifications.find(name).variable

    def define(self, name: str, expression: Expr, dimension: Dimension = NUMBER, meaning: str = "") -> Any:
        """Name a formula of your own, so that it can be read, fixed, swept or optimised like any quantity."""
        return self._network.root.define(name, dimension, expression, meaning or name)

    # Stating what is known

    def fix(self, specifications: Mapping[str, Value]) -> None:
        """Hold quantities at values: text with a unit, pint quantities, or numbers in SI. It takes all or none."""
        self._specifications.fix(specifications)

    def free(self, *names: str | Iterable[str]) -> None:
        """Leave quantities to be solved for. One that had replaced a correlation follows the correlation again."""
        self._specifications.free(names)

    def reset(self, *names: str | Iterable[str]) -> None:
        """Put quantities back as their unit declares them: at their default, or following it, or free."""
        self._specifications.reset(names)

    def is_input(self, name: str) -> bool:
        """Whether a quantity exists and can be changed with nothing else freed: it is fixed, or follows a default."""
        try:
            declared = self._specifications.find(name)
        except UnknownNameError:
            return False
        return declared.variable.is_fixed() or (declared.default is not None and declared.default.active)

    # Asking

    def solve(self, solver: Any = None) -> Result:
        """Solve for everything that is not fixed.

        ``solver`` is ``"idaes"`` or a Pyomo solver object, in place of the built-in one. Too many or too few
        specifications raise SpecificationError. A failure raises SolveError, and leaves the last solution
        in the model.
        """
        external = None if solver is None else find_solver(solver)
        setting = self.setting()
        own, case = setting.solver, setting.case
        if external is None:
            case = own.solve_fully(case, own.last, start=None if own.last is None else case.x)
        else:
            case = self._solve_outside(setting, external)
        own.verifier.require_inequalities(case.x)
        own.last = case.x
        self._link.write(case)
        return setting.result(case)

    def what_if(self, fix: Mapping[str, Value] | None = None, free: str | Iterable[str] = ()) -> Result:
        """The result with some specifications changed. The flowsheet keeps its own."""
        setting = self.setting()
        case = setting.solver.solve_fully(setting.changed(fix, free), setting.solver.last)
        setting.solver.verifier.require_inequalities(case.x)
        return setting.result(case)

    def optimize(
        self,
        *,
        minimize: Expr = None,
        maximize: Expr = None,
        vary: Varied | None = None,
        subject_to: Ranges | None = None,
        cases: Mapping[str, OperatingCase | Mapping[str, Value]] | None = None,
        within_limits: bool = False,
        runners_up: int = 3,
        time_limit: Value = None,
        progress: bool | None = None,
    ) -> Result:
        """The result at the best values of ``vary``, with the limits that hold it back and what each costs.

        The objective is a name or a Pyomo expression. ``vary`` and ``subject_to`` map names to (lowest,
        highest), with None for an open side; inequality constraints on ``model`` hold too, and with
        ``within_limits`` so do the units' own limits. A count stays whole, and :class:`OneOf` lists what can be
        bought. With ``cases``, one choice of ``vary`` must serve them all: see :class:`OperatingCase`.

        At ``time_limit`` or on Ctrl-C the result is the best so far, and ``result.search`` says so. The
        flowsheet is left as it was; ``fs.fix(result.varied)`` adopts the optimum.
        """
        setting = self.setting()
        goal = make_goal(
            setting, minimize=minimize, maximize=maximize, vary=vary, subject_to=subject_to, cases=cases,
            within_limits=within_limits, runners_up=runners_up, time_limit=time_limit,
        )  # fmt: skip
        return optimize(setting, goal, progress)

    def sweep(
        self,
        inputs: "Mapping[str, Any] | pd.DataFrame",
        outputs: str | Iterable[str] | Mapping[str, str | None] | None = None,
        *,
        optimize: Mapping[str, Any] | None = None,
        workers: int = 1,
        executor: Any = None,
        progress: bool | None = None,
    ) -> "pd.DataFrame":
        """Solve every combination of a dict's values, or each row of a DataFrame.

        The table holds the inputs, the outputs in SI or in the units of ``outputs={name: unit}``, ``status``
        ("ok" or "failed") and ``message``: why a row failed, or its warnings. ``optimize`` holds the
        arguments of :meth:`optimize`, to find the optimum at each point. ``workers`` is a number of local
        processes, and ``executor`` any ``concurrent.futures`` executor or a Dask client. Ctrl-C returns the
        rows finished so far.
        """
        from flowsheets.studies.sweeps.sweep import sweep

        return sweep(self.setting(), inputs, outputs, optimize, workers, executor, progress)

    def sensitivities(self, of: str | Iterable[str], to: str | Iterable[str]) -> "pd.DataFrame":
        """Exact derivatives in SI: a row for each result in ``of``, a column for each specification in ``to``."""
        from flowsheets.studies.sensitivities import sensitivities

        return sensitivities(self.setting(), of, to)

    def sample(self, inputs: Mapping[str, Any], count: int, *, method: str = "sobol", seed: int = 0) -> "pd.DataFrame":
        """Cases for :meth:`sweep`, by "sobol", "latin-hypercube", "random" or "grid" (``count`` values of each input).

        Each input is (lowest, highest), a :class:`Normal`, a :class:`Triangular` or a SciPy distribution in SI.
        """
        from flowsheets.studies.sweeps.samples import sample

        return sample(self.setting(), inputs, count, method, seed)

    def monte_carlo(
        self,
        inputs: Mapping[str, Any],
        outputs: Iterable[str] | Mapping[str, str | None],
        count: int = 1000,
        *,
        seed: int = 0,
        **sweep: Any,
    ) -> "MonteCarlo":
        """The spread of results, and each input's share of it.

        The inputs are given as for :meth:`sample`. Other keywords go to :meth:`sweep`.
        """
        from flowsheets.studies.sweeps.samples import MonteCarlo

        outputs = [outputs] if isinstance(outputs, str) else outputs if isinstance(outputs, Mapping) else list(outputs)
        table = self.sweep(self.sample(inputs, count, method="latin-hypercube", seed=seed), outputs, **sweep)
        return MonteCarlo(table, list(outputs), list(inputs))

    def simulate(
        self,
        duration: Value = None,
        outputs: str | Iterable[str] | Mapping[str, str | None] | None = None,
        *,
        initial: Mapping[str, Value] | None = None,
        fix: Mapping[str, Value] | None = None,
        free: str | Iterable[str] = (),
        schedule: "Mapping[Value, Mapping[str, Value]] | pd.DataFrame | None" = None,
        start: Any = None,
        controls: Sequence[Thermostat | Capacity] = (),
        until: Ranges | None = None,
        totals: Iterable[str] = (),
        step: Value = None,
        only: str | Iterable[str] | None = None,
    ) -> "pd.DataFrame":
        """Follow the flowsheet in time, from the ``initial`` values of what its tanks store.

        ``fix`` and ``free`` hold for the run alone. ``schedule`` maps a time to changes, or is a dated table such
        as ``read_log`` gives, which is followed from ``start`` or its first date. The run ends after ``duration`` or
        with that table, or when a name in ``until`` leaves its (lowest, highest); ``attrs["stopped_by"]`` says which.
        If it cannot go on, as when a tank overflows, the SolveError's ``table`` has the rows up to that moment.

        The table has a row every ``step`` and at each event: ``time`` in seconds, the outputs, the warnings in
        ``message``, and ``<name>.total``, the integral so far of the plant's fuel, heat, power and CO2 and of each
        name in ``totals``. Deposits that grow are stored too. ``only`` names the stores to follow, and the rest stay
        as they are specified.
        """
        from flowsheets.studies.dynamics.schedule import read_schedule
        from flowsheets.studies.dynamics.simulate import Simulation

        run = Simulation(
            setting := self.setting(),
            initial=initial or {},
            fix=fix or {},
            free=free,
            controls=controls,
            until=until or {},
            totals=totals,
            only=only,
        )
        return run.run(read_schedule(setting, schedule, duration, start), outputs, step)

    def reconcile(
        self,
        readings: Mapping[str, tuple[Value, Value]],
        *,
        estimate: str | Iterable[str] = (),
        confidence: float = 0.95,
        remove_gross_errors: bool = True,
    ) -> "Reconciliation":
        """Adjust readings, each (value, standard uncertainty), until they agree with the model and each other.

        A specification that is measured is adjusted; one in ``estimate``, such as a fouling, is worked out from
        the readings; any other is taken as exact, and is named if it fights them. A reading that is None or NaN is
        skipped. Gross errors are left out one by one, for as long as one stands out.
        """
        from flowsheets.studies.estimation.reconcile import reconcile

        return reconcile(self.setting(), readings, estimate, confidence, remove_gross_errors)

    def fit(
        self,
        table: "pd.DataFrame",
        parameters: str | Iterable[str],
        measured: str | Iterable[str] | Mapping[str, Value],
        *,
        confidence: float = 0.95,
    ) -> "Fit":
        """The values of ``parameters`` that best explain all the rows of a table.

        ``measured`` names the columns to be matched, each with its standard uncertainty; for a single column
        that may be left to the scatter. The other columns are inputs, and are taken as exact.
        """
        from flowsheets.studies.estimation.fit import fit

        return fit(self.setting(), table, parameters, measured, confidence)

    def failure_modes(
        self,
        modes: "Iterable[FailureMode | Mapping[str, Any] | Sequence[Any]] | Mapping[str, Any] | pd.DataFrame",
        *,
        duty: str = "plant.useful_heat",
        cost: str = "plant.operating_cost",
    ) -> "pd.DataFrame":
        """Rank failure modes by ``criticality``, the product of their scores, beside what the model finds of each.

        A mode is a :class:`FailureMode`, or its fields as a dict, a tuple or a row of a table. ``status`` is "runs",
        "loses duty", "breaks limits", "cannot run" or "not modelled". ``duty_lost`` is the fall in ``duty``, and
        ``yearly_cost`` the rise in ``cost``. ``limits_broken`` and ``message`` hold the warnings that the sound plant
        does not have, or why it cannot run. ``plots.pareto`` draws the table.
        """
        return failure_modes(self.setting(), modes, duty, cost)

    def diagnose(self) -> Diagnosis:
        """Why it does not solve, what is at a bound, and which specifications nearly repeat each other."""
        return diagnose(self.setting())

    # Keeping

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the specifications and the solution as JSON."""
        save(self.setting(), path)

    def load(self, path: str | os.PathLike[str]) -> Result | None:
        """Restore what :meth:`save` wrote onto a flowsheet built by the same script; its result, if it was solved."""

        def adopt(case: Case, currency: str) -> Setting:
            self._link.adopt(case)
            self._specifications.currency = currency
            return self.setting()

        return load(self.setting(), path, adopt)

    def setting(self) -> Setting:
        """The compiled flowsheet as it stands, which is what a study works on."""
        self._link.model = self.model
        case = self._link.read()
        self._link.solver.turn = turn_of(self)
        key = (self._link.compilations, self._opened, self.name, self._specifications.currency)
        if self._drawn is None or self._drawn[0] != key:
            self._drawn = key, Layout.of(self._network, self.name, self._specifications.currency)
        return Setting(self._link, case, self._drawn[1])

    def _solve_outside(self, setting: Setting, external: Any) -> Case:
        """An external solver starts as our own does, and its answer is verified like our own."""
        own, case = setting.solver, setting.case
        method = own.method(case)
        try:
            if own.last is None:
                self._link.write(case.at(method.in_stages(case).x))
            run_solver(external, self.model)
            solved = case.at(self._link.values())
            own.require_root(solved)
        except SolveError:
            self._link.write(case)
            raise
        return solved

    def __repr__(self) -> str:
        return f"<Flowsheet {self.name!r}: {', '.join(self._network.units) or 'no units'}>"
