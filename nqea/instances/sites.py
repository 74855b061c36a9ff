"""Witzgall's problem, as the paper tells it: choose sites under a budget for the most traffic."""

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import NDArray

from nqea.instances.draws import Draws, distances
from nqea.instances.instance import Instance
from nqea.instances.story import Kind, Story
from nqea.instances.units import share_of

_STARTS = (
    "Ash Bel Cor Dun Elm Fen Glen Hal Iver Jas Kel Lin Mar Nor Oak Pen Quar Ros Sel Tor Ul Ver Wyn"
)
_ENDS = (
    "bay bourne bridge brook by combe cliff dale field ford gate haven holm "
    "hurst mere mouth port stead ton view wick worth"
)


def airports(items: int, capacity_share: float, seed: int) -> Instance:
    def flights(distance: NDArray) -> NDArray:
        return np.clip(5 * (distance - 0.2), 0, 1) / (0.5 + distance)

    return _sites("airports", "Airport sites", flights, items, capacity_share, seed)


def satellites(items: int, capacity_share: float, seed: int) -> Instance:
    def calls(distance: NDArray) -> NDArray:
        return 3 / (1 + 40 * distance * distance)

    return _sites("satellites", "Satellite stations", calls, items, capacity_share, seed)


def _sites(
    kind: Kind, title: str, reach: Callable[[NDArray], NDArray], items: int, share: float, seed: int
) -> Instance:
    """A gravity model: traffic grows with both towns' sizes, and cost with the town's own."""
    draws = Draws(seed)
    places = draws.spread_points(items)
    sizes = 1 / (0.12 + 0.88 * draws.uniform(items))  # many small towns and a few large ones
    costs = np.rint((4 + 6 * sizes) * (0.7 + 0.6 * draws.uniform(items))).astype(np.int64)
    ties = 2 * draws.uniform(items, items)
    traffic = np.triu(3 * np.outer(sizes, sizes) * reach(distances(places, places)) * ties, 1)
    local = np.diag(4 * sizes * (0.5 + draws.uniform(items)))
    towns = [start + end for start, end in product(_STARTS.split(), _ENDS.split())]
    instance = Instance(
        np.rint(traffic + local).astype(np.int64),
        costs,
        share_of(int(costs.sum()), share),
        name=f"{title}, {items} towns",
        item_names=[towns[town] for town in draws.order(len(towns))[:items]],
        origin=f"A made-up map (seed {seed}): weight is cost, and profit is traffic",
    )
    instance.story = Story(kind, tuple(places[:, 0].tolist()), tuple(places[:, 1].tolist()))
    return instance
