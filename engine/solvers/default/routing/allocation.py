"""Allocates one worker's arrays."""

import numpy as np
from numpy.typing import NDArray

from engine.jit.kernels import records
from engine.jit.rng import RngState
from engine.packing.arrays import BOX, new_packing_state
from engine.packing.buffers import new_buffers
from engine.solvers.default.routing import arrays
from engine.solvers.default.routing.arrays import (
    NONE,
    VOLUME,
    Problem,
    RouteCache,
    SearchContext,
    SearchState,
    Solution,
)
from engine.solvers.default.routing.problem import Instance

MOST_PACKED_ROUTES = 300_000
MOST_PACKED_BOXES = 4_000_000


def new_cache(problem: Problem) -> RouteCache:
    """The cache has a fixed size, so a long run stays bounded. Unused pages cost nothing."""
    nodes = len(problem.nodes)
    return RouteCache(
        filled=records(1, arrays.CACHE_COUNTS),
        entries=records(2 ** (16 if nodes < 8 else 21), arrays.CACHE_ENTRY),
        packed_routes=records(MOST_PACKED_ROUTES + 8 * nodes, arrays.PACKED_ROUTE),
        stops=records(8 * (MOST_PACKED_ROUTES + nodes), arrays.PACKED_STOP),
        boxes=records(MOST_PACKED_BOXES + 8 * problem.solo.shape[1], BOX),
    )


def _how_many_fit(shares: NDArray[np.float64]) -> int:
    return int(np.searchsorted(np.cumsum(np.sort(shares)), 1.001))


def _new_solution(slots: int, longest: int) -> Solution:
    routes = records(slots, arrays.ROUTE)
    routes["packed"] = NONE
    return Solution(routes, np.zeros((slots, longest + 2), np.int32))


def new_context(instance: Instance, rng_state: RngState, halt: NDArray[np.bool_]) -> SearchContext:
    problem, encoding = instance.problem, instance.encoding
    nodes, slots = len(problem.nodes), len(problem.slots)
    # A vehicle may be filled once with deliveries, and once more with pickups.
    fillings = 1 + int(problem.rules["two_way"][0])
    longest = _how_many_fit(instance.usage[:, 1:, VOLUME].min(axis=0) / fillings)
    volumes = encoding.kinds["volume"][problem.solo["kind"][0]]
    most_boxes = _how_many_fit(volumes / problem.holds["volume"].max() / fillings)
    draft, current, best, ruined = (_new_solution(slots, longest) for _ in range(4))
    search = SearchState(
        control=records(1, arrays.CONTROL),
        draft=draft,
        current=current,
        best=best,
        ruined=ruined,
        usage=instance.usage.copy(),
        absence_cost=np.zeros(nodes),
        slot_of=np.full(nodes, NONE),
        touched=np.zeros(slots, np.int64),
        open_slots=np.zeros(slots + 1, np.int64),
        is_held=np.zeros(slots, bool),
        trials=records(slots, arrays.TRIAL),
        removed=np.zeros(nodes, np.int64),
        absent=np.zeros(nodes, np.int64),
        sort_keys=np.zeros(nodes),
        last_costs=np.zeros(nodes),
        options=records(nodes + 2 * slots, arrays.OPTION),
        success_rates=records((len(problem.vehicles), 2 * arrays.SPACE_STEPS), arrays.SUCCESS_RATE),
        needed=np.zeros(len(encoding.kinds), np.int64),
        group_of=np.zeros(len(instance.scope.wanted), np.int64),
        peaks=np.zeros((2, arrays.MEASURES)),
        lanes_ahead=np.zeros(longest + 3),
        lanes=np.zeros(longest + 3, np.int64),
        set_aside=records(most_boxes if fillings > 1 else 0, BOX),
    )
    packing = new_packing_state(encoding.kinds, most_boxes, encoding.day.rules, rng_state, halt)
    return SearchContext(problem, search, new_cache(problem), packing, new_buffers(packing))
