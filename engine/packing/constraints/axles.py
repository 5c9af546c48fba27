"""Slides a finished load along the hold until every axle holds, at departure and at every stop."""

import numpy as np

from engine.jit.kernels import Record, inlined, subroutine
from engine.packing.arrays import PackingState
from engine.packing.constraints.arches import is_in_arch_lane
from engine.packing.constraints.doors import is_at_side_door
from engine.packing.geometry import MILLIMETRE, Extent, extent_of

SLACK_KG = 1e-3


@inlined
def _leeway(job: Record, box: Extent) -> tuple[int, int]:
    """How far a box may slide, for the walls, an arch in its lane and a side door that it uses."""
    start, end = job.start, job.length
    if job.by_doors and is_at_side_door(job, box):
        start, end = job.side_x, job.side_x2
    if job.arch_height and box.z <= job.arch_height and is_in_arch_lane(job, box.y, box.y2):
        if box.x2 <= job.arch_x:
            end = min(end, job.arch_x)
        elif box.x >= job.arch_x2:
            start = max(start, job.arch_x2)
        else:
            return 0, 0
    return start - box.x, end - box.x2


@inlined
def _shifts(packing: PackingState, hold: Record) -> tuple[float, float]:
    """The least and the most by which the load may slide towards the door."""
    job, weights, moments = packing.job[0], packing.buffer, packing.moments
    least, most, ranks = -np.inf, np.inf, 0
    for index in range(job.obstacles + job.boxes):
        box = (
            packing.obstacles[index]
            if index < job.obstacles
            else packing.load[index - job.obstacles]
        )
        if index < job.obstacles or box.placed:
            extent = extent_of(packing.kinds, box)
            length, rank = extent.x2 - extent.x, min(packing.rank[box.kind], len(weights) - 1)
            while ranks <= rank:
                weights[ranks], moments[ranks], ranks = 0.0, 0.0, ranks + 1
            weights[rank] += packing.kinds[box.kind].weight
            moments[rank] += packing.kinds[box.kind].weight * (box.x + length / 2)
            forwards, backwards = _leeway(job, extent)
            least, most = max(least, forwards), min(most, backwards)
    if job.obstacles or not ranks:
        least = most = 0.0
    weight = moment = 0.0
    for rank in range(ranks):
        weight, moment = weight + weights[rank], moment + moments[rank]
        for axle in range(hold.axles if weight else 0):
            spare = hold.spare_kg[axle] + SLACK_KG - hold.per_kg[axle] * weight
            spare -= hold.per_moment[axle] * moment
            pace = hold.per_moment[axle] * weight
            if pace > 0:
                most = min(most, np.floor(spare / pace))
            elif pace < 0:
                least = max(least, np.ceil(spare / pace))
    packing.scratch[0].work += job.boxes
    return least, most


@subroutine
def balance_axles(packing: PackingState, hold: Record) -> float:
    """Take the last boxes off until some slide keeps every axle limit. Returns their volume."""
    last, lost = packing.job[0].boxes, 0.0
    least, most = _shifts(packing, hold)
    while least > most and last:
        last -= 1
        if packing.load[last].placed:
            packing.load[last].placed = False
            lost += packing.kinds[packing.load[last].kind].volume
            least, most = _shifts(packing, hold)
    shift = np.ceil(least / MILLIMETRE) * MILLIMETRE
    for index in range(last):
        packing.load[index].x += int(shift if shift <= most else least)
    return lost
