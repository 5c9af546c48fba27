"""How the search uses cores and memory."""

import resource
import sys
import time

from benchmarks.running import SHARED, Choice
from engine import Progress, Settings, read_day, solve

ITERATIONS = 150_000


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def scaling(choice: Choice) -> None:
    """The work of two workers against one, when each takes the same number of steps."""
    for name in "data/gendreau/instances/3l_cvrp25.txt", "days/wholesale-106":
        day, seconds = read_day(SHARED / name), []
        solve(day, Settings(iterations=1))
        for workers in 1, 2:
            began = time.monotonic()
            solve(day, Settings(iterations=ITERATIONS, workers=workers, seed=choice.seed))
            seconds.append(time.monotonic() - began)
        print(
            f"{day.name}: two workers do {2 * seconds[0] / seconds[1]:.2f} times the steps of one"
        )


def memory(choice: Choice) -> None:
    """Peak memory through an hour's run on 100 stops, at each tenth."""
    tenths: set[int] = set()

    def listen(progress: Progress) -> None:
        if (tenth := int(10 * progress.share)) not in tenths:
            tenths.add(tenth)
            print(f"{progress.seconds:6.0f} s: {peak_megabytes():.0f} MB", flush=True)

    day = read_day(SHARED / "data/gendreau/instances/3l_cvrp25.txt")
    solve(day, Settings(seconds=choice.seconds or 3600, seed=choice.seed), on_progress=listen)
