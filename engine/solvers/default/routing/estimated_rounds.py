"""Rounds for days with many cartons: anneal on estimates, pack the result, and mend what fails."""

import numpy as np
from numpy.typing import NDArray

from engine.solvers.default.routing import fill_estimate
from engine.solvers.default.routing.annealer import COLD, FINISH, HOT, Annealer
from engine.solvers.default.routing.arrays import SPACE
from engine.solvers.default.routing.searcher import SLICE, routes_of
from engine.solvers.default.routing.shared_pool import Routes

FIRST_SPACE = 0.9
"""The first plan leaves room, so that most of its routes load at once."""
SHORTEST_ROUND = 1e-3
EFFORT_A_SECOND, LEAST_EFFORT, MOST_EFFORT = 6e7, 1e6, 6e7
"""The packing that a round's routes share, for each of its seconds, and the bounds for one."""
SPACE_MARGIN, MENDING_LEEWAY = 0.01, 0.02
"""Routes stay so far under the SPACE at which half would load, and may pass that while mending."""
LEAST_DARING, MOST_DARING = 0.015, 0.3
"""Routes that all load teach little, so the next limit is higher, by an amount that doubles."""
ESTIMATING_SHARE, ESTIMATING_SHARE_BY_TRIPS = 0.63, 0.35
"""The share of a round before its routes are packed. The fewest trips need more mending."""
ITERATIONS_A_SECOND, ITERATIONS_A_NODE = 5e4, 400
"""A round with fewer estimating iterations than this starts cooler."""
SAMPLE, MOST_STAGES = 6, 6
"""Between the stages of annealing, so many routes are packed to correct the estimates."""
MOST_PASSES, MENDING_SHARE = 30, 0.06
"""The first mending takes this share of a round, the second half as much, and so on."""
MOST_FAILURES = 0.25
"""Once this share of the routes has failed, the estimates are mended before the rest are tried."""
RISK_PRICE = 0.3
"""While mending, this keeps the routes that have loaded: see `risk_price` in CONTROL."""
LAST_PASSES, LAST_CAUTION = 4, 0.02
"""With time for fewer passes than this, the limit falls by this SPACE over their number."""
FULLEST_FLEET, LAST_DROP = 0.995, 0.7
"""No trip is dropped if the others would be fuller on average, or after this share of the time."""
PAST_LIMIT, MOST_GROWTH = 0.003, 1.3
"""The nodes of a route that failed grow until it is so far past the limit, or by this factor."""


class EstimatedRounds:
    def __init__(self, annealer: Annealer, rng: np.random.Generator) -> None:
        self._annealer, self._searcher = annealer, annealer.searcher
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
        effort = EFFORT_A_SECOND * length * annealer.seconds / max(1, len(routes))
        self._effort = float(np.clip(effort, LEAST_EFFORT, MOST_EFFORT))
        limit = fill_estimate.space_loadable_with(self._effort) - SPACE_MARGIN + self._daring
        control["space_limit"] = control["risky_space"] = limit
        control["estimating"], control["risk_price"] = True, 0.0
        share = length * (ESTIMATING_SHARE_BY_TRIPS if self._by_trips else ESTIMATING_SHARE)
        if self._by_trips:
            routes = self._with_fewest_trips(routes, begin + share / 2)
        iterations = ITERATIONS_A_SECOND * share * annealer.seconds / len(annealer.instance.parts)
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

    def _anneal(self, routes: Routes, end: float, hot: float) -> None:
        annealer, searcher = self._annealer, self._searcher
        stages = int(np.clip(len(routes) // (2 * SAMPLE), 1, MOST_STAGES))
        ends = np.linspace(annealer.spent, end, stages + 1)
        temperatures = np.geomspace(hot, COLD / 2, stages + 1)
        for stage in range(stages):
            if stage:
                searcher.adopt(routes := routes_of(searcher.context.search.current))
                self._try_routes(SAMPLE)
            searcher.adopt(routes)
            annealer.anneal(ends[stage + 1], temperatures[stage], temperatures[stage + 1])

    def _with_fewest_trips(self, routes: Routes, end: float) -> Routes:
        """Drop trips while the estimates let all nodes be served, and keep to that many."""
        annealer, search, complete = self._annealer, self._searcher.context.search, None
        annealer.set_limit(annealer.no_limit)
        self._searcher.adopt(routes)
        while True:
            routes = annealer.best_routes()
            if annealer.is_complete(routes):
                complete, (fewer, limit) = routes, annealer.with_one_trip_fewer(routes)
                room = FULLEST_FLEET * self._control["space_limit"] * limit
                is_too_few = search.best.routes["used"][:, SPACE].sum() > room
                is_too_few &= len(search.usage) == 1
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
            mending = MENDING_SHARE * length / passes
            # Another pass is taken to last as long as this one.
            passes_left = (deadline - now) / (now - begin + mending)
            if (all_loaded and not needs_trip) or passes_left < 1:
                break
            control["risk_price"] = RISK_PRICE * annealer.unit * passes
            if passes_left < LAST_PASSES:
                control["space_limit"] -= LAST_CAUTION / passes_left
            if needs_trip:
                annealer.set_limit(control["most_trips"] + 1)
            self._searcher.adopt(routes)
            annealer.anneal(annealer.spent + mending, 2 * COLD, COLD / 2)

    def _try_routes(self, most: int | None = None) -> bool:
        """Pack the best routes, or a sample of them, and learn. Returns whether none failed."""
        search, routes = self._searcher.context.search, self._annealer.best_routes()
        estimates, trials = search.best.routes["used"][:, SPACE].copy(), search.trials
        untried = [slot for slot, nodes in routes.items() if len(nodes) > 1]
        untried = self._rng.permutation(untried)[:most].tolist()
        trials[:], most_failures = 0, max(2, int(MOST_FAILURES * len(routes)))
        while untried and (batch := most_failures - np.count_nonzero(trials["shortfall"])) > 0:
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
