"""Python and a command line that repeat an experiment."""

from typing import Any

from nqea.experiments.catalogue import SETS
from nqea.experiments.configuration import Configuration
from nqea.experiments.design import ITERATIONS, Design, checked_configurations
from nqea.experiments.spelling import ALL_OPTIONS, spell_configuration, spell_sweep
from nqea.shells import command_line
from nqea.solver import option_text


def instance_files(design: Design) -> list[str]:
    """The files that the snippets read, one an instance. None if recipes make them all."""
    if all(instance.recipe for instance in design.instances):
        return []
    return [f"instance-{number}.json" for number, _ in enumerate(design.instances, 1)]


def as_python(design: Design) -> str:
    sources = [f'nqea.read_instance("{name}")' for name in instance_files(design)] or [
        f'nqea.from_recipe("{instance.recipe}")' for instance in design.instances
    ]
    lines = _block("instances = [", sources, "]")
    arguments = ["instances"]
    if name := _set_name(design):
        arguments.append(f'"{name}"')
    else:
        lines += _block("configurations = {", list(map(_entry, design.configurations)), "}")
        arguments.append("configurations")
    count = len(design.seeds)
    counted = design.seeds == tuple(range(count))
    arguments.append(f"seeds={count if counted else list(design.seeds)}")
    if design.iterations != ITERATIONS.default:
        arguments.append(f"iterations={design.iterations}")
    if design.sweep:
        axes = [
            f'"{option}": [{", ".join(_literal(option, value) for value in values)}]'
            for option, values in design.sweep.items()
        ]
        lines += _block("sweep = {", axes, "}")
        arguments.append("sweep=sweep")
    lines += [
        f"runs = nqea.compare({', '.join(arguments)})",
        'print(runs.groupby("configuration", sort=False)["gap_percent"].describe())',
    ]
    return option_text.python_program(lines)


def as_command(design: Design, powershell: bool = False) -> str:
    sources = instance_files(design) or [
        word for instance in design.instances for word in ("--recipe", str(instance.recipe))
    ]
    words = ["nqea", "compare", *sources, "--seeds", str(len(design.seeds))]
    if design.iterations != ITERATIONS.default:
        words += ["--iterations", str(design.iterations)]
    name = _set_name(design)
    for text in [name] if name else map(spell_configuration, design.configurations):
        words += ["--config", text]
    for option, values in design.sweep.items():
        words += ["--sweep", spell_sweep(option, values)]
    return command_line([*words, "--output", "runs.csv"], powershell)


def _set_name(design: Design) -> str | None:
    given = design.configurations
    return next((name for name in SETS if checked_configurations(name) == given), None)


def _block(opening: str, entries: list[str], closing: str) -> list[str]:
    if len(entries) == 1:
        return [f"{opening}{entries[0]}{closing}"]
    return [opening, *(f"    {entry}," for entry in entries), closing]


def _entry(configuration: Configuration) -> str:
    options = (f'"{name}": {_literal(name, v)}' for name, v in configuration.as_given().items())
    return f"{_quoted(configuration.name)}: {{{', '.join(options)}}}"


def _literal(option: str, value: Any) -> str:
    declared = ALL_OPTIONS.get(option)
    return option_text.as_python(declared, value) if declared else _quoted(value)


def _quoted(text: str) -> str:
    return repr(text) if '"' in text else f'"{repr(text)[1:-1]}"'
