"""Graphs as instances, by the paper's reduction.

Every node weighs 1, the capacity is k, and P is the adjacency matrix. An edge then earns 2, and
k nodes are a clique exactly when they earn k(k - 1).
"""

import numpy as np
from numpy.typing import NDArray

from nqea.errors import InstanceError
from nqea.instances.draws import Draws, distances
from nqea.instances.instance import Instance
from nqea.instances.story import Story

_MOST_ON_A_RING = 120


def densest_subgraph(items: int, k: int, density: int, seed: int) -> Instance:
    """Near nodes are the likelier to be joined, so that dense spots can be seen."""
    _check_k(k, items)
    draws = Draws(seed)
    places = draws.spread_points(items)
    first, second = np.triu_indices(items, 1)
    luck = draws.uniform(first.size)
    remoteness = distances(places, places)[first, second] * (0.1 + luck)
    joined = np.argsort(remoteness, kind="stable")[: first.size * density // 100]
    edges = np.zeros((items, items), bool)
    edges[first[joined], second[joined]] = True
    instance = Instance(
        edges | edges.T,
        np.ones(items, np.int64),
        k,
        name=f"Densest subgraph, {items} nodes",
        origin=f"A random graph (density {density} %, seed {seed}): an edge earns 2",
    )
    instance.story = Story("graph", tuple(places[:, 0].tolist()), tuple(places[:, 1].tolist()))
    return instance


def planted_clique(items: int, k: int, density: int, seed: int) -> Instance:
    _check_k(k, items)
    draws = Draws(seed)
    edges = draws.uniform(items, items) < density / 100
    planted = np.sort(draws.order(items)[:k])
    edges[np.ix_(planted, planted)] = True
    edges = np.triu(edges, 1)
    instance = Instance(
        edges | edges.T,
        np.ones(items, np.int64),
        k,
        name=f"Planted clique, {k} of {items} nodes",
        origin=f"A random graph (density {density} %, seed {seed}): an edge earns 2",
        best_known=k * (k - 1),
        proven=True,
    )
    instance.story = even_layout(items)._replace(planted=tuple(planted.tolist()))
    return instance


def even_layout(nodes: int) -> Story:
    """A ring, or a sunflower's spiral once a ring is too crowded. Neither hints at the answer."""
    node = np.arange(nodes)
    radius: NDArray | float
    if nodes <= _MOST_ON_A_RING:
        radius, angle = 0.5, 2 * np.pi * node / nodes
    else:
        radius, angle = 0.5 * np.sqrt((node + 0.5) / nodes), np.pi * (3 - np.sqrt(5)) * node
    x, y = (np.round(0.5 + radius * wave(angle), 4).tolist() for wave in (np.sin, np.cos))
    return Story("graph", tuple(x), tuple(y))


def is_graph(instance: Instance) -> bool:
    """Whether the instance has a graph to draw, and its numbers are those of the reduction."""
    return bool(
        instance.story is not None
        and instance.story.kind == "graph"
        and instance.profit_decimals == 0
        and (instance.weights == 1).all()
        and not instance.item_profits.any()
        and (instance.pair_units().data == 2).all()
    )


def _check_k(k: int, items: int) -> None:
    if k > items:
        raise InstanceError(f"k is {k}, but the graph has only {items} nodes.")
