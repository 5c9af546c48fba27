"""Rounds that change only a few nearby routes of the best plan, on days with many cartons.

With few trips to spare, a whole round is lost if one route will not load, and the round that
does save a trip often ends with long routes. A region's gain is kept whatever the others do.
"""

import numpy as np

from engine.solvers.default.routing.annealer import FINISH, HOT, Annealer
from engine.solvers.default.routing.estimated_rounds import EstimatedRounds
from engine.solvers.default.routing.shared_pool import Routes

REGION = 10
"""The routes in a region. A plan needs twice as many to be divided."""
EARLY_START, LATE_START = 0.4, 0.75
"""Regions seldom save a trip, so every other worker keeps to whole rounds until late."""
LENGTH, HEAT = 0.6, 0.5
"""A region's time for each node, and its temperature, as shares of those of a whole round."""


def is_time_for_regions(annealer: Annealer, worker: int, end: float) -> bool:
    """Whether a worker gives the round that lasts until `end` to regions."""
    best, is_alone = annealer.pool.front()[0], len(annealer.pool.caches) == 1
    if annealer.instance.objective != "trips" or best.absent or len(best.routes) < 2 * REGION:
        return False
    return (annealer.spent + end) / 2 > (LATE_START if worker % 2 or is_alone else EARLY_START)


def slots_near(routes: Routes, nearest_first: list[int]) -> set[int]:
    """The slots of the first routes that a list of nodes meets."""
    slot_of = {node: slot for slot, nodes in routes.items() for node in nodes}
    met = dict.fromkeys(slot_of[node] for node in nearest_first if node in slot_of)
    return set(list(met)[:REGION])


def improve_region(annealer: Annealer, rounds: EstimatedRounds, rng: np.random.Generator) -> None:
    """Give one round to the best plan's routes around a random node."""
    best, searcher = annealer.pool.front()[0], annealer.searcher
    seed = int(rng.integers(1, len(annealer.instance.parts) + 1))
    region = slots_near(best.routes, [seed, *annealer.instance.problem.neighbours[seed].tolist()])
    nodes = sum(len(best.routes[slot]) for slot in region)
    length = LENGTH * rounds.pace.seconds_a_node * nodes / annealer.seconds
    searcher.copy_solution(best)
    is_held = searcher.context.search.is_held
    is_held[list(best.routes.keys() - region)] = True
    rounds.run(best.routes, min(annealer.spent + length, 1 - FINISH), HEAT * HOT)
    is_held[:] = False
