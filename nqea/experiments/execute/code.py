"""Which code does the runs, so that runs from other code are never mixed in unnoticed."""

import hashlib

from nqea.paths import PACKAGE

_SOURCES = (
    "kernels/*.py",
    "baselines/**/*.py",
    "solver/*.py",
    "experiments/execute/outcome.py",
    "running/*.py",
)


def _source_digest() -> str:
    digest = hashlib.sha256()
    for pattern in _SOURCES:
        for path in sorted(PACKAGE.glob(pattern)):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


CODE = _source_digest()  # read once, as later edits to the files do not reach this process
