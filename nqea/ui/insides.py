"""All that we take from the private parts of Streamlit.

An upgrade may rename any of them. Each function then does less, and the app goes on.
"""

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from inspect import signature
from typing import Any

_CHANGED = (ImportError, AttributeError, TypeError)


def current_server() -> Any:
    """Streamlit's runtime, or None."""
    with suppress(*_CHANGED):
        runtime = import_module("streamlit.runtime")
        return runtime.get_instance() if runtime.exists() else None
    return None


def connection_test() -> Callable[[], bool] | None:
    """A test, for any thread, of whether this script's tab is connected."""
    with suppress(*_CHANGED):
        is_active, name = current_server().is_active_session, _context().session_id
        is_active(name)
        return lambda: is_active(name)
    return None


def session_closer() -> Callable[[], None]:
    """What frees this script's session from any thread. Else Streamlit frees it, much later."""
    server, context = current_server(), _context()
    name, fragments = (getattr(context, part, None) for part in ("session_id", "fragment_storage"))
    state: Any = getattr(getattr(context, "session_state", None), "_state", None)

    def close() -> None:
        with suppress(*_CHANGED):
            if server.is_active_session(name):
                return
            server.close_session(name)
            # Streamlit's main loop still holds the session that it served last, so empty that too.
            state.__init__()  # its clear() would keep the widgets' callbacks
            if fragments is not None:
                fragments.clear()

    def close_on_the_servers_thread() -> None:
        with suppress(*_CHANGED, RuntimeError):  # the last, once the server has stopped
            server.stopped.get_loop().call_soon_threadsafe(close)

    return close_on_the_servers_thread


def forget_upload(file_id: str) -> None:
    """Streamlit keeps an upload until the user removes it, even once its widget is gone."""
    with suppress(*_CHANGED):
        context = _context()
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def keep_replies_through_reruns() -> None:
    """Streamlit drops unsent messages when a rerun starts, as the rerun sends the page again.

    But nothing sends again its reply to an upload or a download, which would then never begin.
    """
    with suppress(*_CHANGED):
        queue: Any = import_module("streamlit.runtime.forward_msg_queue")
        queue._LIFECYCLE_MSG_TYPES |= {"file_urls_response", "backend_operation_response"}


def keep_downloads_through_reruns() -> None:
    """Each rerun gives a download a new id and forgets the old one, which a press may still carry.

    With this, a button keeps its id for as long as it is on the page.
    """

    def add_or_renew(make: Any, mimetype: Any, place: str, **more: Any) -> Any:
        with suppress(*_CHANGED, KeyError):
            session = _context().session_id
            for file_id, entry in files._deferred_callables.copy().items():
                if (entry["session_id"], entry["element_id"]) == (session, more["element_id"]):
                    entry["callable"] = make
                    files._files_by_session_and_coord[session][place] = file_id
                    if file_id in files._deferred_callables:  # another thread may have dropped it
                        return file_id
        return add(files, make, mimetype, place, **more)

    with suppress(*_CHANGED):
        files = current_server().media_file_mgr
        add = type(files).add_deferred
        if list(signature(add).parameters)[1:4] == ["data_callable", "mimetype", "coordinates"]:
            files.add_deferred = add_or_renew


def skip_the_public_address() -> None:
    """Streamlit asks an outside host for it, to print it and to check a visitor's origin."""
    with suppress(*_CHANGED):
        network: Any = import_module("streamlit.net_util")
        network.get_external_ip = lambda: None


def _context() -> Any:
    with suppress(*_CHANGED):
        return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()
    return None
