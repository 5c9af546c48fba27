"""Distances between places."""

from engine.travel.straight import distance_matrix, flatten, trip_legs

__all__ = ["distance_matrix", "flatten", "trip_legs"]
