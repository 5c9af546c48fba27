"""PyVRP on the same day, with a truck taken as a number. It proves no load."""

import math
from importlib.util import find_spec

from benchmarks.running import Choice
from engine import Day
from engine.model import MM
from engine.travel import distance_matrix

LITRE = (100 * MM) ** 3
LEAST_SECONDS, SECONDS_A_STOP = 10, 0.06


def print_pyvrp(day: Day, choice: Choice, fill: float, most_wide: int | None = None) -> None:
    """With `most_wide`, boxes wider than half the hold are counted too, and trips come first."""
    if not find_spec("pyvrp"):
        print('  PyVRP is not installed: pip install -e ".[benchmark]"')
        return
    from pyvrp import Model
    from pyvrp.stop import MaxRuntime

    model, metres = Model(), distance_matrix(day, list(day.customer)).round().astype(int).tolist()
    places = [
        model.add_location(*place) for place in (day.depot, *(c.position for c in day.customers))
    ]
    model.add_depot(places[0])
    for place, customer in zip(places[1:], day.customers, strict=True):
        items = [day.item_of[box] for box in customer.boxes()]
        wide = (
            sum(2 * min(item.size[:2]) > day.fleet[0].hold.width for item in items)
            if most_wide
            else 0
        )
        litres, kilograms = (
            sum(i.size.volume for i in items) / LITRE,
            sum(i.weight_kg for i in items),
        )
        model.add_client(place, delivery=[round(litres), math.ceil(kilograms), wide])
    for vehicle in day.fleet:
        model.add_vehicle_type(
            (vehicle.count or len(places)) * vehicle.max_trips,
            capacity=[
                int(fill * vehicle.hold.volume / LITRE),
                int(vehicle.payload_kg or 10**6),
                most_wide or 0,
            ],
            fixed_cost=sum(metres[0]) if most_wide else 0,
        )
    for start, row in zip(places, metres, strict=True):
        for end, distance in zip(places, row, strict=True):
            model.add_edge(start, end, distance)
    seconds = choice.seconds or max(LEAST_SECONDS, SECONDS_A_STOP * len(day.customers))
    best = model.solve(MaxRuntime(seconds), seed=choice.seed, display=False).best
    outcome = (
        f"{best.num_routes()} trips, {best.distance():,} m" if best.is_feasible() else "no plan"
    )
    print(f"  PyVRP in {seconds:g} s, vehicles taken as {fill:.0%} full: {outcome}")
