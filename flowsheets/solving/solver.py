"""Solving a case: each way in turn, from the quickest to the surest, until one gives a sound answer."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from flowsheets.errors import SolveError, SpecificationError
from flowsheets.solving.continuation import fade, walk
from flowsheets.solving.diagnosis import explain_looseness, worst_equations
from flowsheets.solving.functions import Array
from flowsheets.solving.ipopt import SquareIpopt
from flowsheets.solving.method import Method
from flowsheets.solving.nearest import End
from flowsheets.solving.newton import Newton
from flowsheets.solving.refusal import Attempts, certain_faults, refusal
from flowsheets.solving.search import Search
from flowsheets.solving.second_root import SecondRoot
from flowsheets.solving.structure import Structure
from flowsheets.solving.system import Case, System
from flowsheets.solving.verify import Verifier

LOOSE = 1e11
"""Scaled factors that magnify an error by more than this leave something undetermined."""
_MOST_METHODS = 64


class Solver:
    """Solves cases of one system."""

    def __init__(self, system: System) -> None:
        self.system, self.verifier = system, Verifier(system)
        self.last: Array | None = None
        """The flowsheet's latest solution."""
        self._methods: dict[bytes, Method] = {}
        self._second_roots: WeakKeyDictionary[Method, SecondRoot] = WeakKeyDictionary()
        self.turn: AbstractContextManager[Any] = nullcontext()
        """To be held by whatever uses the solver from outside its flowsheet's own methods."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Solver, (self.system,), {"last": self.last}

    def method(self, case: Case) -> Method:
        """The prepared method for a case. It raises SpecificationError if the case is not square."""
        for k in self.system.integers:
            if not case.fixed[k]:
                raise SpecificationError(
                    f"{self.system.quantities[k].name} is an integer variable, which cannot be solved for. Fix it, "
                    "sweep over its values, or vary it in optimize()."
                )
        key = case.fixed.tobytes() + case.active.tobytes()
        self._methods[key] = method = self._methods.pop(key, None) or Method(Structure(self.system, case))
        if len(self._methods) > _MOST_METHODS:  # the one that was used longest ago
            del self._methods[next(iter(self._methods))]
        return method

    def solve(
        self,
        case: Case,
        near: Array | None = None,
        *,
        start: Array | None = None,
        thorough: bool = True,
        is_brief: bool = False,
    ) -> Array:
        """A verified solution, or a SolveError.

        ``near`` is a solution of another case, and ``start`` a prediction of this one. Without
        ``thorough``, only the ways that begin from those are tried. If ``is_brief``, the search is short and its first
        limit is believed, as it may be among many cases that are alike.
        """
        method, attempts = self.method(case), Attempts()
        with np.errstate(all="ignore"):
            for x in self._roots(method, case, near, start, attempts, thorough, is_brief):
                if x is None:
                    continue
                if not self.verifier.is_sound(case, x):
                    attempts.unsound.append(x)
                elif method.newton.looseness > LOOSE and method.newton.factor(x) and method.newton.looseness > LOOSE:
                    raise SolveError(explain_looseness(method.structure, method.newton, case.at(x)))
                else:
                    method.trend.add(method.newton.sharpened(x))
                    return np.minimum(np.maximum(x, case.lower), case.upper)
            raise refusal(method.structure, self.verifier, case, attempts)

    def solve_fully(
        self,
        case: Case,
        near: Array | None = None,
        *,
        start: Array | None = None,
        thorough: bool = True,
        is_brief: bool = False,
    ) -> Case:
        """As :meth:`solve`, but to the limit of rounding."""
        x, newton = self.solve(case, near, start=start, thorough=thorough, is_brief=is_brief), self.method(case).newton
        if not newton.is_fit_for(x):
            self.confirm(case.at(x))
        if newton.factors is None:
            return case.at(x)
        with np.errstate(all="ignore"):
            sharp = newton.refine(x)
        return case.at(np.clip(sharp, case.lower, case.upper) if self.verifier.is_sound(case, sharp) else x)

    def second_root(self, case: Case) -> SecondRoot:
        """What looks for another solution of such a case."""
        method = self.method(case)
        if method not in self._second_roots:
            self._second_roots[method] = SecondRoot(case, self.method, self.verifier)
        return self._second_roots[method]

    def require_root(self, case: Case) -> None:
        """Hold another solver's answer to our own standard."""
        newton = self.confirm(case)
        if worst_equations(newton, case.x, 1)[0][1] > 1e-6:
            raise SolveError(
                "The external solver stopped short of a solution. Tighten its tolerance, or use the built-in one."
            )
        if not self.verifier.is_sound(case, case.x):
            raise refusal(self.method(case).structure, self.verifier, case, Attempts(unsound=[case.x]))

    def confirm(self, case: Case) -> Newton:
        """Factor the Jacobian at a solution, and refuse the solution if it is not the only one thereabouts."""
        method = self.method(case)
        with np.errstate(all="ignore"):
            if method.newton.factor(case.x) and method.newton.looseness > LOOSE:
                raise SolveError(explain_looseness(method.structure, method.newton, case))
        return method.newton

    def tangents(self, case: Case, columns: list[int]) -> Array:
        """At a solution, the derivative of every variable (rows) with respect to some fixed ones (columns)."""
        newton = self.confirm(case)
        if newton.factors is None or not np.isfinite(tangents := newton.tangents(columns)).all():
            raise SolveError(
                f"The model has no finite slope with respect to {', '.join(self.system.names(columns))} here."
            )
        return tangents

    def _roots(
        self,
        method: Method,
        case: Case,
        near: Array | None,
        start: Array | None,
        attempts: Attempts,
        thorough: bool,
        is_brief: bool,
    ) -> Iterator[Array | None]:
        newton, ahead = method.newton, None
        if (first := near if start is None else start) is not None:
            ahead = method.trend.ahead(case, first)
            yield newton.solve_nearby(case, np.where(case.fixed, case.x, first) if ahead is None else ahead)
        for each in (ahead, start, near):
            if each is not None:
                yield newton.solve(case, np.where(case.fixed, case.x, each), tolerance=1e-10, steps=12)
        method.trend.forget()
        if thorough:
            yield from self._from_cold(method, case, attempts)
            if certain_faults(method.structure, self.verifier, case, attempts):
                return
        if near is not None:
            yield walk(newton, case, near, lambda x: self.verifier.is_sound(case, x))
        if (cold := attempts.cold) is None:
            return
        search = Search(case, cold, near, self.method, self.verifier)
        yield search.run(is_brief=is_brief)
        attempts.nearest = search.nearest
        if (search.nearest is None or search.nearest.end is End.LOST) and not attempts.unsound:
            yield fade(newton, case, cold.x)
            newton.factors = None
            yield newton.solve(case, self._ipopt.solve(case, cold.x), steps=10)

    def _from_cold(self, method: Method, case: Case, attempts: Attempts) -> Iterator[Array | None]:
        attempts.cold = cold = method.in_stages(case)
        if cold.stuck is None:
            yield (root := method.newton.solve(case, cold.x))
            if root is None and method.newton.factor(cold.x):  # rounding lets it get no nearer
                yield cold.x

    @cached_property
    def _ipopt(self) -> SquareIpopt:
        return SquareIpopt(self.system)
