"""The search over discrete choices: every combination if there are few, and otherwise branch and bound."""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import combinations, count, product

import numpy as np

from flowsheets.solving.functions import Array
from flowsheets.solving.solver import Solver
from flowsheets.studies.optimisation.descent import Outcome
from flowsheets.studies.optimisation.goal import Goal
from flowsheets.studies.optimisation.limits import Limit
from flowsheets.studies.optimisation.problem import Box, Point, Problem
from flowsheets.studies.optimisation.screening import Screen
from flowsheets.studies.optimisation.valleys import Valleys
from flowsheets.studies.optimisation.watch import Watch

FEW = 200
"""Up to this many combinations are all tried; and so are this many settings of the switches."""
FEW_WITH_RANGES = 60
"""Likewise, where each combination is an optimisation of its own."""
BEFORE_REFUSING = 1000
"""Up to this many are all tried before a question is called infeasible."""

Key = tuple[int, ...]
"""An option of each menu."""
Node = tuple[tuple[int, int], ...]
"""The first and the last option of each menu."""


class Search:
    """The best point of one goal. With no discrete choices, there is one combination."""

    def __init__(self, solver: Solver, goal: Goal, watch: Watch) -> None:
        self.goal, self.menus, self.problem = goal, goal.menus, Problem(solver, goal, watch)
        self.valleys = Valleys(self.problem, self._seen)
        self.places = [[goal.choices.index(each) for each in menu.choices] for menu in self.menus]
        self.switches = [m for m, menu in enumerate(self.menus) if menu.is_switch]
        self.combinations = math.prod(map(len, self.menus))
        self.method = "descent"
        self.tried: dict[Key, Outcome | None] = {}
        self.nearest: Outcome | None = None
        """The nearest to feasible of the outcomes with the discrete choices taken as continuous."""
        self.best: tuple[Key, Point] | None = None
        """The best feasible point so far, whether or not its descent has ended."""
        self._key: Key | None = None
        self._like = np.clip(self.problem.axes.given, *self.problem.axes.ends)
        self._scanned: set[Key] = set()

    def steps(self) -> Iterator[None]:
        """The search, which pauses after each combination so that several can take turns."""
        given = self._nearest_key(self._like)
        self._try(given)
        yield
        is_mixed = len(set().union(*self.places)) < len(self.goal.choices)
        is_mixed |= any((each.lower < each.upper).any() for each in self.menus)
        if self.combinations > (FEW_WITH_RANGES if is_mixed else FEW):
            yield from self._prune()
        elif self.menus:
            yield from self._enumerate()
        if self.best is None and self.menus and self.combinations <= (FEW if is_mixed else BEFORE_REFUSING):
            yield from self._enumerate()
        if is_mixed:
            yield from self._look_for_other_valleys()
        while rough := [
            (key, each) for key, each in self.ranking()[: self.goal.runners_up + 1] if each.status == "bounded"
        ]:
            self._finish(*rough[0])
            yield

    def ranking(self) -> list[tuple[Key, Outcome]]:
        """The combinations that were tried and may be feasible, best first. Two that end at one point count once."""
        found = [(key, each) for key, each in sorted(self.tried.items()) if each and each.status != "infeasible"]
        distinct: dict[bytes, tuple[Key, Outcome]] = {}
        for key, each in found:
            distinct.setdefault((self.problem.axes.scaled(each.point.values).round(5) + 0.0).tobytes(), (key, each))
        # A tie for the best goes to the lowest options, and not by rounding.
        least = min((each.bound for _, each in found), default=0.0)
        return sorted(distinct.values(), key=lambda pair: max(pair[1].bound, least + 1e-9 * abs(least)))

    def box(self, node: Node) -> Box:
        """The least box that holds some options."""
        lower, upper = (each.copy() for each in self.problem.axes.ends)
        limits: dict[Limit, tuple[float, float]] = {}
        for menu, places, (first, last) in zip(self.menus, self.places, node, strict=True):
            lower[places], upper[places] = menu.lower[first : last + 1].min(0), menu.upper[first : last + 1].max(0)
            limits.update(menu.limits[first] if menu.limits and first == last else {})
        return Box(lower, upper, limits)

    def box_of(self, key: Key) -> Box:
        """The box of one combination."""
        return self.box(tuple((k, k) for k in key))

    @property
    def _cutoff(self) -> float:
        return math.inf if self.best is None else (best := self.best[1].objective) - 1e-9 * abs(best)

    def _seen(self, point: Point, box: Box) -> None:
        is_better = self._key is not None and (self.best is None or point.objective < self.best[1].objective)
        if is_better and self._key is not None and self.problem.is_feasible(point, box):
            self.best = (self._key, point)

    def _try(self, key: Key, outer: Outcome | None = None) -> Outcome | None:
        """Optimise one combination, as far as it takes to see whether it is the best."""
        if key not in self.tried:
            self._key, box = key, self.box_of(key)
            if outer is None:
                like = self._like if self.best is None else self.best[1].values
                self.tried[key] = self.valleys.near(box, like, self._cutoff)
            else:
                self.tried[key] = self.valleys.within(box, outer, self._cutoff, is_rough=False)
            self._key = None
        return self.tried[key]

    def _finish(self, key: Key, rough: Outcome) -> None:
        self._key = key
        self.tried[key] = self.valleys.descend(rough.box, rough.point)
        self._key = None

    def _enumerate(self) -> Iterator[None]:
        self.method = "enumeration"
        for key in product(*(range(len(menu)) for menu in self.menus)):
            self._try(key)
            yield

    def _look_for_other_valleys(self) -> Iterator[None]:
        """Scan the ranges of the best combination. If that finds better, it may do so for the others too."""
        while True:
            order = sorted(self.tried, key=lambda each: self.valleys.rank(self.tried[each]))
            fresh = [key for key in order[: 1 if self.best else 6] if key not in self._scanned]
            if not fresh:
                return
            self._key, before = fresh[0], self.tried[fresh[0]]
            self._scanned.add(key := fresh[0])
            if before is not None and before.status == "bounded":
                before = self.valleys.descend(before.box, before.point)
            after = self.tried[key] = self.valleys.scanned(self.box_of(key), before)
            self._key = None
            yield
            if (
                self.menus
                and after
                and after.is_feasible
                and after.bound + 1e-6 * abs(after.bound) < self.valleys.rank(before)[1]
            ):
                for other in order:
                    old = self.tried.pop(other) if other != key else after
                    self.tried[other] = min(old, self._try(other), key=self.valleys.rank)
                    yield
                yield from self._look_around()

    def _prune(self) -> Iterator[None]:
        sizes = [len(self.menus[m]) for m in self.switches]
        if math.prod(sizes) <= FEW:
            self.method = "enumeration" if len(sizes) == len(self.menus) else "branch and bound"
            for number, setting in enumerate(product(*map(range, sizes))):
                yield from self._branch(setting, is_scanned=number < 4)
        else:
            self.method, screen = "screening", Screen(self.problem, self.valleys, self.switches, self.places)
            while (hope := screen.next_setting(self._cutoff)) is not None:
                screen.learn(hope, (yield from self._branch(hope, is_scanned=False)))
        yield from self._look_around()

    def _branch(self, setting: Key, is_scanned: bool) -> Generator[None, None, Outcome | None]:
        """Branch and bound under one setting of the switches. It returns the outcome with nothing else discrete."""
        chosen, valleys = dict(zip(self.switches, setting, strict=True)), self.valleys
        root = tuple((chosen.get(m, 0), chosen.get(m, len(menu) - 1)) for m, menu in enumerate(self.menus))
        if all(first == last for first, last in root):
            top = self._try(tuple(first for first, _ in root))
            yield
            return top
        top = valleys.near(box := self.box(root), self._like, self._cutoff, is_rough=True)
        top = valleys.scanned(box, top, is_light=True) if is_scanned else top
        self.nearest = min(self.nearest, top, key=valleys.rank)
        if top is None or top.status == "infeasible":
            return top
        self._like, order = top.point.values, count()
        # The deepest first until something is feasible, and from then on the lowest bound.
        waiting = [(top.bound, -next(order), node, top) for node in self._halves(root, top)]
        while waiting:
            waiting.sort(key=lambda each: each[1] if self.best is None else each[:2], reverse=True)
            bound, _, node, outer = waiting.pop()
            if bound >= self._cutoff:
                continue
            if all(first == last for first, last in node):
                self._try(tuple(first for first, _ in node), outer)
            elif (found := self._relaxed(node, outer)) is not None and found.bound < self._cutoff:
                # Short of the bottom, a descent bounds nothing.
                bound = bound if found.status == "stuck" else max(bound, found.bound)
                waiting += [(bound, -next(order), half, found) for half in self._halves(node, found)]
            yield
        return top

    def _relaxed(self, node: Node, outer: Outcome) -> Outcome | None:
        """The outcome of a node, or None if nothing is left to search in it."""
        found = self.valleys.within(self.box(node), outer, self._cutoff, is_rough=True)
        if found is None:  # the node's bound is unknown, so its halves are searched
            size = math.prod(last - first + 1 for first, last in node)
            return replace(outer, status="stuck") if size <= FEW else None
        return None if found.status == "infeasible" else found

    def _halves(self, node: Node, found: Outcome) -> list[Node]:
        """Split at the choice that is furthest from an option; the nearer half comes last."""
        values, gaps = found.point.values, []
        for m, (first, last) in enumerate(node):
            if first < last:
                menu, own = self.menus[m], values[self.places[m]]
                k = int(np.clip(np.searchsorted(menu.lower[:, 0], own[0], side="right") - 1, first, last - 1))
                sides = [self._distance(m, each, values) for each in (k, k + 1)]
                gaps.append((min(sides), m, k, sides[0] < sides[1]))
        gap, m, k, is_low = max(gaps)
        if gap < 1e-9 and found.status == "optimal":
            key = self._nearest_key(values)
            return [
                tuple((first, first) if first == last else (k, k) for k, (first, last) in zip(key, node, strict=True))
            ]
        halves = [(*node[:m], part, *node[m + 1 :]) for part in ((node[m][0], k), (k + 1, node[m][1]))]
        return halves[::-1] if is_low else halves

    def _look_around(self) -> Iterator[None]:
        """Try the neighbours of the best, until none is better. They are the runners-up, and a check on the bounds."""
        centre = None
        while self.best is not None and self.best[0] != centre:
            centre = self.best[0]
            moves = [
                {m: k}
                for m, menu in enumerate(self.menus)
                for k in (range(len(menu)) if menu.is_switch else (centre[m] - 1, centre[m] + 1))
                if 0 <= k < len(menu) and k != centre[m]
            ]
            if self.method == "screening":  # one unit on for another off
                flips = [(m, k) for move in moves for m, k in move.items() if self.menus[m].is_switch]
                moves += [
                    {m: k, n: j}
                    for (m, k), (n, j) in combinations(flips, 2)
                    if m != n and (k > centre[m]) != (j > centre[n]) and self.menus[m].case == self.menus[n].case
                ]
            for move in moves:
                self._try(tuple(move.get(m, k) for m, k in enumerate(centre)))
                yield

    def _distance(self, m: int, option: int, values: Array) -> float:
        menu, places, moved = self.menus[m], self.places[m], values.copy()
        moved[places] = np.clip(values[places], menu.lower[option], menu.upper[option])
        return float(np.abs(self.problem.axes.scaled(moved) - self.problem.axes.scaled(values)).sum())

    def _nearest_key(self, values: Array) -> Key:
        key = []
        for menu, places in zip(self.menus, self.places, strict=True):
            gaps = np.abs(np.clip(values[places], menu.lower, menu.upper) - values[places])
            spans = np.array([each.upper - each.lower or 1.0 for each in menu.choices])
            key.append(int((gaps / spans).sum(axis=1).argmin()) if places else len(menu) - 1)
        return tuple(key)
