"""The solution nearest to a case that has none, and what stops it from coming nearer."""

from dataclasses import dataclass, field
from enum import Enum

from flowsheets.solving.functions import Array


class End(Enum):
    """Why a path goes no further."""

    BOUND = "a quantity comes to its bound"
    CHECK = "a unit refuses what lies beyond"
    RUNAWAY = "an input grows without limit, for no more gain"
    PEAK = "the result turns back"
    LOST = "it could not be followed"


@dataclass
class Nearest:
    """Where a path ended."""

    x: Array
    is_sound: bool = False
    missed: list[int] = field(default_factory=list)
    """The specifications that are not as asked."""
    end: End = End.LOST
    limit: int = -1
    """The column that it ended at, or the number of the check."""
    helpful: dict[int, float] = field(default_factory=dict)
    """Other specifications, each with the share of the miss that a change by its own size would make up."""
    passed: list[Array] = field(default_factory=list)
    """The roots on the way to it."""
    as_asked: Array | None = None
    """The point carried on in a straight line to what was asked. It is no solution, but its balances nearly hold."""
