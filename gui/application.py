"""The Qt application around the window."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontDatabase, QIcon
from PySide6.QtWidgets import QApplication

import resources
from gui.faults import catch_unexpected_errors
from gui.window import MainWindow


def run(path: str | None) -> int:
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Stowroute")
    application.setWindowIcon(QIcon(str(resources.ICON)))
    # Chinese names then show on a computer with no font of its own for them.
    QFontDatabase.addApplicationFont(str(resources.FONTS / "DroidSansFallbackFull.ttf"))
    window = MainWindow()
    catch_unexpected_errors(window.desk, window.autosave)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    # Python sees a signal only while it runs, which it does not inside Qt's idle loop.
    heartbeat = QTimer(window)
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start(300)
    window.show()
    if path:
        window.files.open(Path(path))
    return application.exec()
