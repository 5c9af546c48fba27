"""Every command, with its menu, shortcut and tooltip."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QToolButton

import resources
from gui.commands import Commands
from gui.start_page import SAMPLES
from gui.widgets import action_button, menu_text, row

if TYPE_CHECKING:
    from gui.window import MainWindow

Entries = Callable[[], Iterable[tuple[str, Callable[[], object]]]]

MOUSE_HELP = """In the load
Drag a box to move it. Alt turns snapping off, and Esc cancels.
Ctrl-click adds a box to the selection; double-click takes a pile.
Arrows, Page Up and Page Down nudge: more with Shift, less with Ctrl.
Drag the background to orbit, right-drag to pan, and use the wheel to zoom.

On the map
Drag a stop onto a route to move it there. Shift-drag lassos stops.
Drag the background to pan; double-click it to see everything."""


def _about() -> str:
    try:
        return f"Stowroute {version('stowroute')}"
    except PackageNotFoundError:
        return "Stowroute"


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._desk, self._space = window, window.desk, window.workspace
        self._document, self._selection = window.desk.document, window.desk.selection
        self.commands = Commands(window.desk)
        self._add = self.commands.add
        builders = {
            "&File": self._file,
            "&Edit": self._edit,
            "&Plan": self._plan,
            "&Trip": self._trip,
            "&Load": self._load,
            "&View": self._view,
            "&Help": self._help,
        }
        for title, build in builders.items():
            build(window.menuBar().addMenu(title))
        self.commands.refresh()

    def _listing(
        self, menu: QMenu, title: str, entries: Entries, when: Callable[[], object]
    ) -> QMenu:
        """A sub-menu that is filled as it opens."""
        made = menu.addMenu(title)

        def fill() -> None:
            made.clear()
            for text, act in entries():
                made.addAction(menu_text(text), act)

        made.aboutToShow.connect(fill)
        self.commands.only_when(made, when)
        return made

    def _idle(self) -> bool:
        return self._desk.is_idle

    def _trip_chosen(self) -> bool:
        return self._idle() and self._selection.trip is not None

    def _stops_chosen(self) -> bool:
        return self._trip_chosen() and bool(self._selection.stops)

    def _boxes_chosen(self) -> bool:
        return self._idle() and bool(self._selection.placements)

    def _dock_in_use(self) -> bool:
        return self._idle() and bool(self._document.plan.dock)

    def _file(self, menu: QMenu) -> None:
        files, add, preferences = self._window.files, self._add, self._desk.preferences
        add(
            menu,
            "&New day",
            "Start an empty day with the last fleet and depot",
            files.new,
            "Ctrl+N",
        )
        add(menu, "&Open…", "Open orders, a plan or a benchmark", files.choose_file, "Ctrl+O")
        add(
            menu,
            "Open &folder…",
            "Open a folder with orders.csv and fleet.csv",
            files.choose_folder,
            "Ctrl+Shift+O",
        )
        self._listing(
            menu,
            "Open &recent",
            lambda: ((path, partial(files.open, Path(path))) for path in preferences.now.recent),
            lambda: preferences.now.recent,
        )
        self._listing(
            menu,
            "Open sa&mple",
            lambda: (
                (name.capitalize(), partial(files.open, resources.SAMPLES / name))
                for name in SAMPLES
            ),
            lambda: True,
        )
        menu.addSeparator()
        add(menu, "&Save", "Save the day and all its plans", files.save, "Ctrl+S", self._idle)
        add(menu, "Save &as…", "Save under another name", files.save_as, "Ctrl+Shift+S", self._idle)
        add(
            menu,
            "&Export…",
            "Write this plan's load list",
            files.export,
            "Ctrl+E",
            lambda: self._idle() and self._document.has_plan,
        )
        menu.addSeparator()
        add(menu, "&Quit", "Close Stowroute", self._window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        history, edits, add = self._document.history, self._space.load.edits, self._add
        undo = add(
            menu,
            "&Undo",
            "Take the last change back",
            history.undo,
            "Ctrl+Z",
            lambda: self._idle() and history.canUndo(),
        )
        redo = add(
            menu,
            "&Redo",
            "Make it again",
            history.redo,
            "Ctrl+Shift+Z",
            lambda: self._idle() and history.canRedo(),
        )
        redo.setShortcuts([redo.shortcut(), QKeySequence("Ctrl+Y")])
        undo.setIconText("Undo")
        redo.setIconText("Redo")
        history.undoTextChanged.connect(lambda text: undo.setText(f"&Undo {text.lower()}"))
        history.redoTextChanged.connect(lambda text: redo.setText(f"&Redo {text.lower()}"))
        history.indexChanged.connect(self.commands.refresh)
        menu.addSeparator()
        self._space.load.addActions(
            [
                add(
                    menu,
                    "Select &pile",
                    "Add all that the selected boxes carry",
                    edits.select_pile,
                    "I",
                    self._boxes_chosen,
                ),
                add(
                    menu,
                    "Select whole &stop",
                    "Add the rest of their stops",
                    edits.select_stop,
                    "W",
                    self._boxes_chosen,
                ),
                add(
                    menu,
                    "Select &all boxes",
                    "Select the whole load",
                    edits.select_all,
                    "A",
                    self._trip_chosen,
                ),
            ]
        )

    def _plan(self, menu: QMenu) -> None:
        solver, document, space, add = self._window.solver, self._document, self._space, self._add
        add(
            menu,
            "&Solve",
            "Make a new plan. Earlier plans stay",
            solver.solve,
            "F5",
            lambda: self._idle() and document.day.customers,
        )
        add(
            menu,
            "Solve the &rest",
            "Improve on this plan, keeping locked trips, pinned stops and trips with pinned boxes",
            lambda: solver.solve(document.plan),
            "Shift+F5",
            lambda: self._idle() and document.has_plan and document.day.geometry != "nowhere",
        )
        add(
            menu,
            "S&top",
            "Stop now, and keep the best plan so far",
            self._desk.jobs.stop,
            "F6",
            lambda: self._desk.jobs.current,
        )
        menu.addSeparator()

        def from_dock(may_repack: bool) -> None:
            self._window.edits.load_from_dock(space.dock.chosen_or_all, may_repack)

        def by_hand() -> None:
            self._selection.choose_boxes(space.dock.chosen_or_all)
            space.load.controller.take_from_dock()

        dock = [
            add(
                menu,
                "&Best place",
                "Load the dock's selected boxes, or all, without moving any other",
                partial(from_dock, False),
                "Ctrl+B",
                self._dock_in_use,
            ),
            add(
                menu,
                "&Fit in",
                "Load them, repacking their trip if need be. Other trips stay as they are",
                partial(from_dock, True),
                "Ctrl+Shift+B",
                self._dock_in_use,
            ),
            add(
                menu,
                "Place by &hand",
                "Take one box on the pointer, then click in the load",
                by_hand,
                "",
                lambda: self._dock_in_use() and self._trip_chosen(),
            ),
        ]
        space.dock_tools.setLayout(row(*map(action_button, dock), None, margin=2))
        menu.addSeparator()
        delete = add(
            menu,
            "&Delete plan",
            "Remove the plan on view from the list",
            lambda: document.remove_plan(document.project.current),
            when=lambda: self._idle() and document.has_plan,
        )
        space.plan_tools.setLayout(row(action_button(delete), None, margin=2))

    def _trip(self, menu: QMenu) -> None:
        edits, document, selection, add = (
            self._window.edits,
            self._document,
            self._selection,
            self._add,
        )

        def vehicles(act: Callable[[str], None]) -> Entries:
            return lambda: (
                (vehicle.name, partial(act, vehicle.name)) for vehicle in document.day.fleet
            )

        def targets() -> Iterable[tuple[str, Callable[[], None]]]:
            for index, trip in enumerate(document.plan.trips):
                yield f"Trip {index + 1}: {trip.vehicle}", partial(edits.move_stops, index)

        def pinned() -> bool:
            trips = document.plan.trips if self._stops_chosen() else ()
            return any(stop in trip.pinned_stops for trip in trips for stop in selection.stops)

        self._listing(menu, "&Move stops to", targets, self._stops_chosen)
        add(
            menu,
            "Take stops &off",
            "Send the selected stops' boxes to the dock",
            edits.drop_stops,
            when=self._stops_chosen,
        )
        add(
            menu,
            "&Pin stops to trip",
            "The solver keeps them on this trip",
            edits.pin_stops,
            "Ctrl+Shift+P",
            self._stops_chosen,
            pinned,
        )
        menu.addSeparator()
        adding = self._listing(menu, "&Add trip", vehicles(edits.add_trip), self._idle)
        changing = self._listing(
            menu, "&Vehicle", vehicles(edits.change_vehicle), self._trip_chosen
        )
        actions = [
            add(
                menu,
                "&Reverse",
                "Drive the trip the other way round",
                edits.reverse,
                "Ctrl+R",
                self._trip_chosen,
            ),
            add(
                menu,
                "&Lock",
                "Keep this trip exactly as it is",
                edits.lock,
                "Ctrl+L",
                self._trip_chosen,
                lambda: selection.trip and selection.trip.locked,
            ),
            add(
                menu,
                "R&emove",
                "Remove the trip; its boxes go to the dock",
                edits.remove_trip,
                when=self._trip_chosen,
            ),
        ]
        buttons = [
            action_button(each) for each in (adding.menuAction(), changing.menuAction(), *actions)
        ]
        for made in buttons[:2]:
            made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._space.trip_tools.setLayout(row(*buttons, None, margin=2))
        trips = self._space.trips
        trips.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        trips.customContextMenuRequested.connect(
            lambda at: menu.popup(trips.viewport().mapToGlobal(at))
        )
        self._space.canvas.menu_wanted.connect(lambda at: menu.popup(at))

    def _load(self, menu: QMenu) -> None:
        panel, selection, add, boxes = (
            self._space.load,
            self._selection,
            self._add,
            self._boxes_chosen,
        )
        edits, controller = panel.edits, panel.controller

        def held() -> bool:
            return boxes() or controller.hand is not None

        def pinned() -> bool:
            return bool(selection.placements) and all(p.pinned for p in selection.placements)

        actions = [
            add(menu, "&Turn", "Turn a quarter on the floor", controller.turn, "R", held),
            add(
                menu,
                "T&ip",
                "Tip onto the next side that may stand vertical",
                controller.tip,
                "T",
                held,
            ),
            add(
                menu,
                "S&wap",
                "Exchange two selected boxes",
                edits.swap,
                "X",
                lambda: boxes() and len(selection.placements) == 2,
            ),
            add(menu, "&Unload", "Send to the dock", edits.unload, "Del", boxes),
            add(
                menu,
                "&Pin",
                "Repacking and repair leave pinned boxes where they are",
                edits.pin,
                "P",
                boxes,
                pinned,
            ),
            add(
                menu,
                "&Settle",
                "Let every box fall until it lands",
                edits.settle,
                "G",
                self._trip_chosen,
            ),
            add(
                menu,
                "Repac&k the rest",
                "Load the trip again around its pinned boxes",
                edits.repack,
                "Ctrl+K",
                self._trip_chosen,
            ),
            add(
                menu,
                "&Repair",
                "Make the load valid with the fewest moves",
                edits.repair,
                "Ctrl+J",
                self._trip_chosen,
            ),
        ]
        for action in actions:
            panel.tools.addWidget(action_button(action))
        panel.tools.addStretch()
        for widget in panel, self._space.findings:
            widget.addActions(actions)
        menu.addSeparator()
        panel.addActions(
            [
                add(
                    menu,
                    "&Hide stops",
                    "Hide the selected boxes' stops",
                    panel.hide_selected,
                    "H",
                    lambda: selection.placements,
                ),
                add(
                    menu,
                    "Is&olate stops",
                    "Hide every other stop",
                    panel.isolate_selected,
                    "O",
                    lambda: selection.placements,
                ),
                add(
                    menu,
                    "Show &all stops",
                    "Show the whole load again",
                    panel.show_all,
                    "U",
                    lambda: selection.trip,
                ),
            ]
        )
        controller.menu_wanted.connect(lambda at: menu.popup(at))
        controller.hand_changed.connect(self.commands.refresh)

    def _view(self, menu: QMenu) -> None:
        space, preferences, add = self._space, self._desk.preferences, self._add
        for index in range(space.load.cameras.count()):
            name = space.load.cameras.itemText(index)
            add(
                menu,
                name,
                "See the load this way",
                partial(space.load.look_from, name),
                f"Ctrl+{index + 1}",
                lambda: self._selection.trip,
            )
        add(
            menu,
            "&Whole map",
            "Zoom to all stops",
            space.canvas.show_all,
            "Ctrl+0",
            lambda: self._document.is_open,
        )
        menu.addSeparator()
        for name in "system", "light", "dark":
            add(
                menu,
                f"{name.capitalize()} theme",
                "Change the window's colours",
                lambda _, name=name: preferences.set(theme=name),
                ticked=partial(lambda name: preferences.now.theme == name, name),
            )
        menu.addSeparator()
        add(
            menu,
            "&Imperial units",
            "Show inches, pounds and miles",
            lambda on: preferences.set(imperial=on),
            ticked=lambda: preferences.now.imperial,
        )
        add(menu, "&Reset layout", "Give the panes their usual sizes", space.reset_layout)

    def _help(self, menu: QMenu) -> None:
        window = self._window
        self._add(
            menu,
            "&Mouse and keys",
            "How to drag and select",
            lambda: QMessageBox.information(window, "Mouse and keys", MOUSE_HELP),
            "F1",
        )
        self._add(
            menu, "&About", "Show the version", lambda: QMessageBox.about(window, "About", _about())
        )
