"""The day's routes as a figure."""

from collections.abc import Sequence

import numpy as np

from engine.formats.reports.pictures import fonts
from engine.formats.reports.pictures.basemap import Basemap, View
from engine.formats.reports.pictures.figure import (
    INK,
    MUTED,
    PAPER,
    RED,
    RULE,
    Disc,
    Figure,
    Ground,
    Shape,
    Text,
    is_light,
    rectangle,
)
from engine.formats.reports.pictures.map_labels import LONGEST_NAME, labels
from engine.formats.reports.pictures.map_spreading import spread
from engine.formats.reports.pictures.map_style import LAND
from engine.formats.reports.pictures.map_terminals import terminals_of
from engine.formats.reports.pictures.palettes import trip_colour
from engine.model import Atlas, Day, Plan
from engine.travel import flatten, lines
from engine.travel.roads.network import OSM_CREDIT
from engine.travel.straight import Floats
from engine.units import Units, scale_bar

MARGIN, STOP_RADIUS, TRIP_RADIUS = 18, 6.0, 8.0
POINTS_A_PIXEL = 0.58
"""Print is finer than a screen, so a pixel of the map's style is drawn smaller than a point."""
LEAST_EXTENT = 400
"""A map of the earth shows at least so many metres, so that a short trip has its bearings."""


def credit_of(day: Day, atlas: Atlas) -> str:
    """Streets are credited even where the distances come from elsewhere."""
    return (day.matrix.credit if day.matrix else "") or (OSM_CREDIT if atlas.features else "")


class Mapper:
    """Draws any number of maps of one plan, and decodes the streets only once."""

    def __init__(self, day: Day, plan: Plan, atlas: Atlas, units: Units) -> None:
        self._day, self._plan, self._units = day, plan, units
        self._credit = credit_of(day, atlas)
        self._basemap = Basemap(day, atlas)
        self._routes = [
            [flatten(day, lines.line_of(atlas, leg)) for leg in lines.legs_of(day, trip)]
            for trip in plan.trips
        ]

    def figure(self, width: float, height: float, only: int | None = None) -> Figure:
        """The whole day with its trips numbered, or `only` one trip with its stops numbered."""
        day, trips = self._day, self._plan.trips
        shown = range(len(trips)) if only is None else [only]
        waiting = {left.box.customer for left in self._plan.dock} if only is None else set()
        left_out = flatten(
            day, [c.position for c in day.customers if c.id in waiting and not c.unplaced]
        )
        terminals = terminals_of(day)
        if only is not None:
            vehicle = day.vehicle[trips[only].vehicle]
            own = day.start_of(vehicle), day.end_of(vehicle)
            terminals = [each for each in terminals if each.position in own] or terminals
        ends = flatten(day, [each.position for each in terminals])
        world = np.vstack([ends, left_out, *(leg for n in shown for leg in self._routes[n])])
        size, middle = np.array([width, height]), (world.min(axis=0) + world.max(axis=0)) / 2
        extent = np.maximum(np.ptp(world, axis=0), 1 if self._basemap.is_empty else LEAST_EXTENT)
        scale = float(((size - 2 * MARGIN) / extent).min())

        def drawn(points: Floats) -> Sequence[Sequence[float]]:
            return ((points - middle) * (scale, -scale) + size / 2).tolist()

        figure: Figure = []
        for index in shown:
            figure += [Shape(drawn(leg), trip_colour(index), 1.6) for leg in self._routes[index]]
        route_count = len(figure)
        stops = {
            n: drawn(flatten(day, [day.customer[s].position for s in trips[n].stops]))
            for n in shown
        }
        figure += [Disc(x, y, 2.2, trip_colour(n)) for n in shown for x, y in stops[n]]
        figure += [Disc(x, y, 3, PAPER, RED) for x, y in drawn(left_out)]
        marks: list[tuple[int, int, Sequence[float]]] = []
        for index, places in stops.items():
            if only is not None:
                marks += ((index, number, at) for number, at in enumerate(places, 1))
            elif places:
                start = drawn(self._routes[index][0][:1])
                farthest = np.linalg.norm(np.subtract(places, start), axis=1).argmax()
                marks.append((index, index + 1, places[farthest]))
        radius = TRIP_RADIUS if only is None else STOP_RADIUS
        spots = spread([at for _, _, at in marks], drawn(ends), radius, size).tolist()
        figure += [Shape([at, spot], INK, 0.4) for (*_, at), spot in zip(marks, spots, strict=True)]
        for (index, number, _), (x, y) in zip(marks, spots, strict=True):
            colour = trip_colour(index)
            ink = INK if is_light(colour) else PAPER
            if only is None:
                # A disc with a bare number would be read as a stop.
                badge = rectangle(x - radius, y - radius / 2, 2 * radius, radius, colour)
                figure += [badge, Text(x, y, f"T{number}", 6.5, ink)]
            else:
                figure += [Disc(x, y, radius, colour), Text(x, y, str(number), 6.5, ink)]
        for (x, y), terminal in zip(drawn(ends), terminals, strict=True):
            figure += [
                rectangle(x - 6, y - 6, 12, 12, INK),
                Text(x, y, terminal.letter, 7, PAPER, bold=True),
            ]
            if name := terminal.name[:LONGEST_NAME]:
                on_left = x + 9 + fonts.width_of(name, 7.5, True) > width
                beside = x - 9 if on_left else x + 9
                figure.append(Text(beside, y, name, 7.5, INK, on_left, bold=True, halo=PAPER))
        view = View(middle[0], middle[1], POINTS_A_PIXEL / scale, *(size / POINTS_A_PIXEL))
        routes, markers = figure[:route_count], figure[route_count:]
        names = self._names(view, markers)
        return self._ground(view) + routes + names + markers + self._frame(width, height, scale)

    def _ground(self, view: View) -> Figure:
        if self._basemap.is_empty:
            return []
        width, height = view.width * POINTS_A_PIXEL, view.height * POINTS_A_PIXEL
        layers = list(self._basemap.ground(view, dark=False))
        return [Ground(width, height, LAND.colour(dark=False), layers, POINTS_A_PIXEL)]

    def _names(self, view: View, markers: Figure) -> Figure:
        taken = [(part.x, part.y) for part in markers if isinstance(part, Disc | Text)]
        for text in (part for part in markers if isinstance(part, Text) and part.halo):
            steps = np.arange(0, fonts.width_of(text.text, text.size, text.bold), STOP_RADIUS)
            taken += [(text.x + step * (1 - 2 * text.anchor), text.y) for step in steps]
        # The scale bar and the credit lie along the bottom.
        above = view._replace(north=view.north + 8 * view.metres_a_pixel, height=view.height - 16)
        return [
            Text(
                label.x * POINTS_A_PIXEL,
                label.y * POINTS_A_PIXEL,
                label.text,
                label.size * POINTS_A_PIXEL,
                label.shade.colour(dark=False),
                bold=label.bold,
                angle=label.angle,
                halo=PAPER,
            )
            for label in labels(
                self._basemap, above, fonts.width_of, np.array(taken) / POINTS_A_PIXEL
            )
        ]

    def _frame(self, width: float, height: float, scale: float) -> Figure:
        metres, text = scale_bar(80 / scale, self._units)
        return [
            Shape([(0, 0), (width, 0), (width, height), (0, height), (0, 0)], RULE, 0.6),
            Shape([(6, height - 6), (6 + metres * scale, height - 6)], MUTED, 1.2),
            Text(6, height - 12, text, 6.5, INK, anchor=0, halo=PAPER),
            Text(width - 4, height - 7, self._credit, 6.5, INK, anchor=1, halo=PAPER),
        ]
