"""A compiler for kernels that only other kernels call.

numba optimizes each function together with all that it calls, and turns the whole into machine
code, so an inner kernel is compiled again at every level above it. Here that is left to the
outermost, which links in the others' intermediate code. This uses private parts of numba's
libraries. Where they have changed, numba compiles in its usual way.
"""

from contextlib import suppress
from functools import partial
from typing import Any

from numba.core.compiler import Compiler


class ForLinking(Compiler):
    def define_pipelines(self) -> Any:
        with suppress(AttributeError):
            state = self.state
            library = state.targetctx.codegen().create_library(state.func_id.func_qualname)
            if library._final_module and library._shared_module is None:
                library.enable_object_caching()
                library._optimize_final_module = partial(_set_aside, library)
                state.library = library
        return super().define_pipelines()


def _set_aside(library: Any) -> None:
    """Keep a copy of the code for callers to link in, and let the original give no machine code."""
    library._shared_module = library._final_module.clone()
    for function in library._shared_module.functions:
        if not function.is_declaration and function.linkage.name == "external":
            function.linkage = "linkonce_odr"  # several callers may each hold it
    for function in library._final_module.functions:
        if not function.is_declaration:
            function.linkage = "available_externally"
