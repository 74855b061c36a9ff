"""The app as people get it: from a wheel, from a git URL, and by ``streamlit run``."""

import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest
from playwright.sync_api import expect

import nqea
from nqea.files.samples import sample
from nqea.solver.options import APP_PRESET
from tests.browser.actions import button, chart, go_to, run_to_the_end
from tests.live_app import ROOT, serve

PIP = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
# The child does not say that it is ready until there is a file named "seen".
HELD_BACK = """
import builtins, os, time
def held_back(*words, say=print, **options):
    while words == ("ready",) and not os.path.exists("seen"):
        time.sleep(0.05)
    say(*words, **options)
builtins.print = held_back
"""


def from_wheel(folder):
    """By way of the source archive, as a release is built."""
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def from_git(folder):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("This is not a git checkout.")
    return f"git+{ROOT.as_uri()}"


def has_ended(process):
    """Where nothing collects orphans, an ended one stays listed."""
    deadline = time.monotonic() + 60
    with suppress(psutil.NoSuchProcess):
        while process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.05)
    return True


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_the_installed_app_runs_from_another_folder(source, new_tab, tmp_path):
    site = tmp_path / "site"
    subprocess.run([*PIP, "--target", site, source(tmp_path)], check=True)
    (site / "sitecustomize.py").write_text(HELD_BACK)
    command = (str(site / "bin" / "nqea"), "app", "--no-browser", "--port")
    with serve(command, tmp_path, {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": ""}) as server:
        page = new_tab(server.url)
        expect(page.get_by_text("Compiling the solver")).to_be_visible()
        expect(button(page, "Run")).to_have_css("background-color", "rgb(109, 63, 224)")
        titles = ["Run", "Instances", "Compare", "Learn", "Paper"]
        expect(page.get_by_test_id("stTopNavLink")).to_have_text(titles)
        expect(page.get_by_text(re.compile(r"[1-9]\d* of the solver's \d+ parts"))).to_be_visible()
        page.get_by_role("link", name="Start with Learn meanwhile").click()
        expect(page.get_by_role("button", name="Tent")).to_be_visible()
        (site / "seen").touch()
        (child,) = psutil.Process(server.pid).children()
        if source is from_wheel:  # one wait for the compiler is enough
            go_to(page, "Run")
            assert (
                run_to_the_end(page) == f"{nqea.solve(sample('table-v-200'), APP_PRESET).profit:,}"
            )
            assert child.nice() == 19
        assert list((site / "nqea" / "__pycache__").glob("nqea-kernels-*"))
        page.close()
    assert has_ended(child)


def test_streamlit_run_listens_on_loopback_only(new_tab):
    command = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true")
    with serve((*command, "--server.port")) as server:
        page = new_tab(server.url)
        expect(chart(page, "best-profit")).to_contain_text("339,964")
        assert f"started on {server.url.removeprefix('http://')}" in server.log()
        page.close()
