import threading
import time

import pytest

from engine import Axles, Settings, check, pack, solve
from engine.editing.changes import unload
from engine.editing.repacking import best_place, repack
from engine.model import MM
from engine.solvers.common.budget import Budget
from engine.solvers.finishing import _searching_settings
from tests.support.builders import CM, NO_HALT, customer, day_of, item, ruled, solved, van

PALLET = 120, 80, 100


def cartons():
    orders = [
        customer(key, item(size=(40, 40, 30), quantity=6), at=(n, 1)) for n, key in enumerate("abc")
    ]
    return day_of(orders, van((330, 160, 190)))


def top_of(plan):
    return max(p.z + p.size.height for trip in plan.trips for p in trip.placements) / CM


@pytest.mark.parametrize("planner", [solve, pack])
def test_steady_loads_are_lower_than_tight_ones_for_the_same_trips(planner):
    settings = Settings(iterations=2000, workers=1)
    steady, tight = planner(cartons(), settings), planner(ruled(cartons(), loads="tight"), settings)
    assert top_of(steady.plan) <= 60 < top_of(tight.plan)
    assert steady.report.valid and not steady.report.findings
    assert steady.report.distance == pytest.approx(tight.report.distance)


@pytest.mark.parametrize("seed", range(3))
def test_boxes_of_whole_millimetres_stand_at_whole_millimetres(seed):
    sizes = (40.1, 35.2, 30), (31.4, 25.5, 22), (20.7, 18.8, 15), (52, 44.3, 21)
    items = [item(str(n), size, quantity=3) for n, size in enumerate(sizes)]
    orders = [customer(key, *items, at=(n, 1)) for n, key in enumerate("abc")]
    plan = solved(day_of(orders, van((220, 110, 130))), iterations=3000, seed=seed).plan
    corners = [side for trip in plan.trips for p in trip.placements for side in (p.x, p.y)]
    assert len(corners) == 72 and not any(side % MM for side in corners)


def test_stop_leaves_a_steady_load(monkeypatch):
    monkeypatch.setattr("engine.solvers.finishing.STOPPING_SECONDS", 30)
    monkeypatch.setattr("engine.solvers.finishing.SECONDS_A_BOX", 0.5)
    stop = threading.Event()
    result = solve(
        cartons(),
        Settings(seconds=60, workers=1),
        on_progress=lambda progress: progress.improved and stop.set(),
        stop=stop,
    )
    assert result.report.valid
    assert top_of(result.plan) <= 90


def pallets(*weights, hold=(240, 160, 220), **rules):
    orders = [customer("a", *(item(f"p{n}", PALLET, weight_kg=kg) for n, kg in enumerate(weights)))]
    return day_of(orders, van(hold, count=None), split=True, **rules)


def test_heavy_pallets_stay_on_the_floor_while_there_is_floor():
    result = solved(pallets(620, 300, 400, 200))
    assert (result.report.trips, top_of(result.plan)) == (1, 100)


def test_a_heavy_pallet_is_stacked_squarely_on_one_no_lighter_where_that_saves_a_trip():
    day = pallets(620, 300, 400, 200, 500)
    result = solved(day)
    (trip,) = result.plan.trips
    (upper,) = (p for p in trip.placements if p.z)
    (lower,) = (p for p in trip.placements if not p.z and (p.x, p.y) == (upper.x, upper.y))
    assert lower.size == upper.size
    assert day.item_of[lower.box].weight_kg >= day.item_of[upper.box].weight_kg
    assert [(note.rule, note.boxes) for note in result.report.findings if "heavy" in note.rule] == [
        ("heavy_stacked", (upper.box,))
    ]


def test_the_weight_that_can_be_lifted_is_settable():
    assert not solved(pallets(*[100] * 5, lift_kg=100)).report.note_counts["heavy_stacked"]


@pytest.mark.parametrize(("least", "has_gap"), [(None, False), (150, True)])
def test_a_gap_at_the_front_wall_opens_only_for_an_axle(least, has_gap):
    axles = Axles(front_axle=0, rear_axle=300 * CM, rear_axle_min_kg=least)
    day = day_of(
        [customer("a", item(size=PALLET, weight_kg=400))], van((400, 80, 120), axles=axles)
    )
    result = solved(day)
    assert result.report.valid
    assert (result.plan.trips[0].placements[0].x > 0) == has_gap


def test_repacking_and_fitting_in_are_steady_too():
    day = cartons()
    tight = solved(ruled(day, loads="tight")).plan
    repacked = repack(day, tight, 0, NO_HALT, afresh=True)
    assert top_of(repacked) <= 60 < top_of(tight)
    last = [p.box for p in repacked.trips[0].placements[-3:]]
    fitted = best_place(day, unload(repacked, last), 0, last, NO_HALT)
    assert check(day, fitted).valid and top_of(fitted) <= 60
    assert top_of(repack(ruled(day, loads="tight"), tight, 0, NO_HALT)) > 60


@pytest.mark.parametrize(("seconds", "least", "most"), [(1, 1, 1), (4, 2.4, 4), (60, 12, 59.9)])
def test_a_short_solve_is_all_search_and_a_long_one_leaves_time_to_finish(seconds, least, most):
    settings = Settings(seconds=seconds, workers=1)
    budget = Budget.of(settings, time.monotonic())
    assert least <= _searching_settings(cartons(), settings, budget).seconds <= most
