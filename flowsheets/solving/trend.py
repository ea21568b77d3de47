"""Foreseeing a solution from the last few of the same question, as a loop or a sweep asks it."""

from functools import lru_cache
from itertools import combinations_with_replacement
from math import comb

import numpy as np

from flowsheets.solving.functions import Array
from flowsheets.solving.system import Case

_KEPT, _HIGHEST = 96, 4
_MOST_GAIN = 70.0  # how much it may magnify the errors of those that it rests on


class Trend:
    """Solutions that each led to the next, and so lie on one branch."""

    def __init__(self, fixed: Array, unknowns: Array) -> None:
        self._fixed, self._unknowns, self._count = np.flatnonzero(fixed), unknowns, 0
        self._asked, self._found = np.zeros((_KEPT, len(self._fixed))), np.zeros((_KEPT, len(unknowns)))
        self._is_moving, self._origin = np.zeros(len(self._fixed), dtype=bool), np.full((1, len(unknowns)), np.nan)

    def add(self, x: Array) -> None:
        """Keep a solution, in place of the oldest."""
        place, self._count = self._count % _KEPT, self._count + 1
        self._asked[place], self._found[place] = x[self._fixed], x[self._unknowns]
        self._is_moving |= self._asked[place] != self._asked[0]

    def forget(self) -> None:
        """Start afresh."""
        self._count, self._is_moving[:] = 0, False

    def ahead(self, case: Case, near: Array) -> Array | None:
        """A start, by a polynomial through the nearest solutions. None unless they come from ``near``."""
        own, found, asked = near[self._unknowns], self._found[: self._count], case.x[self._fixed]
        rows = (found[(self._count - 1) % _KEPT :][:1], self._origin, found)
        if not any((np.abs(each - own) <= 1e-7 * np.abs(own) + 1e-9).all(axis=1).any() for each in rows):
            self.forget()  # it may lie on another branch
        self._origin = own[None]  # every what-if starts from the same one
        if self._count < 2 or not self._is_moving.any() or (asked != self._asked[0])[~self._is_moving].any():
            return None
        offsets = self._asked[: self._count, self._is_moving] - asked[self._is_moving]
        offsets /= np.abs(offsets).max(axis=0) + 1e-300
        distances = np.linalg.norm(offsets, axis=1)
        nearest = np.argsort(distances)[: _HIGHEST + 1 if offsets.shape[1] == 1 else None]
        offsets = (offsets[nearest] / (distances[nearest[0]] or 1.0)).round(12)
        if (shares := _shares(offsets.tobytes(), len(nearest))) is None:
            return None
        start, k = np.where(case.fixed, case.x, near), self._unknowns
        start[k] = np.clip(
            shares @ found[nearest], own + 0.9 * (case.lower[k] - own), own + 0.9 * (case.upper[k] - own)
        )
        return start


@lru_cache(maxsize=64)  # even steps have the same offsets every time
def _shares(packed: bytes, count: int) -> Array | None:
    """Weights that are exact at the origin for any polynomial of the highest degree that the points will bear."""
    offsets = np.frombuffer(packed).reshape(count, -1)
    if not (distances := np.linalg.norm(offsets, axis=1))[0]:
        return np.eye(count)[0]
    sizes, directions = np.linalg.svd(offsets, full_matrices=False)[1:]
    offsets = offsets @ directions[sizes > 1e-9 * sizes[0]].T  # inputs that move together are one
    inputs, padded = offsets.shape[1], np.column_stack([np.ones(count), offsets])
    for degree in range(_HIGHEST, 0, -1):
        if comb(inputs + degree, degree) <= min(count, _KEPT / 2):
            terms = list(combinations_with_replacement(range(inputs + 1), degree))
            trust, matrix, wanted = distances ** -(degree + 1.0), padded[:, terms].prod(axis=2).T, np.eye(len(terms))[0]
            shares = trust * np.linalg.lstsq(matrix * trust, wanted, rcond=None)[0]
            if np.abs(shares).sum() < _MOST_GAIN and np.abs(matrix @ shares - wanted).max() < 1e-8:
                return np.asarray(shares / shares.sum())
    return None
