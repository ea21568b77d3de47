"""Arithmetic that is written down one operation at a time, and handed to CasADi a whole layer at a time.

A call into CasADi costs ten times what it takes to make one operation there, and this is the bulk of compiling.
"""

from collections.abc import Sequence
from typing import Any

import casadi
import numpy as np

_NONE = frozenset[int]()


class Tape:
    """Each step is known by its number. The first numbers are the variables, in the order of ``x``."""

    def __init__(self, variables: int) -> None:
        self.x = casadi.SX.sym("x", variables)
        self.uses = [frozenset((k,)) for k in range(variables)]
        """For each step, the variables that it rests on."""
        self._depths = [0] * variables
        self._steps: dict[tuple[int, int, int], int] = {}
        self._constants: dict[float, int] = {}
        self._made, self._places = self.x, np.arange(variables)
        self._zero = self.constant(0.0)

    def constant(self, value: float) -> int:
        """The step that is a number."""
        if (step := self._constants.get(value)) is None:
            step = self._constants[value] = len(self.uses)
            self.uses.append(_NONE)
            self._depths.append(0)
        return step

    def apply(self, operation: int, left: int, right: int = -1) -> int:
        """One of CasADi's operations, on one step or two. It is made once, however often it is written."""
        key = (operation, left, right)
        if (step := self._steps.get(key)) is None:
            uses, depths = self.uses, self._depths
            used, depth = uses[left], depths[left]
            if right >= 0:
                if operation == casadi.OP_MUL and self._zero in (left, right):
                    return self._zero
                if not (other := uses[right]) <= used:
                    used = other if used <= other else used | other
                if depths[right] > depth:
                    depth = depths[right]
            step = self._steps[key] = len(uses)
            uses.append(used)
            depths.append(depth + 1)
        return step

    def vector(self, steps: Sequence[int]) -> Any:
        """Some steps as a dense CasADi vector, which may be empty."""
        if len(self._places) < len(self.uses):
            self._make()
        return self._made.get_nz(False, self._places[list(steps)].tolist()) if len(steps) else casadi.SX(0, 1)

    def _make(self) -> None:
        """Make the new steps, in the order of their depth and then of their operation."""
        first, count = len(self._places), len(self.uses)
        constants = {step: value for value, step in self._constants.items() if step >= first}
        new = np.array([(step, *key) for key, step in self._steps.items() if step >= first], dtype=int).reshape(-1, 4)
        depths = np.array(self._depths)[new[:, 0]]
        order = np.lexsort((new[:, 1], depths))
        (steps, operations, lefts, rights), depths = new[order].T, depths[order]
        places = self._places = np.append(self._places, np.zeros(count - first, dtype=int))
        places[[*constants, *steps.tolist()]] = np.arange(first, count)
        numbers = casadi.SX(casadi.DM(np.array(list(constants.values()), dtype=float)))
        made = self._made = casadi.vertcat(self._made, numbers, casadi.SX.zeros(len(steps)))

        layers = np.flatnonzero(np.diff(depths, prepend=-1, append=-1)).tolist()
        for start, stop in zip(layers, layers[1:], strict=False):
            ends = (start + np.flatnonzero(np.diff(operations[start:stop], prepend=-1, append=-1))).tolist()
            groups = [
                (int(operations[a]), [lefts[a:b], rights[a:b]][: 1 + int(rights[a] >= 0)])
                for a, b in zip(ends, ends[1:], strict=False)
            ]
            wanted = [each for _, operands in groups for each in operands]
            edges = np.cumsum([0, *map(len, wanted)]).tolist()
            taken = iter(casadi.vertsplit(made.get_nz(False, places[np.concatenate(wanted)].tolist()), edges))
            results = [
                (casadi.SX.unary, casadi.SX.binary)[len(operands) - 1](operation, *(next(taken) for _ in operands))
                for operation, operands in groups
            ]
            place = int(places[steps[start]])
            made.set_nz(casadi.vcat(results), False, casadi.Slice(place, place + stop - start))
