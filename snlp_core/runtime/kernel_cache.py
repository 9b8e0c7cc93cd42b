"""numba's cache on disk, made so that a damaged, stale or unwritable file only costs a compilation.

This is the one module that uses numba's private parts; `compiler.py` does without it if they change.
numba's own `cache=True` is slower to load, and checks no file for damage.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.cpu import CPUTargetOptions
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.misc.appdirs import user_cache_dir

from snlp_core.runtime.cache_folders import cache_folders
from snlp_core.runtime.kernel_key import kernel_key

_VERSIONS = sys.version_info[:2], numba.__version__, llvmlite.__version__, np.__version__
_SEAL_BYTES = hashlib.sha256().digest_size


def helper_options() -> dict[str, bool]:
    """Return the option that spares a helper the counting of references, if this numba has it."""
    return {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}


def compile_cached(
    dispatcher: Any, signature: tuple, recipe: bytes, on_miss: Callable[[], object]
) -> str | None:
    """Load or compile the dispatcher's one signature. Return why the code could not be kept, if it could not.

    `recipe` stands for how the kernel is compiled. `on_miss` is called just before that is done.
    """
    cache = _KernelCache(dispatcher.py_func, recipe, on_miss)
    dispatcher._cache = cache
    dispatcher.compile(signature)
    dispatcher.disable_compile()
    if not cache.was_asked:
        raise AttributeError("its dispatcher no longer reads _cache")
    return cache.trouble


class _KernelCache(NullCache):
    def __init__(self, kernel: Callable[..., Any], recipe: bytes, on_miss: Callable[[], object]) -> None:
        self._source = Path(inspect.getfile(kernel)).absolute()
        self._name = f"{self._source.stem}.{kernel.__name__}.{sys.implementation.cache_tag}"
        self._stamp = repr((kernel_key(kernel), _VERSIONS)).encode() + recipe
        self._on_miss = on_miss
        self.was_asked = False
        self.trouble: str | None = None
        """Why the kernel could not be kept, if it could not."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        self.was_asked = True
        # Machine code needs no more of numba than this, and the rest is slow to load.
        rtsys.initialize(context)
        processor = context.codegen().magic_tuple()
        for files in self._places(to_write=False):
            with suppress(Exception):  # Whatever is wrong with a file, compiling again mends it.
                built_for, parts = files.load(processor)
                if built_for == processor:
                    return CompileResult._rebuild(context, *parts)
        self._on_miss()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:
            self.trouble = "it holds addresses in this process"
            return
        processor = compiled.codegen.magic_tuple()
        reasons = []
        for files in self._places(to_write=True):
            try:
                files.save(processor, (processor, compiled._reduce()))
            except OSError as error:
                reasons.append(f"{files.folder}: {error.strerror}")
            else:
                return
        self.trouble = reasons[0]

    def _places(self, *, to_write: bool) -> Iterator["_SealedFiles"]:
        in_home = user_cache_dir("numba", appauthor=False)
        for folder in cache_folders(self._source, numba.config.CACHE_DIR, in_home, to_write=to_write):
            yield _SealedFiles(folder, self._name, self._stamp)


class _SealedFiles(IndexDataCacheFile):
    """Cache files that start with a digest of the stamp and the rest, so garbled code is never run."""

    def __init__(self, folder: Path, name: str, stamp: bytes) -> None:
        super().__init__(str(folder), name, stamp)
        self.folder = folder
        self._stamp = stamp

    def _load_index(self) -> dict:
        return self._read(self._index_name) or {}

    def _save_index(self, overloads: dict) -> None:
        self._save_data(self._index_name, overloads)

    def _load_data(self, name: str) -> Any:
        return self._read(name)

    def _save_data(self, name: str, data: Any) -> None:
        content = dumps(data)
        self.folder.mkdir(parents=True, exist_ok=True)
        with self._open_for_write(str(self.folder / name)) as file:
            file.write(self._seal(content) + content)

    def _read(self, name: str) -> Any:
        try:
            whole = (self.folder / name).read_bytes()
        except OSError:
            return None
        seal, content = whole[:_SEAL_BYTES], whole[_SEAL_BYTES:]
        return pickle.loads(content) if seal == self._seal(content) else None

    def _seal(self, content: bytes) -> bytes:
        return hashlib.sha256(self._stamp + content).digest()
