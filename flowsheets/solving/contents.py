"""What stands on a Pyomo model. Each component is obeyed, refused by name, or known to change nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from numbers import Real
from operator import attrgetter, is_
from typing import Any

from pyomo.core import Block, Constraint, Objective, Param, Var

from properties.errors import InputError

_INERT = {
    "BooleanVar", "BuildAction", "BuildCheck", "Connector", "ContinuousSet", "Expression", "ExternalFunction", "Port",
    "RangeSet", "Set", "SetOf", "Suffix",
}  # fmt: skip
"""These state nothing until a constraint uses them."""


@dataclass
class Contents:
    """The variables and mutable parameters, the constraints, and whether each equation among them is in force."""

    variables: list[Any] = field(default_factory=list)
    constraints: list[Any] = field(default_factory=list)
    in_force: list[bool] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    is_plain: bool = True
    """Whether it holds only single variables, constraints and blocks, which a :class:`Glance` can watch."""
    blocks: list[Any] = field(default_factory=list)
    relations: list[Any] = field(default_factory=list)
    """Every constraint, in force or not."""

    def read(self, block: Any, active: bool = True) -> "Contents":
        """Add a block's, and those of the blocks within it."""
        inner = []
        self.blocks.append(block)
        for component in block.component_objects(descend_into=False):
            kind = component.ctype
            if component.is_reference() or "is_written_out" in vars(component):
                continue
            self.is_plain &= kind in (Var, Constraint, Block) and not component.is_indexed() and len(component) == 1
            if kind is Var:
                self.variables += component.values() if component.is_indexed() else [component]
            elif kind is Constraint:
                for each in component.values():
                    self.relations.append(each)
                    # An inequality that is switched off is left out; an equation is only a row not selected.
                    if each.equality:
                        self.in_force.append(active and each.active)
                    if each.equality or (active and each.active):
                        self.constraints.append(each)
            elif kind is Block:
                inner += component.values()
            elif kind is Param:
                self.variables += [each for each in component.values() if component.mutable and _is_number(each)]
            elif active and component.active and kind.__name__ not in _INERT:
                self._object_to(component)
        for each in inner:
            self.read(each, active and each.active)
        return self

    def _object_to(self, component: Any) -> None:
        if component.ctype is Objective:
            self.remarks.append(
                f"The Objective {component.name} on fs.model is not used unless it is given to optimize(), as "
                f"minimize= or maximize=fs.model.{component.name}."
            )
        elif any(
            getattr(each, "active", True) for each in (component.values() if component.is_indexed() else [component])
        ):
            raise InputError(
                f"{component.name} on fs.model is a {component.ctype.__name__}, which cannot be obeyed. State it as "
                "ordinary constraints, or as a choice with OneOf in optimize(); or deactivate it."
            )


def _is_number(parameter: Any) -> bool:
    return isinstance(parameter(exception=False), Real)


class Glance:
    """Tells in a millisecond whether anything but a value has changed on a model, where reading it takes twenty.

    It looks at Pyomo's own slots, since its properties are Python calls.
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._seen, self._members = list(self._slots()) if contents.is_plain else [], self._count_members()

    def is_same(self) -> bool:
        """Whether all is as it was."""
        return (
            self._contents.is_plain
            and self._count_members() == self._members
            and all(map(is_, self._slots(), self._seen))
        )

    def _slots(self) -> Iterator[Any]:
        found = self._contents
        variables = map(attrgetter("_fixed", "_lb", "_ub", "_domain"), found.variables)
        relations = map(attrgetter("_active", "_expr"), found.relations)
        return chain(chain.from_iterable(chain(variables, relations)), map(attrgetter("_active"), found.blocks))

    def _count_members(self) -> list[tuple[int, int]]:
        return [(len(each._decl), id(each._decl_order[-1][0])) for each in self._contents.blocks if each._decl_order]
