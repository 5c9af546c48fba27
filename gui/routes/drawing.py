"""Paints the routes. Everything here is in pixels."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from engine.units import Units, trimmed
from gui import theme

STOP_RADIUS, DOT_RADIUS = 9.0, 3.5
SHORTEST_ARROWED = 30


def tour(
    ends: tuple[QPointF, QPointF], places: Mapping[str, QPointF], stops: Sequence[str]
) -> list[QLineF]:
    points = [ends[0], *(places[stop] for stop in stops), ends[bool(stops)]]
    return [QLineF(start, end) for start, end in pairwise(points)]


def paint_tour(painter: QPainter, legs: Sequence[QLineF], colour: QColor, width: float) -> None:
    painter.setPen(QPen(colour, width))
    painter.drawLines(legs)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    size = 3.5 + width
    for leg in legs:
        if leg.length() > SHORTEST_ARROWED:
            along = (leg.p2() - leg.p1()) * (size / leg.length())
            across, middle = QPointF(-along.y(), along.x()) * 0.75, leg.center()
            painter.drawPolygon(
                QPolygonF([middle + along, middle - along + across, middle - along - across])
            )


def paint_stop(painter: QPainter, at: QPointF, colour: QColor | None, text: str) -> None:
    """Hollow where no trip stops; a dot where there is no room for its number."""
    paper, radius = theme.colour(theme.Role.Base), STOP_RADIUS if text else DOT_RADIUS
    painter.setPen(QPen(paper, 1) if colour else QPen(theme.colour(theme.Role.Text), 1.3))
    painter.setBrush(colour or paper)
    painter.drawEllipse(at, radius, radius)
    if text:
        painter.setPen(theme.ink_on(colour or paper))
        painter.drawText(
            QRectF(at.x() - 15, at.y() - 10, 30, 20), Qt.AlignmentFlag.AlignCenter, text
        )


def paint_ring(painter: QPainter, at: QPointF, colour: QColor, radius: float) -> None:
    painter.setPen(QPen(colour, 2.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawEllipse(at, radius, radius)


def paint_base(painter: QPainter, at: QPointF, letter: str) -> None:
    area = QRectF(at.x() - 9, at.y() - 9, 18, 18)
    painter.fillRect(area, theme.colour(theme.Role.Text))
    painter.setPen(theme.colour(theme.Role.Base))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, letter)


def paint_scale_bar(painter: QPainter, area: QRect, pixels_per_metre: float, units: Units) -> None:
    room = 110 / (pixels_per_metre * units.metres)
    power = 10 ** math.floor(math.log10(room))
    span = max(step * power for step in (1, 2, 5) if step * power <= room * 1.0001)
    start = QPointF(area.left() + 10, area.bottom() - 8)
    painter.setPen(QPen(theme.colour(theme.Role.PlaceholderText), 2))
    painter.drawLine(start, start + QPointF(span * units.metres * pixels_per_metre, 0))
    painter.drawText(start - QPointF(0, 5), f"{trimmed(span, 6)} {units.distance_name}")
