"""Compiled functions that are called on NumPy arrays with no copying or conversion."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import casadi
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Array: TypeAlias = NDArray[Any]


def column(expressions: Sequence[Any]) -> Any:
    """A dense CasADi vector, which may be empty."""
    return casadi.densify(casadi.vcat(list(expressions))) if expressions else casadi.SX(0, 1)


class Compiled:
    """A CasADi function on fixed buffers: a call costs a microsecond, where the ordinary one costs tens."""

    def __init__(self, inputs: Sequence[Any], outputs: Sequence[Any]) -> None:
        self.__setstate__(casadi.Function("f", list(inputs), list(outputs)))

    def __getstate__(self) -> Any:
        return self.function

    def __setstate__(self, function: Any) -> None:
        self.function, self.size = function, function.n_instructions()
        self.inputs = [np.zeros(function.nnz_in(k)) for k in range(function.n_in())]
        self.outputs = [np.zeros(function.nnz_out(k)) for k in range(function.n_out())]
        self._buffer, self.run = function.buffer()
        for k, array in enumerate(self.inputs):
            self._buffer.set_arg(k, array.data)
        for k, array in enumerate(self.outputs):
            self._buffer.set_res(k, array.data)

    def __call__(self, *arguments: Array) -> Array:
        """The first output, in a buffer that the next call overwrites."""
        for buffer, argument in zip(self.inputs, arguments, strict=False):
            buffer[:] = argument
        self.run()
        return self.outputs[0]


class Differentiable:
    """A vector of expressions in all the variables, with exact first derivatives."""

    def __init__(self, x: Any, expressions: Sequence[Any]) -> None:
        self.values = Compiled([x], [column(expressions)])
        self.shape = (len(expressions), x.numel())
        place = {symbol.element_hash(): k for k, symbol in enumerate(x.elements())}
        rows, columns, entries = [], [], []
        # In short runs of rows, each over its own variables, so that the cost grows with the plant and no faster.
        for start in range(0, len(expressions), 64):
            run = column(expressions[start : start + 64])
            if symbols := casadi.symvar(run):
                jacobian = casadi.jacobian(run, casadi.vcat(symbols), {"allow_forward": False})
                within, which = jacobian.sparsity().get_triplet()
                used = [place[symbol.element_hash()] for symbol in symbols]
                rows += [start + k for k in within]
                columns += [used[k] for k in which]
                entries += [jacobian.nz[:].reshape((-1, 1))] if within else []
        self.rows, self.columns = np.array(rows, dtype=int), np.array(columns, dtype=int)
        self.entries = Compiled([x], [column(entries)])
        """The Jacobian's nonzeros, at ``rows`` and ``columns``."""

    def jacobian(self, x: Array) -> Any:
        """The sparse Jacobian."""
        return sparse.csc_array((self.entries(x).copy(), (self.rows, self.columns)), shape=self.shape)
