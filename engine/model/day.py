"""A day: who wants which boxes, and the vehicles that can take them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from engine.model.matrix import Matrix, Position
from engine.model.orders import MOST_BOXES, Box, Customer, Item, Match
from engine.model.pallets import COMMON_PALLETS, Pallet
from engine.model.rules import Rules
from engine.model.validation import require, require_unique
from engine.model.vehicle import Vehicle

Geometry = Literal["geographic", "plane", "benchmark", "nowhere"]

MOST_CUSTOMERS = 5_000
MOST_DETOUR = 1_000_000
FARTHEST = 1e12
"""The largest coordinate on a plane. With the detour's limit, it keeps every sum finite."""


def base_key(position: Position) -> str:
    """Names a further depot or end point among a matrix's customers."""
    return f"@{float(position.y)!r} {float(position.x)!r}"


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
    date: str = ""
    """The day of the deliveries, as YYYY-MM-DD. Empty where the orders name none."""
    depot_address: str = ""
    depot_match: Match = "given"
    """Where `depot` came from. With `none` the depot has no position yet."""
    pallets: tuple[Pallet, ...] = ()
    """The day's own pallet types, which add to the common ones or replace them."""

    def __post_init__(self) -> None:
        require(bool(self.fleet), "the fleet has no vehicles")
        require(self.detour >= 1, f"detour must be at least 1, not {self.detour:g}")
        require(
            self.detour <= MOST_DETOUR,
            f"detour must be at most {MOST_DETOUR:,}, not {self.detour:g}",
        )
        require_unique("customer", (customer.id for customer in self.customers))
        require_unique("vehicle", (vehicle.name for vehicle in self.fleet))
        require_unique("pallet", (pallet.name for pallet in self.pallets))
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
            on_plane = abs(x) <= FARTHEST and abs(y) <= FARTHEST
            real = on_earth if self.geometry == "geographic" else on_plane
            require(real, f"{y:g}, {x:g} is not a position")

    @cached_property
    def customer(self) -> Mapping[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    @cached_property
    def vehicle(self) -> Mapping[str, Vehicle]:
        return {vehicle.name: vehicle for vehicle in self.fleet}

    @cached_property
    def pallet(self) -> Mapping[str, Pallet]:
        return {pallet.name: pallet for pallet in (*COMMON_PALLETS, *self.pallets)}

    @cached_property
    def has_pallets(self) -> bool:
        """Whether some cartons go on pallets."""
        return any(item.pallet for customer in self.customers for item in customer.items)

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
    def estimated_box_count(self) -> int:
        """How many boxes have a stand-in size."""
        return sum(i.quantity for c in self.customers for i in c.items if i.estimated)

    @property
    def has_costs(self) -> bool:
        return any(v.fixed_cost or v.cost_per_km or v.cost_per_hour for v in self.fleet)

    @cached_property
    def has_pickups(self) -> bool:
        """Whether any order line is collected, as opposed to the whole day under `rules.pickup`."""
        return any(item.pickup for customer in self.customers for item in customer.items)

    @cached_property
    def is_timed(self) -> bool:
        return any(c.ready or c.due is not None for c in self.customers) or any(
            v.shift_end is not None or v.break_min or v.break_from is not None for v in self.fleet
        )

    def start_of(self, vehicle: Vehicle) -> Position:
        """Where a vehicle is loaded, and sets out from."""
        return vehicle.start or self.depot

    def end_of(self, vehicle: Vehicle) -> Position | None:
        """Where its trips end. None: at their last stops."""
        return (vehicle.end or self.end or self.start_of(vehicle)) if vehicle.returns else None

    @cached_property
    def bases(self) -> Mapping[str, Position]:
        """Where vehicles start or end, besides `depot` and `end`, by their keys in a matrix."""
        starts = [vehicle.start for vehicle in self.fleet if vehicle.start_match != "none"]
        places = *starts, *(vehicle.end for vehicle in self.fleet if vehicle.returns)
        return {base_key(at): at for at in places if at and at not in (self.depot, self.end)}

    def units_of(self, vehicle: Vehicle) -> int | None:
        """Return how many such vehicles may be used, or None for any number."""
        return None if self.rules.unlimited_fleet else vehicle.count


def lacks_shift(day: Day, vehicle: Vehicle) -> bool:
    """Whether the time at which the vehicle starts is left to the papers."""
    has_clock = day.geometry not in ("benchmark", "nowhere")
    return has_clock and not vehicle.shift_start and vehicle.shift_end is None
