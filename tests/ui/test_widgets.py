from nqea.ui import widgets


def test_a_replaced_widget_that_reports_the_value_it_showed_has_not_been_edited(monkeypatch):
    monkeypatch.setattr(widgets.st, "session_state", state := {})
    edits = []
    with widgets.drawing("Run"):
        first = widgets.bound("ratio", 30, edits.append)
    second = widgets.bound("ratio", 10, edits.append)  # as in a fragment, at the next stage
    assert second["key"] != first["key"]
    first["on_change"]()
    state[first["key"]] = 55
    first["on_change"]()
    assert edits == [55]
