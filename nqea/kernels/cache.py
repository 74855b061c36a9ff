"""Where the kernels' machine code is kept between sessions.

numba's own cache misses a change in a callee that lives in another file, fails on a damaged file or
with nowhere to write, and can be corrupted by two processes that compile at once.
"""

import hashlib
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from filelock import FileLock
from numba.core import caching

from nqea.paths import PACKAGE

_LOCK_SECONDS = 10


@cache
def cache_folder() -> Path | None:
    """The first place that can be written, under a name that follows the source of all kernels."""
    name, beside_the_code = f"nqea-kernels-{_source_digest()}", PACKAGE / "__pycache__"
    for place in filter(None, (numba.config.CACHE_DIR, beside_the_code, _users_cache())):
        folder = Path(place) / name
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        if place == beside_the_code:  # other places may serve other versions too
            for other in set(folder.parent.glob("nqea-kernels-*")) - {folder}:
                shutil.rmtree(other, ignore_errors=True)
        return folder
    return None


def _users_cache() -> Path | None:
    try:
        place = platformdirs.user_cache_path("nqea")
    except RuntimeError:  # there is no home folder
        return None
    return place if place.is_absolute() else None


def _source_digest() -> str:
    digest = hashlib.sha256()
    for path in sorted(PACKAGE.rglob("*.py")):
        source = path.read_bytes()
        holds_their_state = path.name == "state.py" and b"nqea.kernels" in source
        if b"nqea.kernels.jit" in source or path.parent.name == "kernels" or holds_their_state:
            digest.update(source)
    return digest.hexdigest()[:16]


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any) -> None:
        self._module = function.__module__

    @classmethod
    def from_function(cls, function: Any, _file: str) -> "_Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> int:
        return 0  # the folder's name already changes with the source

    def get_disambiguator(self) -> str:
        return self._module


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class KernelCache(caching.FunctionCache):
    """One process at a time reads or writes. Whatever fails, the kernel is just compiled again."""

    _impl_class = _Storage

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(OSError), self._lock():
            try:
                return super().load_overload(signature, context)
            except Exception:  # a damaged file can raise almost anything as it is unpickled
                self.flush()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError), self._lock():
            super().save_overload(signature, compiled)

    def _lock(self) -> FileLock:
        return FileLock(Path(self.cache_path) / "lock", timeout=_LOCK_SECONDS)
