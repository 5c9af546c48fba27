"""What a box is likely to bear where the orders do not say."""

import math

from engine.model import Item

CRUSHING_KG, CRUSHING_RATIO = 15, 3
"""A box of this weight crushes one that is so many times lighter. A box under it is light."""
LIKELY_TOP_KG, LIKELY_TOP_RATIO = 75, 10
"""A light box is taken to bear so much, or so many times its own weight."""


def likely_top_kg(item: Item) -> float:
    """The weight on a light box with no `max_top_kg` that earns a note. Infinite for others."""
    if item.max_top_kg is not None or not 0 < item.weight_kg < CRUSHING_KG:
        return math.inf
    return max(LIKELY_TOP_KG, LIKELY_TOP_RATIO * item.weight_kg)
