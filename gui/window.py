"""The main window: puts the parts together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QToolBar, QWidget

from gui import theme
from gui.autosave import Autosave
from gui.day_edits import DayEdits
from gui.desk import Desk
from gui.exports import Exports
from gui.files import Files
from gui.load.panel import OLD_OPENGL
from gui.menus import build_menus
from gui.panels.compare import ComparePanel
from gui.recovery import RecoveryBar
from gui.roads import Roads
from gui.solve_bar import SolveBar
from gui.solving import Solver
from gui.start_page import StartPage
from gui.widgets import NoticeBar, column, set_up
from gui.workspace import Workspace

USUAL_SIZE = 1366, 730
REMARK_MS = 12_000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        desk = self.desk = Desk(self)
        self._theme = desk.preferences.now.theme
        theme.apply_theme(self._theme)
        self.solver, self.edits, self.autosave = Solver(desk), DayEdits(desk), Autosave(desk)
        self.roads = Roads(desk)
        self.exports = Exports(desk, self.roads, self)
        space = self.workspace = Workspace(desk, self.solver, self.edits)
        self.roads.traced.connect(space.canvas.update)
        self.files = Files(
            desk,
            self.roads,
            self,
            has_draft=lambda: bool(space.orders.model.error or space.fleet.model.error),
        )
        self.start_page = StartPage(self.files, self.exports, desk.preferences)
        self.notice, self.recovery = NoticeBar(), RecoveryBar(self.autosave, self.files)
        self.compare = ComparePanel(desk, self.solver, self)
        self.commands = build_menus(self).named
        self.solve_bar = SolveBar(
            desk, self.solver, *(self.commands[n] for n in ("Solve", "Solve the rest", "Stop"))
        )
        self._lay_out()

        desk.warned.connect(self.notice.tell)
        desk.offered.connect(self.notice.offer)
        desk.said.connect(lambda text: self.statusBar().showMessage(text, REMARK_MS))
        desk.document.opened.connect(self._show_workspace)
        desk.document.changed.connect(self._show_title)
        desk.document.history.cleanChanged.connect(self._show_title)
        desk.preferences.changed.connect(self._follow_preferences)
        self._show_title()
        if not space.load.has_3d:
            self.opengl_notice.tell(OLD_OPENGL)

    def _lay_out(self) -> None:
        self._toolbar = set_up(QToolBar("Tools", movable=False), visible=False)
        self._toolbar.toggleViewAction().setVisible(False)
        self._toolbar.addActions(
            [self.commands[name] for name in ("Open", "Save", "Papers", "Undo", "Redo")]
        )
        self._toolbar.addSeparator()
        self._toolbar.addWidget(self.solve_bar)
        self.addToolBar(self._toolbar)
        self._pages, self.opengl_notice, centre = QStackedWidget(), NoticeBar(), QWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        layout = column(self.recovery, self.opengl_notice, self.notice, self._pages)
        layout.setStretchFactor(self._pages, 1)
        centre.setLayout(layout)
        self.setCentralWidget(centre)
        self.statusBar()
        self.setAcceptDrops(True)
        saved, room = self.desk.preferences.now.layout, self.screen().availableSize()
        self.resize(min(USUAL_SIZE[0], room.width()), min(USUAL_SIZE[1], room.height()))
        self.restoreGeometry(QByteArray(saved.get("window", b"")))
        self.workspace.restore_layout(saved)

    def _show_workspace(self) -> None:
        self.notice.hide()
        self._pages.setCurrentWidget(self.workspace)
        self._toolbar.show()

    def _show_title(self) -> None:
        document, title = self.desk.document, "Stowroute"
        if document.is_open:
            file = f" ({document.path.name})" if document.path else ""
            title = (
                f"{document.day.name}{file}{'' if document.history.isClean() else '*'} – {title}"
            )
        self.setWindowTitle(title.replace("[*]", "[*][*]"))

    def _follow_preferences(self) -> None:
        self._show_title()
        if self._theme != self.desk.preferences.now.theme:
            self._theme = self.desk.preferences.now.theme
            theme.apply_theme(self._theme)
            if self.desk.document.is_open:
                self.desk.document.show(self.desk.document.project)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if paths:
            # After the drop has ended, or a question would hold up the program that it came from.
            QTimer.singleShot(0, self, lambda: self.files.open(paths[0]))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.desk.abandon_job()
        layout = (
            self.workspace.saved_layout()
            if self.desk.document.is_open
            else self.desk.preferences.now.layout
        )
        self.desk.preferences.set(layout={**layout, "window": bytes(self.saveGeometry().data())})
        self.compare.close()
        self.roads.shut_down()
        self.autosave.close()
        self.workspace.load.shut_down()
        event.accept()
