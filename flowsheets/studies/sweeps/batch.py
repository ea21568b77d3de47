"""Solving a run of a sweep's points. It holds only compiled functions and arrays, so it can go to a worker."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowsheets.errors import SolveError
from flowsheets.solving.functions import Array
from flowsheets.solving.solver import Solver
from flowsheets.solving.system import Case
from flowsheets.solving.together import MANY, Together

_FEWEST = 24

Row = tuple[Array | None, str]
"""The outputs and any warnings, or None and the reason."""


@dataclass
class Batch:
    """A sweep's question, without its points."""

    solver: Solver
    case: Case
    inputs: list[int]
    outputs: list[int]
    count: int = 0
    """How many points the whole sweep has."""

    def __post_init__(self) -> None:
        self._near, self._refused = self.solver.last, 0
        self._together: Together | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_together": None}

    def rows(self, points: Array) -> Iterator[Row]:
        """Solve the points, and give their rows in the same order."""
        if self.count < MANY or not self.inputs:
            yield from self._in_turn(points)
            return
        if self._together is None:
            self._together = Together(
                self.solver.method(self.case).newton, self.solver.verifier, self.case, self.inputs
            )
        for block in np.array_split(points, -(-len(points) // self._together.width)):
            solved = self._at_once(self._together, block)
            others = self._in_turn(block[[row not in solved for row in range(len(block))]])
            yield from (solved.get(row) or next(others) for row in range(len(block)))

    def _at_once(self, together: Together, points: Array) -> dict[int, Row]:
        """The rows that can be solved from the middle of them all, and then from the middle of those that strayed."""
        is_varied, groups = np.ptp(points, axis=0) > 0, [np.arange(len(points))]
        solved: dict[int, Row] = {}
        while groups:
            if len(left := groups.pop()) < _FEWEST:
                continue
            spread = (points[left] - points[left].mean(axis=0)) / (points.std(axis=0) + ~is_varied)
            middle = left[np.linalg.norm(spread, axis=1).argmin()]
            solved[middle] = next(self._in_turn(points[[middle]]))
            is_solved = left == middle
            if solved[middle][0] is not None and self._near is not None:
                found, x, audits = together.solve(points[left], self._near)
                solved |= dict(zip(left[found].tolist(), self._reported(x, audits), strict=True))
                is_solved |= found
            # Those that strayed may lie on either side.
            left, spread = left[~is_solved], spread[~is_solved]
            if len(left) and (is_solved.mean() > 0.05 or len(left) > len(points) / 5):
                side = spread[:, spread.std(axis=0).argmax()]
                groups += [left[order] for order in np.array_split(np.argsort(side), 1 + (len(left) > 3 * _FEWEST))]
        return solved

    def _reported(self, x: Array, audits: Array) -> Iterator[Row]:
        verifier, values = self.solver.verifier, x[self.outputs].T.copy()
        second_root = self.solver.second_root(self.case)
        for k in (0, -1) if len(values) else ():
            second_root.find(self.case.at(x[:, k].copy()))
        for k, (row, audit) in enumerate(zip(values, audits.T.copy(), strict=True)):
            message, infinite = verifier.in_brief(audit)
            if infinite:
                row[np.isin(self.outputs, infinite)] = np.inf
            yield row, self._with_second_answer(message, x[:, k].copy()) if second_root.beyond else message

    def _with_second_answer(self, message: str, x: Array) -> str:
        if (found := self.solver.second_root(self.case).find(self.case.at(x))) is None:
            return message
        quantity = self.solver.system.quantities[found[0]]
        said = f"{quantity.unit_name}: the specifications have a second answer, with another {quantity.name}."
        return f"{message} {said}".strip()

    def _in_turn(self, points: Array) -> Iterator[Row]:
        """Each from those before it."""
        inputs, outputs = np.array(self.inputs, dtype=int), np.array(self.outputs, dtype=int)
        for point in points:
            try:
                asked = self.case.x.copy()
                asked[inputs] = point
                x = self._near = self.solver.solve(self.case.at(asked), self._near, is_brief=self._refused > 2)
                shown, message = self.solver.verifier.reported(x)
                yield shown[outputs], self._with_second_answer(message, x)
            except SolveError as error:
                self._refused += error.impossible
                yield None, str(error)
