"""Line up pandas inputs by their labels, as pandas itself would."""

from collections.abc import Iterable
from typing import Any

from nqea.errors import InstanceError


def aligned(
    profits: Any, weights: Any, item_names: Iterable[Any] | None
) -> tuple[Any, Any, list[Any] | None, list[str]]:
    """The profits and weights in one order of items, the items' names, and notes on that order."""
    names = None if item_names is None else list(item_names)
    axes = {}
    if _is_pandas(profits, 2):
        axes = {"the profits' rows": profits.index, "the profits' columns": profits.columns}
    if _is_pandas(weights, 1):
        axes["the weights"] = weights.index
    if not axes:
        return profits, weights, names, []
    if _is_pandas(item_names, 1):
        axes["the item names"] = item_names.index  # type: ignore[union-attr]
    labels = {what: [str(label) for label in axis] for what, axis in axes.items()}
    named = [what for what, axis in axes.items() if axis.dtype.kind not in "iu"]
    leader = next(iter(named or axes))
    order = labels[leader]
    if names and sorted(map(str, names)) == sorted(order) and "the item names" not in axes:
        order = [str(name) for name in names]

    wanted = list(map(_loose, order))
    places: dict[str, Any] = dict.fromkeys(axes, slice(None))
    notes = []
    for what, own in labels.items():
        if own == order or len(own) != len(order):  # a wrong shape is refused later
            continue
        place = {label: at for at, label in enumerate(own)}
        if len(place) == len(own) and set(own) == set(order):
            places[what] = [place[label] for label in order]
            notes.append(f"{what.capitalize()} were put in order by their labels.")
        elif what in named and not set(map(_loose, own)).isdisjoint(wanted):
            if list(map(_loose, own)) == wanted:
                continue
            odd = sorted(set(own) ^ set(order))
            problem = f"{odd[0]!r} is in only one of them" if odd else "a label is used twice"
            raise InstanceError(
                f"The labels of {what} do not match those of {leader}: {problem}. "
                "To go by position, pass .to_numpy()."
            )
        else:
            notes.append(f"{what.capitalize()} have other labels, so were taken by position.")

    shuffled = not named and list(axes[leader]) != sorted(axes[leader])
    if (notes or shuffled) and not (_is_pandas(profits, 2) and _is_pandas(weights, 1)):
        bare = "weights" if _is_pandas(profits, 2) else "profits"
        notes.append(f"The {bare} have no labels, so were taken in the order of {leader}.")
    if "the profits' rows" in axes:
        profits = profits.iloc[places["the profits' rows"], places["the profits' columns"]]
    if "the weights" in axes:
        weights = weights.iloc[places["the weights"]]
    if "the item names" in axes:
        names = list(item_names.iloc[places["the item names"]])  # type: ignore[union-attr]
    numbered = order == [str(item) for item in range(len(order))]
    if names is None and not numbered and len(set(order)) == len(order) == len(weights):
        names = order
    return profits, weights, names, notes


def _loose(label: str) -> str:
    return label.strip().casefold()


def _is_pandas(value: Any, dimensions: int) -> bool:
    return hasattr(value, "iloc") and value.ndim == dimensions
