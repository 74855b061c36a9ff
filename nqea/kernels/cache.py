"""Where the kernels' machine code is kept between sessions.

numba's own cache misses a change in a callee that lives in another file, fails on a damaged file or
with nowhere to write, and can be corrupted by two processes that compile at once. Ours extends its
classes, which are private, so it stands aside if they have changed.
"""

import hashlib
import shutil
import tempfile
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from filelock import FileLock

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


def keep_between_sessions(compiled: Any, function: Any, caller: str) -> None:
    """Give the ``compiled`` form of a function our cache, if there is a place and numba allows.

    The copy for each kind of ``caller`` has files of its own.
    """
    if cache_folder() is None:
        return
    with suppress(Exception):  # a changed class can raise almost anything
        ours = _cache_class(caller)(function)
        # If numba has passed over our locator, its own would serve code with outdated callees.
        apart = f"-{caller}" in ours._impl.filename_base
        if apart and ours.cache_path == str(cache_folder()) and hasattr(compiled, "_cache"):
            compiled._cache = ours
            return
    _warn_of_no_cache()


@cache
def _warn_of_no_cache() -> None:
    warnings.warn(
        f"NQEA cannot keep its compiled code with numba {numba.__version__}, so every start "
        "compiles it again. The results are the same.",
        stacklevel=1,
    )


@cache
def _cache_class(caller: str) -> Any:
    from numba.core import caching

    class Locator(caching._CacheLocator):
        def __init__(self, function: Any) -> None:
            self._module = function.__module__

        @classmethod
        def from_function(cls, function: Any, _file: str) -> "Locator":
            return cls(function)

        def get_cache_path(self) -> str:
            return str(cache_folder())

        def get_source_stamp(self) -> int:
            return 0  # the folder's name already changes with the source

        def get_disambiguator(self) -> str:
            return f"{self._module}-{caller}"

    class Storage(caching.CompileResultCacheImpl):
        _locator_classes = (Locator,)

    class KernelCache(caching.FunctionCache):
        """One process at a time reads or writes. Whatever fails, the kernel is compiled again."""

        _impl_class = Storage

        def load_overload(self, *arguments: Any, **named: Any) -> Any:
            with suppress(Exception), _lock(self.cache_path):
                try:
                    return super().load_overload(*arguments, **named)
                except Exception:  # a damaged file can raise almost anything as it is unpickled
                    self.flush()
            return None

        def save_overload(self, *arguments: Any, **named: Any) -> None:
            with suppress(Exception), _lock(self.cache_path):
                super().save_overload(*arguments, **named)

    return KernelCache


def _lock(folder: str) -> FileLock:
    return FileLock(Path(folder) / "lock", timeout=_LOCK_SECONDS)
