"""The orders table, to and from a day's customers."""

from dataclasses import replace
from typing import Any

from engine.errors import InputError
from engine.formats import cells
from engine.formats.columns import (
    SIDES,
    Parsers,
    field_cells,
    place_columns,
    position_cells,
    read_position,
    read_size,
    size_cells,
    unused_columns,
)
from engine.formats.files import blaming
from engine.formats.table import CellError, Row, Table
from engine.model import Customer, Day, Geometry, Item, Position, Rules, Vehicle

NOBODY = "load"
"""The customer of a box list that names none."""
CUSTOMER_COLUMNS: Parsers = {
    "name": str,
    "ready": cells.time_of_day,
    "due": cells.time_of_day,
    "service_min": cells.amount,
    "must_be_first": cells.flag,
    "address": str,
}
ITEM_COLUMNS: Parsers = {
    "weight_kg": cells.amount,
    "fragile": cells.flag,
    "rotation": cells.rotation,
    "stackable": cells.flag,
    "floor_only": cells.flag,
    "max_top_kg": cells.amount,
}


def order_columns(geometry: Geometry) -> tuple[str, ...]:
    name, *rest = CUSTOMER_COLUMNS
    return (
        "customer",
        name,
        *place_columns(geometry),
        "item",
        "quantity",
        *SIDES,
        *ITEM_COLUMNS,
        *rest,
    )


def geometry_of(orders: Table) -> Geometry:
    if {"latitude", "longitude"} & set(orders.columns):
        return "geographic"
    return "plane" if {"x", "y"} & set(orders.columns) else "nowhere"


class _Order:
    """Gathers a customer's rows. What is said of the customer must agree among them."""

    def __init__(self, row: Row, position: Position) -> None:
        self.row, self.position = row, position
        self.details: dict[str, Any] = {}
        self.items: dict[str, Item] = {}

    def add(self, key: str, row: Row, position: Position) -> None:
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
            size=read_size(row),
            quantity=quantity,
            **row.given(ITEM_COLUMNS),
        )
        if earlier := self.items.get(item.code):
            if replace(earlier, quantity=quantity) != item:
                cause = f"customer {key} has a different box under this name; rename one"
                raise CellError(row, "item", cause)
            item = row.build(lambda: replace(earlier, quantity=earlier.quantity + quantity))
        self.items[item.code] = item


def read_customers(table: Table, geometry: Geometry) -> tuple[Customer, ...]:
    placed = geometry != "nowhere"
    table.require(*["customer"] * placed, *place_columns(geometry), "item", "quantity", *SIDES)
    orders: dict[str, _Order] = {}
    for row in table.rows:
        position = read_position(row, geometry)
        key = row.need("customer") if placed else row.cells.get("customer") or NOBODY
        orders.setdefault(key, _Order(row, position)).add(key, row, position)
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


def day_of(name: str, orders: Table, fleet: tuple[Vehicle, ...]) -> Day:
    """With its depot still at the origin."""
    geometry = geometry_of(orders)
    customers = read_customers(orders, geometry)
    if not customers:
        raise InputError(f"{orders.source}: there are no orders")
    with blaming(orders.source):
        return Day(
            name=name,
            depot=Position(0, 0),
            customers=customers,
            fleet=fleet,
            rules=Rules(split=geometry == "nowhere"),
            geometry=geometry,
            warnings=tuple(unused_columns(orders, order_columns(geometry))),
        )


def order_rows(day: Day) -> list[dict[str, str]]:
    return [
        {
            "customer": customer.id,
            "item": item.code,
            "quantity": str(item.quantity),
            **position_cells(customer.position, day.geometry),
            **size_cells(item.size),
            **field_cells(customer, CUSTOMER_COLUMNS),
            **field_cells(item, ITEM_COLUMNS),
            **({} if customer.ready else {"ready": ""}),
        }
        for customer in day.customers
        for item in customer.items
    ]
