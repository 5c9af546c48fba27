"""Keeps compiled kernels in a per-user folder named by a hash of all kernel sources.

numba's own stamp covers one file, so it misses a change to a callee in another.
"""

import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from engine.folders import cache_root

ENGINE = Path(__file__).parent
KERNEL_PACKAGES = "kernels", "loading", "routing"


@cache
def source_stamp() -> str:
    digest = hashlib.sha256(f"{version('numba')} {sys.version_info[:2]}".encode())
    for package in KERNEL_PACKAGES:
        for path in sorted((ENGINE / package).rglob("*.py")):
            source = path.read_bytes()
            if b"from engine.kernels import" in source or package == "kernels":
                digest.update(source)
    return digest.hexdigest()[:16]


def cache_folder() -> Path:
    return cache_root() / "kernels" / source_stamp()


class Locator:
    """Has the interface of numba's private `_CacheLocator`, so numba's version is bounded."""

    def __init__(self, function: Callable[..., Any], path: str) -> None:
        self._py_file = path
        self._lineno = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], path: str) -> "Locator":
        return cls(function, path)

    def ensure_cache_path(self) -> None:
        cache_folder().mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> str:
        return source_stamp()

    def get_disambiguator(self) -> str:
        return str(self._lineno)


@contextmanager
def own_cache() -> Iterator[None]:
    """Use our locator for what is declared inside, and leave a host program's kernels alone."""
    import numba

    config: Any = numba.config
    before = config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = f"{__name__}.{Locator.__name__}"
    try:
        yield
    finally:
        config.CACHE_LOCATOR_CLASSES = before
