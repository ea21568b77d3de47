"""Which specifications may be to blame for a cold start that failed.

Where Newton's method stalls, its next step would drive some flow or input far past a limit, and the Jacobian is all but
singular in just that direction. The specifications that move that unknown most are those in conflict. A unit's refusal
points to those on which it rests. None of this is evidence: it only says where to look first.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from flowsheets.solving.forms import RUNNING, firmness, inputs_of
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold, Method
from flowsheets.solving.newton import Newton
from flowsheets.solving.system import Case
from flowsheets.solving.verify import Verifier
from unit_models.core.records import Kind


@dataclass(frozen=True)
class Suspect:
    """A specification that may be at fault."""

    column: int
    blame: float
    """1 for the likeliest."""
    should_rise: bool | None = None
    """None if that is not known."""
    pressed: int | None = None
    """The unknown that it drives towards a limit."""
    presses_up: bool = False


def suspects_of(method: Method, verifier: Verifier, case: Case, cold: Cold) -> list[Suspect]:
    """The likeliest first. One specification may come several times, with different unknowns that it presses."""
    weights = {k: each for k, each in firmness(verifier.system, case, case.x).items() if each <= RUNNING and case.x[k]}
    found: list[Suspect] = []
    if cold.stuck and weights:
        newton = method.up_to(cold)
        found += [each for x in cold.stalls for each in _at_a_stall(newton, case, x, weights)]
    elif weights and verifier.outside_bounds(case, cold.x):
        found += _at_a_stall(method.newton, case, cold.x, weights)
    about = [k for alarm in verifier.dormant(cold.x) for k in alarm.uses if case.fixed[k]]
    about += [k for alarm in verifier.objections(cold.x) if alarm.fatal for k in alarm.uses]
    about = about or verifier.outside_bounds(case, cold.x)
    near = dict.fromkeys(k for each in about[:6] for k in (each, *method.structure.causes([each], case)[:6]))
    found += [Suspect(k, 0.8 / place) for place, k in enumerate([k for k in near if k in weights][:4], 1)]

    blames, turns, distinct = defaultdict[int, float](float), Counter[int](), dict[tuple[int, int | None], Suspect]()
    for each in found:
        blames[each.column] += each.blame
    for each in found:
        if (key := (each.column, each.pressed)) not in distinct:
            distinct[key] = replace(each, blame=blames[each.column] / max(blames.values()) / 3 ** turns[each.column])
            turns[each.column] += 1
    return sorted(distinct.values(), key=lambda each: -each.blame)


def _at_a_stall(newton: Newton, case: Case, x: Array, weights: dict[int, float]) -> Iterator[Suspect]:
    system = newton.system
    x, errors = newton.settle(x)
    if not np.isfinite(errors.sum()) or not newton.factor(x):
        return
    inside, size = np.clip(x, case.lower, case.upper), system.sizes(x)
    step = x - inside
    step[newton.columns] += np.nan_to_num(newton.response(errors[:, None])[:, 0])
    room = np.minimum(np.where(step > 0, case.upper - inside, inside - case.lower), 3 * size) + 1e-9 * size
    is_led = (inputs_of(system, case) & ~system.has_kind(Kind.SPLIT, Kind.COMPOSITION)) | system.has_kind(Kind.FLOW)
    overshoots = np.abs(step) / room * ~case.fixed
    pressed = int((overshoots * is_led if (overshoots[is_led] > 1).any() else overshoots).argmax())

    columns = np.array(list(weights))
    slopes = np.nan_to_num(newton.tangents(columns)[pressed], posinf=0, neginf=0)
    reliefs = -np.sign(step[pressed]) * slopes * size[columns] / np.sqrt(list(weights.values()))
    for place in np.argsort(-np.abs(reliefs))[:4]:
        if (blame := abs(reliefs[place]) / (np.abs(reliefs).max() + 1e-300)) > 0.1:
            # Many unknowns are pressed together. A specification beside the worst of them is likelier than one far off.
            own = overshoots * is_led * (system.owners == system.owners[columns[place]])
            partner = int(own.argmax()) if own.max() > 1 else pressed
            blame *= 1.0 if own.max() > 0.1 * overshoots[pressed] else 0.5
            yield Suspect(int(columns[place]), blame, bool(reliefs[place] > 0), partner, bool(step[partner] > 0))
