"""The arrays that the route search works on.

A node is a customer's order, or one part of it; node 0 is the depot.
A slot is one possible trip of one physical vehicle, whose slots lie side by side in time order.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.jit.kernels import Records, fields
from engine.packing.arrays import PackingState
from engine.packing.buffers import Buffers

NONE = -1

SPACE, VOLUME, WEIGHT = range(3)
"""The first measures of what a node takes of a vehicle. Counting bounds follow.

SPACE is a learned estimate. The others are exact: a sum over 1 cannot be loaded.
"""
MEASURES = 6
FULL = 1 + 1e-9

DELIVERED, COLLECTED = range(2)
"""The two ways that a box can go, on a day that has both."""

NODE = fields(
    customer=np.int64,  # its customer's number; NONE for the depot
    first_box=np.int64,  # where its boxes begin in `solo`
    boxes=np.int64,  # how many it has
    pickups=np.int64,  # how many of them, at their end, are collected among deliveries
    ready=float,  # the minute at which its time window opens
    due=float,  # the latest minute of arrival; infinite if there is none
    ready_2=float,  # as `ready`, for a second window
    due_2=float,  # as `due`; minus infinity if there is no second window
    service=float,  # minutes, spent once for each visit to the customer
    handling=float,  # minutes for its own boxes
    penalty=float,  # the cost of leaving it out
    urgency=float,  # 1 for the lowest priority, and many times more for each higher one
    pinned_slot=np.int64,  # the only slot that it may be in, or NONE
    comes_first=bool,  # it must be its trip's first stop
    has_siblings=bool,  # its order has other parts
    signature=np.uint64,  # random bits, whose sums identify sets of nodes
)
"""An order, or one part of it."""


VEHICLE = fields(
    table=np.int64,  # which of the travel tables is its own
    per_metre=float,  # the cost of a metre, with the time that it usually takes
    per_minute=float,  # the cost of any other minute
    per_blocked_minute=float,  # the cost of a minute of moving boxes that are in the way
    per_trip=float,  # the cost of a trip, however short
    minutes_per_metre=float,  # its usual driving time
    reload=float,  # minutes at the depot between two trips
    per_return_metre=float,  # the cost of a metre of the drive back there, without its time
    per_overtime=float,  # the cost of a day that is a minute too long; it grows with the square
    max_stops=float,  # of a trip; infinite if there is no limit
    max_metres=float,  # likewise
    takes_breaks=bool,  # it has a break of either sort
    split_shift=bool,  # no trip spans its fixed break
    break_after=float,  # the most minutes of driving without a break; infinite if there is no limit
    break_minutes=float,  # the length of that break; infinite if there is none
    break_from=float,  # when the fixed break begins; infinite if there is none
    break_until=float,  # and when it ends
    shift_end=float,  # the minute by which it must finish; infinite if there is none
    signature=np.uint64,  # random bits, so that a route's key depends on its vehicle
)
"""A vehicle type. Costs are in the objective's unit."""


SLOT = fields(
    vehicle=np.int64,  # its type
    first=np.int64,  # the first slot of the same physical vehicle
    last=np.int64,  # and the last
    unit=np.int64,  # that vehicle's number within its type, from 1
    shift_start=float,  # when its shift begins, or its last locked trip ends
    fixed_cost=float,  # paid once if any of its slots is used
    committed=bool,  # it drives a locked trip, so it is out whatever the search does
    pinned=bool,  # some node is pinned to this slot
    worked=float,  # the minutes of its locked trips
    driven=float,  # its driving since the last break, as they end
    return_metres=float,  # from where they end to the depot
    return_minutes=float,  # likewise
)
"""One possible trip of one physical vehicle."""


ROUTE_RULES = fields(
    timed=bool,  # there are time windows, shifts or breaks
    limited=bool,  # some vehicle limits a trip's stops or distance
    two_way=bool,  # some boxes are collected and others delivered
    has_priorities=bool,  # the nodes differ in urgency
    fair_minutes=float,  # a vehicle's day should be no longer; infinite if hours are not evened
    reversible=bool,  # any route may be driven backwards, at the same cost
    ordered=bool,  # the stop order matters to the load
    pickup=bool,  # boxes come aboard at the stops
    minutes_per_blocker=float,  # for each box in the way; negative where that is forbidden
)
"""What a day's rules mean for its routes."""


class Problem(NamedTuple):
    """The input of the search, which all workers share and none changes."""

    rules: Records
    """One row of ROUTE_RULES."""
    nodes: Records
    """The NODE rows."""
    vehicles: Records
    """A VEHICLE for each type in the fleet."""
    slots: Records
    """The SLOT rows."""
    holds: Records
    """A HOLD for each vehicle type."""
    distance: NDArray[np.float64]
    """Metres, by table and from node to node. Table 0 is for the lightest vehicles."""
    extra_minutes: NDArray[np.float64]
    """What each leg takes beyond its metres at `minutes_per_metre`. Empty if always nothing."""
    neighbours: NDArray[np.int32]
    """For each node, the nearest nodes, nearest first."""
    solo: Records
    """By vehicle and box: where it lies when its node travels alone."""
    owner: NDArray[np.int64]
    """The customer of each kind."""
    return_metres: NDArray[np.float64]
    """By vehicle and last node: the drive back to the depot for another trip."""
    return_minutes: NDArray[np.float64]
    """Likewise."""
    shares: NDArray[np.float64]
    """By vehicle, node, measure and way: the share of the node's usage. Empty unless `two_way`."""
    least_lanes: NDArray[np.float64]
    """By vehicle, node and way: the share of the hold's width that the widest box needs."""


ROUTE = fields(
    size=np.int64,  # how many nodes it has
    packed=np.int64,  # its row in the cache's `packed_routes`; NONE until it has a load
    cost=float,  # of this trip alone
    overhead=float,  # in a vehicle's first slot: its fixed cost, its returns and its waiting
    minutes=float,  # of driving and serving
    other_minutes=float,  # in a vehicle's first slot: the rest of its working day
    visits=np.int64,  # how many customers it has
    used=(float, MEASURES),  # the share of the vehicle that it takes on its fullest leg
    space=(float, 2),  # on a `two_way` day: the SPACE of all its deliveries, and of its pickups
    members=np.uint64,  # the sum of its nodes' signatures and its vehicle's
)
"""What a slot holds in one solution."""


class Solution(NamedTuple):
    """A route for each slot."""

    routes: Records
    """The ROUTE rows."""
    stops: NDArray[np.int32]
    """Each slot's nodes, in driving order."""


CACHE_ENTRY = fields(
    key=np.uint64,  # the route's hash; 0 in an empty row
    spent=np.float32,  # the packing work that has failed on it
    credit=np.float32,  # the work that it has earned; it is tried again once that reaches `spent`
    shortfall=np.float32,  # the least share of its volume that an attempt left out
    packed=np.int32,  # one more than its row in `packed_routes`, so that a zeroed table is empty
)
"""A row of the hash table of routes that have been tried."""


PACKED_ROUTE = fields(
    key=np.uint64,  # as in CACHE_ENTRY
    members=np.uint64,  # as in ROUTE
    vehicle=np.int64,  # its type
    first_stop=np.int64,  # where its nodes begin in the cache's `stops`
    size=np.int64,  # how many it has
    first_box=np.int64,  # where its load begins in the cache's `boxes`
    boxes=np.int64,  # how many that has
    cost=float,  # as in ROUTE
    solution_cost=float,  # the cost of the best solution that it was seen in
)
"""A route with a load that keeps the rules."""


PACKED_STOP = fields(
    node=np.int32,  # the node that is served
    delay=np.float32,  # minutes lost there to boxes in the way
)
"""One stop of a packed route."""


CACHE_COUNTS = fields(
    entries=np.int64,  # routes tried
    packed_routes=np.int64,  # routes loaded
    stops=np.int64,  # of all packed routes
    boxes=np.int64,  # of all packed routes
)
"""How many rows of each of the cache's arrays are in use."""


class RouteCache(NamedTuple):
    """What is known of every route tried. Packed routes are only ever appended."""

    filled: Records
    """One row of CACHE_COUNTS."""
    entries: Records
    """CACHE_ENTRY rows, with linear probing. Their number is a power of two."""
    packed_routes: Records
    """The PACKED_ROUTE rows."""
    stops: Records
    """Their PACKED_STOP rows, route after route."""
    boxes: Records
    """Their BOX rows, route after route."""


CONTROL = fields(
    temperature=float,  # the mean amount by which an accepted solution may be worse
    estimating=bool,  # judge routes by SPACE alone, and pack nothing
    cost_unit=float,  # about what driving to one stop costs
    overlap_credit=float,  # the overlap search's work that a failed set of stops earns by a request
    overlap_work=float,  # all that it has done
    risk_price=float,  # while estimating, about what a route with no load pays at `risky_space`
    risky_space=float,  # see `risk_price`
    trips=np.int64,  # of the draft, while it is rebuilt
    open_slots=np.int64,  # the rows of `open_slots` in use
    needs_repair=bool,  # the draft was set from outside
    space_limit=float,  # the most SPACE that a route of several nodes may take
    waste_price=float,  # what a trip pays for being empty, by its loading rate
    first_effort=float,  # the packing work for a new route
    most_effort=float,  # a route that has failed after so much work is given up
    repair_effort=float,  # the packing work for a route that was set from outside
    credit_per_request=float,  # the work that a failed route earns each time it is wanted
    absence_step=float,  # by what share an absent node's cost grows in each iteration
    most_trips=np.int64,  # no new route is opened beyond this many
    preferred_vehicle=np.int64,  # the vehicle type that new routes prefer just now, or NONE
    iterations=np.int64,  # of ruin and recreate, so far
    cost=float,  # of the current solution, with each absent node at its `absence_cost`
    best_cost=float,  # of the best solution, with each absent node at its `penalty`
    touched=np.int64,  # the rows of `touched` in use
    removed=np.int64,  # the rows of `removed` in use
    absent=np.int64,  # the rows of `absent` in use
)
"""The parameters that a worker sets, and the search's counters."""


OPTION = fields(
    cost=float,  # what that adds; infinite once it has been tried
    slot=np.int64,  # the route
    position=np.int64,  # the node's place in it
)
"""A place at which a node could be inserted."""


SUCCESS_RATE = fields(
    tries=float,  # new routes that were packed
    successes=float,  # those for which a load was found
)
"""How routes of one vehicle type and about one fullness have fared."""

TRIAL = fields(
    effort=float,  # the packers' work for it; 0 if it is not to be tried
    work=float,  # what the trial took; 0 if the answer was known
    shortfall=float,  # as in CACHE_ENTRY; 0 if it loaded
)
"""An attempt to load a route that is only estimated to fit."""

SPACE_STEPS = 50
"""So many steps of SPACE make a full vehicle in the table of success rates."""


class SearchState(NamedTuple):
    """One worker's state."""

    control: Records
    """One row of CONTROL."""
    draft: Solution
    """The solution that is being ruined and recreated."""
    current: Solution
    """The last one that was accepted."""
    best: Solution
    """The cheapest one since routes were last set from outside."""
    usage: NDArray[np.float64]
    """By vehicle, node and measure. Infinite where the node cannot go on the vehicle.

    Of a node's deliveries and its pickups, it is for whichever take more.
    """
    absence_cost: NDArray[np.float64]
    """What leaving a node out costs the search. It grows while the node is out."""
    slot_of: NDArray[np.int64]
    """Each node's slot in the draft, or NONE."""
    touched: NDArray[np.int64]
    """The slots in which the draft differs from the current solution."""
    open_slots: NDArray[np.int64]
    """The slots that may have room for a removed node."""
    is_held: NDArray[np.bool_]
    """For each slot, whether the search leaves its route as it is."""
    trials: Records
    """A TRIAL for each slot, which is made when routes are next set from outside."""
    removed: NDArray[np.int64]
    """The nodes that are to be inserted again."""
    absent: NDArray[np.int64]
    """The nodes that the current solution leaves out."""
    sort_keys: NDArray[np.float64]
    """Room for sorting `removed`."""
    last_costs: NDArray[np.float64]
    """What placing each removed node cost at the last try."""
    options: Records
    """OPTION rows: places in routes from the front, and new routes from the back."""
    success_rates: Records
    """A SUCCESS_RATE by vehicle type and step of SPACE."""
    needed: NDArray[np.int64]
    """How many boxes of each kind a load still lacks while it is laid out."""
    group_of: NDArray[np.int64]
    """Each customer's place in the loading of the route that is being packed."""
    ruined: Solution
    """The touched routes before recreating, to go back to when a load fails."""
    peaks: NDArray[np.float64]
    """For a route driven forwards and backwards: each measure on the leg where it is greatest."""
    lanes_ahead: NDArray[np.float64]
    """For each position of that route, the least lane for the deliveries from there on."""
    lanes: NDArray[np.int64]
    """For each position of the route that is being packed, the width that its boxes may use."""
    set_aside: Records
    """That route's packed pickups, while its deliveries are packed."""


class SearchContext(NamedTuple):
    """All that a kernel needs, as one argument."""

    problem: Problem
    search: SearchState
    cache: RouteCache
    packing: PackingState
    buffers: Buffers
