"""Which specification a refusal should blame, and the value that it should offer."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from flowsheets.solving.ends import Ends
from flowsheets.solving.forms import RUNNING, firmness
from flowsheets.solving.functions import Array
from flowsheets.solving.nearest import End, Nearest
from flowsheets.solving.suspects import Suspect
from flowsheets.solving.system import Case, System
from properties.errors import InputError


def blamable(ends: Ends, found: Nearest, suspects: Callable[[], list[Suspect]], *, is_known: bool) -> list[int]:
    """The specifications that might alone give way, in place of those that did.

    If the culprit ``is_known``, as what was changed since the last solve is, one that gave way alone is left so.
    """
    system, case, is_firm = ends.system, ends.case, ends.is_firm
    weights = firmness(system, case, found.x)
    helpful = [k for k, share in found.helpful.items() if share > 0.1 and not is_firm[k] and k in weights]
    helpful.sort(key=lambda k: (weights[k] > RUNNING, -found.helpful[k]))
    misses = np.abs(found.x - case.x) / system.sizes(case.x)
    missed = sorted((k for k in found.missed if not is_firm[k]), key=lambda k: -misses[k])
    # What is asked of the very unit that has come to its limit is the likeliest to be too much.
    owner = system.owners[found.limit] if found.end in (End.BOUND, End.RUNAWAY) else -1
    beside = [k for k in (*missed, *helpful) if system.owners[k] == owner and weights.get(k, RUNNING) < RUNNING]
    if len(found.missed) == 1 and missed:
        # A result gives way before an input, unless it must go much further; and of two results, the nearer.
        k, results = missed[0], [each for each in helpful if weights[each] < RUNNING]
        least = 1.05 if weights.get(k, RUNNING) < RUNNING else 0.75
        nearer = [each for each in results if found.helpful[each] * misses[k] > least]
        others = [each for each in nearer if each in beside] if k in beside else [*beside, *nearer]
        return [] if is_known else others[:1]
    suspected = [each.column for each in suspects() if each.column in (*found.helpful, *missed)]
    return list(dict.fromkeys([*missed[:1], *beside[:1], *suspected[:2], *helpful[:2], *missed[1:2]]))


def as_printed(system: System, case: Case, k: int, x: Array, margin: float) -> float:
    """A value just short of the limit, which is still short of it when it is typed back."""
    quantity, miss = system.quantities[k], x[k] - case.x[k]
    back = np.sign(miss) * margin * min(10 * abs(miss), system.sizes(x)[k])
    with suppress(InputError):
        for times in 2.0 ** np.arange(12):
            if ((value := quantity.to_si(quantity.show(x[k] + times * back))) - x[k]) / back > 0.5:
                return float(np.clip(value, case.lower[k], case.upper[k]))
    return float(x[k] + back)
