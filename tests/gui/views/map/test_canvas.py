from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF

from engine import Position
from gui.widgets import theme
from tests.support.dispatcher import small_plan


def colour_at(canvas, at):
    return canvas.grab().toImage().pixelColor(at.toPoint())


def is_on_view(canvas, *keys):
    canvas.repaint()
    return all(canvas.rect().contains(canvas.places()[key].toPoint()) for key in keys)


def test_only_the_chosen_route_has_its_full_colour(user):
    user.open_small_plan()
    canvas = user.space.canvas
    on_second = (3 * canvas.places()["c"] + canvas.ends[0]) / 4
    assert colour_at(canvas, on_second) not in (theme.trip_colour(1), theme.shade("base"))
    user.click(canvas, on_second)
    assert colour_at(canvas, on_second) == theme.trip_colour(1)


def test_the_map_follows_what_is_chosen_elsewhere_and_is_otherwise_still(user):
    user.open_small_plan()
    canvas, before = user.space.canvas, user.space.canvas.places()
    user.selection.choose_stops(["c"])
    assert is_on_view(canvas, "c") and canvas.places() == before
    canvas._viewport.zoom(before["c"], 14)
    assert not is_on_view(canvas, "b")
    user.selection.choose_stops(["b"])
    assert is_on_view(canvas, "b") and not is_on_view(canvas, "a")
    user.selection.choose_trip(0)
    assert is_on_view(canvas, "a", "b")


def test_a_dragged_stop_dropped_on_a_price_costs_what_it_said(user):
    user.open_small_plan()
    canvas, before = user.space.canvas, user.document.report.distance
    start = canvas.places()["c"]
    user.hold(canvas, start, start + QPointF(30, 30))
    (tag,) = canvas.dropping.tags
    price = user.window.controllers.day_edits.prices()[0]
    assert user.selection.dragging and tag.text == price.text(user.document.units)
    assert canvas.dropping.added_metres(tag.opening) == pytest.approx(price.metres)
    user.release(canvas, tag.area.center())
    user.wait_idle()
    assert user.document.report.distance - before == pytest.approx(price.metres)
    assert not user.selection.dragging


def test_a_stop_joins_the_end_of_an_open_trip_from_a_second_depot(user):
    project = small_plan()
    (van,), (first, second) = project.day.fleet, project.plan.trips
    away = replace(van, name="away", depot="West", start=Position(-6000, 0), returns=False)
    plan = replace(project.plan, trips=(first, replace(second, vehicle="away")))
    user.open_project(replace(project, day=replace(project.day, fleet=(van, away)), plans=(plan,)))
    canvas, places = user.space.canvas, user.space.canvas.places()
    assert colour_at(canvas, canvas.ends[1] + QPointF(-6, 5)) == theme.shade("text")
    user.drag(canvas, places["b"], places["c"] + (places["c"] - canvas.ends[1]) / 20)
    user.wait_idle()
    assert user.routes == ["a", "cb"]


def test_among_many_stops_only_those_of_the_chosen_trip_are_named(user, monkeypatch):
    user.open_small_plan()
    named = set()
    monkeypatch.setattr("gui.views.map.plan_painter.MOST_ALL_NAMED", 2)
    monkeypatch.setattr("gui.widgets.map_marks.paint_name", lambda *a, insist: named.add(a[-1]))
    user.selection.choose_trip(1)
    user.wait_until(lambda: named)
    assert named & {"b", "c"} == {"c"}
