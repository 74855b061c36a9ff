"""Run a library's reader in a process of its own, where it cannot fill our memory or crash us."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import IO

from nqea.errors import InstanceError
from nqea.files.formats.content import check_packing
from nqea.instances.limits import LIMITS, MB, check_memory

_TOO_LARGE = {
    "workbook": "The workbook has too many cells, counting the empty ones before its farthest. "
    "Delete cells that are far from the table, or save it as CSV.",
    "model": "The model takes too much memory to read. Give its numbers as JSON or an edge list.",
}


@contextmanager
def run_apart(script: list[str], data: bytes, file_bytes: int, kind: str) -> Iterator[IO[bytes]]:
    """What the script writes for ``data``, if it stays within the memory that its file may take."""
    most = min(250 * MB + 1000 * file_bytes, 4 * LIMITS.unpacked_bytes)
    with TemporaryFile() as source, TemporaryFile() as output, TemporaryFile() as errors:
        source.write(data)
        source.seek(0)
        command = [sys.executable, "-P", *script]
        with subprocess.Popen(command, stdin=source, stdout=output, stderr=errors) as process:
            try:
                while process.poll() is None:
                    if (used := _memory_of(process.pid)) > most:
                        raise InstanceError(_TOO_LARGE[kind])
                    check_memory(used, f"this {kind}")
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.01)
            finally:
                process.kill()
        errors.seek(0)
        problem = errors.read().decode(errors="replace").strip()
        if process.returncode and re.search("(?i)memory|cell limit", problem):
            raise InstanceError(_TOO_LARGE[kind])
        if process.returncode:
            cause = problem.rpartition("\n")[2][:200]
            raise InstanceError(f"The {kind} is damaged, cut short or locked ({cause}).")
        check_packing(output.seek(0, os.SEEK_END), file_bytes, 64 * MB)
        output.seek(0)
        yield output


def _memory_of(pid: int) -> int:
    import psutil

    try:
        process = psutil.Process(pid)
        # On Windows, a virtual environment's python.exe only starts the real one.
        family = [process, *(process.children() if os.name == "nt" else ())]
        return sum(each.memory_info().rss for each in family)
    except psutil.Error:  # it has just ended
        return 0
