"""Paints a plan on the map: the chosen trip strong and numbered, and the others faint."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from engine.model import Atlas, Plan
from gui.views.map.sites import Sites
from gui.widgets import map_marks, theme
from gui.widgets.map_marks import STOP_RADIUS, Room
from gui.widgets.viewport import Floats, Viewport

FAINT_OPACITY, FAINT_ON_DARK_OPACITY, FAINT_DOT_OPACITY = 0.42, 0.62, 0.4
MANY_TRIPS = 15
"""With more, routes are hairlines and their stops are faint too, or they would hide the map."""
MOST_NAMED, MOST_ALL_NAMED = 30, 10
"""With at most so many stops on view, those of the chosen trip are named, or all of them."""


class PlanPainter:
    def __init__(
        self, widget: QWidget, viewport: Viewport, sites: Sites, plan: Plan, atlas: Atlas
    ) -> None:
        self._widget, self._viewport = widget, viewport
        self.sites, self.plan, self.atlas = sites, plan, atlas
        self.legs = [sites.lines.legs(atlas, trip) for trip in plan.trips]
        self._trip_of = {s: index for index, trip in enumerate(plan.trips) for s in trip.stops}
        self._waiting = {left.box.customer for left in plan.dock}
        self._is_crowded = sum(map(bool, self.legs)) > MANY_TRIPS
        self._look: object = None
        self._seen: dict[str, QPointF] = {}
        self._routes = self._dots = QPixmap()

    def _pixels(self, points: Floats) -> list[QPointF]:
        return [QPointF(x, y) for x, y in self._viewport.to_screen(points).tolist()]

    def _on_view(self, keys: Iterable[str]) -> dict[str, QPointF]:
        placed = [key for key in keys if key in self.sites.row_of]
        area = QRectF(self._widget.rect()).adjusted(*np.array([-1, -1, 1, 1]) * STOP_RADIUS)
        places = zip(placed, self._pixels(self.sites.of(placed)), strict=True)
        return {key: at for key, at in places if area.contains(at)}

    def _blank(self) -> QPixmap:
        ratio = self._widget.devicePixelRatioF()
        pixmap = QPixmap(self._widget.size() * ratio)
        pixmap.setDevicePixelRatio(ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        return pixmap

    def _update_pictures(self) -> None:
        """All routes and stops are kept as pictures, so that choosing another trip is quick."""
        widget, corners = self._widget, self._viewport.to_screen([(0, 0), (1, 1)]).tolist()
        look = corners, widget.size(), widget.devicePixelRatioF(), theme.is_dark()
        if look == self._look:
            return
        self._look, self._routes, self._dots = look, self._blank(), self._blank()
        self._seen = self._on_view(self.sites.keys)
        with QPainter(self._routes) as painter:
            map_marks.prepare(painter)
            for index, legs in enumerate(self.legs):
                route = [self._viewport.to_screen(np.vstack(legs))] if legs else []
                colour, width = theme.trip_colour(index), 0 if self._is_crowded else 2
                map_marks.paint_lines(painter, widget.rect(), route, colour, width)
        with QPainter(self._dots) as painter:
            map_marks.prepare(painter)
            colours = list(map(theme.trip_colour, range(len(self.legs))))
            for key, at in self._seen.items():
                trip = self._trip_of.get(key)
                map_marks.paint_dot(painter, at, None if trip is None else colours[trip])

    def paint_routes(self, painter: QPainter, chosen: int | None, faint: bool) -> None:
        self._update_pictures()
        faintly = FAINT_ON_DARK_OPACITY if theme.is_dark() else FAINT_OPACITY
        painter.setOpacity(faintly if faint else 1)
        painter.drawPixmap(0, 0, self._routes)
        painter.setOpacity(1)
        if chosen is not None:
            lines = list(map(self._viewport.to_screen, self.legs[chosen]))
            map_marks.paint_tour(painter, self._widget.rect(), lines, theme.trip_colour(chosen))

    def paint_stops(self, painter: QPainter, chosen: int | None, selected: tuple[str, ...]) -> None:
        self._update_pictures()
        room, seen = Room(self._widget.rect()), self._seen
        painter.setOpacity(FAINT_DOT_OPACITY if self._is_crowded and chosen is not None else 1)
        painter.drawPixmap(0, 0, self._dots)
        painter.setOpacity(1)
        terminals = list(
            zip(self.sites.terminals, self._pixels(self.sites.terminal_points), strict=True)
        )
        for _, at in terminals:
            room.claim_around(at, STOP_RADIUS)
        for keys, ink in (
            (self.sites.doubtful, theme.note_text()),
            (self._waiting, theme.bad_text()),
        ):
            for key in seen.keys() & keys:
                map_marks.paint_ring(painter, seen[key], ink, STOP_RADIUS - 1)
        numbered = (
            self._paint_numbers(painter, room, chosen, selected) if chosen is not None else []
        )
        for terminal, at in reversed(terminals):
            map_marks.paint_base(painter, at, terminal.letter)
        picked = [key for key in selected if key in seen]
        for key in picked:
            map_marks.paint_ring(painter, seen[key], theme.colour(theme.Role.Text), STOP_RADIUS + 3)
        for terminal, at in terminals:
            map_marks.paint_name(painter, room, at, terminal.name, insist=True)
        named = [*numbered] if len(seen) <= MOST_NAMED else []
        named += seen if len(seen) <= MOST_ALL_NAMED else ()
        for key in dict.fromkeys([*picked[:MOST_NAMED], *named]):
            label = self.sites.day.customer[key].name or key
            map_marks.paint_name(painter, room, seen[key], label, insist=picked == [key])

    def _paint_numbers(
        self, painter: QPainter, room: Room, chosen: int, selected: tuple[str, ...]
    ) -> list[str]:
        """A stop stays a dot where its number would hide another. Returns those that got one."""
        stops = list(enumerate(self.plan.trips[chosen].stops, 1))
        stops.sort(key=lambda stop: stop[1] not in selected)
        numbered = [
            (number, key)
            for number, key in stops
            if key in self._seen
            if room.claim_around(self._seen[key], STOP_RADIUS - 1.5) or selected == (key,)
        ]
        colour = theme.trip_colour(chosen)
        for key in self._seen.keys() & self.plan.trips[chosen].stops:
            map_marks.paint_dot(painter, self._seen[key], colour)
        for number, key in reversed(numbered):
            map_marks.paint_stop(
                painter, self._seen[key], theme.stop_colour(number - 1), str(number)
            )
            map_marks.paint_ring(painter, self._seen[key], colour, STOP_RADIUS)
        return [key for _, key in numbered]
