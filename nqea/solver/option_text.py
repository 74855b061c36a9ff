"""Options as text, the same in flags and in links: 0.7, 0.9,0.7,0.5,0.3,0.1 or 0.001pi."""

import math
import re
from contextlib import suppress
from typing import Any

from nqea.errors import OptionError
from nqea.solver.options import OPTIONS, STAGES, Option
from nqea.solver.own_code import name_of
from nqea.solver.schedule import compact, stages_of

_SWITCH = {"true": True, "false": False}


def parse(option: Option, text: str) -> Any:
    """The checked value that ``text`` spells. Commas or slashes part a schedule's stages."""
    if option.scheduled and len(stages := re.split("[,/]", text)) > 1:
        if re.fullmatch(r"0,0\d+", text.strip()):  # it would pass as the stages 0 and 1
            raise OptionError(f"{option.name} is {text!r}; write a decimal point, not a comma.")
        return option.checked([_read(option.kind, stage) for stage in stages])
    try:
        return option.checked(_read(option.kind, text))
    except OptionError:
        raise OptionError(f"{option.name} is {text!r}; expected {option.expected}.") from None


def spell(option: Option, value: Any) -> str:
    """Text that ``parse`` turns back into exactly this value. A function has only its name."""
    if callable(value):
        return name_of(value)
    if isinstance(value := compact(value), tuple):
        return ",".join(spell(option, stage) for stage in value)
    match option.kind:
        case "switch":
            return str(value).lower()
        case "angle" if value and float(f"{value / math.pi:.9g}") * math.pi == value:
            return f"{value / math.pi:.9g}pi"
        case "angle" | "number" | "shares":
            return _number(value)
    return str(value)


def as_python(option: Option, value: Any) -> str:
    """The value as Python source, which may need ``import math``."""
    text = spell(option, option.checked(value))
    match option.kind:
        case "angle" | "shares":
            text = text.replace("pi", " * math.pi")
            return f"[{text.replace(',', ', ')}]" if "," in text else text
        case "choice":
            return f'"{text}"'
        case "switch":
            return text.title()
    return text


def python_program(lines: list[str]) -> str:
    """The lines under the imports that they need."""
    imports = ["import math"] * any("math.pi" in line for line in lines)
    return "\n".join([*imports, "import nqea", "", *lines])


def describe(name: str, value: Any) -> str:
    """A few words for a legend or a marker, such as "NO1 70 %"."""
    option = OPTIONS[name]
    match option.kind:
        case "shares":
            return f"NO1 {_course(value, 100, ' %')}"
        case "angle":
            return f"Δθ {_course(value, 1 / math.pi, 'π')}"
        case "switch":
            return f"{option.label.lower()} {'on' if value else 'off'}"
    return f"{option.label.lower()} {value}"


def _course(schedule: Any, scale: float, sign: str) -> str:
    if callable(schedule):
        return f"by {name_of(schedule)}"
    stages = [f"{stage * scale:.3g}" for stage in stages_of(compact(schedule))]
    if len(stages) > STAGES:
        return f"{stages[0]}→…→{stages[-1]}{sign} in {len(stages)} stages"
    return "→".join(stages) + sign


def _read(kind: str, text: str) -> Any:
    """Text that spells no value stays text, which the option's check refuses."""
    text = text.strip().lower()
    with suppress(ValueError, KeyError):
        match kind:
            case "switch":
                return _SWITCH[text]
            case "angle" if multiple := re.fullmatch(r"(.*?)\*?(?:pi|π)", text):
                return float(multiple[1]) * math.pi
            case "whole" | "number" | "angle" | "shares":
                return int(text) if text.isdecimal() else float(text)
    return text


def _number(value: float) -> str:
    return repr(value).removesuffix(".0")
