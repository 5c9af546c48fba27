"""A day: who wants which boxes, and the vehicles that can take them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from engine.model.axles import Axles
from engine.model.matrix import Matrix, Position
from engine.model.rules import Rules
from engine.model.sizes import ROTATIONS, Rotation, Size, orientations, require_real_size
from engine.model.validation import require, require_not_negative, require_unique

Geometry = Literal["geographic", "plane", "benchmark", "nowhere"]

MOST_BOXES = 200_000
MOST_CUSTOMERS = 5_000


class Box(NamedTuple):
    """Names one physical box. It outlives edits to other orders."""

    customer: str
    item: str
    number: int

    def __str__(self) -> str:
        return f"{self.item} #{self.number} for {self.customer}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Item:
    """An order line: some identical boxes."""

    code: str
    size: Size
    quantity: int = 1
    weight_kg: float = 0.0
    fragile: bool = False
    rotation: Rotation = "upright"
    stackable: bool = True
    floor_only: bool = False
    max_top_kg: float | None = None

    def __post_init__(self) -> None:
        require(bool(self.code), "an item needs a name")
        require_real_size(self.size)
        # Tested before the message is made: a large file has very many items.
        if not 1 <= self.quantity <= MOST_BOXES:
            require(False, f"quantity must be from 1 to {MOST_BOXES:,}, not {self.quantity}")
        if self.rotation not in ROTATIONS:
            require(False, f"{self.rotation!r} is not a rotation")
        require_not_negative(weight_kg=self.weight_kg, max_top_kg=self.max_top_kg)

    @property
    def orientations(self) -> tuple[Size, ...]:
        return orientations(self.size, self.rotation)


@dataclass(frozen=True, slots=True, kw_only=True)
class Customer:
    id: str
    position: Position
    items: tuple[Item, ...]
    name: str = ""
    address: str = ""
    ready: float = 0.0
    due: float | None = None
    """The latest start of service."""
    service_min: float = 0.0
    must_be_first: bool = False
    unplaced: bool = False
    """Its position is not known yet, and `position` means nothing."""

    def __post_init__(self) -> None:
        require(bool(self.id), "a customer needs an id")
        require(bool(self.items), f"customer {self.id} has no items")
        require_unique("item", (item.code for item in self.items))
        require_not_negative(ready=self.ready, due=self.due, service_min=self.service_min)
        require(self.due is None or self.due >= self.ready, "due is earlier than ready")

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id

    def boxes(self) -> Iterator[Box]:
        for item in self.items:
            for number in range(1, item.quantity + 1):
                yield Box(self.id, item.code, number)


@dataclass(frozen=True, slots=True, kw_only=True)
class Vehicle:
    """A fleet row: some identical vehicles."""

    name: str
    hold: Size
    count: int | None = 1
    """None: as many as are needed."""
    payload_kg: float | None = None
    max_trips: int = 1
    fixed_cost: float = 0.0
    """Paid once for each vehicle that leaves the depot."""
    cost_per_km: float = 0.0
    cost_per_hour: float = 0.0
    speed_kmh: float = 40.0
    shift_start: float = 0.0
    shift_end: float | None = None
    reload_min: float = 0.0
    door_width: int | None = None
    door_height: int | None = None
    max_reach: int | None = None
    axles: Axles | None = None
    outer_height: int | None = None
    gross_weight_kg: float | None = None
    """These two decide which roads it may use."""

    def __post_init__(self) -> None:
        require(bool(self.name), "a vehicle needs a name")
        require_real_size(self.hold)
        require(self.max_trips >= 1, f"max_trips must be at least 1, not {self.max_trips}")
        require(0 < self.speed_kmh < math.inf, "speed_kmh must be more than zero")
        require_not_negative(
            count=self.count,
            payload_kg=self.payload_kg,
            fixed_cost=self.fixed_cost,
            cost_per_km=self.cost_per_km,
            cost_per_hour=self.cost_per_hour,
            shift_start=self.shift_start,
            shift_end=self.shift_end,
            reload_min=self.reload_min,
            max_reach=self.max_reach,
            outer_height=self.outer_height,
            gross_weight_kg=self.gross_weight_kg,
        )
        for side in self.door_width, self.door_height:
            require(side is None or side > 0, "a door's sides must be more than zero")
        require(
            self.shift_end is None or self.shift_end >= self.shift_start,
            "shift_end is earlier than shift_start",
        )

    @property
    def metres_per_minute(self) -> float:
        return self.speed_kmh * 1000 / 60


@dataclass(frozen=True, kw_only=True)
class Day:
    name: str
    depot: Position
    customers: tuple[Customer, ...]
    fleet: tuple[Vehicle, ...]
    rules: Rules = field(default_factory=Rules)
    geometry: Geometry = "geographic"
    """Degrees; metres on a plane; a benchmark's plane with no unit; or boxes with no places."""
    end: Position | None = None
    """Where trips end, if not at the depot."""
    matrix: Matrix | None = None
    tradeoff: Literal["trips", "loading"] = "trips"
    """Trips against time, or the loading rate against distance."""
    detour: float = 1.0
    warnings: tuple[str, ...] = ()
    """Doubts that came up while the day was read."""

    def __post_init__(self) -> None:
        require(bool(self.fleet), "the fleet has no vehicles")
        require(1 <= self.detour < math.inf, f"detour must be at least 1, not {self.detour:g}")
        require_unique("customer", (customer.id for customer in self.customers))
        require_unique("vehicle", (vehicle.name for vehicle in self.fleet))
        require(
            len(self.customers) <= MOST_CUSTOMERS,
            f"a day holds at most {MOST_CUSTOMERS:,} customers",
        )
        require(self.box_count <= MOST_BOXES, f"a day holds at most {MOST_BOXES:,} boxes")
        if self.matrix and not self.matrix.positions:
            for key in self.customer:
                known = key in self.matrix.row_of
                require(known, f"the day's matrix has no distances for customer {key}")
        for x, y in (
            self.depot,
            self.end or self.depot,
            *(customer.position for customer in self.customers),
        ):
            on_earth = abs(x) <= 180 and abs(y) <= 90
            real = on_earth if self.geometry == "geographic" else math.isfinite(x + y)
            require(real, f"{y:g}, {x:g} is not a position")

    @cached_property
    def customer(self) -> Mapping[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    @cached_property
    def vehicle(self) -> Mapping[str, Vehicle]:
        return {vehicle.name: vehicle for vehicle in self.fleet}

    @cached_property
    def item_of(self) -> Mapping[Box, Item]:
        """Every box of the day, in order."""
        return {
            Box(customer.id, item.code, number): item
            for customer in self.customers
            for item in customer.items
            for number in range(1, item.quantity + 1)
        }

    @property
    def box_count(self) -> int:
        return sum(item.quantity for customer in self.customers for item in customer.items)

    @property
    def has_costs(self) -> bool:
        return any(v.fixed_cost or v.cost_per_km or v.cost_per_hour for v in self.fleet)

    @cached_property
    def is_timed(self) -> bool:
        return any(c.ready or c.due is not None for c in self.customers) or any(
            vehicle.shift_end is not None for vehicle in self.fleet
        )

    def units_of(self, vehicle: Vehicle) -> int | None:
        """How many such vehicles may be used; None for any number."""
        return None if self.rules.unlimited_fleet else vehicle.count
