"""What the program remembers from one run to the next."""

import os
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import msgspec
import platformdirs
from PySide6.QtCore import QObject, Signal

from engine.errors import InputError
from engine.formats.files import write_atomically
from engine.model import Day

MOST_RECENT = 8


def state_folder() -> Path:
    folder = Path(
        os.environ.get("STOWROUTE_HOME") or platformdirs.user_data_dir("stowroute", False)
    )
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder


@dataclass(frozen=True)
class Remembered:
    theme: Literal["system", "light", "dark"] = "system"
    imperial: bool = False
    seconds: int = 30
    recent: tuple[str, ...] = ()
    base: Day | None = None
    """The last fleet and depot, as a day with no orders."""
    layout: dict[str, bytes] = field(default_factory=dict)


class Preferences(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path, self.now = state_folder() / "preferences.json", Remembered()
        with suppress(OSError):
            try:
                self.now = msgspec.json.decode(self._path.read_bytes(), type=Remembered)
            except (msgspec.DecodeError, UnicodeDecodeError):
                self._path.replace(self._path.with_suffix(".damaged"))

    def set(self, **values: Any) -> None:
        before, self.now = self.now, replace(self.now, **values)
        if self.now != before:
            # Preferences that cannot be stored still hold for this run.
            with suppress(InputError):
                write_atomically(self._path, msgspec.json.encode(self.now))
            self.changed.emit()

    def add_recent(self, path: Path) -> None:
        self.set(recent=tuple(dict.fromkeys((str(path.resolve()), *self.now.recent)))[:MOST_RECENT])

    def remember_fleet(self, day: Day) -> None:
        if day.geometry in ("geographic", "plane") and not day.matrix:
            self.set(base=replace(day, name="New day", customers=(), warnings=()))
