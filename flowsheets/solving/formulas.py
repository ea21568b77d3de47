"""Which variables can be worked out from a formula, one after another, so that Newton need not iterate on them."""

from collections.abc import Collection, Sequence
from graphlib import TopologicalSorter

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowsheets.solving.functions import Array


def order_formulas(
    defines: Array, uses: Sequence[Collection[int]], connections: set[int], guessed: set[int]
) -> list[int]:
    """Rows of the form ``variable == formula``, one for each variable, each after those that it uses.

    Formulas that depend on each other in a ring are opened at the variables that have a guess, or failing
    that at a connection. Those variables are left to the iteration.
    """
    chosen: dict[int, int] = {}
    for row in sorted(np.flatnonzero(defines >= 0).tolist(), key=lambda row: row not in connections):
        chosen.setdefault(int(defines[row]), row)
    while rings := _rings(chosen, uses):
        for ring in rings:
            opened = [k for k in ring if k in guessed] or [k for k in ring if chosen[k] in connections][:1] or ring[:1]
            for k in opened:
                del chosen[k]
    graph = {k: [each for each in uses[row] if each in chosen] for k, row in chosen.items()}
    return [chosen[k] for k in TopologicalSorter(graph).static_order()]


def _rings(chosen: dict[int, int], uses: Sequence[Collection[int]]) -> list[list[int]]:
    edges = np.array([(k, each) for k, row in chosen.items() for each in uses[row] if each in chosen], dtype=int)
    if not len(edges):
        return []
    size = max(chosen) + 1
    graph = sparse.csr_matrix((np.ones(len(edges)), edges.T), shape=(size, size))
    _, labels = connected_components(graph, connection="strong")
    return [np.flatnonzero(labels == label).tolist() for label in np.flatnonzero(np.bincount(labels) > 1)]
