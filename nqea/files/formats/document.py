"""The JSON files of our own that embed instances: saved runs and saved experiments."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from nqea.errors import InputError
from nqea.files.formats.content import unpacked
from nqea.files.formats.json_values import parsed

T = TypeVar("T")


def open_document(
    content: bytes, name: str, kind: str, version: int, read: Callable[[dict[str, Any]], T]
) -> T:
    """What ``read`` makes of a file in the format "nqea-KIND". Any fault becomes an InputError."""
    try:
        return read(_checked(content, kind, version))
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except KeyError as error:
        raise InputError(f"{name}: this saved {kind} is damaged: {error} is missing.") from error
    except (TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{name}: this saved {kind} is damaged: {error}.") from error


def _checked(content: bytes, kind: str, version: int) -> dict[str, Any]:
    format, raw = f"nqea-{kind}", unpacked(content)
    text = raw.decode(json.detect_encoding(raw), "replace")
    del raw
    try:
        # A real record of runs neither packs better than this, nor takes more memory for its text.
        data = parsed(text, spare=min(100 * len(content), 16 * len(text)))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        if format in text[:100]:
            raise ValueError(f"it is not valid JSON, and may be cut short ({error})") from error
        data = None
    if not isinstance(data, dict) or data.get("format") != format:
        raise InputError(f'this is not a saved {kind}; expected JSON with "format": "{format}".')
    if data["version"] != version:
        raise InputError(
            f"this {kind} has format version {data['version']!r}, and this NQEA Lab reads "
            f"{version}. A newer file needs a newer NQEA Lab."
        )
    return data
