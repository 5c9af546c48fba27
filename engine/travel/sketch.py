"""Draws places that have no coordinates so that their distances are kept, by classical scaling."""

import numpy as np

from engine.model import Matrix, Position


def sketch(matrix: Matrix, separate_end: bool) -> list[Position]:
    metres = np.array(matrix.metres)
    if separate_end and not metres[0, 1]:
        metres[0, 1] = metres[1, 0] = (metres[0, 2:] + metres[2:, 1]).min(initial=1e9)
    centring = np.eye(len(metres)) - 1 / len(metres)
    values, vectors = np.linalg.eigh(-centring @ ((metres + metres.T) / 2) ** 2 @ centring / 2)
    places = vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
    return [Position(*place) for place in places.round().tolist()]
