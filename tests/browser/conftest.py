"""One server and one Chromium for all browser tests. Every tab is watched for errors."""

import os
import re

import pytest
from filelock import FileLock
from playwright.sync_api import expect

from tests.browser.lab import write_lab
from tests.live_app import chromium, find_chromium, serve

PATIENCE_MS = 120_000  # a cold cache compiles while a test waits
# Opened at /learn, Streamlit's own page first tries /learn as the server's root, and gets two 404s.
STREAMLIT_PROBE = re.compile(r":\d+/\w+/_stcore/(health|host-config)$")
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package")
def browser():
    if find_chromium() is None:
        reason = "No Chromium on the PATH; install it, or name it in the CHROMIUM variable."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser):
    with serve() as server:
        yield server


@pytest.fixture
def new_tab(browser):
    """Open a URL in a new browser context.

    The test fails if the tab logs an error, shows an exception or asks any other host for anything.
    """
    pages, faults = [], []

    def on_console(message):
        if message.type == "error" and not STREAMLIT_PROBE.search(message.location["url"]):
            faults.append(f"{message.text} {message.location}")

    def open_tab(url, **context_options):
        context = browser.new_context(
            **{"viewport": {"width": 1440, "height": 1000}} | context_options
        )
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        local = ("http://127.0.0.1:", "data:", "blob:", "file:")
        page.on("request", lambda r: r.url.startswith(local) or faults.append(r.url))
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", on_console)
        pages.append(page)
        page.goto(url)
        return page

    yield open_tab
    for page in pages:
        if not page.is_closed():
            faults += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    assert not faults


@pytest.fixture
def open_app(server, new_tab):
    """``open_app("compare")`` is a new tab on that page of the app."""
    logged = len(server.log())
    yield lambda path="", **options: new_tab(f"{server.url}/{path}", **options)
    assert "Traceback" not in server.log()[logged:]


@pytest.fixture(scope="session")
def lab_file(tmp_path_factory, worker_id):
    """Written once, for all of pytest's processes."""
    folder = tmp_path_factory.getbasetemp()
    path = (folder if worker_id == "master" else folder.parent) / "lab.html"
    with FileLock(path.with_suffix(".lock")):
        if not path.exists():
            write_lab(path)
    return path
