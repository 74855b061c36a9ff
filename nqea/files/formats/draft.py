"""What a file says, before a capacity is chosen and an Instance is made of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.files.reading import Reading
from nqea.instances.instance import Instance
from nqea.instances.story import Story
from nqea.instances.units import Number, from_units
from nqea.words import amount

_IN_PYTHON = {
    "ignore_unused": "ignore_unused=True",
    "pairs_are_profits": "pairs_are_profits=True only if they are profits",
    "count_from": "count_from=0 or count_from=1",
    "pair_value": "pair_value='total' or pair_value='bonus'",
    "key": "columns='key=COLUMN'",
}
_MOST_SAID = 8


class ChoiceError(InstanceError):
    """The file cannot be read until the user gives the argument named by ``choice``."""

    def __init__(self, problem: str, choice: str = "capacity", other: str | None = None) -> None:
        super().__init__(problem)
        self.choice, self.other = choice, other  # the other one would also do

    def advice(self, spelled: Mapping[str, str]) -> str:
        """The message, with the arguments that answer it as this caller spells them."""
        names = [spelled[name] for name in (self.choice, self.other or "") if name in spelled]
        return f"{self.args[0]} Use {', or '.join(names)}." if names else self.args[0]

    def __str__(self) -> str:
        return self.advice(_IN_PYTHON)


class LeftOut(NamedTuple):
    """Something in the file that the instance does not hold."""

    sentence: str
    why: str = ""  # the reason to ask about it; empty if it only describes
    value: Number | None = None  # its number, if that may turn out to be the capacity
    limit: str = ""  # its words in quotes, if they call that number a limit on the weights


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
    no_capacity: str = "We found no capacity. Give one: the most that the items may weigh."
    convention: str = ""  # how pairs are counted, with an example from the file
    notes: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    accepted: bool = False  # the user has agreed to leave all of that out
    other_answer: str | None = None  # an argument that would put some of it to use
    reading: Reading = field(default_factory=Reading)  # without its sheets

    def instance(self, capacity: Number | None = None) -> Instance:
        """The instance under ``capacity``, or else under the file's first."""
        own = self.capacities[0] if self.capacities else capacity
        limits = [each for each in self.left_out if each.limit]
        notes = self.notes.copy()
        # In another unit than the weights, a limit would hardly leave a choice.
        if own is None and len(limits) == 1 and self._leaves_a_choice(limits[0].value or 0):
            own = limits[0].value
            notes.append(f"The capacity is read from {limits[0].limit}.")
        if own is None:
            cells = [each.sentence for each in self.left_out if each.value][:_MOST_SAID]
            which = "one of these" if cells[1:] else "that"
            hint = f" {' '.join(cells)} It may be {which}, if it is in the weights' unit."
            raise ChoiceError(self.no_capacity + hint * bool(cells))
        left_out = self._checked_left_out(own if capacity is None else capacity)
        notes += left_out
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
        instance.left_out = tuple(left_out)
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
        instance.reading = self.reading.sentences(
            instance, capacity not in (None, *self.capacities)
        )
        return instance

    def _leaves_a_choice(self, capacity: Number) -> bool:
        return bool(np.min(self.weights) <= capacity < np.sum(self.weights))

    def _checked_left_out(self, capacity: Number) -> list[str]:
        """The one question about all that is unused and could change the answer."""
        rest = [each for each in self.left_out if each.value not in (capacity, *self.capacities)]
        doubts = [each for each in rest if each.why]
        if doubts and not self.accepted:
            said = dict.fromkeys(part for each in doubts[:3] for part in each[:2])
            more = f" In all, there are {len(doubts):,} such places." * (len(doubts) > 3)
            problem = (
                f"{' '.join(said)}{more} To solve what is left, agree to ignore what is unused."
            )
            raise ChoiceError(problem, "ignore_unused", self.other_answer)
        sentences = list(dict.fromkeys(each.sentence for each in doubts + rest))
        if (cut := len(sentences) - _MOST_SAID) > 1:
            sentences[_MOST_SAID:] = [f"{cut:,} more parts of the file are not used."]
        return sentences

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


def unit_weights(profits: Any, capacities: list[Number], first: int | None = None) -> InstanceDraft:
    """With ``first``, the items are named by their numbers from there on."""
    size = profits.shape[0]
    return InstanceDraft(
        profits,
        np.ones(size, np.int64),
        capacities,
        item_names=None if first is None else [str(first + item) for item in range(size)],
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
