"""All that can be prepared for one choice of fixed variables."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

import numpy as np

from flowsheets.solving.descent import descend
from flowsheets.solving.estimate import Estimator
from flowsheets.solving.functions import Array
from flowsheets.solving.newton import Newton
from flowsheets.solving.structure import Structure
from flowsheets.solving.system import Case
from flowsheets.solving.trend import Trend
from unit_models.core.records import Kind


@dataclass
class Cold:
    """How far a cold start came."""

    x: Array
    """A root, if no stage stuck. From that stage on it is an estimate."""
    began: float
    """The system's effort before it."""
    solved: int = 0
    """How many unknowns were iterated on before any stage stuck."""
    stuck: Newton | None = None
    passed: int = 0
    """How many stages came before it."""
    stalls: list[Array] = field(default_factory=list)
    """Where the attempts on that stage ended."""
    quick: Array | None = None
    """Where the first of them began."""


class Method:
    """Newton for a square case, as a whole and stage by stage."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.newton = self._newton_for(np.flatnonzero(structure.free))
        self.trend = Trend(~structure.free, self.newton.iterated)

    @cached_property
    def estimate(self) -> Estimator:
        """Makes starting values."""
        return Estimator(self.structure)

    @cached_property
    def stages(self) -> list[Newton]:
        """Newton for each stage of the block-triangular order."""
        return [self._newton_for(columns) for columns in self.structure.stages]

    def solved_part(self, cold: Cold) -> Array:
        """What was settled before a stage stuck, and NaN for the rest."""
        x = cold.x.copy()
        for stage in self.stages[cold.passed :]:
            x[stage.columns] = np.nan
        return x

    def estimated_after(self, case: Case, cold: Cold) -> Array:
        """A trial that stuck, with a rough value for all that it did not come to."""
        x = cold.x
        for number in range(cold.passed + 1, len(self.stages)):
            x = self.estimate.advance(case, x, number)
        return x

    def up_to(self, cold: Cold) -> Newton:
        """Newton for the stage that stuck and all those before it."""
        stages = self.stages[: cold.passed + 1]
        return self._newton_for(np.sort(np.concatenate([each.columns for each in stages])))

    @np.errstate(all="ignore")
    def in_stages(self, case: Case, start: Array | None = None, *, is_trial: bool = False) -> Cold:
        """From cold, each stage from the solution of those before. Each is first tried from ``start``, if any.

        A trial is one of many, so it tries less hard, and ends at the first stage that sticks.
        """
        cold, self.newton.factors = Cold(self.estimate.blank(case), self.structure.system.effort), None
        for number, stage in enumerate(self.stages):
            x, guesses, stalls = cold.x, [], []
            careful = cache(partial(self._flows_first, case, x, number))
            care = 0 if cold.stuck else 1 if is_trial else 2
            for newton, bounds, guess, steps in self._attempts(case, x, number, start, careful, care):
                newton.factors = None
                found = newton.solve(bounds, guess, tolerance=1e-9, steps=steps)
                if found is not None and (bounds is case or (found >= case.lower - 1e-6)[stage.iterated].all()):
                    cold.x = found
                    if not cold.stuck:
                        cold.passed, cold.solved = number + 1, cold.solved + len(stage.iterated)
                    break
                guesses.append(guess)
                stalls.append(newton.last)
            else:
                cold.x = careful()
                if not cold.stuck:
                    cold.stuck, cold.quick, cold.stalls = stage, guesses[0], [stalls[0], cold.x, stalls[-1]]
                if is_trial:
                    break
        return cold

    def _attempts(
        self, case: Case, x: Array, number: int, start: Array | None, careful: Callable[[], Array], care: int
    ) -> Iterator[tuple[Newton, Case, Array, float]]:
        """By Newton from the quick estimate; and failing that by descent, from a careful one and from the quick."""
        stage = self.stages[number]
        if not len(stage.iterated):
            yield stage, case, x, 1
            return
        if start is not None and np.isnan(start[stage.columns]).mean() < 0.3:
            warm = x.copy()
            warm[stage.columns] = np.where(np.isnan(start), x, start)[stage.columns]
            yield stage, case, warm, 8
        quick = self.estimate.advance(case, x, number)
        yield stage, case, quick, 16 if care else 8
        if care < 1:
            return
        whole = Newton(stage.system, stage.rows, stage.columns, use_formulas=False)
        yield stage, case, descend(whole, case, careful()), 16
        yield stage, case, descend(whole, case, quick), 16
        if care < 2:
            return
        # A chain of formulas may be unstable where the equations as they stand are not. And a flow may have to turn
        # back for a step, before a check valve will shut.
        yield whole, case, quick, whole.affordable(0.1)
        eased = replace(case, lower=np.where(stage.system.is_flow, -np.inf, case.lower))
        yield stage, eased, quick, stage.affordable(0.1)

    def _flows_first(self, case: Case, x: Array, number: int) -> Array:
        """Flows that balance, and then the states that such flows would give, unit by unit downstream."""
        stage, system, x = self.stages[number], self.structure.system, x.copy()
        flows = stage.columns[system.is_flow[stage.columns]]
        if len(flows):
            is_known = case.fixed.copy()
            is_known[[k for each in self.stages[:number] for k in each.columns]] = True
            known = x[is_known & system.has_kind(Kind.FLOW) & (x > 1e-6)]
            x[flows] = np.median(known) / 2 if len(known) else x[flows]
            x = self.estimate.advance(case, x, number, is_wary=True)
            x[flows] = np.maximum(x[flows], 0.05 * np.median(x[flows]))
            is_other = ~system.is_flow & ~(system.has_kind(Kind.SPLIT) & self.estimate.is_guessed(number))
            uses = self.structure.incidence[stage.rows][:, stage.columns]
            gives_flow = np.isin(system.defines[stage.rows], flows) | (uses @ is_other[stage.columns] == 0)
            if gives_flow.any():
                x = descend(Newton(system, stage.rows[gives_flow], flows, use_formulas=False), case, x, steps=4)
        return self._states.advance(case, x, number)

    @cached_property
    def _states(self) -> Estimator:
        return Estimator(self.structure, holds_flows=True)

    def _newton_for(self, columns: Array) -> Newton:
        return Newton(self.structure.system, np.sort(self.structure.row_of[columns]), columns)
