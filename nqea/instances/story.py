"""The picture behind an instance that stands for something: sites on a map, or a graph."""

from typing import Literal, NamedTuple

Kind = Literal["airports", "satellites", "graph"]


class Story(NamedTuple):
    kind: Kind
    x: tuple[float, ...]  # where each item is drawn, from 0 to 1
    y: tuple[float, ...]
    planted: tuple[int, ...] = ()  # a hidden clique; for pictures, never for the search
