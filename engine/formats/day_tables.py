"""The orders table and the fleet table, to and from a day."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from engine.errors import InputError
from engine.formats import cells
from engine.formats.files import blaming
from engine.formats.table import CellError, Row, Table
from engine.model import Customer, Day, Item, Position, Size, Vehicle

Parsers = Mapping[str, Callable[[str], Any]]

SIDES = "length_mm", "width_mm", "height_mm"
CUSTOMER_COLUMNS: Parsers = {
    "name": str,
    "address": str,
    "ready": cells.time_of_day,
    "due": cells.time_of_day,
    "service_min": cells.amount,
}
ITEM_COLUMNS: Parsers = {
    "weight_kg": cells.amount,
    "fragile": cells.flag,
    "rotation": cells.rotation,
    "stackable": cells.flag,
    "floor_only": cells.flag,
    "max_top_kg": cells.amount,
}
VEHICLE_COLUMNS: Parsers = {
    "payload_kg": cells.amount,
    "max_trips": cells.whole,
    "fixed_cost": cells.amount,
    "cost_per_km": cells.amount,
    "cost_per_hour": cells.amount,
    "speed_kmh": cells.amount,
    "shift_start": cells.time_of_day,
    "shift_end": cells.time_of_day,
    "reload_min": cells.amount,
}


def place_columns(geographic: bool, prefix: str = "") -> tuple[str, str]:
    first, second = ("latitude", "longitude") if geographic else ("x", "y")
    return prefix + first, prefix + second


def order_columns(geographic: bool) -> tuple[str, ...]:
    name, address, *times = CUSTOMER_COLUMNS
    place = place_columns(geographic)
    return "customer", name, *place, "item", "quantity", *SIDES, *ITEM_COLUMNS, *times, address


def fleet_columns(geographic: bool) -> tuple[str, ...]:
    return "vehicle", "count", *SIDES, *place_columns(geographic, "depot_"), *VEHICLE_COLUMNS


def _position(row: Row, geographic: bool, prefix: str = "") -> Position:
    columns = place_columns(geographic, prefix)
    first, second = (row.need(column, cells.number) for column in columns)
    if not geographic:
        return Position(first, second)
    for column, value, limit in zip(columns, (first, second), (90, 180), strict=True):
        if abs(value) > limit:
            raise CellError(row, column, f"must be from -{limit} to {limit}, not {value:g}")
    return Position(second, first)


def _size(row: Row) -> Size:
    return Size(*(row.need(column, cells.side) for column in SIDES))


class _Order:
    """Gathers a customer's rows. What is said of the customer must agree among them."""

    def __init__(self, row: Row, position: Position) -> None:
        self.row, self.position = row, position
        self.details: dict[str, Any] = {}
        self.items: dict[str, Item] = {}

    def add(self, row: Row, position: Position) -> None:
        key = row.need("customer")
        if position != self.position:
            raise CellError(row, None, f"customer {key} is elsewhere in row {self.row.number}")
        for name, value in row.given(CUSTOMER_COLUMNS).items():
            if self.details.setdefault(name, value) != value:
                raise CellError(row, name, f"differs from an earlier row of customer {key}")
        quantity = row.need("quantity", cells.whole)
        if quantity < 1:
            raise CellError(row, "quantity", f"must be at least 1, not {quantity}")
        item = row.build(
            Item,
            code=row.need("item"),
            size=_size(row),
            quantity=quantity,
            **row.given(ITEM_COLUMNS),
        )
        if earlier := self.items.get(item.code):
            if replace(earlier, quantity=quantity) != item:
                cause = f"customer {key} has a different box under this name; rename one"
                raise CellError(row, "item", cause)
            item = row.build(lambda: replace(earlier, quantity=earlier.quantity + quantity))
        self.items[item.code] = item


def read_customers(table: Table, geographic: bool) -> tuple[Customer, ...]:
    table.require("customer", *place_columns(geographic), "item", "quantity", *SIDES)
    orders: dict[str, _Order] = {}
    for row in table.rows:
        position = _position(row, geographic)
        orders.setdefault(row.need("customer"), _Order(row, position)).add(row, position)
    return tuple(
        order.row.build(
            Customer,
            id=key,
            position=order.position,
            items=tuple(order.items.values()),
            **order.details,
        )
        for key, order in orders.items()
    )


def read_fleet(table: Table, geographic: bool) -> tuple[tuple[Vehicle, ...], Position]:
    """The vehicles, and their depot."""
    depot_columns = place_columns(geographic, "depot_")
    table.require("vehicle", "count", *SIDES, *depot_columns)
    if not table.rows:
        raise InputError(f"{table.source}: there are no vehicles")
    placed = [row for row in table.rows if any(map(row.cells.get, depot_columns))] or table.rows
    depot, fleet = _position(placed[0], geographic, "depot_"), {}
    for row in placed:
        if _position(row, geographic, "depot_") != depot:
            raise CellError(
                row, None, f"a day has one depot, and row {placed[0].number} has another"
            )
    for row in table.rows:
        name = row.need("vehicle")
        if name in fleet:
            raise CellError(row, "vehicle", f"an earlier row is named {name} too")
        count = row.given({"count": cells.whole}).get("count")
        fleet[name] = row.build(
            Vehicle, name=name, hold=_size(row), count=count, **row.given(VEHICLE_COLUMNS)
        )
    return tuple(fleet.values()), depot


def is_geographic(orders: Table) -> bool:
    return "latitude" in orders.columns or not {"x", "y"} & set(orders.columns)


def unused_columns(table: Table, known: tuple[str, ...]) -> list[str]:
    unused = [column for column in table.columns if column not in known]
    return [f"{table.source}: the column {column} is not used" for column in unused]


def day_of(name: str, orders: Table, fleet: tuple[Vehicle, ...], depot: Position) -> Day:
    geographic = is_geographic(orders)
    customers = read_customers(orders, geographic)
    if not customers:
        raise InputError(f"{orders.source}: there are no orders")
    with blaming(orders.source):
        return Day(
            name=name,
            depot=depot,
            customers=customers,
            fleet=fleet,
            geometry="geographic" if geographic else "plane",
            warnings=tuple(unused_columns(orders, order_columns(geographic))),
        )


def read_tables(name: str, orders: Table, fleet: Table) -> Day:
    geographic = is_geographic(orders)
    day = day_of(name, orders, *read_fleet(fleet, geographic))
    return replace(day, warnings=(*day.warnings, *unused_columns(fleet, fleet_columns(geographic))))


def _text(value: object, parse: Callable[[str], Any]) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return "" if value is None else str(value)
    if parse is cells.time_of_day and value == int(value):
        return "{:02}:{:02}".format(*divmod(int(value), 60))
    return cells.exact(value)


def _texts(subject: object, parsers: Parsers) -> dict[str, str]:
    return {name: _text(getattr(subject, name), parse) for name, parse in parsers.items()}


def _common(day: Day, position: Position, prefix: str, size: Size) -> dict[str, str]:
    geographic = day.geometry == "geographic"
    numbers = map(cells.exact, reversed(position) if geographic else position)
    return {
        **dict(zip(place_columns(geographic, prefix), numbers, strict=True)),
        **dict(zip(SIDES, map(cells.millimetres, size), strict=True)),
    }


def order_rows(day: Day) -> list[dict[str, str]]:
    return [
        {
            "customer": customer.id,
            "item": item.code,
            "quantity": str(item.quantity),
            **_common(day, customer.position, "", item.size),
            **_texts(customer, CUSTOMER_COLUMNS),
            **_texts(item, ITEM_COLUMNS),
            **({} if customer.ready else {"ready": ""}),
        }
        for customer in day.customers
        for item in customer.items
    ]


def fleet_rows(day: Day) -> list[dict[str, str]]:
    return [
        {
            "vehicle": vehicle.name,
            "count": _text(vehicle.count, cells.whole),
            **_common(day, day.depot, "depot_", vehicle.hold),
            **_texts(vehicle, VEHICLE_COLUMNS),
        }
        for vehicle in day.fleet
    ]
