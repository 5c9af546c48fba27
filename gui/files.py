"""Opening, saving and exporting, and asking before anything is discarded."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

import resources
from engine import InputError, load, save
from engine.doubts import doubts
from engine.editing.changes import unload
from engine.formats.day_tables import USUAL_FLEET
from engine.formats.opening import NeedsDay, NeedsFleet, day_name, read_project
from engine.formats.orders_table import day_of
from engine.model import Day, Position, Project
from engine.rules.accounting import unplanned
from gui.desk import Desk
from gui.widgets import message_box

OPENABLE = "Days and plans (*.stow *.csv *.txt *.json);;All files (*)"
EXPORTS = {
    "Load list (*.csv)": ".csv",
    "Krebs solution (*.txt)": ".txt",
    "Huawei solutions (*.json)": ".json",
}
Answer = QMessageBox.StandardButton


class Files:
    def __init__(self, desk: Desk, window: QWidget, has_draft: Callable[[], bool]) -> None:
        self._desk, self._document, self._window, self._has_draft = (
            desk,
            desk.document,
            window,
            has_draft,
        )

    def may_discard(self) -> bool:
        if self._has_draft():
            text = "A table has changes that are not applied yet, because a cell is wrong or empty."
            if message_box(self._window, text, Answer.Discard | Answer.Cancel) != Answer.Discard:
                return False
        if not self._document.is_open or self._document.history.isClean():
            return True
        text = f"Save the changes to {self._document.day.name}?"
        answer = message_box(self._window, text, Answer.Save | Answer.Discard | Answer.Cancel)
        return answer == Answer.Discard or (answer == Answer.Save and self.save())

    def take_up(self, project: Project, path: Path | None, unsaved: bool = False) -> bool:
        if not self.may_discard():
            return False
        self._desk.abandon_job()
        self._document.open(project, path, unsaved)
        return True

    def new(self) -> None:
        usual = Day(name="New day", depot=Position(0, 0), customers=(), fleet=USUAL_FLEET)
        base = self._desk.preferences.now.base
        if self.take_up(Project(day=base or usual), None) and not base:
            self._desk.warned.emit("Set your vehicles and your depot in the Fleet tab.")

    def _with_remembered_fleet(self, path: Path, alone: NeedsFleet) -> tuple[Project, str]:
        day = day_of(day_name(path), alone.orders, USUAL_FLEET)
        base = self._desk.preferences.now.base
        if day.geometry == "nowhere":
            note = "These boxes have no places, so Solve only loads them. Check the Fleet tab."
            return Project(day=replace(day, fleet=base.fleet if base else USUAL_FLEET)), note
        if base and base.geometry == day.geometry:
            note = "These orders came without a fleet, so the last fleet and depot are used."
            return Project(day=replace(day, fleet=base.fleet, depot=base.depot, end=base.end)), note
        middle = Position(
            *(
                round(fmean(axis), 6)
                for axis in zip(*(c.position for c in day.customers), strict=True)
            )
        )
        note = "These orders came without a fleet. Set your vehicles and depot in the Fleet tab."
        return Project(day=replace(day, depot=middle)), note

    def _add_plan(self, path: Path) -> None:
        if not self._document.is_open:
            raise InputError(
                f"{path}: this plan does not hold its day. Open the day first, then the plan"
            )
        if self._desk.may_edit():
            day = self._document.day
            plans = [
                unload(plan, (left.box for left in unplanned(day, plan)), f"Not in {path.name}")
                for plan in load(path, day).plans
            ]
            if not plans:
                raise InputError(f"{path}: there is no plan in it")
            self._document.add_plans("Open plan", plans)

    def open(self, path: Path) -> None:
        notes = []
        try:
            try:
                project = read_project(path)
            except NeedsDay:
                self._add_plan(path)
                return
            except NeedsFleet as alone:
                project, note = self._with_remembered_fleet(path, alone)
                notes.append(note)
        except InputError as error:
            self._desk.warned.emit(str(error))
            return
        if not self.take_up(project, path if path.suffix.lower() == ".stow" else None):
            return
        if not path.resolve().is_relative_to(resources.FOLDER.resolve()):
            self._desk.preferences.add_recent(path)
            if not notes and self._document.path is None:
                self._desk.preferences.remember_fleet(project.day)
        if notes := notes + ([] if project.plans else doubts(project.day)):
            more = [f"And {len(notes) - 3} more."] if len(notes) > 3 else []
            self._desk.warned.emit("\n".join(notes[:3] + more))

    def _folder(self) -> Path:
        recent = self._desk.preferences.now.recent
        return Path(recent[0]).parent if recent else Path.home()

    def choose_file(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder()), OPENABLE)
        if name:
            self.open(Path(name))

    def choose_folder(self) -> None:
        title = "Open a folder with orders.csv and fleet.csv"
        if name := QFileDialog.getExistingDirectory(self._window, title, str(self._folder())):
            self.open(Path(name))

    def _ask_where(self, title: str, kinds: dict[str, str]) -> Path | None:
        stem = re.sub(r'[\\/:*?"<>|]', "-", self._document.day.name)
        dialog = QFileDialog(self._window, title, str(self._folder()), ";;".join(kinds))
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(kinds.values())))
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kinds[kind]))
        dialog.selectFile(stem if ".stow" in kinds.values() else f"{stem}-loads")
        if not dialog.exec():
            return None
        path = Path(dialog.selectedFiles()[0])
        # A name with a dot in it, such as a date, gets no ending from the dialog.
        known = path.suffix.lower() in kinds.values()
        path = path if known else path.with_name(path.name + kinds[dialog.selectedNameFilter()])
        if not known and path.exists():
            answer = message_box(self._window, f"Replace {path.name}?", Answer.Yes | Answer.No)
            return path if answer == Answer.Yes else None
        return path

    def _write(self, project: Project, path: Path) -> bool:
        try:
            save(project, path)
        except InputError as error:
            self._desk.warned.emit(str(error))
            return False
        self._desk.said.emit(f"Saved {path}")
        return True

    def save_to(self, path: Path) -> bool:
        project = self._document.project
        unedited = project.baselines == project.plans
        if not self._write(replace(project, baselines=()) if unedited else project, path):
            return False
        self._document.path = path
        self._document.history.setClean()
        self._desk.preferences.add_recent(path)
        return True

    def save(self) -> bool:
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self._ask_where("Save as", {"Stowroute plan (*.stow)": ".stow"})
        return path is not None and self.save_to(path)

    def export(self) -> None:
        day = self._document.day
        fits = {".txt": day.geometry == "benchmark", ".json": day.tradeoff == "loading"}
        kinds = {kind: ending for kind, ending in EXPORTS.items() if fits.get(ending, True)}
        path = self._ask_where("Export", kinds)
        if path and self._write(self._document.project, path) and not self._document.report.valid:
            self._desk.warned.emit(
                f"{path.name} was written, but its plan breaks a rule or leaves boxes out."
            )
