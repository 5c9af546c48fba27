"""Compiles the kernels on a first run.

That happens in a child process: there it can be stopped, and it does not hold up a window.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from engine.kernel_cache import ENGINE, cache_folder, cache_root
from engine.model import Customer, Day, Item, Plan, Position, Settings, Size, Vehicle

POLL_SECONDS = 0.05


def is_compiled() -> bool:
    return (cache_folder() / "complete").exists()


def _compile_here() -> None:
    """Plan a tiny day, which calls every kernel."""
    from engine.routing.solver import search

    cube = Item(code="cube", size=Size(1, 1, 1))
    customers = tuple(Customer(id=key, position=Position(1, 1), items=(cube,)) for key in "ab")
    fleet = (Vehicle(name="van", hold=Size(2, 2, 2)),)
    day = Day(name="", depot=Position(0, 0), customers=customers, fleet=fleet)
    settings = Settings(iterations=50, workers=2)
    search(day, Plan(), settings, "distance", threading.Event(), lambda *_: None, 0.0)
    with suppress(OSError):
        (cache_folder() / "complete").touch()


def compile_kernels(stop: threading.Event, on_wait: Callable[[], None] = lambda: None) -> bool:
    """Returns at once where they are cached. False if `stop` was set first."""
    if is_compiled():
        return True
    if not getattr(sys, "frozen", False):
        program = (
            "import sys; sys.path.insert(0, sys.argv[1]);"
            f"from {__name__} import _compile_here; _compile_here()"
        )
        with subprocess.Popen(
            [sys.executable, "-c", program, str(ENGINE.parent)],
            env={**os.environ, "STOWROUTE_CACHE": str(cache_root())},
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ) as child:
            try:
                while child.poll() is None and not stop.wait(POLL_SECONDS):
                    on_wait()
            finally:
                child.kill()
    if not is_compiled() and not stop.is_set():
        # The child failed; here any error reaches the caller.
        _compile_here()
    return not stop.is_set()
