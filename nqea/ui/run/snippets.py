"""Python and a command line that repeat the run on screen, up to the moment shown."""

from typing import Any

from nqea.plots.run.scene import Scene
from nqea.shells import command_line
from nqea.solver import option_text
from nqea.solver.cues import Cue, cues_of
from nqea.solver.options import OPTIONS
from nqea.solver.settings import arguments_of

INSTANCE_FILE = "instance.json"  # for an instance that no recipe makes


def as_python(scene: Scene) -> str:
    recipe = scene.instance.recipe
    source = f'from_recipe("{recipe}")' if recipe else f'read_instance("{INSTANCE_FILE}")'
    arguments = ", ".join(
        ["instance", *(_keyword(*item) for item in arguments_of(scene.result.settings).items())]
    )
    lines = [f"instance = nqea.{source}"]
    if not _cues(scene) and _at_the_end(scene):
        lines.append(f"result = nqea.solve({arguments})")
    else:
        lines.append(f"run = nqea.Run({arguments})")
        done = 0
        for cue in _cues(scene):
            lines += [f"run.advance({cue.iteration - done})"] * (cue.iteration > done)
            lines.append(f"run.change({_keyword(cue.option, cue.value)})")
            done = cue.iteration
        lines += [f"run.advance({_shown(scene) - done})", "result = run.result()"]
    lines.append("print(result.profit, result.selected)")
    return option_text.python_program(lines)


def as_command(scene: Scene, powershell: bool = False) -> str:
    recipe = scene.instance.recipe
    words = ["nqea", "solve", *(["--recipe", recipe] if recipe else [INSTANCE_FILE])]
    for name, value in arguments_of(scene.result.settings).items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            words += [f"--{flag}", option_text.spell(OPTIONS[name], value)]
    for cue in _cues(scene):
        words += ["--change", str(cue)]
    if not _at_the_end(scene):
        words += ["--pause-at", str(_shown(scene))]
    return command_line(words, powershell)


def _shown(scene: Scene) -> int:
    """In a thinned record, the screen shows the last recorded iteration before the head."""
    return int(scene.timeline.last("iteration"))


def _cues(scene: Scene) -> list[Cue]:
    return [cue for cue in cues_of(scene.changes) if cue.iteration <= _shown(scene)]


def _at_the_end(scene: Scene) -> bool:
    return scene.result.stop_reason is not None and scene.iteration == scene.result.iterations


def _keyword(name: str, value: Any) -> str:
    return f"{name}={option_text.as_python(OPTIONS[name], value)}"
