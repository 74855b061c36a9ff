"""The configurations of an experiment, as the user edits them."""

from collections.abc import Mapping
from typing import Any

from nqea.errors import OptionError
from nqea.experiments.algorithms import ALGORITHMS, NQEA
from nqea.experiments.configuration import (
    Configuration,
    OptionValues,
    configuration_from,
    described,
)
from nqea.experiments.design import Configurations, checked_configurations, unused_name
from nqea.solver.settings import with_option

MAX_CONFIGURATIONS = 64


class ConfigurationDraft:
    """A name follows the options that it describes, unless the user has typed it."""

    def __init__(self, configurations: Configurations, sweep: Mapping[str, Any]) -> None:
        self.configurations = list(checked_configurations(configurations))
        self.sweep = {name: list(values) for name, values in sweep.items()}
        self.position = 0  # of the one in the editor
        self._typed_names: set[str] = set()

    @property
    def selected(self) -> Configuration:
        return self.configurations[self.position]

    def as_given(self) -> dict[str, OptionValues]:
        return {each.name: each.as_given() for each in self.configurations}

    def add(self, options: OptionValues) -> None:
        name = unused_name(_name_for(options), self.as_given())
        self.configurations.append(configuration_from(name, options))
        self.position = len(self.configurations) - 1

    def remove(self) -> None:
        self._typed_names.discard(self.configurations.pop(self.position).name)
        self.position = min(self.position, len(self.configurations) - 1)

    def rename(self, text: str) -> None:
        name = " ".join(text.split())
        if name in self._other_names():
            raise OptionError(f"Another configuration is already named {name!r}.")
        self._typed_names = self._typed_names - {self.selected.name} | ({name} - {""})
        self._replace(name, self.selected.as_given())

    def set_algorithm(self, algorithm: str) -> None:
        self._replace(self.selected.name, {"algorithm": algorithm})

    def set_option(self, name: str, value: Any) -> None:
        """An option that is back at its default is no longer set. A preset resets its readings."""
        options = with_option(self.selected.as_given(), name, value)
        declared = ALGORITHMS[self.selected.algorithm].options[name]
        default = configuration_from("unset", options | {name: None}).values()[name]
        if declared.checked(value) == default:
            del options[name]
        self._replace(self.selected.name, options)

    def _replace(self, name: str, options: OptionValues) -> None:
        if name not in self._typed_names:
            name = unused_name(_name_for(options), self._other_names())
        self.configurations[self.position] = configuration_from(name, options)

    def _other_names(self) -> list[str]:
        return [each.name for each in self.configurations if each is not self.selected]


def _name_for(options: OptionValues) -> str:
    rest = dict(options)
    algorithm = rest.pop("algorithm", NQEA)
    label = ALGORITHMS[algorithm].label
    head = rest.pop("preset", "") if algorithm == NQEA else label
    return ", ".join(filter(None, [head, described(algorithm, rest)])) or label
