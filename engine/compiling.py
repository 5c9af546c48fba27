"""Compiles the kernels on a first run.

That happens in a child process: there it can be stopped, and it does not hold up a window.
"""

import threading
from collections.abc import Callable
from contextlib import suppress

from engine.children import start_child
from engine.kernel_cache import cache_folder
from engine.model import Customer, Day, Item, Plan, Position, Settings, Size, Vehicle

POLL_SECONDS = 0.05


def is_compiled() -> bool:
    return (cache_folder() / "complete").exists()


def main() -> None:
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
    with start_child("compile") as child:
        while child.poll() is None and not stop.wait(POLL_SECONDS):
            on_wait()
    if not is_compiled() and not stop.is_set():
        # The child failed; here any error reaches the caller.
        main()
    return not stop.is_set()
