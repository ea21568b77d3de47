"""What a stage that would not converge says of the specifications.

Where Newton's method stalls, its next step would drive some flow or input far past a limit, and the Jacobian is all but
singular in just that direction. The specifications that move that unknown most are those in conflict.
"""

from dataclasses import dataclass

import numpy as np

from flowsheets.solving.forms import firmness, inputs_of
from flowsheets.solving.functions import Array
from flowsheets.solving.newton import Newton
from flowsheets.solving.system import Case
from unit_models.core.records import Kind

RUNNING = 20.0
"""The firmness of what is asked of a plant and of how it is run. How it is built is firmer."""


@dataclass(frozen=True)
class Suspect:
    """A specification that may be at fault."""

    column: int
    blame: float
    """Positive if it should rise, and of size 1 for the likeliest."""
    pressed: int | None = None
    """The unknown that it drives towards a limit."""
    is_rising: bool = False


def suspects_at(newton: Newton, case: Case, x: Array) -> list[Suspect]:
    """``newton`` is for the stage that stalled at ``x``, with all those before it."""
    system = newton.system
    x, errors = newton.settle(x)
    if not np.isfinite(errors.sum()) or not newton.factor(x):
        return []
    step, size = np.zeros(len(x)), system.sizes(x)
    step[newton.columns] = np.nan_to_num(newton.response(errors[:, None])[:, 0])
    inside = np.clip(x, case.lower, case.upper)
    step += x - inside
    room = np.minimum(np.where(step > 0, case.upper - inside, inside - case.lower), 3 * size) + 1e-9 * size
    is_led = (inputs_of(system, case) & ~system.has_kind(Kind.SPLIT, Kind.COMPOSITION)) | system.has_kind(Kind.FLOW)
    overshoots = np.abs(step) / room * ~case.fixed
    pressed = int((overshoots * is_led if (overshoots[is_led] > 1).any() else overshoots).argmax())

    weights = {k: weight for k, weight in firmness(system, case, case.x).items() if weight <= RUNNING}
    columns = np.array(list(weights), dtype=int)
    slopes = np.nan_to_num(newton.tangents(columns)[pressed], posinf=0, neginf=0)
    effects = -np.sign(step[pressed]) * slopes * size[columns] / np.sqrt(list(weights.values()))
    if not (strongest := np.abs(effects).max(initial=0.0)):
        return []
    found = []
    for place in np.argsort(-np.abs(effects))[:4]:
        k, blame = int(columns[place]), effects[place] / strongest
        own = overshoots * is_led * (system.owners == system.owners[k])
        partner = int(own.argmax()) if own.max() > 1 else pressed
        # Many unknowns are pressed together. A specification beside the worst of them is likelier than one far off.
        blame *= 1.0 if own.max() > 0.1 * overshoots[pressed] else 0.5
        found.append(Suspect(k, float(blame), partner, bool(step[partner] > 0)))
    return [each for each in found if abs(each.blame) > 0.1]
