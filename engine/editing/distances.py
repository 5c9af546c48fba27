"""Changes to where a day's places are, and to how far apart."""

from dataclasses import replace

from engine.model import Day, Matrix, Position
from engine.travel import DEPOT, END, all_legs

EDITED = ", edited by hand"


def with_leg(day: Day, start: int, end: int, amount: float, is_time: bool) -> Day:
    """Sets the metres or minutes one way. Places are numbered as in a matrix.

    The first time that is typed fixes all others, at the speed of the fleet's first vehicle.
    """
    legs = all_legs(day, list(day.customer), with_end=True)
    metres = legs.metres
    minutes = legs.minutes(day.fleet[0]) if is_time else legs.measured_minutes
    table = minutes if is_time and minutes is not None else metres
    for row in [DEPOT, END] if start == DEPOT and not day.end else [start]:
        table[row, [DEPOT, END] if end == DEPOT and not day.end else end] = amount
    source = day.matrix.source or "Given distances" if day.matrix else "Estimates: straight lines"
    matrix = Matrix(
        customers=tuple(day.customer),
        metres=tuple(map(tuple, metres.tolist())),
        minutes=None if minutes is None else tuple(map(tuple, minutes.tolist())),
        positions=(day.depot, day.end or day.depot, *(c.position for c in day.customers)),
        unreachable=day.matrix.unreachable if day.matrix else (),
        source=source.removesuffix(EDITED) + EDITED,
        credit=day.matrix.credit if day.matrix else "",
    )
    return replace(day, matrix=matrix)


def placed(day: Day, key: str, position: Position) -> Day:
    customers = (
        replace(c, position=position, unplaced=False) if c.id == key else c for c in day.customers
    )
    return replace(day, customers=tuple(customers))
