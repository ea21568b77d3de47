"""Sparse matrices that share one pattern, and their LU factors."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dgetrf, dgetrs
from scipy.sparse.linalg import splu

from flowsheets.solving.functions import Array

_MOST_DENSE = 80  # unknowns. For so few, the calls round a sparse matrix cost more than the arithmetic of a dense one


class Pattern:
    """Where the entries stand, which are given column by column."""

    def __init__(self, rows: Array, columns: Array, shape: tuple[int, int]) -> None:
        self.rows, self.columns, self.shape = rows, columns, shape
        self._ordered: tuple[Any, Array, Array] | None = None

    def matrix(self, entries: Array) -> Any:
        """A sparse matrix."""
        starts = np.searchsorted(self.columns, np.arange(self.shape[1] + 1))
        return sparse.csc_array((entries, self.rows.astype(np.int32), starts.astype(np.int32)), shape=self.shape)

    def factor(self, entries: Array) -> "Factors | DenseFactors | None":
        """None if the matrix is exactly singular."""
        if self.shape[0] <= _MOST_DENSE:
            matrix = np.zeros(self.shape, order="F")
            matrix[self.rows, self.columns] = entries
            lu, pivots, failed = dgetrf(matrix, overwrite_a=True)
            return None if failed else DenseFactors(lu, pivots)
        try:
            return self._sparse_factors(entries)
        except RuntimeError:
            return None

    def _sparse_factors(self, entries: Array) -> "Factors":
        """Choosing the order of the columns is over half the work, so the first order serves for every later matrix."""
        if self._ordered is None:
            lu = splu(self.matrix(entries), relax=1, panel_size=1)
            order = np.argsort(lu.perm_c)
            places = np.argsort(lu.perm_c[self.columns], kind="stable")
            ordered = Pattern(self.rows[places], lu.perm_c[self.columns][places], self.shape)
            self._ordered = ordered.matrix(entries[places]), places, order
            return Factors(lu, np.arange(self.shape[1]))
        matrix, places, order = self._ordered
        matrix.data[:] = entries[places]
        return Factors(splu(matrix, permc_spec="NATURAL", relax=1, panel_size=1), order)


class Factors:
    """Of a sparse matrix whose columns were taken in some order."""

    def __init__(self, lu: Any, order: Array) -> None:
        self._lu, self._order, self._back = lu, order, np.argsort(order)

    def solve(self, right: Array, trans: str = "N") -> Array:
        """For one right-hand side or for columns of them; with "T", of the transposed matrix."""
        return self._lu.solve(right)[self._back] if trans == "N" else self._lu.solve(right[self._order], trans)


class DenseFactors:
    """Of a small matrix."""

    def __init__(self, lu: Array, pivots: Array) -> None:
        self._lu, self._pivots = lu, pivots

    def solve(self, right: Array, trans: str = "N") -> Array:
        """As for :class:`Factors`."""
        return dgetrs(self._lu, self._pivots, right, trans=trans == "T")[0] if right.size else right.copy()
