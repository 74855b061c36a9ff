"""Figures as JSON for plotly.js."""

import base64
import json
from typing import Any

import numpy as np


def to_json(figure: Any) -> str:
    """JSON for a figure, or for any structure of figures. NaN becomes a gap."""
    try:
        return json.dumps(figure, default=_encode, separators=(",", ":"), allow_nan=False)
    except ValueError:
        lenient = json.dumps(figure, default=_encode)
        return json.dumps(json.loads(lenient, parse_constant=lambda _: None))


def _encode(value: Any) -> Any:
    """Long numeric arrays go as Plotly's base64 typed arrays, which are far quicker than text."""
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "iuf" or value.size < 256:
        return value.tolist()
    dtype = {np.uint8: "u1", np.uint16: "u2", np.float32: "f4"}.get(value.dtype.type, "f8")
    if value.dtype.kind == "i" and np.abs(value).max() < 2**31:
        dtype = "i4"
    return {
        "dtype": dtype,
        "shape": ",".join(map(str, value.shape)),
        "bdata": base64.b64encode(value.astype(f"<{dtype}").tobytes()).decode(),
    }
