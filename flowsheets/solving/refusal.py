"""Saying why a case has no sound solution, in the user's names, and no more than the evidence shows."""

from dataclasses import dataclass, field, replace

import numpy as np

from flowsheets.errors import SolveError
from flowsheets.solving.diagnosis import inputs_first, worst_equations
from flowsheets.solving.forms import RUNNING, firmness
from flowsheets.solving.functions import Array
from flowsheets.solving.method import Cold
from flowsheets.solving.nearest import End, Nearest
from flowsheets.solving.structure import Structure, reachable
from flowsheets.solving.system import Case, System
from flowsheets.solving.verify import BALANCE_TOLERANCE, Verifier
from properties.errors import listed
from unit_models.core.records import Kind, Role

_TRY = "Check the values and their units; then start from a case that solves, and change one of them at a time."


@dataclass
class Attempts:
    """What was learnt while failing."""

    unsound: list[Array] = field(default_factory=list)
    """Roots of the equations that break a bound, a check or a balance."""
    cold: Cold | None = None
    nearest: Nearest | None = None
    """A verified solution of the same plant, with as few specifications changed as would do."""


def refusal(structure: Structure, verifier: Verifier, case: Case, attempts: Attempts) -> SolveError:
    """The most telling account of a failure that the attempts allow."""
    system, nearest = structure.system, attempts.nearest
    certain = certain_faults(structure, verifier, case, attempts)
    roots = [x for x in attempts.unsound if not verifier.outside_bounds(case, x)]
    said = certain or [text for x in attempts.unsound for text in _refused(verifier, case, x)]
    if nearest is not None:
        said = [*said[:1], _nearest(structure, verifier, case, attempts, nearest, is_explained=bool(said))]
    elif said:
        said = said[:1]
    else:
        said = [_open_balances(verifier, roots[0]) if roots else _not_found(structure, verifier, case, attempts)]
    error = SolveError(" ".join(said))
    error.impossible = bool(certain) or (nearest is not None and nearest.end is not End.LOST)
    if nearest is not None:
        error.nearest = dict(zip(system.names(nearest.missed), nearest.x[nearest.missed].tolist(), strict=True))
    return error


def certain_faults(structure: Structure, verifier: Verifier, case: Case, attempts: Attempts) -> list[str]:
    """The units' refusals that follow from the specifications by formulas alone, so that no search could mend them."""
    if attempts.cold is None:
        return []
    system, x = structure.system, attempts.cold.x
    is_solved_for = structure.free & (structure.row_of != system.formula_row)
    is_solved_for[[k for block in structure.blocks if len(block) > 1 for k in block]] = True
    return [
        alarm.text(system, x)
        for alarm in verifier.objections(x)
        if alarm.fatal and not is_solved_for[reachable(structure.needs, np.array(alarm.uses, dtype=int))].any()
    ]


def _refused(verifier: Verifier, case: Case, root: Array) -> list[str]:
    """What the units say against a root. Beyond a bound that is nonsense, unless it is about that very quantity."""
    outside = verifier.outside_bounds(case, root)
    return [
        alarm.text(verifier.system, root)
        for alarm in verifier.due(root)
        if alarm.fatal and not verifier.system.is_flow[outside].any()
        if not outside or set(outside) & set(alarm.uses)
    ]


def _nearest(
    structure: Structure, verifier: Verifier, case: Case, attempts: Attempts, found: Nearest, *, is_explained: bool
) -> str:
    system, x = structure.system, found.x
    asked, reached = (listed((system.statement(k, each) for k in found.missed), 4) for each in (case.x, x))
    unit = system.quantities[found.missed[0]].unit_name
    if found.end is End.LOST:
        text = f"{unit}: no solution was found with {asked}. It solves with {reached}, and may yet go further."
        hints = [f"It may be this. {each}" for each in _objections(verifier, attempts, found, [unit])]
        dormant = [alarm for alarm in verifier.dormant(x) if case.fixed[[*alarm.uses]].any()]
        hints += [f"It may be this. {alarm.text(system, x)}" for alarm in dormant]
        stopped = np.flatnonzero(case.stated(system) & system.has_kind(Kind.FLOW) & (case.x == 0)).tolist()
        idle = [f"Nothing flows at {listed(system.names(stopped), 4)}."] if stopped else []
        return " ".join([text, *hints[: not is_explained], *idle, _TRY])
    if found.end is End.BOUND:
        found = replace(found, limit=_plainest_bound(structure, case, found))
    if found.end is End.CHECK:
        alarm = system.alarms[found.limit]
        limiting, why = alarm.message.partition(": ")[0], "" if is_explained else f". Beyond that, {alarm.brief[:-1]}"
    else:
        limiting, why = system.quantities[found.limit].name, f", where {_limit(system, case, found)}"
    owner = limiting.partition(".")[0]
    text = f"{owner}: {asked} cannot be reached. The nearest solution has {reached}{why}."
    # What a unit says of a flow that was only estimated is beside the point, once no flow is enough.
    is_flooded = found.end is End.RUNAWAY and system.is_flow[found.limit]
    due = [] if is_flooded else _objections(verifier, attempts, found, [owner, unit])
    as_given = [each for each in _refused_as_given(verifier, case, attempts) if f"{unit}: " in each]
    due = [each for each in due or as_given if each[:30] not in why]
    if found.end is End.BOUND and not (system.is_flow[k := found.limit] or system.quantities[k].is_inner):
        due += [
            f"As asked, {limiting} is {system.value(k, root)}, {'above' if root[k] > x[k] else 'below'} its limit."
            for root in attempts.unsound
            if verifier.outside_bounds(case, root) == [k]
        ]
    weights = firmness(system, case, x)
    helpful = [k for k in found.helpful if weights.get(k, np.inf) < 1000 and case.x[k] != 0]
    helpful.sort(key=lambda k: -found.helpful[k])
    others = [k for k in helpful if weights[k] < 100 and found.helpful[k] > 0.3][:3]
    cure = f"Ask for that, or change {' or '.join(system.names(others))}." if others else "Ask for no more than that."
    # A size can be changed many times over, and so can a load or a result that is far out.
    # So they are named, though they do less.
    weaker = [k for k in helpful if weights[k] > 100 and found.helpful[k] > 0.02][:2]
    is_load = system.has_unit("W", "kg/s")
    loads = [k for k in helpful if k not in others and (is_load[k] or weights[k] < RUNNING) and found.helpful[k] > 3e-4]
    loads.sort(key=lambda k: (system.owners[k] != system.owners[found.missed[0]], weights[k] >= RUNNING))
    if weaker := [*loads[: 3 - len(others)], *weaker]:
        cure += f" A change in {' or '.join(system.names(weaker))} would bring it nearer."
    return " ".join([text, cure, *due[: not is_explained]])


def _plainest_bound(structure: Structure, case: Case, found: Nearest) -> int:
    """Of the limits that come together, an input beside the specification tells most, and then one of its own unit."""
    system, k = structure.system, found.missed[0]
    was, room = (
        np.minimum(x - case.lower, case.upper - x) / system.sizes(x) for x in ([*found.passed, found.x][0], found.x)
    )
    is_there = (room < 2e-3) & ~case.fixed
    is_beside = (structure.needs[:, [k]].getnnz(axis=1) > 0) & system.is_input
    has_come = is_there & (was > 10 * room + 1e-6) & ~system.has_kind(Kind.SPLIT, Kind.COMPOSITION)
    is_own = has_come & (system.is_input | system.has_kind(Kind.FLOW)) & (system.owners == system.owners[k])
    is_cause = (
        has_come & system.is_input & (system.owners == system.owners[found.limit]) & ~system.is_input[found.limit]
    )
    return int(next((each.argmax() for each in (is_there & is_beside, is_own, is_cause) if each.any()), found.limit))


def _refused_as_given(verifier: Verifier, case: Case, attempts: Attempts) -> list[str]:
    """What the units refuse in the user's own values, which holds even where a flow has turned back."""
    if (cold := attempts.cold) is None:
        return []
    refused = [each for each in verifier.objections(cold.x) if each.fatal and case.fixed[[*each.quoted.values()]].any()]
    return [("It may be this. " if cold.stuck else "") + each.text(verifier.system, cold.x) for each in refused]


def _objections(verifier: Verifier, attempts: Attempts, found: Nearest, units: list[str]) -> list[str]:
    """A unit's own explanation says it best, if it is due at what was asked."""
    names = tuple(f"{unit}{mark}" for unit in units for mark in ":.")
    said = []
    for x in (
        each
        for each in (*attempts.unsound, attempts.cold.x if attempts.cold else None, found.as_asked)
        if each is not None
    ):
        is_root = any(x is each for each in attempts.unsound)
        for alarm in (*verifier.objections(x), *(each for each in verifier.due(x) if each.infinite)):
            # What a port refuses in a point that is no solution is nonsense, and so is any refusal of an endless size.
            is_apt = alarm.message.startswith(names[::2]) and found.end is not End.RUNAWAY
            # Short of an endless size, an estimate that a unit would explain away may be nothing but a poor estimate.
            is_doubtful = alarm.explains and found.end in (End.BOUND, End.CHECK) and not is_root
            if (is_apt if alarm.fatal else alarm.message.startswith(names)) and not is_doubtful:
                said.append(alarm.text(verifier.system, x))
    return said


def _limit(system: System, case: Case, found: Nearest) -> str:
    k, x = found.limit, found.x
    name = system.quantities[k].name
    if system.quantities[k].is_inner:
        return f"{system.quantities[k].unit_name} can do no more"
    if found.end is End.RUNAWAY:
        return f"{name} grows without limit"
    if found.end is End.PEAK:
        return f"it turns back, at {system.statement(k, x)}"
    end = [x, *found.passed][-1][k]  # where the result is all but flat, the value that is offered lies far back
    bound = case.lower if end - case.lower[k] < case.upper[k] - end else case.upper
    return f"{name} comes to its limit of {system.value(k, bound)}"


def _open_balances(verifier: Verifier, x: Array) -> str:
    broken = [name for name, error in verifier.balance_errors(x).items() if not error <= BALANCE_TOLERANCE]
    return (
        f"These balances do not close: {listed(broken)}. If a unit is your own, declare the heat and mass that "
        "cross its boundary with gains() and loses(); if an equation was switched off, switch it on again."
    )


def _not_found(structure: Structure, verifier: Verifier, case: Case, attempts: Attempts) -> str:
    system, hints = structure.system, []
    if attempts.unsound:
        x, order = attempts.unsound[0], {k: place for place, block in enumerate(structure.blocks) for k in block}
        columns = [min(inputs_first(system, verifier.outside_bounds(case, x)), key=lambda k: order.get(k, -1))]
        quantity = system.quantities[columns[0]]
        unit, seen = quantity.unit_name, f"The only root that was found has {quantity.name} beyond its limits."
    elif (cold := attempts.cold) and cold.stuck:
        rows = [row for row, _ in worst_equations(cold.stuck, cold.stalls[-1], 3)]
        worst, columns = [system.equations[row] for row in rows], structure.column_of[rows].tolist()
        unit = worst[0].name.partition(".")[0]
        seen = f"The equations furthest from being met are {listed(each.name for each in worst)}."
        objections = [
            f"It may be this. {alarm.text(system, x)}"
            for x in (cold.x, cold.stalls[-1])
            for alarm in verifier.objections(x)
            if alarm.message.startswith(f"{unit}:")
        ]
        hints = objections + [each.hint for each in worst if each.hint]
    else:
        return f"The equations would not converge together, so no solution was found. {_TRY}"
    causes = sorted(structure.causes(columns, case), key=lambda k: system.quantities[k].role is Role.PARAMETER)
    rests = [f"That rests on {listed((system.statement(k, case.x) for k in causes), 6)}."] if causes else []
    return " ".join([f"{unit}: no solution was found.", seen, *hints[:1], *rests, _TRY])
