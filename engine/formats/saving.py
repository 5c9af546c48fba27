"""Picks the format to write by a file's ending."""

from pathlib import Path

from engine.errors import InputError
from engine.formats.files import blaming, require_writable, write_atomically
from engine.formats.huawei import require_huawei_day, solutions_bytes
from engine.formats.krebs_solution import require_krebs_day, solution_text
from engine.formats.load_list import load_list_text
from engine.formats.opening import PathLike
from engine.formats.stow import stow_bytes
from engine.model import Day, Project

PLAN_WRITERS = {".csv": load_list_text, ".txt": solution_text}


def require_savable(path: Path, day: Day) -> None:
    ending = path.suffix.lower()
    with blaming(path):
        if ending not in (".stow", ".json", *PLAN_WRITERS):
            raise InputError(f"the name must end in .stow, {', '.join(PLAN_WRITERS)} or .json")
        if ending == ".json":
            require_huawei_day(day)
        if ending == ".txt":
            require_krebs_day(day)
    require_writable(path)


def save(project: Project, path: PathLike) -> None:
    """The ending picks the format. Only .stow and .json hold more than the current plan."""
    path = Path(path)
    require_savable(path, project.day)
    with blaming(path):
        if path.suffix.lower() == ".stow":
            data = stow_bytes(project)
        elif project.plan is None:
            raise InputError("there is no plan to write")
        elif path.suffix.lower() == ".json":
            data = solutions_bytes(project.day, project.plans)
        else:
            data = PLAN_WRITERS[path.suffix.lower()](project.day, project.plan).encode()
    write_atomically(path, data)
