"""Starts the window, or says in one line why it cannot. Qt is imported only then."""

import os
import subprocess
import sys

NO_WINDOW = 2
HEADLESS_HINT = "plan without a window by `stowroute solve DAY --out FILE`"


def _can_open_windows() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    if os.environ.get("QT_QPA_PLATFORM", "xcb").startswith(("offscreen", "minimal", "vnc")):
        return True
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return False
    if getattr(sys, "frozen", False):
        return True
    # Qt aborts the process when a display does not answer, so ask from another one.
    probe = (
        "import os; from PySide6 import QtCore, QtGui;"
        "QtCore.qInstallMessageHandler(lambda kind, *_: kind.name == 'QtFatalMsg' and os._exit(1));"
        "QtGui.QGuiApplication([]); os._exit(0)"
    )
    return (
        subprocess.run([sys.executable, "-c", probe], capture_output=True, check=False).returncode
        == 0
    )


def launch(path: str | None) -> int:
    if path and not os.path.exists(path):
        print(f"stowroute: {path}: no such command, file or folder", file=sys.stderr)
        return NO_WINDOW
    if not _can_open_windows():
        print(f"stowroute: no display can be opened; {HEADLESS_HINT}", file=sys.stderr)
        return NO_WINDOW

    from gui.application import run

    return run(path)
