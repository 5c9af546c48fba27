"""Sends the very pages of the preview to a printer."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QPageSize, QPainter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QProgressDialog, QWidget

from engine import InputError
from gui.views.papers.preview import PdfPages

DOTS_AN_INCH, POINTS_AN_INCH = 300, 72
DIALOG_NEEDS_A_PRINTER = sys.platform in ("win32", "darwin")
"""There Qt shows no dialog without one, and tells only its log."""


def _page_size(pages: PdfPages, index: int) -> QPageSize:
    return QPageSize(QSizeF(*pages.sizes[index]), QPageSize.Unit.Point)


def send(pages: PdfPages, printer: QPrinter, goes_on: Callable[[float], bool]) -> bool:
    """Print at full size, so that labels land on their places. Return False if stopped."""
    ranges = printer.pageRanges()
    chosen = [n for n in range(len(pages.sizes)) if ranges.isEmpty() or ranges.contains(n + 1)]
    printer.setFullPage(True)
    painter = QPainter()
    if not chosen or not painter.begin(printer):
        raise InputError("The printer could not be started" if chosen else "There is no such page")
    try:
        for done, index in enumerate(chosen):
            if not goes_on(done / len(chosen)):
                printer.abort()
                return False
            if done:
                printer.newPage()
            width, height = (s * printer.resolution() / POINTS_AN_INCH for s in pages.sizes[index])
            image = pages.image(index, DOTS_AN_INCH / POINTS_AN_INCH)
            painter.drawImage(QRectF(0, 0, width, height), image)
    finally:
        painter.end()
    return True


def ask_and_print(pdf: bytes, title: str, parent: QWidget) -> bool:
    """Return whether the pages were sent."""
    if DIALOG_NEEDS_A_PRINTER and not QPrinterInfo.availablePrinterNames():
        raise InputError("No printer is set up on this computer. Add one, or save the PDF instead")
    pages, printer = PdfPages(pdf), QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    printer.setPageSize(_page_size(pages, 0))
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(pages.sizes))
    progress = QProgressDialog("Printing…", "Stop", 0, 100, parent)
    progress.setWindowModality(Qt.WindowModality.WindowModal)
    progress.setMinimumDuration(500)
    # A new progress dialog shows itself after a while, unless it is reset.
    progress.reset()

    def goes_on(share: float) -> bool:
        progress.setValue(int(100 * share))
        return not progress.wasCanceled()

    try:
        return bool(dialog.exec()) and send(pages, printer, goes_on)
    finally:
        progress.reset()
        progress.deleteLater()
        dialog.deleteLater()
        pages.close()
