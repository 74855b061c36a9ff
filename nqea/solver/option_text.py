"""Options as text, the same in flags and in links: 0.7, 0.9,0.7,0.5,0.3,0.1 or 0.001pi."""

import math
import re
from typing import Any

from nqea.errors import OptionError
from nqea.solver.options import OPTIONS, Option

_SWITCH = {"true": True, "false": False}


def parse(option: Option, text: str) -> Any:
    """The checked value that ``text`` spells."""
    try:
        return option.checked(_read(option.kind, text.strip().lower()))
    except (ValueError, KeyError):
        raise OptionError(f"{option.name} is {text!r}; expected {option.expected}.") from None


def spell(option: Option, value: Any) -> str:
    """Text that ``parse`` turns back into exactly this value."""
    match option.kind:
        case "switch":
            return str(value).lower()
        case "shares":
            return ",".join(map(_number, value[:1] if len(set(value)) == 1 else value))
        case "angle" if value and float(f"{value / math.pi:.9g}") * math.pi == value:
            return f"{value / math.pi:.9g}pi"
        case "angle" | "number":
            return _number(value)
    return str(value)


def as_python(option: Option, value: Any) -> str:
    """The value as Python source, which may need ``import math``."""
    text = spell(option, option.checked(value))
    match option.kind:
        case "angle":
            return text.replace("pi", " * math.pi")
        case "shares" if "," in text:
            return f"[{text.replace(',', ', ')}]"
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
            shares = value[:1] if len(set(value)) == 1 else value
            return f"NO1 {'→'.join(f'{100 * share:.3g}' for share in shares)} %"
        case "angle":
            return f"Δθ {value / math.pi:.3g}π"
        case "switch":
            return f"{option.label.lower()} {'on' if value else 'off'}"
    return f"{option.label.lower()} {value}"


def _read(kind: str, text: str) -> Any:
    match kind:
        case "switch":
            return _SWITCH[text]
        case "shares":
            return [float(share) for share in text.split(",")]
        case "angle" if multiple := re.fullmatch(r"(.*?)\*?(?:pi|π)", text):
            return float(multiple[1]) * math.pi
        case "whole" | "number" | "angle":
            return int(text) if text.isdecimal() else float(text)
    return text


def _number(value: float) -> str:
    return repr(value).removesuffix(".0")
