"""Asking a case from cold, and judging the answer."""

import re
import time
from contextlib import suppress
from dataclasses import dataclass, field

from flowsheets import Result, SolveError
from properties import HeatsheetError
from trials.cases import Case, TimeUp, size, solve, walk
from trials.plant import Plant

SAME_ROOT = 0.005
"""Two answers are one if they agree to this share of `size`: 0.5 K, or 0.5 %."""
FURTHER = 0.02
"""How far past the nearest value nothing may solve, as a share of the span from the solved to the pushed value."""
PROMPT = 10.0
"""Seconds of CPU in which an impossible case should be refused."""

_NO_CLAIM = ("no solution was found", "would not converge together", "do not determine", "balances do not close")


@dataclass
class Verdict:
    case: Case
    outcome: str
    message: str = ""
    seconds: float = 0.0
    merits: list[str] = field(default_factory=list)
    """What the refusal of an impossible case got right."""


def judge(plant: Plant, case: Case) -> Verdict:
    if case.unsolved:
        return Verdict(case, "nothing solves", case.unsolved)
    plant.specify(case.fix | case.pushed, case.free)
    plant.forget()
    start = time.process_time()
    try:
        result = solve(plant, case.fix | case.pushed, case.free)
    except TimeUp as error:
        return Verdict(case, "out of time", str(error), time.process_time() - start)
    except SolveError as error:
        outcome = "called impossible" if claims_impossible(error) else "not found"
        verdict = Verdict(case, outcome, str(error), time.process_time() - start)
        verdict.merits = _merits(plant, verdict, error) if case.pushed else []
        return verdict
    except Exception as error:  # a refused specification or a crash must not end a long run
        return Verdict(case, "other error", f"{type(error).__name__}: {error}", time.process_time() - start)
    seconds = time.process_time() - start
    if case.pushed:
        return Verdict(case, "answered", f"{case.pushed} was answered, though {case.why}", seconds)
    for name, value in case.reference.items():
        if name in result and not abs(result[name] - value) <= SAME_ROOT * size(result, name):
            return Verdict(case, "other root", f"{name} is {result[name]:.6g}, not {value:.6g}", seconds)
    return Verdict(case, "converged", seconds=seconds)


def claims_impossible(error: SolveError) -> bool:
    """The first release says so only in words: whatever does not own to a failure blames the case."""
    return bool(getattr(error, "impossible", not any(words in str(error) for words in _NO_CLAIM)))


def _merits(plant: Plant, verdict: Verdict, error: SolveError) -> list[str]:
    case = verdict.case
    ((name, asked),) = case.pushed.items()
    is_named = verdict.outcome == "called impossible" and re.search(rf"(?<![\w.]){re.escape(name)}\b", str(error))
    merits = ["named", "named in time"][: 1 + (verdict.seconds <= PROMPT)] if is_named else []
    span = asked - case.fix[name]
    nearest = getattr(error, "nearest", None) if hasattr(error, "impossible") else _quoted(plant, error, name, span)
    if nearest:
        merits.append("nearest given")
        if name not in nearest:  # another specification gives way, so it is the one that is pushed further
            name = next(iter(nearest))
            span = plant.fs[name].value - nearest[name]
        at = case.fix | case.pushed | dict(nearest)
        if (reached := _solves(plant, case, at)) is not None:
            merits.append("it solves")
            with suppress(HeatsheetError, TimeUp):
                walk(plant, reached, at | {name: nearest[name] + FURTHER * span}, case.free)
                return merits
            merits.append("no further")
    return merits


def _quoted(plant: Plant, error: SolveError, name: str, span: float) -> dict[str, float]:
    """The nearest value in a message, eased by a thousandth of the span because it is rounded."""
    offer = str(error).partition("The nearest solution has")[2]
    found = re.search(rf"{re.escape(name)} = (.+?)(?:,|\.\s|\.$| and )", offer)
    if not found:
        return {}
    system = plant.fs.setting().system
    return {name: system.quantities[system.column(name)].to_si(found[1]) - 1e-3 * span}


def _solves(plant: Plant, case: Case, fix: dict[str, float]) -> Result | None:
    """At once, or in small steps from the case that was pushed."""
    with suppress(HeatsheetError, TimeUp):
        return solve(plant, fix, case.free)
    with suppress(HeatsheetError, TimeUp):
        natural = {name: value for name, value in (case.fix | case.reference).items() if name in plant.ranges}
        return walk(plant, solve(plant, natural, []), fix, case.free)
    return None
