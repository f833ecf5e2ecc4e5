"""Compiling with Numba, cached wherever a cache can be written."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(fused: bool = False) -> Callable[[Function], Function]:
    """`fused` allows fused multiply-adds: use it only where results are exact either way."""
    # Python's check for division by zero would keep loops from being vectorised.
    options = {"error_model": "numpy", "nogil": True, "fastmath": {"contract"} if fused else False}

    def compile_function(function: Function) -> Function:
        try:
            # Numba caches beside the source, or else in the user's cache folder.
            return cast(Function, njit(cache=True, **options)(function))
        except RuntimeError:
            # Neither can be written, so every process compiles.
            return cast(Function, njit(**options)(function))

    return compile_function
