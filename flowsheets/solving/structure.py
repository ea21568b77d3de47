"""The shape of a case: which equations settle which unknowns, and in what order."""

from functools import cached_property
from graphlib import TopologicalSorter

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from flowsheets.errors import SpecificationError
from flowsheets.solving.functions import Array
from flowsheets.solving.system import Case, System
from properties.errors import listed
from unit_models.core.records import Kind, Role


def incidence(system: System, rows: Array, columns: Array) -> sparse.csr_matrix:
    """Which of the marked variables each of the marked equations uses, at the size of the whole system."""
    pattern = system.residuals
    kept = rows[pattern.rows] & columns[pattern.columns]
    return sparse.csr_matrix((np.ones(kept.sum()), (pattern.rows[kept], pattern.columns[kept])), shape=pattern.shape)


def cheapest_unknowns(system: System, case: Case, cost: Array) -> Array:
    """Of all the choices of unknowns that make the case square, the one of least total cost."""
    graph = incidence(system, case.active, np.ones_like(case.fixed))[case.active]
    graph.data = cost[graph.indices]
    unknown = np.zeros_like(case.fixed)
    unknown[csgraph.min_weight_full_bipartite_matching(graph)[1]] = True
    return unknown


def reachable(graph: sparse.csr_matrix, starts: Array) -> Array:
    """The nodes that can be reached from any of the starts, nearest first."""
    size = graph.shape[0]
    edges = graph.tocoo()
    tails, heads = np.append(edges.row, np.full(len(starts), size)), np.append(edges.col, starts)
    joined = sparse.csr_matrix((np.ones(len(tails)), (tails, heads)), shape=(size + 1, size + 1))
    return csgraph.breadth_first_order(joined, size, return_predecessors=False)[1:]


class Structure:
    """A square case's matching of equations to unknowns. A case that is not square raises SpecificationError."""

    def __init__(self, system: System, case: Case) -> None:
        self.system, self.free, self.active = system, ~case.fixed, case.active
        self.incidence = incidence(system, self.active, self.free)
        self.row_of = csgraph.maximum_bipartite_matching(self.incidence, perm_type="row")
        """For each unknown, the equation that settles it."""
        self.column_of = np.full(len(self.active), -1)
        self.column_of[self.row_of[self.row_of >= 0]] = np.flatnonzero(self.row_of >= 0)
        faults = [self._too_many(case), self._too_few()]
        if any(faults):
            raise SpecificationError(" ".join(filter(None, faults)))

    @cached_property
    def needs(self) -> sparse.csr_matrix:
        """For each unknown, the variables, fixed ones too, that its equation uses."""
        uses = incidence(self.system, self.active, np.ones_like(self.free)).tocoo()
        return sparse.csr_matrix((uses.data, (self.column_of[uses.row], uses.col)), shape=(len(self.free),) * 2)

    @cached_property
    def blocks(self) -> list[list[int]]:
        """The unknowns in the smallest groups that must be solved together, each after those that it needs."""
        _, labels = csgraph.connected_components(self.needs, connection="strong")
        members: dict[int, list[int]] = {}
        for k, label in zip(np.flatnonzero(self.free).tolist(), labels[self.free].tolist(), strict=True):
            members.setdefault(label, []).append(k)
        edges = self.needs.tocoo()
        blocks, needed = labels[edges.row], labels[edges.col]
        if (needed <= blocks).all():  # as SciPy numbers them, though it makes no promise
            return [members[label] for label in sorted(members)]
        before: dict[int, list[int]] = {label: [] for label in members}
        is_link = (blocks != needed) & self.free[edges.col]
        for block, other in zip(blocks[is_link].tolist(), needed[is_link].tolist(), strict=True):
            before[block].append(other)
        return [members[label] for label in TopologicalSorter(before).static_order()]

    @cached_property
    def stages(self) -> list[Array]:
        """The blocks gathered into as few steps as their order allows. A mere formula needs no step of its own."""
        stage = [0] * len(self.free)  # doubled: odd for blocks to iterate on, even for formulas
        starts, needed = self.needs.indptr.tolist(), self.needs.indices.tolist()
        is_formula = (self.system.formula_row == self.row_of).tolist()
        for block in self.blocks:
            after = max([stage[each] for k in block for each in needed[starts[k] : starts[k + 1]]])
            for k in block:
                stage[k] = after + after % 2 + (0 if len(block) == 1 and is_formula[k] else 1)
        numbers = np.array(stage)
        return [np.flatnonzero(self.free & (numbers == each)) for each in np.unique(numbers[self.free])]

    def causes(self, columns: list[int] | Array, case: Case) -> list[int]:
        """The user's specifications on which some variables depend, nearest first."""
        found = reachable(self.needs, np.asarray(columns, dtype=int))
        return found[case.stated(self.system)[found]].tolist()

    def _too_many(self, case: Case) -> str:
        """Name the fixed variables in the over-determined part of the Dulmage-Mendelsohn partition."""
        system, spare = self.system, np.flatnonzero(self.active & (self.column_of < 0))
        if not len(spare):
            return ""
        edges = self.incidence.tocoo()
        matched = self.row_of[edges.col] >= 0
        graph = sparse.csr_matrix(
            (edges.data[matched], (edges.row[matched], self.row_of[edges.col[matched]])), shape=(len(self.active),) * 2
        )
        rows = np.zeros_like(self.active)
        rows[reachable(graph, spare)] = True
        switching = [
            k for k, each in system.alternatives.items() if case.fixed[k] and any(rows[row] for row, _ in each)
        ]
        used = incidence(system, rows, case.fixed & ~system.is_flag).indices
        involved, stated = np.union1d(used, switching).astype(int), case.stated(system)
        # A result has been fixed, and the input that it takes the place of is likeliest to be one close by.
        joined = incidence(system, rows, ~system.is_flag)
        results = involved[(stated & system.has_role(Role.RESULT))[involved]]
        nearby = reachable((joined.T @ joined).tocsr(), results if len(results) else involved[stated[involved]])
        place = dict(zip(nearby.tolist(), range(len(nearby)), strict=True))

        def unlikelihood(k: int) -> tuple[bool, int]:
            return system.quantities[k].kind is Kind.COMPOSITION and k not in results, place.get(k, len(place))

        clash = involved[stated[involved]].tolist()
        clash = sorted(clash, key=unlikelihood) if len(clash) > 2 else clash
        defaults = [
            *involved[~stated[involved]],
            *(k for k, row in system.default_row.items() if rows[row] and system.quantities[k].role is Role.FOLLOWER),
        ]
        defaults.sort(key=unlikelihood)
        text = f"There {_count(len(spare))} too many."
        if clash:
            text += (
                f" These cannot all be fixed: {listed(system.names(clash), 14)}. Free {len(spare)} of them with"
                " fs.free(name)."
            )
        if defaults:
            text += (
                f" {'Or free' if clash else 'Free'} one that is held at its default:"
                f" {listed(system.names(defaults), 6)}."
            )
        if not clash:
            text += (
                f" The equations that clash are {listed(system.equations[row].name for row in np.flatnonzero(rows))}."
            )
        return text

    def _too_few(self) -> str:
        """Name the unknowns in the under-determined part, the usual specifications first."""
        system, loose = self.system, np.flatnonzero(self.free & (self.row_of < 0))
        if not len(loose):
            return ""
        edges = self.incidence.tocoo()
        matched = self.column_of[edges.row] >= 0
        graph = sparse.csr_matrix(
            (edges.data[matched], (edges.col[matched], self.column_of[edges.row[matched]])), shape=(len(self.free),) * 2
        )
        candidates = np.sort(reachable(graph, loose)).tolist()
        released = {k for k, row in system.default_row.items() if not self.active[row]}
        usual = [
            k for k in candidates if system.quantities[k].role in (Role.SPECIFICATION, Role.PARAMETER) or k in released
        ]
        others = sorted(
            (k for k in candidates if k not in usual and not system.quantities[k].is_inner),
            key=lambda k: system.quantities[k].kind not in (Kind.TEMPERATURE, Kind.FLOW),
        )
        text = f"There {_count(len(loose))} too few. Fix {len(loose)} more with fs.fix"
        if len(usual) < len(loose):
            return f"{text}, from: {listed(system.names(usual + others), 12 + len(usual))}."
        return f"{text}, usually from: {listed(system.names(usual), 14)}." + (
            f" A result may stand in for one, such as {listed(system.names(others[:5]))}." if others else ""
        )


def _count(number: int) -> str:
    return "is 1 specification" if number == 1 else f"are {number} specifications"
