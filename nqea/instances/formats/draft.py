"""What a file says, before a capacity is chosen and an Instance is made of it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.instances.instance import Instance
from nqea.instances.story import Story
from nqea.instances.units import Number, from_units
from nqea.words import amount


class ChoiceError(InstanceError):
    """The file cannot be read until the user gives the argument named by ``choice``."""

    def __init__(self, problem: str, choice: str = "capacity", other: str | None = None) -> None:
        super().__init__(problem)
        self.choice, self.other = choice, other  # the other one would also do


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
    symmetric: str | None = None  # how the file's format counts a pair that it gives twice
    no_capacity: str = "The file has no capacity. Give one: the most that the items may weigh."
    convention: str = ""  # how pairs are counted, with an example from the file
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # said among the notes, and beside answers

    def instance(self, capacity: Number | None = None) -> Instance:
        """The instance under ``capacity``, or else under the file's first."""
        notes = [*self.notes, *self.left_out]
        own = self.capacities[0] if self.capacities else capacity
        if own is None:
            raise ChoiceError(self.no_capacity)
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
        instance.left_out = tuple(self.left_out)
        notes += _drop_impossible_value(instance) + self._use_solution(instance)
        if capacity is not None:
            had_reference = instance.best_known is not None
            instance = instance.with_capacity(capacity)
            if had_reference and instance.best_known is None:
                notes.append(f"The file's best-known profit is for capacity {own}, so is not used.")
        elif len(self.capacities) > 1:
            listed = ", ".join(map(str, self.capacities))
            notes.append(f"The file has several capacities ({listed}). Using the first, {own}.")
        instance.notes = (*notes, *_about_the_capacity(instance))
        return instance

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


def unit_weights(profits: Any, capacities: list[Number]) -> InstanceDraft:
    return InstanceDraft(
        profits,
        np.ones(profits.shape[0], np.int64),
        capacities,
        notes=["The file has no weights, so each item weighs 1."],
        no_capacity="The file has no weights and no capacity. Give the number of items to choose.",
    )


def _about_the_capacity(instance: Instance) -> list[str]:
    """A capacity that leaves no choice is often in another unit than the weights."""
    start, weights = f"A capacity of {amount(instance.capacity)} lets", instance.weight_units
    if weights.sum() <= instance.capacity_units:
        total = amount(instance.weight_of(range(instance.size)))
        return [f"{start} everything in: all items together weigh {total}."]
    if weights.min() > instance.capacity_units:
        return [
            f"{start} nothing in: the lightest item weighs {amount(instance.weights.min().item())}."
        ]
    return []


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
