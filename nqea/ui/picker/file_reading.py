"""An uploaded file, what the user has said about it, and the instance that makes. No Streamlit."""

from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import pandas as pd

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError, InstanceDraft, LeftOut
from nqea.files.formats.symmetry import count_pairs
from nqea.files.read import File, read_draft
from nqea.files.reading import Excerpt
from nqea.instances.instance import Instance
from nqea.instances.limits import LIMITS
from nqea.instances.units import Number
from nqea.ui.picker.corrections import Corrections

_ABOUT_PAIRS = ("pairs_are_profits", "count_from", "symmetric", "pair_value", "items_only")
# The answers that were about something else, once this choice has changed.
_OUTDATED = {
    "format": ("part", "turned", "columns", "rows", *_ABOUT_PAIRS),
    "part": ("turned", "columns", "rows", *_ABOUT_PAIRS),
    "turned": ("columns", "rows"),
    "pairs": _ABOUT_PAIRS,
}
_NO_PAIRS = LeftOut("No pairs were taken from the file.", "It could not be read to its end.")


@dataclass(eq=False)
class FileReading:
    file: File
    use: Callable[["FileReading", Instance], None]  # takes it once it is accepted
    for_a_set: bool = False
    pairs: File | None = None
    id: str = field(init=False, default_factory=lambda: uuid4().hex)
    answers: dict[str, Any] = field(default_factory=dict)  # keyword arguments of the reader
    capacity: Number | None = None
    lists: Corrections = field(default_factory=Corrections)
    unread: bool = field(init=False, default=True)
    seen: bool = False
    replaces: Instance | None = None  # if the file was accepted before
    # What the reader found. If it stopped, the draft holds as much as it could read.
    choices: Choices = field(default_factory=Choices)
    draft: InstanceDraft | None = None
    stopped: InstanceError | None = None
    excerpts: list[Excerpt] = field(default_factory=list)
    # What that comes to, with the user's corrections:
    instance: Instance | None = None
    error: InstanceError | None = None
    sums: dict[str, dict[str, str]] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)
    capacities: list[Number] = field(default_factory=list)
    convention: str = ""

    @property
    def question(self) -> str | None:
        """The choice that the error asks for."""
        return self.error.choice if isinstance(self.error, ChoiceError) else None

    @property
    def open_choices(self) -> set[str]:
        return {*self.choices.found, *self.answers, self.question or ""}

    @property
    def needs_a_look(self) -> bool:
        doubts = any(each.why for each in self.left_out)
        return self.seen or self.choices.reading.foreign or doubts or not self.instance

    @property
    def size(self) -> int:
        return sum(len(file.data) for file in (self.file, self.pairs) if file)

    def reopened(self) -> "FileReading":
        """A copy to correct, so that Cancel leaves this one as it was accepted."""
        answers, lists = deepcopy((self.answers, self.lists))
        return replace(self, answers=answers, lists=lists, seen=True, replaces=self.instance)

    def answer(self, choice: str, value: Any) -> None:
        for outdated in (choice, *_OUTDATED.get(choice, ())):
            self.answers.pop(outdated, None)
        if choice == "pairs":
            self.pairs = value
        elif value or (choice in ("count_from", "turned") and value is not None):
            self.answers[choice] = value
        if self.answers.get("pair_value") == "total":  # which cannot be earned twice
            self.answers.pop("symmetric", None)
        self.unread = True

    def read(self) -> None:
        self.unread, self.draft, self.stopped, self.excerpts = False, None, None, []
        try:
            self.choices = Choices(**self.answers, ignore_unused=True)
            self.draft = self._draft(self.choices)
        except InstanceError as error:
            self.stopped = error.with_traceback(None)  # which would keep the file's text in memory
            if self.choices.reading.sheets:
                less = (
                    {"pair_value": "bonus"} if self.choices.reading.sums else {"items_only": True}
                )
                with suppress(InstanceError):
                    self.draft = self._draft(Choices(**self.answers | less, ignore_unused=True))
        self.settle()
        if self.choices.reading.sheets and self.needs_a_look:
            self.lists.refill(self.draft, self.choices, total=not self.stopped)
            self.lists.mark(self.choices.reading.sheets)
            self.excerpts = self.choices.reading.excerpts()
            if self.lists.edited:
                self.settle()

    def edit(self, kind: str, table: pd.DataFrame) -> None:
        self.lists.edit(kind, table)
        self.settle()

    def undo(self, kind: str) -> None:
        self.lists.edited.discard(kind)
        self.lists.pointed.pop(kind, None)
        self.unread = True

    def settle(self) -> None:
        """Make the instance, or else say in ``error`` why there is none."""
        self.instance, self.error, self.left_out = None, self.stopped, []
        draft, self.sums = self.draft, self.choices.reading.sums
        try:
            if self._goes_by_the_lists():
                meaning = Choices(**self.answers)
                meaning.may_be_totals, self.sums = self.choices.may_be_totals, meaning.reading.sums
                draft, self.error = self.lists.drafted(draft, self.file.name), None
                count_pairs(draft, meaning)
            if draft and not self.error:
                self.capacities, self.convention = draft.capacities, draft.convention
                self.left_out = draft.left_out
                self.instance = draft.instance(self.capacity)
                used = (self.instance.capacity, *draft.capacities)
                self.left_out = [each for each in self.left_out if each.value not in used]
        except InstanceError as error:
            self.error = error.with_traceback(None)

    def accept(self) -> None:
        """Hand the instance over, and keep only what it takes to read the file again."""
        assert self.instance
        if self.seen:  # then an unused title or column is no news beside each result
            doubts = {each.sentence for each in self.left_out if each.why}
            self.instance.left_out = tuple(s for s in self.instance.left_out if s in doubts)
        self.use(self, self.instance)
        self.choices.reading.sheets, self.draft, self.excerpts, self.replaces = [], None, [], None
        if not self.lists.edited:
            self.lists = Corrections()

    def _goes_by_the_lists(self) -> bool:
        """A list of pairs does not say which columns are meant, unless it has all the profits."""
        edited = self.lists.edited if self.choices.reading.sheets else set()
        if self.draft and edited == {"pairs"}:
            return self.question != "columns" or not self.draft.profits.diagonal().any()
        return "items" in edited

    def _draft(self, choices: Choices) -> InstanceDraft:
        files = [file for file in (self.file, self.pairs) if file is not None]
        if any(len(file.data) > LIMITS.upload_bytes for file in files):
            raise InstanceError(f"An upload may have up to {LIMITS.upload_bytes >> 20} MB.")
        draft = read_draft(files, choices)
        draft.left_out += [_NO_PAIRS] * choices.items_only
        return draft
