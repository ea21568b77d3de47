"""Compiled functions that are called on NumPy arrays with no copying or conversion."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import casadi
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from flowsheets.solving.tape import Tape

Array: TypeAlias = NDArray[Any]

_RUN = 64  # rows


def effort_of(operations: int) -> float:
    """What one call costs, in seconds of a nominal machine."""
    return 5e-5 + 7e-9 * operations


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


class InRuns:
    """A long vector that is compiled in short runs, each over its own variables, so that a part can be had alone."""

    def __init__(self, runs: Sequence[tuple[Array, Compiled]]) -> None:
        self._runs = list(runs)
        self._edges = np.cumsum([0, *(len(compiled.outputs[0]) for _, compiled in runs)]).tolist()
        self._output = np.zeros(self._edges[-1])
        self.sizes = np.array([compiled.size for _, compiled in runs], dtype=int)
        """The operations in each run."""

    def __call__(self, x: Array, runs: Iterable[int] | None = None) -> Array:
        """The whole, or with only some runs brought up to date, in a buffer that the next call overwrites."""
        output, edges = self._output, self._edges
        for k in range(len(self._runs)) if runs is None else runs:
            used, compiled = self._runs[k]
            compiled.inputs[0][:] = x[used]
            compiled.run()
            output[edges[k] : edges[k + 1]] = compiled.outputs[0]
        return output

    def of(self, x: Any) -> Any:
        """The same as an expression in a CasADi vector."""
        return casadi.vcat([compiled.function(x[used.tolist()]) for used, compiled in self._runs])


class Differentiable:
    """A vector of steps on a tape, with exact first derivatives. Its cost grows with the plant and no faster."""

    def __init__(self, tape: Tape, steps: Sequence[int]) -> None:
        self.shape = (len(steps), tape.x.numel())
        values, slopes, rows, columns = [], [], [np.zeros(0, dtype=int)], [np.zeros(0, dtype=int)]
        for start in range(0, len(steps), _RUN):
            run = steps[start : start + _RUN]
            used = np.array(sorted(frozenset[int]().union(*(tape.uses[each] for each in run)) or [0]))
            symbols, expressions = tape.vector(used.tolist()), tape.vector(run)
            jacobian = casadi.jacobian(expressions, symbols, {"allow_forward": False})
            within, which = np.array(jacobian.sparsity().get_triplet(), dtype=int)
            rows.append(start + within)
            columns.append(used[which])
            values.append((used, Compiled([symbols], [expressions])))
            slopes.append((used, Compiled([symbols], [casadi.vec(jacobian.nz[:])])))
        self.rows, self.columns = np.concatenate(rows), np.concatenate(columns)
        self.values, self.entries = InRuns(values), InRuns(slopes)
        """The Jacobian's nonzeros, at ``rows`` and ``columns``."""

    @staticmethod
    def runs_of(rows: Array) -> list[int]:
        """The runs that hold some rows."""
        return sorted(set((rows // _RUN).tolist()))

    def jacobian(self, x: Array) -> Any:
        """The sparse Jacobian."""
        return sparse.csc_array((self.entries(x).copy(), (self.rows, self.columns)), shape=self.shape)
