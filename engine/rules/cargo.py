"""One trip's load as arrays, with the relations between boxes that the rules ask about."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from engine.model import Box, Day, Door, Item, Pallet, Rules, Trip, Vehicle
from engine.model.unit_loads import unit_item

X, Y, Z = range(3)
Ints = NDArray[np.int64]
CHUNK = 256
"""So many boxes are compared with all others at a time, which bounds the memory."""
LOOSE = NO_DOOR = -1
WAYS_OUT: dict[Door, tuple[int, int]] = {"rear": (X, 1), "left": (Y, -1), "right": (Y, 1)}
"""The axis along which a box slides out of each door, and the direction."""
ARCHES = Box("the vehicle", "left wheel arch", -1), Box("the vehicle", "right wheel arch", -1)


class Pairs(NamedTuple):
    """Two equally long arrays of box indices."""

    first: Ints
    second: Ints

    def where(self, keep: NDArray[np.bool_]) -> "Pairs":
        return Pairs(self.first[keep], self.second[keep])

    def grouped(self) -> Iterator[tuple[int, Ints]]:
        """Each distinct first index, with all its seconds."""
        order = np.argsort(self.first, kind="stable")
        firsts, starts = np.unique(self.first[order], return_index=True)
        return zip(firsts.tolist(), np.split(self.second[order], starts[1:]), strict=False)


class BuiltPallet(NamedTuple):
    pallet: Pallet
    deck: Box
    """The name of its deck's row, which is no box of the day."""
    cartons: tuple[Box, ...]
    whole: Item
    """The deck and the cartons as one box."""


def _objects(values: Iterable[object]) -> NDArray[np.object_]:
    return np.fromiter(values, dtype=object)


@dataclass(frozen=True, eq=False)
class Cargo:
    """A row for each of a trip's placements, and then one for each pallet's deck."""

    vehicle: Vehicle
    rules: Rules
    boxes: NDArray[np.object_]
    items: NDArray[np.object_]
    low: Ints
    size: Ints
    stop: Ints
    """Each box's stop, from 0; `stops` if its customer is not visited."""
    stops: int
    pallet: Ints
    """For a carton or a deck, its place in `built`; otherwise `LOOSE`."""
    built: tuple[BuiltPallet, ...] = ()

    @classmethod
    def of(cls, day: Day, trip: Trip) -> "Cargo":
        position = {customer: index for index, customer in enumerate(trip.stops)}
        boxes = [placement.box for placement in trip.placements]
        items = list(map(day.item_of.__getitem__, boxes))
        rows = [(p.x, p.y, p.z, *p.size) for p in trip.placements]
        decks, built = trip.decks, list[BuiltPallet]()
        number = {deck: index for index, deck in enumerate(decks)}
        pallet = [number[p.deck] if p.deck else LOOSE for p in trip.placements]
        for deck, cartons in decks.items():
            kind, whole = day.pallet[deck.pallet], unit_item(day, deck, cartons)
            boxes.append(Box(cartons[0].box.customer, whole.code, -1 - len(built)))
            empty = replace(whole, size=deck.size, weight_kg=kind.weight_kg, estimated=False)
            items.append(replace(empty, stackable=True, floor_only=False))
            rows.append((*deck.corner, *deck.size))
            pallet.append(len(built))
            built.append(BuiltPallet(kind, boxes[-1], tuple(c.box for c in cartons), whole))
        extents = np.array(rows, dtype=np.int64).reshape(-1, 6)
        return cls(
            day.vehicle[trip.vehicle],
            day.rules,
            _objects(boxes),
            _objects(items),
            extents[:, :3],
            extents[:, 3:],
            np.array([position.get(box.customer, len(trip.stops)) for box in boxes], np.int64),
            len(trip.stops),
            np.array(pallet, np.int64),
            tuple(built),
        )

    def subset(self, keep: Ints | NDArray[np.bool_]) -> "Cargo":
        return replace(
            self,
            boxes=self.boxes[keep],
            items=self.items[keep],
            low=self.low[keep],
            size=self.size[keep],
            stop=self.stop[keep],
            pallet=self.pallet[keep],
        )

    def __len__(self) -> int:
        return len(self.boxes)

    def named(self, indices: Ints | list[int]) -> tuple[Box, ...]:
        return self.real(self.boxes[indices].tolist())

    def real(self, boxes: Iterable[Box]) -> tuple[Box, ...]:
        """The boxes, with each deck replaced by its cartons."""
        if not self.built:
            return tuple(boxes)
        cartons = {built.deck: built.cartons for built in self.built}
        return tuple(dict.fromkeys(each for box in boxes for each in cartons.get(box, (box,))))

    @cached_property
    def is_deck(self) -> NDArray[np.bool_]:
        if not self.built:
            return np.zeros(len(self), bool)
        return np.array([box.number < 0 for box in self.boxes], bool) & (self.pallet != LOOSE)

    @cached_property
    def handled_as(self) -> Ints:
        """For a carton on a pallet, the row of its deck; for any other row, itself."""
        rows, deck_of = np.arange(len(self)), np.full(len(self.built) + 1, LOOSE)
        deck_of[self.pallet[self.is_deck]] = rows[self.is_deck]
        return np.where(deck_of[self.pallet] == LOOSE, rows, deck_of[self.pallet])

    @cached_property
    def closed(self) -> "Cargo":
        """The load with each pallet as one row, where its first carton was."""
        if not self.is_deck.any():
            return self
        rows = self.subset(np.array(list(dict.fromkeys(self.handled_as.tolist())), np.int64))
        for row in np.flatnonzero(rows.is_deck):
            rows.items[row] = whole = self.built[rows.pallet[row]].whole
            rows.size[row] = whole.size
        return rows

    @cached_property
    def with_arches(self) -> "Cargo":
        """The load with a further row for each wheel arch, which is weightless and never leaves."""
        if not (arches := self.vehicle.arches):
            return self
        return replace(
            self,
            boxes=_objects([*self.boxes, *ARCHES]),
            items=_objects([*self.items, *(Item(code="arch", size=arch.size) for arch in arches)]),
            low=np.vstack([self.low, [arch.corner for arch in arches]]),
            size=np.vstack([self.size, [arch.size for arch in arches]]),
            stop=np.append(self.stop, [self.stops] * len(arches)),
            pallet=np.append(self.pallet, [LOOSE] * len(arches)),
        )

    def leg_name(self, leg: int) -> str:
        """Names the leg that lacks the first so many stops in unloading order."""
        stop = self.stops - leg if self.rules.pickup else leg
        return f"after stop {stop}" if stop else "at departure"

    def flags(self, name: str) -> NDArray[np.bool_]:
        return np.array([getattr(item, name) for item in self.items], dtype=bool)

    @cached_property
    def leaves(self) -> Ints:
        """The order of unloading. Pickups leave in the reverse of their stops."""
        backwards = np.where(self.stop < self.stops, self.stops - 1 - self.stop, self.stops)
        return backwards if self.rules.pickup else self.stop

    @cached_property
    def high(self) -> Ints:
        return self.low + self.size

    @cached_property
    def weight(self) -> NDArray[np.float64]:
        return np.array([item.weight_kg for item in self.items], dtype=float)

    def shared(self, pairs: Pairs, axis: int) -> Ints:
        """How far each pair overlaps along an axis; zero or less where it does not."""
        low, high = self.low[:, axis], self.high[:, axis]
        first, second = pairs
        return np.minimum(high[first], high[second]) - np.maximum(low[first], low[second])

    def pairs_seen_along(self, axis: int) -> Pairs:
        """Ordered pairs whose outlines overlap when one looks along an axis."""
        a, b = (other for other in (X, Y, Z) if other != axis)
        # Shrunk by a quarter of a unit, so that boxes which only touch are no pair.
        low, high = self.low + 0.25, self.high - 0.25
        outlines = np.asarray(
            shapely.linestrings(np.stack([low[:, [a, b]], high[:, [a, b]]], axis=1))
        )
        pairs = Pairs(*shapely.STRtree(outlines).query(outlines))
        return pairs.where(pairs.first != pairs.second)

    @cached_property
    def footprint_pairs(self) -> Pairs:
        return self.pairs_seen_along(Z)

    @cached_property
    def contacts(self) -> Pairs:
        """The first box rests on the second."""
        upper, lower = pairs = self.footprint_pairs
        return pairs.where(self.low[upper, Z] == self.high[lower, Z])

    @cached_property
    def contact_areas(self) -> Ints:
        return self.shared(self.contacts, X) * self.shared(self.contacts, Y)

    @cached_property
    def weight_on_top(self) -> NDArray[np.float64]:
        """Each box passes its weight and its burden down, shared by contact area."""
        count, cargo = len(self), self.with_arches
        upper, lower = cargo.contacts
        total_area = np.bincount(upper, cargo.contact_areas, minlength=len(cargo))
        share = cargo.contact_areas / total_area[upper]
        burden, level = np.zeros(len(cargo)), cargo.low[upper, Z]
        for height in np.unique(level)[::-1]:
            here = level == height
            np.add.at(burden, lower[here], share[here] * (cargo.weight + burden)[upper[here]])
        return burden[:count]

    @cached_property
    def at_side_door(self) -> NDArray[np.bool_]:
        start, end = self.vehicle.side_opening
        if self.vehicle.side_door_width is None:
            return self.low[:, X] >= start
        return (self.low[:, X] >= start) & (self.high[:, X] <= end)

    def _before_door(self, door: Door) -> Pairs:
        """The first box leaves later than the second, and is between it and this door."""
        found = [Pairs(*np.zeros((2, 0), np.int64))]
        if door == "top":
            return found[0]
        axis, sign = WAYS_OUT[door]
        near, far = self.low.T.astype(np.int32), self.high.T.astype(np.int32)
        if sign < 0:
            near[axis], far[axis] = -far[axis], -near[axis]
        by_stop = np.argsort(self.leaves, kind="stable")
        for start in range(0, len(self), CHUNK):
            leaving = by_stop[start : start + CHUNK]
            later = self.leaves > self.leaves[leaving[0]]
            staying = np.flatnonzero(later & (near[axis] >= far[axis, leaving].min()))
            in_lane = self.leaves[staying, None] > self.leaves[leaving]
            in_lane &= near[axis, staying, None] >= far[axis, leaving]
            for across in X + Y - axis, Z:
                in_lane &= near[across, staying, None] < far[across, leaving]
                in_lane &= far[across, staying, None] > near[across, leaving]
            blockers, blocked = np.nonzero(in_lane)
            found.append(Pairs(staying[blockers], leaving[blocked]))
        return Pairs(*np.concatenate(found, axis=1))

    @cached_property
    def _before_doors(self) -> list[Pairs]:
        return [self._before_door(door) for door in self.vehicle.doors]

    @cached_property
    def way_out(self) -> Ints:
        """For each box, which of the vehicle's doors has the fewest boxes in its way.

        It is `NO_DOOR` where the only doors are side doors that the box is not level with.
        """
        doors = self.vehicle.doors
        counts = np.array([np.bincount(p.second, minlength=len(self)) for p in self._before_doors])
        at_side = np.array([door in ("left", "right") for door in doors])
        usable = ~at_side[:, None] | self.at_side_door
        fewest = np.where(usable, counts, len(self)).argmin(axis=0)
        return np.where(usable.any(axis=0), fewest, NO_DOOR)

    @cached_property
    def blocking(self) -> Pairs:
        """The first box leaves later than the second, and is above it or in its way out."""
        upper, lower = pairs = self.footprint_pairs
        above = self.low[upper, Z] >= self.high[lower, Z]
        found = [pairs.where(above & (self.leaves[upper] > self.leaves[lower]))]
        for door, before in enumerate(self._before_doors):
            found.append(before.where(self.way_out[before.second] == door))
        return Pairs(*np.concatenate(found, axis=1))
