import threading

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QLocale, QPoint
from PySide6.QtGui import QPageRanges
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo

from engine.formats.reports.pdf.pages import Document
from gui.controllers.drafts import STOPPED
from gui.views.papers.printing import send
from tests.support.dispatcher import PATIENCE_MS


@pytest.fixture
def page(user):
    user.open_small_plan()
    user.show_tab(user.space.papers)
    return user.space.papers


@pytest.fixture
def held_up(monkeypatch):
    """Keeps every export from finishing until this is set."""
    release = threading.Event()
    monkeypatch.setattr(Document, "bookmark", lambda *_: release.wait(PATIENCE_MS / 1000))
    yield release
    release.set()


def wait_for(user, page, status):
    user.wait_until(lambda: page.status.text() == status)


def tick(user, box):
    user.click(box, QPoint(8, box.height() // 2))


def saved(user, button, name):
    user.when_asked(str(user.folder / name))
    user.click(button)
    user.wait_idle()
    user.activate()
    return user.folder / name


def test_the_pages_on_view_follow_the_choices_and_are_the_ones_saved(user, page):
    wait_for(user, page, "5 pages")
    tick(user, page.form.kinds["summary"])
    user.selection.choose_trip(1)
    user.click(page.form.one_button)
    user.choose(page.form.paper, "Letter")
    wait_for(user, page, "2 pages")
    assert page.preview.pages.sizes == [(612, 792)] * 2
    pages = PdfReader(saved(user, page.save_button, "a.pdf")).pages
    assert [each.extract_text()[:6] for each in pages] == ["Trip 2"] * 2
    assert "Trip 2: van" in saved(user, page.phone_button, "a.html").read_text("utf-8")


def test_the_preview_draws_the_page(user, page):
    wait_for(user, page, "5 pages")

    def has_ink():
        image = page.preview.viewport().grab().toImage()
        return any(
            image.pixelColor(x, y).lightness() < 80 for x in range(20, 120) for y in range(20, 70)
        )

    user.wait_until(has_ink)


def test_an_edit_of_the_plan_redraws_the_pages(user, page):
    wait_for(user, page, "5 pages")
    user.click(page.form.none_button)
    wait_for(user, page, "1 page")
    assert not page.phone_button.isEnabled()
    user.click(page.form.all_button)
    user.document.edit("Remove", type(user.plan)(trips=user.plan.trips[:1]))
    wait_for(user, page, "3 pages")


def test_choices_are_remembered_but_not_the_trips(start):
    user = start()
    user.open_small_plan()
    user.show_tab(page := user.space.papers)
    tick(user, page.form.labels)
    user.click(page.form.one_button)
    user.choose(page.form.label_sheet, "Roll: 4 × 6 in")
    wait_for(user, page, "3 pages")
    again = start()
    again.open_small_plan()
    again.show_tab(page := again.space.papers)
    wait_for(again, page, "4 pages")
    tick(again, page.form.sheets)
    wait_for(again, page, "5 pages")


def test_drawing_and_saving_can_be_stopped(held_up, user, page):
    wait_for(user, page, "Drawing the pages")
    user.click(page.stop_button)
    held_up.set()
    user.wait_until(lambda: page.preview.hint == STOPPED)
    held_up.clear()
    user.when_asked(str(user.folder / "a.pdf"))
    user.click(page.save_button)
    wait_for(user, page, "Writing a.pdf")
    assert page.progress.isVisible()
    user.click(page.stop_button)
    held_up.set()
    user.wait_idle()
    assert not (user.folder / "a.pdf").exists()
    user.click(page.redraw_button)
    wait_for(user, page, "5 pages")


def to_file(printer, path):
    printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    printer.setOutputFileName(str(path))
    return printer


@pytest.fixture
def in_country(locale):
    before = QLocale()
    QLocale.setDefault(QLocale(locale))
    yield
    QLocale.setDefault(before)


@pytest.mark.qt_log_ignore("Cannot be used on non-native printers", extend=True)
@pytest.mark.parametrize(("locale", "width"), [("en_GB", 595), ("en_US", 612)])
def test_printing_sends_the_chosen_pages_on_the_countrys_paper(
    in_country, user, page, monkeypatch, width
):
    def choose_a_file(dialog):
        to_file(dialog.printer(), user.folder / "printed.pdf")
        dialog.printer().setPageRanges(QPageRanges.fromString("2-3"))
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose_a_file)
    monkeypatch.setattr("gui.views.papers.printing.DIALOG_NEEDS_A_PRINTER", False)
    wait_for(user, page, "5 pages")
    user.click(page.print_button)
    pages = PdfReader(user.folder / "printed.pdf").pages
    assert [(round(each.mediabox.width), len(each.images)) for each in pages] == [(width, 1)] * 2
    printer = to_file(QPrinter(), user.folder / "stopped.pdf")
    assert not send(page.preview.pages, printer, lambda share: share < 0.1)


def test_windows_without_a_printer_says_so(user, page, monkeypatch, qtbot):
    monkeypatch.setattr("gui.views.papers.printing.DIALOG_NEEDS_A_PRINTER", True)
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    wait_for(user, page, "5 pages")
    with qtbot.waitSignal(user.session.notices.warned) as warned:
        user.click(page.print_button)
    assert warned.args[0].startswith("No printer is set up")


def test_the_page_warns_while_a_box_is_on_the_dock(user, page):
    assert not page.caution.isVisible()
    user.selection.choose_boxes([user.plan.trips[0].placements[-1].box])
    user.window.controllers.load_edits.unload()
    assert page.caution.isVisible() and "leaves 1 box on the dock" in page.caution.text.text()
    user.press("Ctrl+Z")
    assert not page.caution.isVisible()
