"""The app goes on when a private name in Streamlit or numba is gone."""

import importlib
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import numba.core.event
import pytest

from nqea.paths import PACKAGE
from nqea.ui import background, insides

PRIVATE = [
    *("runtime.exists", "runtime.get_instance", "scriptrunner.get_script_run_ctx"),
    *("server.is_active_session", "server.close_session", "server.stopped"),
    "server.media_file_mgr",
    *("context.session_id", "context.session_state", "context.fragment_storage"),
    *("context.uploaded_file_mgr", "state._state", "queue._LIFECYCLE_MSG_TYPES"),
]


@pytest.fixture
def parts(monkeypatch):
    """Streamlit's insides, for a tab that is away."""
    server = Mock(**{"is_active_session.return_value": False})
    server.stopped.get_loop().call_soon_threadsafe = lambda call: call()
    context = Mock(session_state=SimpleNamespace(_state=[]))
    parts = {
        "runtime": SimpleNamespace(exists=lambda: True, get_instance=lambda: server),
        "scriptrunner": SimpleNamespace(get_script_run_ctx=lambda: context),
        "queue": SimpleNamespace(_LIFECYCLE_MSG_TYPES=frozenset()),
    }
    modules = ("runtime", "runtime.scriptrunner", "runtime.forward_msg_queue")
    for module, part in zip(modules, parts.values(), strict=True):
        monkeypatch.setitem(sys.modules, f"streamlit.{module}", part)
    return parts | {"server": server, "context": context, "state": context.session_state}


def use_them_all():
    insides.keep_replies_through_reruns()
    insides.keep_downloads_through_reruns()
    insides.forget_upload("1")
    insides.session_closer()()
    return insides.connection_test()


@pytest.mark.parametrize("name", PRIVATE)
def test_a_missing_name_in_streamlit_costs_only_what_needs_it(parts, name):
    owner, attribute = name.split(".")
    delattr(parts[owner], attribute)
    cannot_tell = owner in ("runtime", "scriptrunner") or attribute in (
        "is_active_session",
        "session_id",
    )
    assert (use_them_all() is None) == cannot_tell
    if owner in ("state", "queue") or attribute == "fragment_storage":
        parts["server"].close_session.assert_called_once()


def test_missing_modules_in_streamlit_are_done_without(parts, monkeypatch):
    for module in ("runtime", "runtime.scriptrunner", "runtime.forward_msg_queue"):
        monkeypatch.setitem(sys.modules, f"streamlit.{module}", None)
    assert (use_them_all(), insides.current_server()) == (None, None)


def test_no_other_file_reaches_into_streamlit():
    private = ("streamlit.runtime", "streamlit.web", "import runtime", "st.runtime")
    users = {
        path.name
        for path in PACKAGE.rglob("*.py")
        if any(words in path.read_text(encoding="utf-8") for words in private)
    }
    assert users == {"insides.py"}


def test_a_wait_goes_unexplained_without_numbas_events(monkeypatch):
    monkeypatch.delattr(numba.core.event, "Listener")
    fresh = importlib.util.module_from_spec(background.__spec__)
    background.__spec__.loader.exec_module(fresh)
    assert fresh.waiting_note("Working.") == "Working."


def test_a_download_is_still_made_without_the_record_of_downloads(parts):
    class Files:
        def add_deferred(self, data_callable, mimetype, coordinates, **more):
            return "new id"

    parts["server"].media_file_mgr = files = Files()
    insides.keep_downloads_through_reruns()
    assert "add_deferred" in vars(files)
    assert files.add_deferred(bytes, None, "0.1", element_id="a") == "new id"
