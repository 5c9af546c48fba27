"""Paces one thread's search: its share of the budget, its temperature and its limit on trips."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.solvers.common.budget import Budget
from engine.solvers.default.routing.arrays import SPACE, VOLUME
from engine.solvers.default.routing.problem import Instance
from engine.solvers.default.routing.searcher import SLICE, Searcher, routes_of
from engine.solvers.default.routing.shared_pool import Routes, SharedPool

HOT, COLD = 0.4, 0.025
"""Temperatures, in the first plan's driving cost for a stop."""
STEPS = 200
"""The temperature changes at least so often in a run."""
FINISH = 0.03
"""The last share of the time, in which nothing worse is accepted."""
ESTIMATES_AN_ITERATION = 8
"""An iteration on estimates packs nothing, so this many count as one against a limit."""
ITERATIONS_A_SECOND = 2_500
"""Turns an iteration limit into the seconds that lengths and efforts are chosen by."""
ABSENCE_STEP = 1e-3
OVERLAP_SHARE, OVERLAP_CREDIT, OVERLAP_LEEWAY = 0.3, 1e4, 5e7
"""The overlap search's share of the work. Its credit falls e-fold for each leeway past that."""


class Annealer:
    def __init__(
        self,
        instance: Instance,
        pool: SharedPool,
        budget: Budget,
        searcher: Searcher,
        halt: NDArray[np.bool_],
    ) -> None:
        self.instance, self.pool, self.searcher, self.halt = instance, pool, searcher, halt
        self._budget, self._control = budget, searcher.control
        self.no_limit = len(instance.problem.slots)
        self.unit = 0.0
        """The cost that temperatures are measured in."""
        self._estimated = 0
        """How many of the search's iterations were on estimates."""

    @property
    def iterations(self) -> int:
        """The iterations that count against the budget."""
        packed = int(self._control["iterations"]) - self._estimated
        return packed + math.ceil(self._estimated / ESTIMATES_AN_ITERATION)

    @property
    def work_done(self) -> int:
        return int(self.searcher.context.packing.scratch["work"][0])

    @property
    def spent(self) -> float:
        return 1.0 if self.halt[0] else self._budget.spent(self.iterations)

    @property
    def seconds(self) -> float:
        """The length of the whole run."""
        return min(self._budget.paced_seconds, self._budget.iterations / ITERATIONS_A_SECOND)

    def best_routes(self) -> Routes:
        return routes_of(self.searcher.context.search.best)

    def is_complete(self, routes: Routes) -> bool:
        return sum(map(len, routes.values())) == len(self.instance.parts)

    def measure_unit(self) -> None:
        """Take the cost of driving for each stop. Costs by the trip or for service mislead."""
        problem, total, stops = self.instance.problem, 0.0, 0
        for slot, nodes in routes_of(self.searcher.context.search.current).items():
            vehicle = problem.vehicles[problem.slots["vehicle"][slot]]
            metres = problem.distance[vehicle["table"], [0, *nodes], [*nodes, 0]].sum()
            total += vehicle["per_metre"] * metres
            stops += len(set(problem.nodes["customer"][nodes]))
        self.unit = total / max(stops, 1)
        self._control["cost_unit"] = self.unit or 1.0

    def step(self, end: float, temperature: float, work: int = SLICE) -> None:
        """Search for a moment, but not past the share `end` of the budget."""
        control = self._control
        control["temperature"] = self.unit * temperature
        before, is_estimating = int(control["iterations"]), bool(control["estimating"])
        more = self._budget.iteration_at(min(end, self.spent + 1 / STEPS)) - self.iterations
        more = min(more * (ESTIMATES_AN_ITERATION if is_estimating else 1), 2**62)
        self.searcher.run(work, before + more)
        self._estimated += is_estimating * (int(control["iterations"]) - before)
        excess = (control["overlap_work"] - OVERLAP_SHARE * self.work_done) / OVERLAP_LEEWAY
        control["overlap_credit"] = OVERLAP_CREDIT * math.exp(np.clip(-excess, -8, 3))

    def anneal(self, end: float, hot: float, cold: float) -> None:
        begin, end = self.spent, min(end, 1.0)
        while (now := self.spent) < end:
            share = (now - begin) / (end - begin)
            self.step(end, hot ** (1 - share) * cold**share)

    def set_limit(self, most_trips: int) -> None:
        """Limit the number of trips, and forget which nodes were hard to place."""
        control, absence_cost = self._control, self.searcher.context.search.absence_cost
        control["most_trips"], best = most_trips, self.pool.best
        nodes = self.instance.problem.nodes
        if best and best.absent and self.spent > 0.5:
            # The fleet is too small, it seems: stop taking turns, and carry the most.
            absence_cost[:], control["absence_step"] = nodes["penalty"], 0.0
        else:
            absence_cost[:], control["absence_step"] = (
                2 * (self.instance.new_trip_cost + control["waste_price"]) * nodes["urgency"],
                ABSENCE_STEP,
            )

    def _fewest_trips_possible(self) -> int:
        usage = self.instance.usage[:, 1:, VOLUME : VOLUME + 2].min(axis=0)
        if len(self.instance.usage) == 1:
            usage = self.instance.usage[0, 1:, VOLUME:]
        usable = np.isfinite(usage[:, 0])
        if len(shares := self.instance.problem.shares):
            # Deliveries and pickups each need their trips, but may share them.
            by_way = shares[:, 1:, VOLUME : VOLUME + usage.shape[1]].min(axis=0)
            totals = (usage[usable, :, np.newaxis] * by_way[usable]).sum(axis=0)
        else:
            totals = usage[usable].sum(axis=0)
        return max(1, math.ceil(totals.max() - 1e-6))

    def with_one_trip_fewer(self, fewest: Routes) -> tuple[Routes, int]:
        """Drop the emptiest route. Also returns the limit on trips that goes with that."""
        limit = max(len(fewest) - 1, self._fewest_trips_possible())
        routes, usage = dict(fewest), self.instance.usage[0, :, SPACE]
        stays = self.instance.problem.slots["pinned"] | self.searcher.context.search.is_held
        loose = [slot for slot in routes if not stays[slot]]
        if loose and len(routes) > limit:
            del routes[min(loose, key=lambda slot: usage[routes[slot]].sum())]
        return routes, limit
