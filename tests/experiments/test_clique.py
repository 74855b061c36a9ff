import itertools

import pytest

import nqea
from nqea.experiments.clique import conclusion, raise_k
from nqea.files.recipes import from_recipe


def is_clique(graph, nodes):
    edges = graph.profits
    return all(edges[pair] for pair in itertools.combinations(nodes, 2))


def test_raising_k_finds_the_largest_clique_and_claims_no_proof():
    graph = from_recipe("clique-14-5-30-1")
    *found, failed = attempts = list(raise_k(graph))
    assert all(len(a.selected) == a.k and is_clique(graph, a.selected) for a in found)
    assert not any(is_clique(graph, c) for c in itertools.combinations(range(14), failed.k))
    assert f"has {failed.k - 1} nodes" in conclusion(attempts)
    assert "no proof" in conclusion(attempts)


def test_a_complete_graph_and_an_empty_one():
    assert "whole graph is a clique" in conclusion(list(raise_k(from_recipe("clique-4-2-100-1"))))
    assert "has 1 node." in conclusion(list(raise_k(from_recipe("subgraph-4-2-0-1"))))


def test_only_a_graph_has_cliques():
    with pytest.raises(nqea.InstanceError, match="needs a graph"):
        next(raise_k(from_recipe("tiny")))
