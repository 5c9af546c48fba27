"""Rounds that change only a few nearby routes."""

import numpy as np
import pytest

from engine import Plan, Settings, solve
from engine.solvers.common.budget import Budget
from engine.solvers.common.scope import scope_of
from engine.solvers.default.routing import regions
from engine.solvers.default.routing.annealer import Annealer
from engine.solvers.default.routing.estimated_rounds import FOR_TRIPS, EstimatedRounds
from engine.solvers.default.routing.problem import build_instance
from engine.solvers.default.routing.searcher import Searcher
from engine.solvers.default.routing.shared_pool import SharedPool
from tests.support.builders import NO_HALT, every_box
from tests.support.route_search import carton_day, draft_of, searcher_at

COUNT = 48
CROSSING = {slot: [slot + 1, COUNT - slot] for slot in range(COUNT // 2)}
"""Each route joins a customer at one end of the town to one at the other."""


def test_a_region_has_the_first_routes_that_its_nodes_meet():
    nodes = [COUNT + 1, 1, COUNT, *range(COUNT // 2, 1, -1)]
    assert regions.slots_near(CROSSING, nodes) == {0, *range(COUNT // 2 - 9, COUNT // 2)}


def test_held_routes_stay_while_the_others_improve():
    searcher = searcher_at(carton_day(COUNT), CROSSING, estimating=True)
    searcher.context.search.is_held[:16] = True
    before = float(searcher.control["cost"])
    searcher.run(10**9, 2000)
    routes = draft_of(searcher)
    assert [routes[slot] for slot in range(16)] == [CROSSING[slot] for slot in range(16)]
    assert searcher.control["cost"] < before


def annealer_at(routes, objective="trips"):
    instance = build_instance(scope_of(carton_day(COUNT), Plan()), objective, 0, NO_HALT)
    pool, budget = SharedPool(), Budget.of(Settings(iterations=20_000), 0.0)
    annealer = Annealer(instance, pool, budget, Searcher(instance, pool, 0, 0, NO_HALT), NO_HALT)
    control = annealer.searcher.control
    control["first_effort"] = control["most_effort"] = control["repair_effort"] = 1e6
    control["space_limit"] = 1.001
    annealer.set_limit(annealer.no_limit)
    annealer.searcher.adopt(routes)
    annealer.measure_unit()
    return annealer


def test_a_round_on_a_region_improves_the_best_plan_there_alone():
    annealer, rng = annealer_at(CROSSING), np.random.default_rng(0)
    before = annealer.pool.best
    regions.improve_region(annealer, EstimatedRounds(annealer, FOR_TRIPS, rng), rng)
    after = annealer.pool.best
    kept = {frozenset(nodes) for nodes in after.routes.values()}
    kept &= {frozenset(nodes) for nodes in before.routes.values()}
    assert after.cost < before.cost and not after.absent
    assert len(kept) >= len(CROSSING) - regions.REGION
    assert not annealer.searcher.context.search.is_held.any()


@pytest.mark.parametrize(("objective", "expected"), [("trips", True), ("distance", False)])
def test_regions_come_late_and_only_where_the_aim_is_trips(objective, expected):
    annealer = annealer_at(CROSSING, objective)
    assert not regions.is_time_for_regions(annealer, 0, 0.2)
    annealer.searcher.control["iterations"] = 16_000
    assert regions.is_time_for_regions(annealer, 0, 0.9) == expected


def test_a_day_that_is_planned_by_regions_loads_every_carton(monkeypatch):
    rounds, improve = [], regions.improve_region
    monkeypatch.setattr(regions, "REGION", 3)
    monkeypatch.setattr(regions, "improve_region", lambda *given: rounds.append(improve(*given)))
    day = carton_day(24, split=True)
    result = solve(day, Settings(iterations=1000, workers=2, objective="trips"))
    assert rounds and result.report.valid
    assert len(every_box(result.plan)) == day.box_count
