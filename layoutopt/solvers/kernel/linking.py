"""Compiling a kernel and its helpers as one piece.

numba would optimise every helper and make machine code of it, and then do both again inside each of its callers. Here
helpers stay as they were translated, and all that is done once, for the kernel. This leans on numba's private classes.
"""

import gc
from collections.abc import Callable
from functools import cache
from typing import Any

from llvmlite import binding
from numba import types
from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin


class _Translated(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Whole(JITCodeLibrary):
    _optimize_functions = _Translated._optimize_functions

    def _optimize_final_module(self) -> None:
        # The hot loops are written in vectors, and LLVM's own would only slow the short ones down.
        options = binding.create_pipeline_tuning_options(speed_level=2)
        options.loop_vectorization = options.slp_vectorization = options.loop_unrolling = False
        builder = binding.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)


class InOnePiece(compiler.Compiler):
    def compile_extra(self, function: Any) -> Any:
        """Collecting garbage meanwhile would take a seventh of the time, and find little."""
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()

    def define_pipelines(self) -> Any:
        self.state.library = _Whole(self.state.targetctx.codegen(), self.state.func_id.func_qualname)
        self.state.library.enable_object_caching()
        return super().define_pipelines()


def inline(name: Callable[..., Any], function: Callable[..., Any], always: bool = False) -> None:
    """Where compiled code calls `name`, it gets the body of `function`, in line if LLVM sees fit or `always`."""

    @cache
    def translated(arguments: tuple[Any, ...]) -> Any:
        flags = compiler.Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.no_rewrites, flags.forceinline = False, "numpy", True, always
        typing, target = cpu_target.typing_context, cpu_target.target_context
        library = _Translated(target.codegen(), function.__qualname__)
        return compiler.compile_extra(typing, target, function, arguments, None, flags, {}, library)

    class Call(AbstractTemplate):
        key = staticmethod(name)

        def generic(self, arguments: tuple[Any, ...], _: Any) -> Any:
            return translated(tuple(map(types.unliteral, arguments))).signature

    infer_global(name, types.Function(Call))

    @lower_builtin(name, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = translated(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, arguments)
