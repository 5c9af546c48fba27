"""Packs one load, with the packer that suits it."""

import numpy as np

from engine.kernels import Record, Records, inlined, kernel, subroutine
from engine.loading.beam import sweep
from engine.loading.ledges import copy_rows
from engine.loading.shuffling import shuffle
from engine.loading.tables import Beam, Packer

FEW_BOXES = 30


@inlined
def _begin(packer: Packer, hold: Record, count: int) -> float:
    """Set the job up, and return the volume to load."""
    job = packer.job[0]
    job.length, job.width, job.height, job.boxes = hold.length, hold.width, hold.height, count
    job.narrowest, job.lowest, job.burdened = hold.width, hold.height, False
    volume = job.largest_base = 0.0
    for index in range(count):
        kind = packer.kinds[packer.load[index].kind]
        volume += kind.volume
        job.largest_base = max(job.largest_base, kind.base)
        job.burdened |= kind.max_top < np.inf
        for turn in range(kind.turns):
            job.narrowest = min(job.narrowest, kind.sides[turn, 1])
            job.lowest = min(job.lowest, kind.sides[turn, 2])
    for index in range(job.fixtures):
        job.burdened |= packer.kinds[packer.fixtures[index].kind].max_top < np.inf
    job.typical = (volume / max(count, 1)) ** (1 / 3)
    return volume


@subroutine
def pack(packer: Packer, beam: Beam, hold: Record, count: int, budget: int) -> float:
    """Place load[:count], starting from the places that its boxes remember.

    Leaves the best load found there, and returns the share of its volume that is left out.
    """
    if count == 0:
        return 0.0
    volume, deadline = _begin(packer, hold, count), packer.job[0].work + budget
    if count <= FEW_BOXES:
        return shuffle(packer, volume, deadline) / volume
    return sweep(packer, beam, volume, deadline) / volume


@kernel
def pack_each(
    packer: Packer, beam: Beam, hold: Record, boxes: Records, spans: np.ndarray, budget: int
) -> None:
    """Pack each span of `boxes` in place, as a load of its own."""
    for span in range(len(spans)):
        start, count = spans[span, 0], spans[span, 1] - spans[span, 0]
        copy_rows(boxes[start:], packer.load, 0, count)
        pack(packer, beam, hold, count, budget)
        copy_rows(packer.load, boxes[start:], 0, count)
