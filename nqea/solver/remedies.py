"""What to try when greedy wins, apart from a longer run. Run, Compare and the commands share it."""

from collections.abc import Collection
from typing import Any

LATE = 2 / 3  # a gain after this share of a run counts as late
LONGER = 4  # times, for the longer run
_PRESETS = {"Learning from the best (elite)": "elite", "Local search (hybrid)": "hybrid"}


def stronger_settings(start: str | None, tried: Collection[object]) -> dict[str, dict[str, Any]]:
    """A label for each, and the option it sets. ``tried`` are presets; a rival has no start."""
    offers = {"A stronger start": {"start": "marginal"}} if start == "diagonal" else {}
    return offers | {label: {"preset": p} for label, p in _PRESETS.items() if p not in tried}
