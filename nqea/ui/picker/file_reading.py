"""An uploaded file, the user's answers about it, and how far it could be read. No Streamlit."""

from dataclasses import dataclass, field
from typing import Any

from nqea.errors import InstanceError
from nqea.instances.formats.draft import ChoiceError
from nqea.instances.instance import Instance
from nqea.instances.limits import LIMITS
from nqea.instances.read import File, read_draft
from nqea.instances.units import Number


@dataclass
class FileReading:
    id: str
    file: File
    pairs: File | None = None
    answers: dict[str, Any] = field(default_factory=dict)  # keyword arguments of the reader
    capacity: Number | None = None
    unread: bool = True
    # What the last reading found:
    instance: Instance | None = None
    error: InstanceError | None = None
    capacities: list[Number] = field(default_factory=list)
    convention: str = ""
    open_choices: set[str] = field(default_factory=set)

    @property
    def question(self) -> str | None:
        return self.error.choice if isinstance(self.error, ChoiceError) else None

    def answer(self, choice: str, value: Any) -> None:
        if choice == "capacity":
            self.capacity = value
        else:
            self.answers[choice] = value
        self.unread = True

    def read(self) -> Instance | None:
        """The instance; or None, with the reason in ``error``."""
        files = [file for file in (self.file, self.pairs) if file is not None]
        self.unread, self.error = False, None
        try:
            if any(len(file.data) > LIMITS.upload_bytes for file in files):
                raise InstanceError(f"An upload may have up to {LIMITS.upload_bytes >> 20} MB.")
            draft = read_draft(files, **self.answers)
            self.capacities, self.convention = draft.capacities, draft.convention
            self.open_choices = draft.open_choices | set(self.answers)
            self.instance = draft.instance(self.capacity)
        except InstanceError as error:
            # A fresh error, as the traceback of this one would keep the file's text in memory.
            asks = isinstance(error, ChoiceError) and error.choice
            self.error = ChoiceError(str(error), asks) if asks else InstanceError(str(error))
            self.open_choices |= {asks} if asks else set()
            return None
        return self.instance
