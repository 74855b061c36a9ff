"""Python and a command line that repeat an experiment or a tune. Both name every preset."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from nqea.experiments.plan.configuration import Configuration, OptionValues
from nqea.experiments.plan.design import ITERATIONS, Design
from nqea.experiments.plan.spelling import (
    ALL_OPTIONS,
    spell_configuration,
    spell_sweep,
    spell_value,
)
from nqea.instances.instance import Instance
from nqea.running.algorithms import NQEA
from nqea.running.budget import budget_of
from nqea.shells import command_line
from nqea.solver import option_text


def instance_files(instances: Sequence[Instance]) -> list[str]:
    """The files that the snippets read, one an instance. None if recipes make them all."""
    if all(instance.recipe for instance in instances):
        return []
    return [f"instance-{number}.json" for number, _ in enumerate(instances, 1)]


def as_python(design: Design) -> str:
    lines = _instances_in_python(design.instances)
    lines += _block("configurations = {", list(map(_entry, design.configurations)), "}")
    arguments = ["instances", "configurations"]
    count = len(design.seeds)
    counted = design.seeds == tuple(range(count))
    arguments.append(f"seeds={count if counted else list(design.seeds)}")
    if design.iterations != ITERATIONS.default and _uses_budget(design):
        arguments.append(f"iterations={design.iterations}")
    if design.sweep:
        axes = [
            f'"{option}": [{", ".join(_literal(option, value) for value in values)}]'
            for option, values in design.sweep.items()
        ]
        lines += _block("sweep = {", axes, "}")
        arguments.append("sweep=sweep")
    if _uses_budget(design):
        lines.append(f"# The budget is {budget_of(design.iterations):,} evaluations a run.")
    lines += [
        f"runs = nqea.compare({', '.join(arguments)})",
        'print(runs.groupby("configuration", sort=False)["gap_percent"].describe())',
    ]
    return option_text.python_program(lines)


def as_command(design: Design, powershell: bool = False) -> str:
    words = ["nqea", "compare", *_instances_as_words(design.instances)]
    words += ["--seeds", str(len(design.seeds))]
    if design.iterations != ITERATIONS.default and _uses_budget(design):
        words += ["--iterations", str(design.iterations)]
    for configuration in map(with_preset, design.configurations):
        words += ["--config", spell_configuration(configuration)]
    for option, values in design.sweep.items():
        words += ["--sweep", spell_sweep(option, values)]
    return command_line([*words, "--output", "runs.csv"], powershell)


def tune_as_python(instances: Sequence[Instance], options: OptionValues) -> str:
    """``options`` are all the other arguments of ``tune``."""
    arguments = (f"{name}={_literal(name, value)}" for name, value in options.items())
    call = f"tuning = nqea.tune(instances, {', '.join(arguments)})"
    solve = "result = nqea.solve(instances[0], **tuning.options)"
    return option_text.python_program(
        [*_instances_in_python(instances), call, "print(tuning)", solve]
    )


def tune_as_command(
    instances: Sequence[Instance], options: OptionValues, powershell: bool = False
) -> str:
    words = ["nqea", "tune", *_instances_as_words(instances), *as_flags(options)]
    return command_line(words, powershell)


def as_flags(options: OptionValues) -> list[str]:
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            words += [f"--{flag}", str(spell_value(name, value))]
    return words


def with_preset(configuration: Configuration) -> Configuration:
    if configuration.algorithm != NQEA:
        return configuration
    preset = {"preset": configuration.values()["preset"]}
    return replace(configuration, options=preset | configuration.options)


def _uses_budget(design: Design) -> bool:
    return not all(cell.has_own_limit for cell in design.cells)


def _instances_in_python(instances: Sequence[Instance]) -> list[str]:
    sources = [f'nqea.read_instance("{name}")' for name in instance_files(instances)] or [
        f'nqea.from_recipe("{instance.recipe}")' for instance in instances
    ]
    return _block("instances = [", sources, "]")


def _instances_as_words(instances: Sequence[Instance]) -> list[str]:
    return instance_files(instances) or [
        word for instance in instances for word in ("--recipe", str(instance.recipe))
    ]


def _block(opening: str, entries: list[str], closing: str) -> list[str]:
    if len(entries) == 1:
        return [f"{opening}{entries[0]}{closing}"]
    return [opening, *(f"    {entry}," for entry in entries), closing]


def _entry(configuration: Configuration) -> str:
    options = (
        f'"{name}": {_literal(name, v)}'
        for name, v in with_preset(configuration).as_given().items()
    )
    return f"{_quoted(configuration.name)}: {{{', '.join(options)}}}"


def _literal(option: str, value: Any) -> str:
    declared = ALL_OPTIONS.get(option)
    return option_text.as_python(declared, value) if declared else _quoted(value)


def _quoted(text: str) -> str:
    return repr(text) if '"' in text else f'"{repr(text)[1:-1]}"'
