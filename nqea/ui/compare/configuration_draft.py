"""The configurations of an experiment, as the user edits them."""

import math
import re
from collections.abc import Mapping
from typing import Any

from nqea.errors import OptionError
from nqea.experiments.plan.configuration import (
    Configuration,
    OptionValues,
    configuration_from,
    described,
)
from nqea.experiments.plan.design import Configurations, checked_configurations, unused_name
from nqea.experiments.plan.snippets import with_preset
from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver.options import APP_PRESET, MOST_STAGES, PRESET_WORDS
from nqea.solver.settings import with_option

MAX_CONFIGURATIONS = 64
LIMITS = ("iterations", "time_limit")  # a configuration that sets one does not take the budget


class ConfigurationDraft:
    """A name follows the options that it describes, unless the user has typed it.

    Each configuration of NQEA states its preset, so that a link or a file does too.
    """

    def __init__(self, configurations: Configurations, sweep: Mapping[str, Any]) -> None:
        self.configurations = list(map(with_preset, checked_configurations(configurations)))
        self.sweep = {name: list(values) for name, values in sweep.items()}
        self.position = 0  # of the one in the editor
        self._typed_names: set[str] = set()

    @property
    def selected(self) -> Configuration:
        return self.configurations[self.position]

    @property
    def preset(self) -> str | None:
        """The preset of all the configurations, if they have one in common."""
        return _common_preset(self.configurations)

    def as_given(self) -> dict[str, OptionValues]:
        return {each.name: each.as_given() for each in self.configurations}

    def add(self, options: OptionValues) -> None:
        name = unused_name(_name_for(options, self.preset), self.as_given())
        self.configurations.append(with_preset(configuration_from(name, options)))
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
        preset = (
            {"preset": _common_preset(self._others()) or APP_PRESET} if algorithm == NQEA else {}
        )
        self._replace(self.selected.name, {"algorithm": algorithm} | preset)

    def set_preset(self, preset: str) -> None:
        """For every configuration. Each keeps the options that it sets."""
        for at, each in enumerate(self.configurations):
            name, before = each.name, PRESET_WORDS[each.options["preset"]].label
            if name not in self._typed_names and before in name:
                name = unused_name(
                    name.replace(before, PRESET_WORDS[preset].label), self.as_given()
                )
            self.configurations[at] = configuration_from(name, each.as_given() | {"preset": preset})

    def set_option(self, name: str, value: Any) -> None:
        """An option that is back at its default is no longer set. A preset resets its readings."""
        options = with_option(self.selected.as_given(), name, value)
        declared = ALGORITHMS[self.selected.algorithm].options[name]
        default = configuration_from("unset", options | {name: None}).values()[name]
        if name != "preset" and declared.checked(value) == default:
            del options[name]
        self._replace(self.selected.name, options)

    def extend_own_limits(self, times: int) -> None:
        for at, each in enumerate(self.configurations):
            longer = {name: times * each.options[name] for name in LIMITS if name in each.options}
            self.configurations[at] = configuration_from(each.name, each.as_given() | longer)

    def _replace(self, name: str, options: OptionValues) -> None:
        if name not in self._typed_names:
            name = unused_name(
                _name_for(options, _common_preset(self._others())), self._other_names()
            )
        self.configurations[self.position] = configuration_from(name, options)

    def _others(self) -> list[Configuration]:
        return [each for each in self.configurations if each is not self.selected]

    def _other_names(self) -> list[str]:
        return [each.name for each in self._others()]


def shares_from_percent(text: str) -> list[float]:
    """Stages as the app writes them, such as "90, 70, 50, 30, 10"."""
    expected = f"Type up to {MOST_STAGES} percentages from 0 to 100, such as 90, 70, 50, 30, 10."
    percents = _stages(text, "%", 100, "NO1 shares", expected)
    fractions = max(percents) == 1 or any(0 < each < 1 for each in percents)
    if fractions and "%" not in text:
        raise OptionError(
            f"The NO1 shares {text!r} look like fractions. {expected} "
            "If you do mean 1 % or less, add a % sign."
        )
    return [round(each / 100, 12) for each in percents]


def rates_from_turns(text: str) -> list[float]:
    expected = f"Type up to {MOST_STAGES} multiples of π from 0 to 0.5, such as 0.001, 0.01."
    return [turn * math.pi for turn in _stages(text, "π|pi", 0.5, "learning rates", expected)]


def _stages(text: str, unit: str, high: float, what: str, expected: str) -> list[float]:
    try:
        numbers = [float(word) for word in re.split(rf"[\s,;]|{unit}", text) if word]
    except ValueError:
        raise OptionError(f"The {what} {text!r} are not numbers. {expected}") from None
    if not 0 < len(numbers) <= MOST_STAGES or not all(0 <= each <= high for each in numbers):
        raise OptionError(f"The {what} {text!r} cannot be used. {expected}")
    return numbers


def _common_preset(configurations: list[Configuration]) -> str | None:
    presets = {each.options.get("preset") for each in configurations}
    return presets.pop() if len(presets) == 1 else None


def _name_for(options: OptionValues, usual_preset: str | None) -> str:
    """The preset that all the others have goes without saying."""
    rest = dict(options)
    algorithm, preset = rest.pop("algorithm", NQEA), rest.pop("preset", None)
    head, details = ALGORITHMS[algorithm].label, described(algorithm, rest)
    if preset:
        head = "" if preset == usual_preset and details else PRESET_WORDS[preset].label
    return ", ".join(filter(None, [head, details]))
