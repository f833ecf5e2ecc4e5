"""Compiling with Numba, cached wherever a cache can be written.

Numba trusts its cache in three ways, and each has a guard here:

- A damaged file raises whatever unpickling it does, or crashes the process inside LLVM. So each of
  our files ends with a digest, and one that fails it counts as absent.
- The index is written before the machine code, so after a failed write it names an older file. So
  the digest covers the source too, and the machine code is stored with its key.
- Only a change in a function's own file is noticed. So the key has a fingerprint of the functions
  and constants that are compiled into it, wherever they come from.

Compiling is most of a first build, and loading is much of a small one, so both are cut short here.

Numba has no public hook for any of this, and `tests/test_compiler.py` guards the private ones.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from threading import Event
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numpy as np
from llvmlite.binding import Linkage, parse_assembly
from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.runtime import rtsys
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# It is set once this process has had to compile a function.
CACHE_MISSED = Event()

_DIGEST_BYTES = sha256().digest_size
# This file holds the compiler's options.
_OWN_DIGEST = sha256(Path(__file__).read_bytes()).hexdigest()


def compiled(fused: bool = False) -> Callable[[Function], Function]:
    """`fused` allows fused multiply-adds: use it only where results are exact either way."""
    # Python's check for division by zero would keep loops from being vectorised.
    options = {"error_model": "numpy", "nogil": True, "fastmath": {"contract"} if fused else False}
    options |= _building(_OuterLibrary)

    def compile_function(function: Function) -> Function:
        dispatcher = njit(**options)(function)
        # Numba caches beside the source, or else in the user's cache folder. If neither can be
        # written, every process compiles.
        with suppress(RuntimeError):
            dispatcher._cache = _CheckedCache(function)
        return cast(Function, dispatcher)

    return compile_function


def inner(function: Function) -> Function:
    """Compile a function that only compiled code calls, and that allocates nothing.

    It gets no wrapper for Python, no cache of its own, no counting of references to arrays, and
    one version for all integers, where Numba would make one for each constant passed.
    """
    register = register_jitable(error_model="numpy", _nrt=False, **_building(_InnerLibrary))
    return cast(Function, register(function))


class _InnerLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Code that is only linked into its callers, and is optimised and made machine code there.

    Numba would do both for each function, and again for all that it calls.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        # Numba stores an address in each function's "environment", so those alone must be loaded.
        variables = self._final_module.global_variables
        environments = (str(each) for each in variables if "NumbaEnv" in each.name)
        self._codegen._add_module(parse_assembly("\n".join(environments)))
        self._finalized = True


class _OuterLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A function that Python calls, with a private copy of each function that it calls in turn.

    An array is passed as seven or more words. LLVM drops those that a private function never reads.
    """

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = Linkage.internal
        super()._optimize_final_module()


@cache
def _building(library: type[JITCodeLibrary]) -> dict[str, Any]:
    """The options with which Numba builds such a library, and no wrapper for callers in C."""

    class IntoLibrary(Compiler):  # type: ignore[misc]
        def compile_extra(self, function: FunctionType) -> Any:
            self.state.library = library(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
            return super().compile_extra(function)

    return {"pipeline_class": IntoLibrary, "no_cfunc_wrapper": True}


class _CheckedCache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp(), _OWN_DIGEST
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        fingerprint = sha256(repr(list(_ingredients(self._py_func, set()))).encode()).digest()
        return super()._index_key(signature, codegen), fingerprint

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        # Numba would first import all that it needs to compile, which takes ten times as long as
        # the loading. Machine code needs only the runtime, and the compiler imports the rest.
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            if loaded := self._load_overload(signature, target_context):
                return loaded
        CACHE_MISSED.set()
        return None

    def save_overload(self, signature: Any, compiled_code: Any) -> None:
        # A full disk or a quota costs only the time to compile again.
        with suppress(OSError):
            super().save_overload(signature, compiled_code)


def _ingredients(value: Any, seen: set[FunctionType]) -> Iterator[Any]:
    """All that Numba freezes into machine code when a function names this value."""
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType) and value not in seen:
        seen.add(value)
        yield from _ingredients((value.__code__, value.__defaults__), seen)
        names = _names_in(value.__code__)
        for found in (value.__globals__[name] for name in names if name in value.__globals__):
            is_module = isinstance(found, ModuleType)
            yield from _ingredients(
                tuple(map(vars(found).get, names)) if is_module else found, seen
            )
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names
        yield from _ingredients(value.co_consts, seen)
    elif isinstance(value, tuple):
        yield len(value)
        for item in value:
            yield from _ingredients(item, seen)
    elif isinstance(value, np.ndarray | np.generic):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, int | float | str | bytes):
        yield value


def _names_in(code: CodeType) -> list[str]:
    nested = (each for each in code.co_consts if isinstance(each, CodeType))
    return [*code.co_names, *(name for each in nested for name in _names_in(each))]


class _CheckedFiles(IndexDataCacheFile):  # type: ignore[misc]
    def save(self, key: Any, machine_code: Any) -> None:
        super().save(key, (key, machine_code))

    def load(self, key: Any) -> Any:
        stored_key, machine_code = super().load(key) or (None, None)
        return machine_code if stored_key == key else None

    def _load_index(self) -> Any:
        return super()._load_index() if self._is_intact(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if self._is_intact(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[BytesIO]:
        content = BytesIO()
        yield content
        with super()._open_for_write(filepath) as file:
            # Unpickling ignores what follows a pickle.
            file.write(content.getvalue() + self._digest(content.getvalue()))

    def _digest(self, content: bytes) -> bytes:
        return sha256(repr((self._version, self._source_stamp)).encode() + content).digest()

    def _is_intact(self, path: str) -> bool:
        try:
            content = Path(path).read_bytes()
        except OSError:
            return False
        return self._digest(content[:-_DIGEST_BYTES]) == content[-_DIGEST_BYTES:]
