"""One worker's search on a tiny day. Nodes are numbered as the customers are listed, from 1."""

from engine import Plan
from engine.packing.packer import QUICK
from engine.solvers.common.scope import scope_of
from engine.solvers.default.routing.plans import plan_of
from engine.solvers.default.routing.problem import build_instance
from engine.solvers.default.routing.searcher import Searcher, routes_of
from engine.solvers.default.routing.shared_pool import SharedPool
from tests.support.builders import NO_HALT, customer, day_of, item, van


def carton_day(count=12, **rules):
    sizes = (40, 30, 25), (50, 35, 30), (60, 40, 20)
    customers = [
        customer(f"c{n}", item(str(n % 3), sizes[n % 3], 20 + 3 * (n % 4)), at=(1 + n % 4, n // 4))
        for n in range(count)
    ]
    return day_of(customers, van((240, 120, 120), count=count), loads="tight", **rules)


def searcher_at(day, routes, seed=0, **settings):
    """Its current solution has these routes, by slot. Nodes that they lack are inserted."""
    instance = build_instance(scope_of(day, Plan()), "distance", seed, NO_HALT)
    searcher = Searcher(instance, SharedPool(), 0, seed, NO_HALT)
    control = searcher.control
    control["first_effort"] = control["most_effort"] = control["repair_effort"] = QUICK
    control["space_limit"], control["most_trips"] = 1.001, len(instance.problem.slots)
    control["cost_unit"] = 1.0
    for name, value in settings.items():
        control[name] = value
    searcher.adopt(routes)
    return searcher


def best_plan(searcher):
    return plan_of(searcher._instance, searcher.best, cut_short=False)


def draft_of(searcher):
    return routes_of(searcher.context.search.draft)


def removed_by(searcher):
    return searcher.context.search.removed[: searcher.control["removed"]].tolist()
