"""A compiled function run on many points at once, as one NumPy operation for each of its own.

An operation on a thousand points costs little more than the call, so this is several times quicker than CasADi
on each point in turn, and needs no compiler.
"""

from collections.abc import Callable
from typing import Any

import casadi
import numpy as np

from flowsheets.solving.collector import collector_paused
from flowsheets.solving.functions import Array


def _if_else_zero(condition: Array, value: Array, out: Array) -> None:
    out[:] = np.where(condition, value, 0.0)


def _twice(value: Array, out: Array) -> None:
    np.add(value, value, out)


_OPERATIONS: dict[int, Any] = {
    getattr(casadi, f"OP_{name}"): operation
    for name, operation in {
        "ADD": np.add, "SUB": np.subtract, "MUL": np.multiply, "DIV": np.divide, "NEG": np.negative, "SQ": np.square,
        "TWICE": _twice, "INV": np.reciprocal, "SQRT": np.sqrt, "POW": np.power, "CONSTPOW": np.power, "EXP": np.exp,
        "LOG": np.log, "FABS": np.fabs, "SIGN": np.sign, "FMIN": np.fmin, "FMAX": np.fmax, "SIN": np.sin, "COS": np.cos,
        "TAN": np.tan, "ASIN": np.arcsin, "ACOS": np.arccos, "ATAN": np.arctan, "SINH": np.sinh, "COSH": np.cosh,
        "TANH": np.tanh, "ASINH": np.arcsinh, "ACOSH": np.arccosh, "ATANH": np.arctanh, "LT": np.less,
        "LE": np.less_equal, "NOT": np.logical_not, "IF_ELSE_ZERO": _if_else_zero, "ASSIGN": np.positive,
        "LOG1P": np.log1p, "EXPM1": np.expm1,
    }.items()
}  # fmt: skip


class Program:
    """A function from one dense vector to two. The first can be had alone, for less work."""

    @collector_paused()
    def __init__(self, function: Any) -> None:
        self._inputs = [np.zeros(1) for _ in range(function.nnz_in(0))]
        self._outputs = [[np.zeros(1) for _ in range(function.nnz_out(k))] for k in (0, 1)]
        self._registers = [np.zeros(1) for _ in range(function.sz_w())]
        self._steps: list[tuple[Callable[..., Any], tuple[Array, ...]]] = []
        self._width = 1
        held, firsts = self._registers.copy(), 0
        kind, reads, writes = function.instruction_id, function.instruction_input, function.instruction_output
        for k in range(function.n_instructions()):
            operation, written = kind(k), writes(k)
            if operation == casadi.OP_CONST:
                held[written[0]] = np.array(function.instruction_constant(k))
            elif operation == casadi.OP_INPUT:
                held[written[0]] = self._inputs[reads(k)[1]]
            elif operation == casadi.OP_OUTPUT:
                self._steps.append((np.positive, (held[reads(k)[0]], self._outputs[written[0]][written[1]])))
                firsts = firsts if written[0] else len(self._steps)
            else:
                read, result = reads(k), self._registers[written[0]]
                arguments = (held[read[0]], result) if len(read) == 1 else (held[read[0]], held[read[1]], result)
                self._steps.append((_OPERATIONS[operation], arguments))
                held[written[0]] = result
        self._first_steps = self._steps[:firsts]  # CasADi works out each output in turn, with just what it needs

    def __call__(self, points: Array, *, is_whole: bool = True) -> Array:
        """For points as columns: the first output, or all of them one below the other."""
        if self._width != (width := points.shape[1]):
            for each in (*self._inputs, *self._registers, *self._outputs[0], *self._outputs[1]):
                each.resize(width, refcheck=False)  # in place, since the steps hold the arrays
            self._width = width
        for each, row in zip(self._inputs, points, strict=True):
            each[:] = row
        for operation, arguments in self._steps if is_whole else self._first_steps:
            operation(*arguments)
        return np.array(self._outputs[0] + self._outputs[1] * is_whole).reshape(-1, width)
