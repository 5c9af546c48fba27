"""Chooses where orders may be split.

Each piece is twice the size of the next, so that a few pieces add up to almost any share.
"""

from collections.abc import Sequence
from itertools import accumulate

SMALLEST_PIECE, LARGEST_PIECE = 0.03, 0.25
"""As shares of a vehicle."""
MOST_CUTS, COARSENING = 700, 1.2
"""The smallest piece grows by this factor until a day has no more cuts than this."""


def _cuts(size: float, smallest: float) -> list[float]:
    pieces, largest = [smallest], max(smallest, LARGEST_PIECE)
    while sum(pieces) + (piece := min(2 * pieces[-1], largest)) / 2 < size:
        pieces.append(piece)
    return [before / sum(pieces) for before in accumulate(pieces[:0:-1])]


def cuts_for(sizes: Sequence[float]) -> list[list[float]]:
    """For orders of these shares of a vehicle, the rising shares of each at which it is cut."""
    smallest = SMALLEST_PIECE
    while sum(map(len, cuts := [_cuts(size, smallest) for size in sizes])) > MOST_CUTS:
        smallest *= COARSENING
    return cuts
