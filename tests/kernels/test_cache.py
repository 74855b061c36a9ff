"""The compile cache, in fresh processes. Each compiles one small kernel."""

import os
import subprocess
import sys
from types import SimpleNamespace

import numba
import pytest
from filelock import FileLock

from nqea.kernels import cache

PROGRAM = """
import sys
from nqea.solver.qubits import probability
{before}
print(round(probability(0.5), 6), sum(probability.for_python.stats.cache_hits.values()))
"""


def python(folder, program=PROGRAM, before="", **variables):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)} | variables
    command = [sys.executable, "-c", program.format(before=before)]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.slow
def test_a_damaged_file_is_compiled_again_and_mended(tmp_path):
    assert python(tmp_path).stdout == "0.229849 0\n"
    for suffix in ("nbc", "nbi"):
        (file,) = tmp_path.glob(f"nqea-kernels-*/*.{suffix}")
        file.write_bytes(file.read_bytes()[:40])
        assert python(tmp_path).stdout == "0.229849 0\n"
    assert python(tmp_path).stdout == "0.229849 1\n"


@pytest.mark.slow
def test_nothing_is_written_while_another_process_holds_the_lock(tmp_path):
    folder = tmp_path / cache.cache_folder().name
    folder.mkdir()
    with FileLock(folder / "lock"):
        impatient = "sys.modules['nqea.kernels.cache']._LOCK_SECONDS = 0"
        assert python(tmp_path, before=impatient).stdout == "0.229849 0\n"
    assert not list(folder.glob("*.nb?"))


@pytest.mark.parametrize("has_a_home", [True, False])
def test_a_read_only_install_falls_back_on_the_users_cache_or_none(
    has_a_home, tmp_path, monkeypatch
):
    for name in ("__pycache__", "blocked"):  # even root cannot make a folder inside a file
        (tmp_path / name).touch()
    home = tmp_path / ("home" if has_a_home else "blocked")
    digest = cache._source_digest()
    monkeypatch.setattr(cache, "_source_digest", lambda: digest)
    monkeypatch.setattr(cache, "PACKAGE", tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(cache.platformdirs, "user_cache_path", lambda name: home / name)
    expected = home / "nqea" / f"nqea-kernels-{digest}" if has_a_home else None
    assert cache.cache_folder.__wrapped__() == expected


@pytest.mark.slow
def test_kernels_run_with_no_cache_at_all(tmp_path):
    program = "import nqea.kernels.cache as cache; cache.cache_folder = lambda: None" + PROGRAM
    assert python(tmp_path, program).stdout == "0.229849 0\n"
    assert not list(tmp_path.iterdir())


def test_a_disabled_compiler_is_explained(tmp_path):
    program = "import sys, nqea.cli; sys.argv[1:] = 'solve', '--recipe', 'tiny'; nqea.cli.main()"
    done = python(tmp_path, program, NUMBA_DISABLE_JIT="1")
    assert done.stderr.startswith("Error: NUMBA_DISABLE_JIT is set")


UPGRADED = """
import numba.core.caching as caching, numba.core.cpu as cpu, numpy as np, sys
{before}
from nqea.kernels.jit import inlined_kernel, kernel, plain_or_kernel, stack_space
same = plain_or_kernel(lambda numbers: numbers)
first = inlined_kernel(lambda numbers: same(numbers)[0])
@kernel
def twice(numbers):
    space = stack_space()
    space[255] = first(numbers)
    return 2 * space[255]
print(twice(np.array([21])))
"""


@pytest.mark.slow
def test_kernels_run_without_numbas_private_classes_and_options(tmp_path):
    removed = """
del caching._CacheLocator
options = next(each for each in cpu.CPUTargetOptions.__mro__ if "_nrt" in vars(each))
del options._nrt, options.no_cfunc_wrapper, options.forceinline, options.no_cpython_wrapper
sys.modules["numba.core.extending"]._overload_default_jit_options.pop("no_cpython_wrapper")
"""
    done = python(tmp_path, UPGRADED, removed)
    assert done.stdout == "42\n"
    assert done.stderr.count("every start compiles it again") == 1


RENAMED = """
import inspect, numba.core.codegen as codegen, numba.core.dispatcher as dispatcher
import numba.core.types.functions as functions, textwrap
for owner in (codegen.CPUCodeLibrary, dispatcher._DispatcherBase, functions.Dispatcher):
    for name, method in list(vars(owner).items()):
        source = inspect.getsource(method) if inspect.isfunction(method) else ""
        if "{0}" in source:
            source = source.replace("super()", f"super({{owner.__name__}}, self)")
            made = {{}}
            exec(textwrap.dedent(source).replace("{0}", "renamed"), method.__globals__, made)
            delattr(owner, name)
            setattr(owner, *made.popitem())
"""


@pytest.mark.parametrize("name", ["_shared_module", "_optimize_final_module", "get_call_template"])
@pytest.mark.slow
def test_kernels_run_where_numba_has_renamed_a_private_part(name, tmp_path):
    done = python(tmp_path, UPGRADED, RENAMED.format(name))
    assert done.stdout == "42\n", done.stderr


@pytest.mark.slow
def test_an_inner_kernel_is_compiled_once_for_kernels_and_only_on_demand_for_python(tmp_path):
    program = """
from nqea.kernels.random import reserve, seeded, uniform
from nqea.solver.qubits import no1, np
uniform(seeded(0)), no1(np.zeros(3), np.zeros(3), seeded(0))  # reserve(1) and reserve(size)
print("for_python" in vars(reserve), len(reserve.for_kernels.signatures))
print(reserve(np.array([7], np.uint64), 1))
"""
    assert python(tmp_path, program).stdout == "False 1\n7\n"
    assert python(tmp_path, program).stdout == "False 0\n7\n"  # its callers come from the cache


@pytest.mark.parametrize("change", ["the locator is passed over", "the attribute is renamed"])
def test_a_cache_that_numba_would_not_use_as_ours_is_left_off(change, monkeypatch, tmp_path):
    compiled = SimpleNamespace(_cache=None)
    if change == "the attribute is renamed":
        del compiled._cache
    else:
        cache.cache_folder()
        monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
        monkeypatch.delattr(cache._cache_class("python")._impl_class, "_locator_classes")
    cache._warn_of_no_cache.cache_clear()
    with pytest.warns(UserWarning, match="every start compiles it again"):
        cache.keep_between_sessions(compiled, python, "python")
    assert getattr(compiled, "_cache", None) is None
