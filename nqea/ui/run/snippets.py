"""Python and a command line that repeat a run as far as its result goes."""

from typing import Any

from nqea.experiments.plan.snippets import as_flags
from nqea.shells import command_line
from nqea.solver import option_text
from nqea.solver.cues import cues_of
from nqea.solver.options import OPTIONS
from nqea.solver.result import Result
from nqea.solver.settings import arguments_of

INSTANCE_FILE = "instance.json"  # for an instance that no recipe makes


def as_python(result: Result) -> str:
    recipe = result.instance.recipe
    source = f'from_recipe("{recipe}")' if recipe else f'read_instance("{INSTANCE_FILE}")'
    arguments = ", ".join(
        ["instance", *(_keyword(*item) for item in arguments_of(result.settings).items())]
    )
    lines = [f"instance = nqea.{source}"]
    if not result.changes and result.stop_reason:
        lines.append(f"result = nqea.solve({arguments})")
    else:
        lines.append(f"run = nqea.Run({arguments})")
        done = 0
        for cue in cues_of(result.changes):
            lines += [f"run.advance({cue.iteration - done})"] * (cue.iteration > done)
            lines.append(f"run.change({_keyword(cue.option, cue.value)})")
            done = cue.iteration
        lines += [f"run.advance({result.iterations - done})", "result = run.result()"]
    lines.append("print(result.profit, result.selected)")
    return option_text.python_program(lines)


def as_command(result: Result, powershell: bool = False) -> str:
    recipe = result.instance.recipe
    words = ["nqea", "solve", *(["--recipe", recipe] if recipe else [INSTANCE_FILE])]
    words += as_flags(arguments_of(result.settings))
    for cue in cues_of(result.changes):
        words += ["--change", str(cue)]
    if not result.stop_reason:
        words += ["--pause-at", str(result.iterations)]
    return command_line(words, powershell)


def _keyword(name: str, value: Any) -> str:
    return f"{name}={option_text.as_python(OPTIONS[name], value)}"
