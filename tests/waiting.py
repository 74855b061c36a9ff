"""Waiting for another thread or process."""

import time


def wait_until(condition):
    deadline = time.monotonic() + 300  # a cold cache compiles while a test waits
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
