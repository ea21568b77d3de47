"""The same plant asked its natural way round: by its surfaces, openings and flows, and not by what they give."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from flowsheets.errors import SpecificationError
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Method
from flowsheets.solving.structure import incidence
from flowsheets.solving.system import Case, System
from unit_models.core.records import Kind, Role

RUNNING = 20.0
"""The firmness of how a plant is run. What is asked of it gives way sooner, and how it is built later."""

_LEAST_SLOPE, _STEEP = 1e-3, 1e6
_OWN_UNIT = 1e3  # slopes at a rough point may be out by so much, and a size mostly governs its own unit


def inputs_of(system: System, case: Case) -> Array:
    """Which variables are causes: the usual inputs, and those whose default or correlation has been set aside."""
    is_input = system.is_input.copy()
    is_input[[k for k, row in system.default_row.items() if not case.active[row]]] = True
    return is_input


def targets_of(system: System, case: Case) -> Array:
    """The columns of the results that are fixed."""
    return np.flatnonzero(case.fixed & ~inputs_of(system, case) & ~system.is_flag & system.is_used(case.active))


def natural_form(
    method_for: Callable[[Case], Method], case: Case, x: Array, *, sizes_only: bool = False, only: int | None = None
) -> Case:
    """With each fixed result exchanged for a free input that governs it at ``x``, where there is one.

    With ``sizes_only``, only such inputs as an opening or a surface are fixed, which can do only so much; and not a
    flow, a duty or a drop in pressure, which can be whatever is needed. With ``only``, just that
    specification is exchanged, even if it is an input.

    The pairs are the pivots of an elimination on the slopes. The structure alone would not do: it would let all the
    shares of a splitter be fixed.
    """
    system, form = method_for(case).structure.system, case
    targets = targets_of(system, case) if only is None else np.array([only])
    is_open = inputs_of(system, case) & ~case.fixed
    if sizes_only:
        is_open &= ~system.has_kind(*Kind) & ~system.has_unit("W", "Pa", "kg/s", "K")
    is_open[list(system.alternatives)] = False  # to fix one would change the equations
    # A fixed result that gives an input by a mere difference, as the pressure after a valve gives its drop, may stay.
    uses = incidence(system, case.active, np.ones_like(is_open))
    for row in np.flatnonzero(uses.getnnz(axis=1) == 3):
        used = uses.indices[uses.indptr[row] : uses.indptr[row + 1]]
        inputs = [k for k in used[is_open[used]] if system.quantities[k].kind is None]
        if len(inputs) == 1 and np.isin(used, targets).any():
            is_open[inputs], targets = False, np.setdiff1d(targets, used)
    free, size = np.flatnonzero(is_open), system.sizes(x)
    # A flow is often decided downstream, so it is the last to be fixed.
    liking = np.select([system.has_kind(Kind.FLOW), system.has_kind(Kind.SPLIT)], [0.02, 0.1], 1.0)
    # A pressure is often where the plant ends, so for a size it is the last to be freed.
    yielding = np.where(system.has_kind(Kind.PRESSURE) & sizes_only, 0.02, 1.0)
    while len(free) and len(targets) and (newton := method_for(form).newton).factor(x):
        slopes = np.nan_to_num(newton.tangents(targets), posinf=0, neginf=0)[free] * size[targets] / size[free, None]
        fixed, is_steep = form.fixed.copy(), False
        nearness = np.where(system.owners[free, None] == system.owners[targets], _OWN_UNIT if sizes_only else 1, 1.0)
        while not is_steep and (merit := np.abs(slopes) * liking[free, None] * yielding[targets]).max() > _LEAST_SLOPE:
            row, column = np.unravel_index((merit * nearness * (merit > _LEAST_SLOPE)).argmax(), merit.shape)
            fixed[free[row]], fixed[targets[column]] = True, False
            is_steep = abs(slopes[row, column]) > _STEEP  # what is left of the other slopes is then rounding
            slopes = slopes - np.outer(slopes[:, column], slopes[row]) / slopes[row, column]
        try:
            method_for(replace(case, fixed=fixed))
        except SpecificationError:
            break
        form, free, targets = replace(case, fixed=fixed), free[~fixed[free]], targets[fixed[targets]]
        if not is_steep:
            break
    # The equations that a fixed quantity brings in, as a vapour fraction does, hold beyond its bounds too.
    ease = np.zeros(len(x))
    ease[[k for k in system.alternatives if case.fixed[k] and not form.fixed[k]]] = np.inf
    return replace(form, lower=case.lower - ease, upper=case.upper + ease)


def firmness(system: System, case: Case, start: Array) -> dict[int, float]:
    """The specifications that may give way, each with how loath it is to.

    A result that is asked for yields first; then how the plant is run; and last how it is built.
    """
    is_run = system.has_kind(Kind.FLOW, Kind.SPLIT, Kind.PRESSURE, Kind.TEMPERATURE, Kind.ENTHALPY)
    dimensions = [each.dimension for each in system.quantities]  # with an offset, a level of temperature or pressure
    is_run |= np.array([each.si in ("W", "kg/s", "K", "") or bool(each.offset) for each in dimensions])
    is_run &= ~system.has_kind(Kind.COMPOSITION)
    weights = np.where(is_run, RUNNING, np.where(system.has_role(Role.SPECIFICATION), 200.0, 400.0))
    is_whole = np.array([each.whole > 0 for each in system.quantities])
    weights[is_whole | (case.x == case.lower) | (case.x == case.upper)] = 2000.0
    targets = targets_of(system, case)
    weights[targets] = np.where(system.is_flow[targets], 10.0, 1.0)
    may_move = (case.stated(system) & ~is_whole & system.is_used(case.active)) | (case.x != start)
    return {k: float(weights[k]) for k in np.flatnonzero(case.fixed & may_move & ~system.is_flag).tolist()}


def plausible(system: System, case: Case, x: Array) -> Array:
    """An estimate, with a typical value wherever it has run to a bound or far off."""
    room = np.minimum(x - case.lower, case.upper - x)
    is_usable = (room > 0.1 * system.least_change) & (np.abs(x) < 1e6 * system.least_scale)
    return np.where(is_usable, x, np.clip(system.typical, case.lower, case.upper))


def other_values(system: System, case: Case, x: Array, turn: int) -> Array:
    """Another start for every variable: at first typical, then all low, all high, and after that at random."""
    base = plausible(system, case, x)
    if turn == 0:  # no flow is typical of every plant
        return np.where(system.is_flow, base, np.clip(system.typical, case.lower, case.upper))
    side = np.full(len(x), 2.0 * turn - 3) if turn < 3 else np.random.default_rng(turn).uniform(-1.5, 1.5, len(x))
    span = case.upper - case.lower
    moved = np.where(np.isfinite(system.most_change), base + 60 * side, base * 6**side)
    moved = np.where(span <= 2, case.lower + span / (1 + 12.0**-side), moved)
    return np.clip(moved, base + 0.97 * (case.lower - base), base + 0.97 * (case.upper - base))
