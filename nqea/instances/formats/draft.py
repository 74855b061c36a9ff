"""What a file says, before a capacity is chosen and an Instance is made of it."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.instances.instance import Instance
from nqea.instances.story import Story
from nqea.instances.units import Number, from_units
from nqea.words import amount


class ChoiceError(InstanceError):
    """The file cannot be read until the user gives the argument named by ``choice``."""

    def __init__(self, problem: str, choice: str = "capacity") -> None:
        super().__init__(problem)
        self.choice = choice


@dataclass
class InstanceDraft:
    profits: Any
    weights: Any
    capacities: list[Number]
    name: str = ""
    item_names: list[str] | None = None
    origin: str = ""
    best_known: Number | None = None  # for the first capacity
    proven: bool = False
    solution: NDArray | None = None  # the numbers of the items in a solution that the file lists
    story: Story | None = None
    # The reader's arguments that could change this reading, for a page to offer.
    open_choices: set[str] = field(default_factory=set)
    convention: str = ""  # how pairs are counted, with an example from the file
    notes: list[str] = field(default_factory=list)

    def instance(self, capacity: Number | None = None) -> Instance:
        """The instance under ``capacity``, or else under the file's first."""
        notes = [*self.notes]
        own = self.capacities[0] if self.capacities else capacity
        if own is None:
            raise ChoiceError(self._missing_capacity())
        instance = Instance(
            self.profits,
            self.weights,
            own,
            name=self.name,
            item_names=self.item_names,
            origin=self.origin,
            best_known=self.best_known if self.capacities else None,
            proven=self.proven,
        )
        instance.story, instance.from_file = self.story, True
        notes += _drop_impossible_value(instance) + self._use_solution(instance)
        if capacity is not None:
            had_reference = instance.best_known is not None
            instance = instance.with_capacity(capacity)
            if had_reference and instance.best_known is None:
                notes.append(f"The file's best-known profit is for capacity {own}, so is not used.")
        elif len(self.capacities) > 1:
            listed = ", ".join(map(str, self.capacities))
            notes.append(f"The file has several capacities ({listed}). Using the first, {own}.")
        instance.notes = tuple(notes)
        return instance

    def _missing_capacity(self) -> str:
        if self.story is not None and self.story.kind == "graph":
            return "A graph has no capacity. Give one: k, the number of nodes to choose."
        return "The file has no capacity. Give one: the most that the chosen items may weigh."

    def _use_solution(self, instance: Instance) -> list[str]:
        """Check the file's best-known profit against its solution, or take it from there."""
        if self.solution is None:
            return []
        if not instance.fits(self.solution):
            return ["The solution in the file is over the capacity, so is not used."]
        profit, stated = instance.profit_of(self.solution), instance.best_known
        if stated is None or profit > stated:
            instance.best_known, instance.proven = profit, False
        if stated is None or stated == profit:
            return []
        return [f"The file's solution earns {profit}, but it states {stated}. Using the higher."]


def _drop_impossible_value(instance: Instance) -> list[str]:
    stated = instance.best_known
    total = from_units(instance.total_profit_units, instance.profit_decimals)
    if stated is None or stated <= total:
        return []
    instance.best_known, instance.proven = None, False
    return [
        f"The value stated in the file, {amount(stated)}, is not used: "
        f"all profits together come to {amount(total)}."
    ]
