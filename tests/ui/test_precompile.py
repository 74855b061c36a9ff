"""What the server makes of its compiling child. tests/browser/test_install.py has a real one."""

import subprocess
import sys
import threading

import pytest

from nqea import threads
from nqea.ui import precompile
from tests.waiting import wait_until


@pytest.fixture
def child(monkeypatch):
    """It prints what it is given."""
    monkeypatch.setattr(precompile, "_first_run", threading.Event())
    monkeypatch.setattr(precompile, "_counts", [])
    echo = [sys.executable, "-uc", "import sys\nfor line in sys.stdin: print(line, end='')"]
    process = subprocess.Popen(echo, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    listening = threads.start(lambda: precompile._listen(process))
    process.stdin.write(b"A greeting from sitecustomize\n\n3 45\n")
    wait_until(lambda: precompile.first_run_counts() == (3, 45))
    yield process
    process.kill()
    listening.result()


@pytest.mark.parametrize("end", [lambda c: c.stdin.write(b"ready\n"), lambda c: c.kill()])
def test_the_first_run_waits_until_the_child_is_ready_or_gone(child, end):
    end(child)
    wait_until(lambda: not precompile.first_run_counts())


def test_a_stuck_child_is_given_up(child, monkeypatch):
    monkeypatch.setattr(precompile, "_PATIENCE_SECONDS", 0)
    precompile.wait_for_the_first_run()
    assert not precompile.first_run_counts()
