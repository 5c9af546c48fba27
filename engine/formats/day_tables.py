"""A day from its two tables."""

from dataclasses import replace

from engine.formats.columns import place_columns, unused_columns
from engine.formats.fleet_table import fleet_columns, with_fleet
from engine.formats.orders_table import day_of
from engine.formats.table import Table
from engine.model import MM, Day, Size, Vehicle

USUAL_FLEET = (
    Vehicle(name="Large van", hold=Size(3300 * MM, 1750 * MM, 1900 * MM), payload_kg=1200),
)


def read_tables(name: str, orders: Table, fleet: Table) -> Day:
    day = with_fleet(day_of(name, orders, USUAL_FLEET), fleet)
    # A box list may be loaded into the usual fleet, whose depot then does not matter.
    spare = place_columns("geographic", "depot_") if day.geometry == "nowhere" else ()
    return replace(
        day, warnings=(*day.warnings, *unused_columns(fleet, fleet_columns(day.geometry) + spare))
    )
