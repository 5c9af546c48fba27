"""Days with many cartons, which are planned on estimates."""

from dataclasses import replace

import numpy as np
import pytest

from engine import Settings, check, solve
from engine.solvers.default.routing import fill_estimate
from engine.solvers.default.routing.arrays import SPACE, TRIAL, VOLUME
from engine.solvers.default.routing.fill_estimate import Observation, SpaceModel
from tests.support.builders import every_box, solved
from tests.support.route_search import carton_day, searcher_at


def trial(work, shortfall=0.0):
    return np.array((0.0, work, shortfall), TRIAL)[()]


def test_a_route_takes_more_room_the_harder_it_was_to_load():
    usage = np.full((3, SPACE + 1), 0.5)
    trials = trial(1e3), trial(1e6), trial(1e7), trial(1e7, shortfall=0.05)
    seen = [fill_estimate.observe([1, 2], usage, 1.0, each) for each in trials]
    assert np.all(np.diff([each.space for each in seen]) > 0)
    assert [each.is_upper_bound for each in seen] == [True, False, False, False]


def fitted(*observations):
    context = searcher_at(carton_day(), {}).context
    usage = context.search.usage[0]
    usage[:, SPACE] = usage[:, VOLUME] / 0.7
    before = usage[:, SPACE].copy()
    SpaceModel(context, 0).fit([each(before) for each in observations])
    return usage[1:, SPACE] / before[1:]


def seen_at(nodes, factor, is_upper_bound=False):
    return lambda space: Observation(nodes, 1.0, factor * space[nodes].sum(), is_upper_bound)


def test_what_is_learned_of_some_orders_carries_over_to_those_of_the_same_boxes():
    growth = fitted(*[seen_at([1, 4], 1.15), seen_at([2, 5], 0.9)] * 20)
    assert growth[[0, 3]].mean() == pytest.approx(1.15, abs=0.03)
    assert growth[6] > growth[7] + 0.03


def test_a_route_that_loads_at_once_never_makes_its_orders_larger():
    assert np.all(fitted(seen_at([1], 3.0, is_upper_bound=True)) == 1)
    assert np.all(fitted(seen_at([1], 0.8, is_upper_bound=True)) < 1)


def test_no_order_is_estimated_under_what_a_load_with_no_gaps_takes():
    least = fitted(*[seen_at([1, 2], 0.1)] * 20).min()
    assert least == pytest.approx(0.7 * fill_estimate.LEAST_SPACE)


@pytest.mark.parametrize("objective", ["distance", "trips"])
@pytest.mark.parametrize("iterations", [1, 40, 3000])
def test_every_carton_is_loaded_however_short_the_run(objective, iterations):
    day = carton_day(split=True)
    result = solved(day, iterations=iterations, objective=objective)
    assert result.report.valid
    assert len(every_box(result.plan)) == day.box_count


def test_workers_at_different_paces_load_every_carton():
    day = carton_day(split=True)
    result = solve(day, Settings(iterations=300, workers=2, objective="trips"))
    assert result.report.valid
    assert len(every_box(result.plan)) == day.box_count


def test_a_run_with_an_iteration_limit_repeats():
    first, second = (solved(carton_day(36), iterations=2000).plan for _ in range(2))
    assert first == second


def test_a_fleet_that_is_too_small_is_filled_and_the_rest_waits():
    day = carton_day(split=True)
    day = replace(day, fleet=(replace(day.fleet[0], count=2),))
    result = solved(day, iterations=400, objective="trips")
    assert len(result.plan.trips) == 2 and result.plan.dock
    assert all(finding.trip is None for finding in check(day, result.plan).violations)
    assert result.report.fill > 0.6
