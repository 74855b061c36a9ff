import pytest

import nqea
from nqea.instances.generators import GENERATORS
from nqea.plots.encode import to_json
from nqea.plots.story import story_figure


def test_no_story_no_figure():
    assert story_figure(nqea.generate(20), [0]) is None


def test_a_graph_shows_the_edges_that_a_selection_has_and_lacks():
    graph = GENERATORS["clique"].make()
    for selected in (graph.story.planted, range(7)):
        edges = graph.profit_of(selected) // 2
        lines = {t.get("name"): len(t["x"]) // 3 for t in story_figure(graph, selected)["data"]}
        assert (lines[f"{edges} of 21 edges"], lines["Missing"]) == (edges, 21 - edges)


def test_a_map_marks_the_chosen_sites_and_keeps_their_names_as_text():
    sites = GENERATORS["airports"].make(items=3)
    sites.item_names = ("<b>x</b>", "b", "c")
    figure = story_figure(sites, [0, 2])
    assert figure["data"][-1]["x"] == pytest.approx([sites.story.x[0], sites.story.x[2]])
    assert "<b>" not in to_json(figure)


@pytest.mark.parametrize("key", ["airports", "satellites", "subgraph", "clique"])
def test_a_frame_stays_small_whatever_is_selected(key):
    instance = GENERATORS[key].make(items=300)
    frames = [story_figure(instance, range(count)) for count in (0, 1, 300)]
    assert len({len(frame["data"]) for frame in frames}) == 1
    assert all(len(to_json(frame)) < 100_000 for frame in frames)
