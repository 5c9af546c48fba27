"""No two boxes share space."""

from collections.abc import Iterator

import numpy as np

from engine.rules.cargo import Cargo, Pairs, X, Y, Z
from engine.rules.report import Finding
from engine.units import Units, boxes_of


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    pairs = cargo.footprint_pairs
    clashes = pairs.where((cargo.shared(pairs, Z) > 0) & (pairs.first > pairs.second))
    for index, others in clashes.grouped():
        own = Pairs(np.full_like(others, index), others)
        depth = np.min([cargo.shared(own, axis) for axis in (X, Y, Z)], axis=0).max()
        what = cargo.boxes[others[0]] if len(others) == 1 else boxes_of(len(others))
        message = f"Overlaps {what} by {units.length(depth)}"
        yield Finding("overlap", message, (cargo.boxes[index],), cargo.named(others))
