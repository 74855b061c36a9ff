"""An uploaded file, the user's answers about it, and how far it could be read. No Streamlit."""

from dataclasses import dataclass, field
from typing import Any

from nqea.errors import InstanceError
from nqea.files.formats.choices import Choices
from nqea.files.formats.draft import ChoiceError
from nqea.files.read import File, read_draft
from nqea.instances.instance import Instance
from nqea.instances.limits import LIMITS
from nqea.instances.units import Number

# The answers that were about something else, once this choice has changed.
_CONSENT = ("ignore_unused", "pairs_are_profits", "count_from")
_OUTDATED = {
    "format": ("part", "columns", "rows", *_CONSENT),
    "part": ("columns", "rows", *_CONSENT),
    "rows": ("ignore_unused",),
}


@dataclass
class FileReading:
    id: str
    file: File
    pairs: File | None = None
    answers: dict[str, Any] = field(default_factory=dict)  # keyword arguments of the reader
    capacity: Number | None = None
    unread: bool = True
    attempts: int = 0
    # What the last reading found:
    instance: Instance | None = None
    error: InstanceError | None = None
    question: str | None = None  # the choice that the error asks for
    pairs_read: File | None = None
    capacities: list[Number] = field(default_factory=list)
    convention: str = ""
    choices: Choices = field(default_factory=Choices)

    @property
    def open_choices(self) -> set[str]:
        return {*self.choices.found, *self.answers, self.question or ""}

    def answer(self, choice: str, value: Any) -> None:
        if choice == "capacity":
            self.capacity = value
        else:
            for outdated in (choice, *_OUTDATED.get(choice, ())):
                self.answers.pop(outdated, None)
            if value or (choice == "count_from" and value is not None):
                self.answers[choice] = value
        self.unread = True

    def read(self) -> Instance | None:
        """The instance; or None, with the reason in ``error``."""
        files = [file for file in (self.file, self.pairs) if file is not None]
        self.unread, self.error, self.attempts = False, None, self.attempts + 1
        self.question = None
        if self.pairs is not self.pairs_read:  # nothing was agreed about this file yet
            self.answers = {key: self.answers[key] for key in self.answers.keys() - _CONSENT}
            self.pairs_read = self.pairs
        try:
            if any(len(file.data) > LIMITS.upload_bytes for file in files):
                raise InstanceError(f"An upload may have up to {LIMITS.upload_bytes >> 20} MB.")
            self.choices = Choices(**self.answers)
            draft = read_draft(files, self.choices)
            self.capacities, self.convention = draft.capacities, draft.convention
            self.instance = draft.instance(self.capacity)
        except InstanceError as error:
            # A fresh error, as the traceback of this one would keep the file's text in memory.
            self.error = InstanceError(error.args[0])
            self.question = error.choice if isinstance(error, ChoiceError) else None
            return None
        return self.instance
