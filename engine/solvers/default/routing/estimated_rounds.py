"""Rounds for days with many cartons: anneal on estimates, pack the result, and mend what fails."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model import Objective
from engine.solvers.default.routing import fill_estimate
from engine.solvers.default.routing.annealer import COLD, FINISH, HOT, Annealer
from engine.solvers.default.routing.arrays import NONE, SPACE
from engine.solvers.default.routing.searcher import SLICE, routes_of
from engine.solvers.default.routing.shared_pool import Routes

FIRST_SPACE = 0.9
"""The first plan leaves room, so that most of its routes load at once."""
SHORTEST_ROUND = 1e-3
LEAST_EFFORT = 1e6
SPACE_MARGIN, MENDING_LEEWAY = 0.01, 0.02
"""Routes stay so far under the SPACE at which half would load, and may pass that while mending."""
LEAST_DARING, MOST_DARING = 0.015, 0.3
"""Routes that all load teach little, so the next limit is higher, by an amount that doubles."""
ITERATIONS_A_SECOND, ITERATIONS_A_NODE = 5e4, 400
"""A round with fewer estimating iterations than this starts cooler."""
SAMPLE, MOST_STAGES = 6, 6
"""Between the stages of annealing, so many routes are packed to correct the estimates."""
LEAST_ANNEALING = 0.7
"""Where trips count, a stage anneals for this share of its time however long its sample took."""
EASY_FLEET, STRETCH = 0.99, 0.02
"""The limit rises by up to STRETCH, until the routes' mean is this share of it."""
FIRST_OBSERVATIONS = 40
"""Until so many routes have been packed, even a small day anneals in stages."""
MOST_PASSES, MENDING_SHARE = 30, 0.06
"""The first mending takes this share of a round, the second half as much, and so on."""
MOST_FAILURES = 0.25
"""Once this share of the routes has failed, the estimates are mended before the rest are tried."""
RETREAT = 0.01
"""When so many fail again, the estimates are learning too slowly, and the limit falls by this."""
RISK_PRICE = 0.3
"""While mending, this keeps the routes that have loaded: see `risk_price` in CONTROL."""
CHANGED_BY_A_FAILURE, LEAST_REPEAT = 3, 0.2
"""Mending a route changes about so many. A pass takes at least this share of the one before."""
LAST_PASSES, LAST_CAUTION = 4, 0.02
"""With time for fewer passes than this, the limit falls by this SPACE over their number."""
HOPELESS = 0.4
"""Mending is given up with time for less than this share of a pass."""
FULLEST_FLEET, LAST_DROP = 0.995, 0.7
"""No trip is dropped if the others would be fuller on average, or after this share of the time."""
PAST_LIMIT, MOST_GROWTH = 0.003, 1.3
"""The nodes of a route that failed grow until it is so far past the limit, or by this factor."""


class Pace(NamedTuple):
    """How a worker divides its time."""

    seconds_a_node: float
    """The usual length of a round, for each node."""
    longest_first_round: float
    """As a share of the run."""
    estimating_share: float
    """The share of a round before its routes are packed."""
    effort_a_second: float
    """The packing that a round's routes share, for each of its seconds."""
    most_effort: float
    """For one route."""


FOR_COST = Pace(0.028, 0.25, estimating_share=0.63, effort_a_second=6e7, most_effort=6e7)
FOR_TRIPS = FOR_COST._replace(estimating_share=0.35)
FOR_FULLER_LOADS = Pace(0.1, 0.15, estimating_share=0.22, effort_a_second=1.2e8, most_effort=2e8)


def pace_of(objective: Objective, worker: int) -> Pace:
    """Harder packing saves trips with mixed cartons but not with like ones, so workers differ."""
    if objective != "trips":
        return FOR_COST
    return FOR_FULLER_LOADS if worker % 2 else FOR_TRIPS


class EstimatedRounds:
    def __init__(self, annealer: Annealer, pace: Pace, rng: np.random.Generator) -> None:
        self._annealer, self._searcher, self.pace = annealer, annealer.searcher, pace
        self._control, context = annealer.searcher.control, annealer.searcher.context
        self._rng, self._effort, self._daring = rng, LEAST_EFFORT, 0.0
        self._by_trips = annealer.instance.objective == "trips"
        fill_estimate.calibrate(context, rng)
        self._models = [
            fill_estimate.SpaceModel(context, vehicle)
            for vehicle in range(len(context.search.usage))
        ]

    def first_routes(self) -> Routes:
        self._control["estimating"], self._control["space_limit"] = True, FIRST_SPACE
        self._searcher.adopt({})
        self._control["estimating"] = False
        return self._annealer.best_routes()

    def run(self, routes: Routes, end: float, hot: float) -> Routes:
        """Improve routes until about `end`. Returns them as estimated, and leaves them packed."""
        annealer, control = self._annealer, self._control
        begin = annealer.spent
        length = max(end - begin, SHORTEST_ROUND)
        effort = self.pace.effort_a_second * length * annealer.seconds
        effort /= max(1, len(self._free(routes)))
        self._effort = float(np.clip(effort, LEAST_EFFORT, self.pace.most_effort))
        limit = fill_estimate.space_loadable_with(self._effort) - SPACE_MARGIN + self._daring
        control["space_limit"] = control["risky_space"] = limit
        control["estimating"], control["risk_price"] = True, 0.0
        share = length * self.pace.estimating_share
        if self._by_trips:
            routes = self._with_fewest_trips(routes, begin + share / 2)
        iterations = ITERATIONS_A_SECOND * share * annealer.seconds
        iterations /= max(1, sum(map(len, self._free(routes).values())))
        self._anneal(routes, begin + share, hot * min(1, iterations / ITERATIONS_A_NODE) ** 0.5)
        control["space_limit"] = limit + MENDING_LEEWAY
        self._pack_and_mend(min(end + length, 1 - FINISH / 2), length)
        estimated = annealer.best_routes()
        control["estimating"], control["space_limit"] = False, limit + SPACE_MARGIN
        control["repair_effort"] = LEAST_EFFORT
        if self._by_trips:
            annealer.set_limit(annealer.no_limit)
        self._searcher.adopt(estimated)
        return estimated

    def _free(self, routes: Routes) -> Routes:
        """The routes that this round may change."""
        is_held = self._searcher.context.search.is_held
        return {slot: nodes for slot, nodes in routes.items() if not is_held[slot]}

    def _space_for_each(self, trips: int) -> float:
        """The mean SPACE of the routes that may change, if there are so many trips in all."""
        search = self._searcher.context.search
        if len(search.usage) > 1 or len(self._annealer.instance.problem.shares):
            # With several vehicle types or with pickups, the nodes' SPACE does not add up.
            return 0.0
        space = np.nan_to_num(search.usage[0, :, SPACE], posinf=0).clip(max=1)
        space[search.is_held[search.slot_of] & (search.slot_of != NONE)] = 0
        return float(space[1:].sum() / max(1, trips - search.is_held.sum()))

    def _anneal(self, routes: Routes, end: float, hot: float) -> None:
        annealer, searcher = self._annealer, self._searcher
        limit = float(self._control["space_limit"])
        unseen = FIRST_OBSERVATIONS - sum(map(len, annealer.pool.observations.values()))
        stages = int(np.clip(max(len(self._free(routes)) // 2, unseen) // SAMPLE, 1, MOST_STAGES))
        ends = np.linspace(annealer.spent, end, stages + 1)
        temperatures = np.geomspace(hot, COLD / 2, stages + 1)
        # Dropping trips leaves long routes, so annealing them comes before sampling them.
        least = LEAST_ANNEALING * (ends[1] - ends[0]) if self._by_trips else 0.0
        for stage in range(stages):
            if stage:
                searcher.adopt(routes := routes_of(searcher.context.search.current))
                if annealer.spent < ends[stage + 1] or not self._by_trips:
                    self._try_routes(SAMPLE)
            self._make_room(limit)
            searcher.adopt(routes)
            stage_end = max(ends[stage + 1], annealer.spent + least)
            annealer.anneal(stage_end, temperatures[stage], temperatures[stage + 1])

    def _make_room(self, limit: float) -> None:
        """Let routes pass `limit` a little if the trips need that, or else allow another trip.

        A search with too little room gives up any distance to leave fewer nodes out.
        """
        annealer, control = self._annealer, self._control
        trips = int(control["most_trips"])
        if not self._by_trips or trips >= annealer.no_limit:
            return
        if self._space_for_each(trips) > EASY_FLEET * (limit + STRETCH):
            annealer.set_limit(trips := trips + 1)
        needed = self._space_for_each(trips) / EASY_FLEET
        control["space_limit"] = np.clip(needed, limit, limit + STRETCH)

    def _with_fewest_trips(self, routes: Routes, end: float) -> Routes:
        """Drop trips while the estimates let all nodes be served, and keep to that many."""
        annealer, complete = self._annealer, None
        annealer.set_limit(annealer.no_limit)
        self._searcher.adopt(routes)
        while True:
            routes = annealer.best_routes()
            if annealer.is_complete(routes):
                complete, (fewer, limit) = routes, annealer.with_one_trip_fewer(routes)
                fullest = FULLEST_FLEET * self._control["space_limit"]
                is_too_few = self._space_for_each(limit) > fullest
                is_record = len(routes) <= len(annealer.pool.front()[-1].routes)
                if limit >= len(routes) or is_too_few or (is_record and annealer.spent > LAST_DROP):
                    break
                annealer.set_limit(limit)
                self._searcher.adopt(fewer)
            elif annealer.spent < end:
                annealer.step(end, HOT, SLICE // 5)
            else:
                break
        annealer.set_limit(len(complete) if complete else annealer.no_limit)
        return complete or routes

    def _pack_and_mend(self, deadline: float, length: float) -> None:
        """Pack the routes, and change those that fail, until all load or the time is up."""
        annealer, control = self._annealer, self._control
        control["risk_price"] = RISK_PRICE * annealer.unit
        for passes in range(1, MOST_PASSES + 1):
            begin, all_loaded = annealer.spent, self._try_routes()
            if passes == 1:
                daring = np.clip(2 * self._daring, LEAST_DARING, MOST_DARING)
                self._daring = float(daring) if all_loaded else 0.0
            routes, now = annealer.best_routes(), annealer.spent
            is_limited = self._by_trips and control["most_trips"] < annealer.no_limit
            needs_trip = is_limited and not annealer.is_complete(routes)
            mending = min(MENDING_SHARE * length / passes, max(deadline - now, 1e-9) / LAST_PASSES)
            passes_left = (deadline - now) / ((now - begin) * self._share_to_repeat() + mending)
            if (all_loaded and not needs_trip) or passes_left < HOPELESS:
                break
            if needs_trip and self._searcher.context.search.is_held.any():
                # The best plan serves this region without another trip.
                break
            control["risk_price"] = RISK_PRICE * annealer.unit * passes
            if passes_left < LAST_PASSES:
                control["space_limit"] -= LAST_CAUTION / passes_left
            if passes > 1 and self._failures() >= self._most_failures(routes):
                control["space_limit"] -= RETREAT
            if needs_trip:
                annealer.set_limit(control["most_trips"] + 1)
            self._searcher.adopt(routes)
            annealer.anneal(annealer.spent + mending, 2 * COLD, COLD / 2)

    def _share_to_repeat(self) -> float:
        """The next pass's packing, as a share of the last one's."""
        tried = max(1, int(np.count_nonzero(self._searcher.context.search.trials["work"])))
        return float(np.clip(CHANGED_BY_A_FAILURE * self._failures() / tried, LEAST_REPEAT, 1))

    def _failures(self) -> int:
        return int(np.count_nonzero(self._searcher.context.search.trials["shortfall"]))

    def _most_failures(self, routes: Routes) -> int:
        return max(2, int(MOST_FAILURES * len(self._free(routes))))

    def _try_routes(self, most: int | None = None) -> bool:
        """Pack the best routes, or a sample of them, and learn. Returns whether none failed."""
        search, routes = self._searcher.context.search, self._annealer.best_routes()
        estimates, trials = search.best.routes["used"][:, SPACE].copy(), search.trials
        untried = [slot for slot, nodes in self._free(routes).items() if len(nodes) > 1]
        untried = self._rng.permutation(untried)[:most].tolist()
        trials[:] = 0
        while untried and (batch := self._most_failures(routes) - self._failures()) > 0:
            trials["effort"][untried[:batch]] = self._effort
            self._searcher.adopt(routes)
            trials["effort"], untried = 0, untried[batch:]
        if not self._annealer.halt[0]:
            self._learn(routes, estimates)
        return not trials["shortfall"].any()

    def _learn(self, routes: Routes, estimates: NDArray[np.float64]) -> None:
        search, observations = self._searcher.context.search, self._annealer.pool.observations
        vehicles = self._annealer.instance.problem.slots["vehicle"].tolist()
        for slot, nodes in routes.items():
            if (trial := search.trials[slot])["work"]:
                usage = search.usage[vehicles[slot]]
                seen = fill_estimate.observe(nodes, usage, estimates[slot], trial)
                observations[vehicles[slot]].append(seen)
        for vehicle, model in enumerate(self._models):
            model.fit(observations[vehicle])
        for slot, nodes in routes.items():
            if search.trials["shortfall"][slot]:
                usage = search.usage[vehicles[slot]]
                growth = (self._control["space_limit"] + PAST_LIMIT) / usage[nodes, SPACE].sum()
                usage[nodes, SPACE] *= np.clip(growth, 1, MOST_GROWTH)
