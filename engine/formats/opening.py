"""Recognises a file by its content and reads it."""

import os
from pathlib import Path

from engine.errors import InputError
from engine.formats import bischoff_ratcliff, huawei, krebs, krebs_solution, two_dimensional
from engine.formats.day_tables import read_tables
from engine.formats.files import read_text
from engine.formats.load_list import read_load_list
from engine.formats.stow import read_stow
from engine.formats.table import Table, read_csv
from engine.model import Day, Project

PathLike = str | os.PathLike[str]
ORDERS_FILE, FLEET_FILE = "orders.csv", "fleet.csv"


class NeedsFleet(InputError):
    """An orders file came alone."""

    def __init__(self, path: Path, orders: Table) -> None:
        super().__init__(f"{path}: these orders need a fleet; give one with --fleet")
        self.orders = orders


class NeedsDay(InputError):
    """A plan came without the day that it is for."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path}: this plan does not hold its day; give that with --day")


def _is_stow(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".stow" or text.lstrip().startswith("{")


def _is_load_list(table: Table) -> bool:
    return {"trip", "x_mm"} <= set(table.columns)


def day_name(orders: Path) -> str:
    return orders.resolve().parent.name if orders.name == ORDERS_FILE else orders.stem


def _read_whole(path: Path, text: str, problem: int | None) -> Project | None:
    """A file that holds its own fleet; None for any other."""
    if bischoff_ratcliff.is_instance(text):
        return Project(day=bischoff_ratcliff.read_instance(path, text, problem))
    if problem is not None:
        raise InputError(f"{path}: only a Bischoff-Ratcliff file has numbered problems")
    if huawei.is_solution(text) or krebs_solution.is_solution(text):
        raise NeedsDay(path)
    for module in huawei, krebs, two_dimensional:
        if module.is_instance(text):
            return Project(day=module.read_instance(path, text))
    return read_stow(path, text) if _is_stow(path, text) else None


def read_project(
    path: PathLike, fleet: PathLike | None = None, problem: int | None = None
) -> Project:
    """Anything that holds a day, with its plans if it has any."""
    path = Path(path)
    if path.name == FLEET_FILE and path.with_name(ORDERS_FILE).exists():
        path = path.parent
    if path.is_dir():
        path, fleet = path / ORDERS_FILE, fleet or path / FLEET_FILE
    text = read_text(path)
    if whole := _read_whole(path, text, problem):
        if fleet:
            raise InputError(f"{path}: this file has its own fleet, so --fleet cannot be used")
        return whole
    if _is_load_list(orders := read_csv(path, text)):
        raise NeedsDay(path)
    if fleet is None and not path.with_name(FLEET_FILE).exists():
        orders.require("item")
        raise NeedsFleet(path, orders)
    fleet = Path(fleet or path.with_name(FLEET_FILE))
    return Project(day=read_tables(day_name(path), orders, read_csv(fleet, read_text(fleet))))


def read_day(path: PathLike, fleet: PathLike | None = None, *, problem: int | None = None) -> Day:
    """A folder of two tables, an orders file with a fleet file, a benchmark, or a .stow file."""
    return read_project(path, fleet, problem).day


def load(path: PathLike, day: Day | None = None) -> Project:
    """A .stow file, or a load list, Krebs solution or Huawei solutions for `day`.

    A day given with a .stow file replaces the one inside it.
    """
    path = Path(path)
    if day is None:
        return read_project(path)
    text = read_text(path)
    if huawei.is_solution(text):
        return Project(day=day, plans=huawei.read_solutions(path, text, day))
    if _is_stow(path, text):
        saved = read_stow(path, text)
        try:
            return Project(day=day, plans=saved.plans, current=saved.current)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    if krebs_solution.is_solution(text):
        return Project(day=day, plans=(krebs_solution.read_solution(path, text, day),))
    return Project(day=day, plans=(read_load_list(read_csv(path, text), day),))
