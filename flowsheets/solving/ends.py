"""Where the paths of one search have ended, and which of those ends is the nearest."""

import numpy as np

from flowsheets.solving.forms import RUNNING, firmness
from flowsheets.solving.functions import Array
from flowsheets.solving.nearest import End, Nearest
from flowsheets.solving.starts import Start
from flowsheets.solving.system import Case, System


class Ends(list[tuple[Nearest, Start]]):
    """Each end, with the start that led to it."""

    def __init__(self, system: System, case: Case, changed: list[int]) -> None:
        super().__init__()
        self.system, self.case = system, case
        self.eased: dict[int, float] = {}
        """The specifications that are to give way first, each with the share of its firmness that is left."""
        self.is_firm = (case.x == 0) | (case.x == case.lower) | (case.x == case.upper)
        """A zero, a full share and the like say what the plant is, as no warming says that it is steady."""
        self.is_firm[changed] = False

    def distance(self, found: Nearest) -> float:
        """A miss counts as a share of its size while it is small, and as a logarithm when it is not."""
        system, weights = self.system, firmness(self.system, self.case, found.x)
        misses = np.log1p(np.abs(found.x - self.case.x) / np.minimum(system.sizes(found.x), system.sizes(self.case.x)))
        distance = sum(weights.get(k, RUNNING) * self.eased.get(k, 1.0) * misses[k] for k in found.missed)
        return float(distance * (1.1 if found.end is End.LOST else 1.0))  # a lost path must come clearly nearer

    def best(self) -> tuple[Nearest, Start]:
        """The nearest, among those with one specification to blame if any of them has come to a limit."""
        ends = [(each, start) for each, start in self if self._blames_one(each)]
        ends = ends if any(each.end is not End.LOST for each, _ in ends) else list(self)
        distances = [self.distance(each) for each, _ in ends]
        return next(end for end, each in zip(ends, distances, strict=True) if each <= 1.002 * min(distances))

    def agreeing(self) -> int:
        """How many different starts have led to the nearest; none until a path has come to a limit."""
        if all(each.end is End.LOST for each, _ in self):
            return 0
        least, starts = self.distance(self.best()[0]), list[Array]()
        is_input = self.system.is_input | self.case.fixed
        for found, start in self:
            size = self.system.sizes(start.x)
            is_new = all((np.abs(start.x - each) > 0.2 * size)[is_input].any() for each in starts)
            if is_new and abs(self.distance(found) - least) <= 0.02 * least:
                starts.append(start.x)
        return len(starts)

    def is_in_doubt(self) -> bool:
        """Whether only one start has led to the nearest, and it misses several specifications, or one by very little.

        Such an end is as likely to be a dip in a plant with several answers as a limit of the plant itself.
        """
        if self.agreeing() != 1:
            return False
        found = self.best()[0]
        misses = np.abs(found.x - self.case.x) / self.system.sizes(self.case.x)
        return len(found.missed) > 1 or bool(misses[found.missed[0]] < 0.02)

    def has_one_to_blame(self) -> bool:
        """Whether a path has come to a limit, and the nearest end misses just one specification."""
        return self.agreeing() > 0 and self._blames_one(self.best()[0])

    def _blames_one(self, found: Nearest) -> bool:
        return len(found.missed) == 1 and not self.is_firm[found.missed[0]]
