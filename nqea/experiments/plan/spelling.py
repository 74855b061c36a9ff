"""Configurations and sweeps as the command line takes them."""

from collections.abc import Iterable
from typing import Any

from nqea.errors import OptionError
from nqea.experiments.plan.catalogue import SETS
from nqea.experiments.plan.configuration import Configuration, OptionValues
from nqea.running.algorithms import ALGORITHMS, NQEA
from nqea.solver.option_text import parse, spell
from nqea.solver.options import PRESETS, TABLE_III

ALL_OPTIONS = {
    name: option for each in ALGORITHMS.values() for name, option in each.options.items()
}
_STAGES = "stages"  # in a sweep of NO1 shares, the paper's five
_NAMED: dict[str, dict[str, OptionValues]] = {
    **SETS,
    **{preset: {preset: {"preset": preset}} for preset in PRESETS},
    **{
        name: {each.label: {"algorithm": name}} for name, each in ALGORITHMS.items() if name != NQEA
    },
}


def parse_configurations(texts: Iterable[str]) -> dict[str, OptionValues]:
    """Each text is a set, a preset, a rival, or "NAME: option=value option=value"."""
    configurations: dict[str, OptionValues] = {}
    for text in texts:
        for name, options in (_NAMED.get(text) or _parse_one(text)).items():
            if configurations.setdefault(name, options) != options:
                raise OptionError(f"Two different configurations are named {name!r}.")
    return configurations


def parse_sweep(texts: Iterable[str]) -> dict[str, list[Any]]:
    """Each text is "option=value,value,...". As commas part the values, "/" parts stages."""
    sweep: dict[str, list[Any]] = {}
    for text in texts:
        name, values = _split(text, "option=value,value,...")
        sweep.setdefault(name, []).extend(
            TABLE_III if (name, value) == ("no1_share", _STAGES) else _value(name, value)
            for value in values.split(",")
        )
    return sweep


def spell_configuration(configuration: Configuration) -> str:
    settings = (
        f"{name}={spell_value(name, value)}" for name, value in configuration.as_given().items()
    )
    return " ".join([f"{configuration.name}:", *settings])


def spell_sweep(name: str, values: Iterable[Any]) -> str:
    words = (
        _STAGES
        if (name, value) == ("no1_share", TABLE_III)
        else spell_value(name, value).replace(",", "/")
        for value in values
    )
    return f"{name}={','.join(words)}"


def _parse_one(text: str) -> dict[str, OptionValues]:
    name, colon, settings = text.rpartition(":")
    expected = f'"NAME: option=value ..." or one of {", ".join(_NAMED)}'
    pairs = [_split(setting, expected) for setting in settings.split()]
    return {(name if colon else text).strip(): {key: _value(key, value) for key, value in pairs}}


def _split(text: str, expected: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise OptionError(f"Cannot read {text!r}; expected {expected}.")
    return name.strip().replace("-", "_"), value


def _value(name: str, text: str) -> Any:
    """An unknown name is left for the experiment's own check, which lists the known ones."""
    return parse(ALL_OPTIONS[name], text) if name in ALL_OPTIONS else text


def spell_value(name: str, value: Any) -> str:
    option = ALL_OPTIONS.get(name)
    return spell(option, option.checked(value)) if option else value
