"""One thread's strategy: rounds of annealing, each closed by the best partition of all routes."""

import time
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.packing.packer import QUICK
from engine.solvers.common.budget import Budget
from engine.solvers.default.routing import fill_estimate, partition, regions
from engine.solvers.default.routing.annealer import COLD, FINISH, HOT, Annealer
from engine.solvers.default.routing.estimated_rounds import EstimatedRounds, pace_of
from engine.solvers.default.routing.problem import Instance
from engine.solvers.default.routing.searcher import Searcher
from engine.solvers.default.routing.shared_pool import Routes, SharedPool, Snapshot


class Effort(NamedTuple):
    """The packing work for a route: at first, added by each request, at most, and in a repair."""

    first: float
    credit_per_request: float
    most: float
    repair: float


BOX_EFFORT = Effort(first=5e4, credit_per_request=4e3, most=8e6, repair=1e6)
CARTON_EFFORT = Effort(first=1e6, credit_per_request=2e4, most=8e7, repair=2e7)
ROUNDS, COOLING = 8, 0.5
"""The last round starts this much cooler than the first."""
MOST_CARTON_ROUNDS = 40
OPENING = 0.01
"""The first share, spent improving the first plan, so that an early stop has something decent."""
PARTITION_SHARE = 0.04
"""The most time that one partition may take."""
SLOW_PARTITION = 0.01
WASTE_PRICES = 0.02, 0.2, 0.6, 2.0
"""The prices of an empty vehicle, as multiples of the dearest trip to one stop."""


class Worker:
    def __init__(
        self,
        instance: Instance,
        pool: SharedPool,
        budget: Budget,
        number: int,
        seed: int,
        halt: NDArray[np.bool_],
    ) -> None:
        self._instance, self._pool, self._budget, self._halt = instance, pool, budget, halt
        self._number, self._rng = number, np.random.default_rng([seed % 2**64, number])
        self._searcher = Searcher(instance, pool, number, seed, halt)
        self._control = self._searcher.control
        self._cartons = fill_estimate.has_many_cartons(instance)
        self._annealer = Annealer(instance, pool, budget, self._searcher, halt)
        self._pace, self._partition_share = pace_of(instance.objective, number), 0.0

    @property
    def iterations(self) -> int:
        return self._annealer.iterations

    @property
    def work_done(self) -> int:
        return self._annealer.work_done

    @property
    def spent(self) -> float:
        return self._annealer.spent

    def work(self) -> None:
        annealer, estimator = self._annealer, self._first_plan()
        ends = self._round_ends()
        annealer.anneal(min(OPENING, ends[0] / 4), 2 * COLD, COLD)
        estimated = self._own_best().routes
        for number, (begin, end) in enumerate(pairwise([0.0, *ends])):
            # An estimated round needs time to be packed, so a late one gives way to the next.
            is_last = number == len(ends) - 1
            if self.spent >= ((begin + end) / 2 if estimator and not is_last else end):
                continue
            if estimator and regions.is_time_for_regions(annealer, self._number, end):
                while self.spent < end:
                    regions.improve_region(annealer, estimator, self._rng)
                    self._recombine()
                continue
            peak = HOT * COOLING ** (number / max(1, len(ends) - 1))
            routes = self._open_round(number, estimated)
            if estimator:
                estimated = estimator.run(routes, end, peak)
                peak = 2 * COLD
            else:
                self._searcher.adopt(routes)
            annealer.anneal(end, peak, COLD)
            # Each solves nearly the same programme, so they take turns once that is slow.
            turn = (len(ends) - 1 - number) % len(self._pool.caches)
            if turn == self._number or self._partition_share < SLOW_PARTITION:
                before = self.spent
                self._recombine()
                self._partition_share = self.spent - before
        if self.spent < 1 and (best := self._pool.best):
            annealer.set_limit(annealer.no_limit)
            self._control["waste_price"] = 0.0
            self._continue_from(best)
            annealer.anneal(1.0, 0.0, 0.0)

    def _own_best(self) -> Snapshot:
        assert self._searcher.best is not None
        return self._searcher.best

    def _round_ends(self) -> list[float]:
        nodes, seconds, last = len(self._instance.parts), self._annealer.seconds, 1 - FINISH
        if not self._cartons:
            return np.linspace(0, last, ROUNDS + 1)[1:].tolist()
        rounds = seconds / (self._pace.seconds_a_node * nodes)
        usual = last / int(np.clip(rounds, 1, MOST_CARTON_ROUNDS))
        # Better plans come only at a round's end, so a long run begins with short rounds.
        ends, length = [0.0], min(0.5 / max(rounds, 1e-9), self._pace.longest_first_round)
        while length < usual / 2:
            ends.append(ends[-1] + length)
            length *= 2
        usual_rounds = max(1, round((last - ends[-1]) / usual))
        return [*ends[1:], *np.linspace(ends[-1], last, usual_rounds + 1)[1:].tolist()]

    def _first_plan(self) -> EstimatedRounds | None:
        """Make the first plan. On a day with many cartons, returns what runs its rounds."""
        control, searcher = self._control, self._searcher
        effort = CARTON_EFFORT if self._cartons else BOX_EFFORT
        control["first_effort"], control["most_effort"] = effort.first, effort.most
        control["credit_per_request"] = effort.credit_per_request
        control["repair_effort"], control["space_limit"] = QUICK, 1.001
        self._annealer.set_limit(self._annealer.no_limit)
        routes = searcher.starting_routes()
        estimator = (
            EstimatedRounds(self._annealer, self._pace, self._rng) if self._cartons else None
        )
        searcher.adopt(estimator.first_routes() if estimator and not routes else routes)
        self._annealer.measure_unit()
        control["repair_effort"] = effort.repair
        return estimator

    def _aim_at_loading(self, routes: Routes) -> Routes:
        """Each round puts its own price on empty room, and so aims at its own part of the front."""
        price = self._instance.new_trip_cost * self._rng.choice(WASTE_PRICES)
        self._control["waste_price"] = price
        chosen = min(
            self._pool.front(),
            key=lambda each: each.cost + price * each.second_objective * len(each.routes),
        )
        self._searcher.copy_solution(chosen)
        self._annealer.set_limit(self._annealer.no_limit)
        return chosen.routes if self._rng.random() < 0.5 else routes

    def _open_round(self, number: int, routes: Routes) -> Routes:
        """Choose a round's first routes. Where trips count, every other round drops one."""
        instance, front = self._instance, self._pool.front()
        if instance.weighs_loading:
            return self._aim_at_loading(routes)
        has_fixed_costs = instance.problem.slots["fixed_cost"].any()
        counted = instance.objective in ("trips", "tradeoff") or has_fixed_costs
        limit, fewest = self._annealer.no_limit, front[-1]
        if self._cartons and instance.objective == "trips":
            self._searcher.copy_solution(front[0])
            return front[0].routes
        if counted and (number + self._number) % 2 == 0 and not fewest.absent:
            routes, limit = self._annealer.with_one_trip_fewer(fewest.routes)
        elif counted or (number and not self._cartons):
            chosen = front[(number // 2) % len(front) if instance.objective == "tradeoff" else 0]
            limit = self._annealer.no_limit if chosen is front[0] else len(chosen.routes)
            self._searcher.copy_solution(chosen)
            routes = chosen.routes
        self._searcher.copy_solution(fewest)
        self._annealer.set_limit(limit)
        return routes

    def _continue_from(self, snapshot: Snapshot) -> None:
        self._searcher.copy_solution(snapshot)
        self._searcher.adopt(snapshot.routes)

    def _recombine(self) -> None:
        """Go on from the best partition of all workers' packed routes, if that is better."""
        problem, searcher, limit = (
            self._instance.problem,
            self._searcher,
            self._control["most_trips"],
        )
        within_limit = [s for trips, s in self._pool.by_trips.items() if trips <= limit]
        if (
            self._instance.weighs_loading
            or not within_limit
            or not partition.applies_to(problem)
            or self.spent >= 1
        ):
            return
        incumbent = searcher.copy_solution(min(within_limit, key=lambda snapshot: snapshot.cost))
        searcher.copy_from_others()
        deadline = time.monotonic() + PARTITION_SHARE * self._budget.paced_seconds
        routes = partition.best_partition(
            problem,
            searcher.context.cache,
            incumbent,
            limit,
            give_up=lambda: self._halt[0] or time.monotonic() > deadline,
        )
        if routes and not self._halt[0]:
            searcher.adopt(routes)
