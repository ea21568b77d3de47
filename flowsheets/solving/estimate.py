"""Starting values with no help from the user.

Values are carried from the specifications through the equations, as one would by hand: use a formula
whose inputs are known; else a unit's own guess; else an equation with one unknown left, in whichever
direction; and only when stuck, assume something. The order depends on the structure alone, so it is
planned once for each stage, and run a few times where values must go round a loop.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from flowsheets.solving.functions import Array, effort_of
from flowsheets.solving.structure import Structure
from flowsheets.solving.system import Case
from unit_models.core.records import Kind

# The ways to a value, best first. Flows and pressures are settled before heat. An equation in one kind of quantity,
# such as a mass balance, is safe to turn round; any other may magnify the errors of a guess, so it comes late.
_FORMULA, _GUESS, _INVERT, _FALLBACK, _THERMAL_FALLBACK, _RISKY_INVERT, _ASSUME = range(7)
# With the flows held, little is lost by turning any equation round, and a fallback is needed only in a recycle.
_HELD_ORDER = (_FORMULA, _GUESS, _INVERT, _RISKY_INVERT, _THERMAL_FALLBACK, _FALLBACK, _ASSUME)
_ROUNDS = 3
_STATE = (Kind.TEMPERATURE, Kind.ENTHALPY)
_Offer = tuple[float, int, int, int]  # its rank, the row or hint, the column, the way


@dataclass
class _Step:
    """Assignments that do not depend on one another."""

    guesses: list[tuple[int, int]] = field(default_factory=list)  # column, hint
    equations: list[tuple[int, int]] = field(default_factory=list)  # column, row
    risky: set[int] = field(default_factory=set)


@dataclass
class _Plan:
    """For one stage: its steps by level, and the variables that are worked out from their formulas."""

    mask: Array
    steps: dict[int, _Step] = field(default_factory=lambda: defaultdict(_Step))
    renewed: dict[int, int] = field(default_factory=dict)
    """What was assumed at first, and the row that gives it in the later rounds."""


class Estimator:
    """The plans for one structure. With ``holds_flows``, each block's flows are taken as they stand."""

    def __init__(self, structure: Structure, *, holds_flows: bool = False) -> None:
        self.structure, self.system, self._holds_flows = structure, structure.system, holds_flows
        self._rank = {way: place for place, way in enumerate(_HELD_ORDER if holds_flows else range(7))}
        self._plans = [_Plan(np.zeros(len(structure.free))) for _ in structure.stages]
        self._row_of, self._formula_row = structure.row_of.tolist(), self.system.formula_row.tolist()
        self._level = dict.fromkeys(np.flatnonzero(~structure.free).tolist(), 0)
        self._stage = {k: n for n, columns in enumerate(structure.stages) for k in columns.tolist()}
        self._hints: dict[int, list[int]] = defaultdict(list)
        for number, hint in enumerate(self.system.hints):
            if hint.if_fixed is None or not structure.free[hint.if_fixed]:
                self._hints[hint.column].append(number)
        starts, columns = structure.incidence.indptr.tolist(), structure.incidence.indices.tolist()
        self._unknowns = [columns[a:b] for a, b in zip(starts, starts[1:], strict=False)]
        for block in sorted(structure.blocks, key=lambda block: self._stage[block[0]]):
            self._plan_single(block[0]) if len(block) == 1 else self._plan_block(block)

    def __call__(self, case: Case) -> Array:
        """A rough value for every unknown."""
        x = self.blank(case)
        for stage in range(len(self._plans)):
            x = self.advance(case, x, stage)
        return x

    def blank(self, case: Case) -> Array:
        """The specifications, and a typical value for all else."""
        return np.where(case.fixed, case.x, np.clip(self.system.typical, case.lower, case.upper))

    def is_guessed(self, stage: int) -> Array:
        """Which variables of a stage take a unit's own guess."""
        is_guessed = np.zeros(len(self.structure.free), dtype=bool)
        is_guessed[[k for step in self._plans[stage].steps.values() for k, _ in step.guesses]] = True
        return is_guessed

    @np.errstate(all="ignore")
    def advance(self, case: Case, x: Array, stage: int, *, is_wary: bool = False) -> Array:
        """Rough values for one stage, from those of the stages before it. If wary, no risky equation is used."""
        system, plan, x = self.system, self._plans[stage], x.copy()
        renewed, renewing = np.array(list(plan.renewed.items()), dtype=int).reshape(-1, 2).T
        for turn in range(_ROUNDS if plan.renewed else 1):
            if turn:
                errors = system.residuals.values(self._settled(x, plan), system.residuals.runs_of(renewing))
                self._assign(x, renewed, x[renewed] - errors[renewing], case)
            for _, step in sorted(plan.steps.items()):
                guesses = [each for each in step.guesses if not (turn and each[0] in plan.renewed)]
                equations = [each for each in step.equations if not (is_wary and each[0] in step.risky)]
                settled = self._settled(x, plan) if guesses or equations else x
                if guesses:
                    columns, hints = np.array(guesses).T
                    self._assign(x, columns, system.hint_values(settled)[hints], case)
                if equations:
                    columns, rows = np.array(equations).T
                    x[columns] = self._solve_each(settled, columns, rows, case)
        settled = self._settled(x, plan)
        return np.where(np.isfinite(settled), settled, x)

    def _plan_single(self, column: int) -> None:
        row = self._row_of[column]
        ready = [n for n in self._hints[column] if all(k in self._level for k in self.system.hints[n].uses)]
        if ready and row != self._formula_row[column]:
            self._by_hint(column, min(ready, key=lambda n: self.system.hints[n].fallback))
        self._by_row(column, row)

    def _plan_block(self, block: list[int]) -> None:
        system, stage, waiting, assumed = self.system, self._stage[block[0]], set(block), set()
        left = {row: sum(k in waiting for k in self._unknowns[row]) for row in self.structure.row_of[block].tolist()}
        unused, members = set(left), set(block)
        rows_of, hints_of, missing = defaultdict(list), defaultdict(list), {}
        for row in left:
            for k in self._unknowns[row]:
                rows_of[k].append(row)
        ready = sorted(self._offer_assumption(k, place) for place, k in enumerate(sorted(block, key=self._reluctance)))

        # A guess may rest on what is settled only later, such as a duty. That is borrowed, at its own guess.
        used = {k for column in block for n in self._hints[column] for k in system.hints[n].uses}
        borrowed = {k: self._stage[k] for k in sorted(used) if self._stage.get(k, 0) > stage}
        self._stage |= dict.fromkeys(borrowed, stage)
        for number in (n for k in [*block, *borrowed] for n in self._hints[k]):
            unknown = [k for k in system.hints[number].uses if k not in self._level]
            missing[number] = len(unknown)
            for k in unknown:
                hints_of[k].append(number)
            if not unknown:
                heapq.heappush(ready, self._offer_hint(number))

        while waiting:
            _, number, column, kind = heapq.heappop(ready)
            if column in self._level:
                continue
            waiting.discard(column)
            if kind in (_FORMULA, _INVERT, _RISKY_INVERT):
                unused.remove(number)
                self._by_row(column, number)
                if kind == _RISKY_INVERT:
                    self._plans[stage].steps[self._level[column]].risky.add(column)
            elif kind == _ASSUME:
                self._level[column] = 0
            else:
                self._by_hint(column, number)
            if kind in (_FALLBACK, _THERMAL_FALLBACK, _ASSUME) and not self._is_held(column):
                assumed.add(column)
            for row in rows_of[column]:
                left[row] -= 1
                if left[row] == 1:
                    last = next(k for k in self._unknowns[row] if k in waiting)
                    heapq.heappush(ready, self._offer_row(row, last, members))
            for number in hints_of[column]:
                missing[number] -= 1
                if not missing[number]:
                    heapq.heappush(ready, self._offer_hint(number))

        self._stage |= borrowed
        for k in borrowed:
            self._level.pop(k, None)
        self._plans[stage].renewed |= {
            int(system.defines[row]): row for row in sorted(unused) if system.defines[row] in assumed
        }

    def _is_held(self, column: int) -> bool:
        return self._holds_flows and self.system.quantities[column].kind is Kind.FLOW

    def _offer_assumption(self, column: int, place: int) -> _Offer:
        rank: float = -1 if self._is_held(column) else self._rank[_ASSUME]
        quantity = self.system.quantities[column]
        if self._holds_flows and self.system.is_input[column] and not self._hints[column] and quantity.kind is None:
            rank = self._rank[_RISKY_INVERT] + 0.5
        return rank, place, column, _ASSUME

    def _offer_hint(self, number: int) -> _Offer:
        hint = self.system.hints[number]
        fallback = _THERMAL_FALLBACK if self._is_thermal(hint.column) else _FALLBACK
        way = fallback if hint.fallback else _GUESS
        return self._rank[way], number, hint.column, way

    def _offer_row(self, row: int, column: int, block: set[int]) -> _Offer:
        quantities, defined = self.system.quantities, self.system.defines[row]
        if defined == column:
            return self._rank[_FORMULA], row, column, _FORMULA
        kinds = {quantities[k].dimension.si for k in self._unknowns[row] if k in block}
        is_state = defined >= 0 and (quantities[column].kind, quantities[defined].kind) == _STATE
        way = _INVERT if len(kinds) == 1 or is_state else _RISKY_INVERT
        return self._rank[way], row, column, way

    def _is_thermal(self, column: int) -> bool:
        return self.system.quantities[column].dimension.si in ("K", "J/kg", "W")

    def _reluctance(self, column: int) -> tuple[int, int]:
        """What to assume first: an input that was freed; then the state of a stream; a flow only after that."""
        system, quantity = self.system, self.system.quantities[column]
        if system.is_input[column] and quantity.kind is not Kind.SPLIT:
            return (2 if quantity.dimension.si in ("kg/s", "W") else 0, column)
        if quantity.is_state or quantity.kind is Kind.FLOW:
            return (1 if quantity.is_state else 3, column)
        return (4 if system.formula_row[column] < 0 else 5, column)

    def _after(self, column: int, uses: Iterable[int]) -> int:
        """The level by which those that a column uses, of its own stage, all have values."""
        levels, stages, own = self._level, self._stage, self._stage[column]
        return max([0, *[levels.get(k, 0) for k in uses if stages.get(k) == own]])

    def _by_hint(self, column: int, number: int) -> None:
        self._level[column] = level = 1 + self._after(column, self.system.hints[number].uses)
        self._plans[self._stage[column]].steps[level].guesses.append((column, number))

    def _by_row(self, column: int, row: int) -> None:
        plan, level = self._plans[self._stage[column]], self._after(column, self._unknowns[row])
        if row == self._formula_row[column]:
            plan.mask[column], self._level[column] = 1.0, level
        else:
            self._level[column] = level + 1
            plan.steps[level + 1].equations.append((column, row))

    def _settled(self, x: Array, plan: _Plan) -> Array:
        """With the plan's formulas worked out, in a buffer that the next call overwrites."""
        self.system.effort += effort_of(self.system.settle.size)
        return self.system.settle(x, plan.mask)

    @staticmethod
    def _assign(x: Array, columns: Array, values: Array, case: Case) -> None:
        x[columns] = np.clip(
            np.where(np.isfinite(values), values, x[columns]), case.lower[columns], case.upper[columns]
        )

    def _solve_each(self, x: Array, columns: Array, rows: Array, case: Case) -> Array:
        """Solve each row for its own column by the secant method, all at once, keeping the best that was seen."""
        least, lower, upper = self.system.least_scale[columns], case.lower[columns], case.upper[columns]
        residuals, runs = self.system.residuals.values, self.system.residuals.runs_of(rows)
        first, last, last_error = x[columns], x[columns], residuals(x, runs)[rows]
        best, best_error = last, np.fmin(np.abs(last_error), np.inf)
        enough, effort = 0.1 * best_error, effort_of(residuals.sizes[runs].sum())
        nudge, furthest = 1e-4 * np.maximum(np.abs(last), least), 1e8 * least + 1e3 * np.abs(first)
        now, overshoots = np.where(last + nudge < upper, last + nudge, last - nudge), np.zeros(len(columns))
        for _ in range(25):
            x[columns] = now
            error = residuals(x, runs)[rows]
            self.system.effort += effort
            better = np.abs(error) < best_error
            best, best_error = np.where(better, now, best), np.where(better, np.abs(error), best_error)
            aim, usable = now - error * (now - last) / (error - last_error), np.isfinite(error)
            if not (is_tame := np.abs(aim) < furthest).all():
                aim = np.where(is_tame, aim, np.where(usable, now, (now + best) / 2))
            # A root on a bound is taken. One beyond it is approached, but not so near that a flow would all but stop.
            if ((bounded := np.minimum(np.maximum(aim, lower), upper)) != aim).any():
                is_beyond = np.abs(aim - bounded) > 1e-6 * np.abs(aim - now)
                overshoots += is_beyond
                aim = np.where(is_beyond, now + 0.7 * (overshoots <= 4) * (bounded - now), bounded)
            if (np.abs(aim - now) <= 1e-5 * np.maximum(np.abs(now), least)).all():
                break
            last, last_error, now = np.where(usable, now, last), np.where(usable, error, last_error), aim
        return np.where((best_error <= enough) | (overshoots > 0), best, first)  # with no root, it may run far off
