"""Anneals a stack: a few cartons come off with all above them, and go back on another way."""

import numpy as np

from engine.jit.kernels import inlined, kernel, subroutine
from engine.jit.rng import below, exponential, uniform
from engine.packing.geometry import MILLIMETRE, footprint_overlap
from engine.packing.pallet.arrays import Stacking
from engine.packing.pallet.cost import stack_cost
from engine.packing.pallet.spots import drop, place

SLIDE, SWAP = 0.25, 0.3
"""The shares of these moves. The rest put cartons back at good spots."""
LONGEST_SLIDE_MM = 120


@subroutine
def _take_with_all_above(stack: Stacking, box: int) -> None:
    room, bodies = stack.room[0], stack.found.bodies
    done = room.taken
    if bodies[box].placed:
        stack.before[box], stack.taken[done] = bodies[box], box
        bodies[box].placed, room.taken = False, done + 1
    while done < room.taken:
        lower = stack.before[stack.taken[done]]
        for index in range(len(bodies)):
            upper = bodies[index]
            if upper.placed and upper.z >= lower.z2 and footprint_overlap(upper, lower) > 0:
                stack.before[index], stack.taken[room.taken] = upper, index
                upper.placed, room.taken = False, room.taken + 1
        done += 1


@subroutine
def _draw_carton(stack: Stacking) -> int:
    """The highest of up to four, since a high carton is quicker to move and likelier at fault."""
    bodies, rng_state = stack.found.bodies, stack.rng_state
    chosen = below(rng_state, len(bodies))
    for _ in range(below(rng_state, 4)):
        other = below(rng_state, len(bodies))
        chosen = other if bodies[other].z2 > bodies[chosen].z2 else chosen
    return chosen


@inlined
def _sort_taken(stack: Stacking, as_they_stood: bool) -> None:
    """From the bottom up, or roughly the broadest first and the delicate ones last."""
    taken, keys = stack.taken, stack.keys
    for index in range(stack.room[0].taken):
        box, spot = taken[index], index
        kind = stack.kinds[box]
        key = kind.base * (1 + 0.6 * uniform(stack.rng_state)) * (0.2 if kind.bears else 1.0)
        key = -stack.before[box].z if as_they_stood else key * (100 if kind.floor_only else 1)
        while spot and keys[spot - 1] < key:
            taken[spot], keys[spot] = taken[spot - 1], keys[spot - 1]
            spot -= 1
        taken[spot], keys[spot] = box, key


@inlined
def _move(stack: Stacking) -> bool:
    """False if some carton then has no place."""
    room, bodies, rng_state = stack.room[0], stack.found.bodies, stack.rng_state
    draw, first = uniform(rng_state), _draw_carton(stack)
    second, dx, dy = first, 0.0, 0.0
    is_swap = SLIDE <= draw < SLIDE + SWAP
    _take_with_all_above(stack, first)
    if draw < SLIDE:
        step = MILLIMETRE * (1 + int(LONGEST_SLIDE_MM * uniform(rng_state) ** 2))
        dx, dy = ((step, 0.0), (-step, 0.0), (0.0, step), (0.0, -step))[below(rng_state, 4)]
    else:
        for _ in range(1 if is_swap else below(rng_state, 4)):
            second = _draw_carton(stack)
            _take_with_all_above(stack, second)
    keeping = draw < SLIDE + SWAP or uniform(rng_state) < 0.5
    _sort_taken(stack, keeping)
    for index in range(room.taken):
        box = stack.taken[index]
        was, score = stack.before[box], np.inf
        if is_swap and box in (first, second):
            box = first + second - box
            kind, turn = stack.kinds[box], below(rng_state, stack.kinds[box].turns)
            x = was.x if below(rng_state, 2) else was.x2 - kind.sides[turn, 0]
            y = was.y if below(rng_state, 2) else was.y2 - kind.sides[turn, 1]
            score = drop(stack, box, x, y, turn)
        elif draw < SLIDE or (keeping and box != first and box != second):
            score = drop(stack, box, was.x + dx, was.y + dy, was.turn)
        if score == np.inf and not place(stack, box):
            return False
        bodies[box].placed = True
    return True


@kernel
def anneal_stack(stack: Stacking, moves: int, temperature: float) -> None:
    """Try so many moves, accepting worse stacks by about `temperature`."""
    room, bodies = stack.room[0], stack.found.bodies
    # The stack as it is given has passed the checker, whose test of standing is the exact one.
    room.cost = stack_cost(stack, -np.inf)
    room.best_cost = min(room.best_cost, room.cost)
    for _ in range(moves):
        room.taken, bar = 0, room.cost + temperature * exponential(stack.rng_state)
        cost = stack_cost(stack, bar) if _move(stack) else np.inf
        if cost >= bar:
            for index in range(room.taken):
                bodies[stack.taken[index]] = stack.before[stack.taken[index]]
            continue
        room.cost = cost
        if cost < room.best_cost:
            room.best_cost = cost
            for box in range(len(bodies)):
                stack.best[box] = bodies[box]
