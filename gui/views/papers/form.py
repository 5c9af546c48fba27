"""Asks what goes on the papers."""

from PySide6.QtCore import QDate, Qt, QTime
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QSizePolicy,
    QTimeEdit,
    QWidget,
)

from engine.editing.shifts import without_shift
from engine.formats.reports.choices import PageKind, PaperChoices
from engine.formats.reports.label_sheets import LABEL_SHEETS
from engine.units import boxes_of
from gui.controllers.drafts import Drafts
from gui.state.document import Document
from gui.state.selection import Selection
from gui.widgets.basic import button, column, heading, quietly, row, set_up

SHEETS: dict[PageKind, tuple[str, str]] = {
    "summary": ("The day on one page", "The map, the trips and what is left on the dock"),
    "loading": ("Loader's sheets", "The load wall by wall, its pallets, bars and straps"),
    "driver": ("Driver's sheets", "The stops, where their goods are, and room to sign"),
    "coordinates": ("Box-by-box positions", "A long list, with the exact place of every box"),
}
Checked, Unchecked = Qt.CheckState.Checked, Qt.CheckState.Unchecked
NUMBER, INDENT = Qt.ItemDataRole.UserRole, 20


class ChoicesForm(QWidget):
    def __init__(self, document: Document, selection: Selection, drafts: Drafts) -> None:
        super().__init__()
        self._document, self._selection, self._drafts = document, selection, drafts
        self.sheets, self.labels = (
            QRadioButton("Sheets for the dock and the drivers"),
            QRadioButton("Labels for the boxes"),
        )
        self.kinds = {
            kind: set_up(QCheckBox(text), toolTip=tip) for kind, (text, tip) in SHEETS.items()
        }
        self.paper, self.label_sheet, self.trips = QComboBox(), QComboBox(), QListWidget()
        self.paper.addItem("A4", "a4")
        self.paper.addItem("Letter", "letter")
        for name, sheet in LABEL_SHEETS.items():
            self.label_sheet.addItem(sheet.title, name)
        tip = "For vehicles with no shift. One whose customers close early starts earlier."
        self.start = set_up(QTimeEdit(), displayFormat="HH:mm", keyboardTracking=False, toolTip=tip)
        self.dated = set_up(QCheckBox("Date"), toolTip="Without it, the driver writes the date in.")
        self.date = set_up(
            QDateEdit(QDate.currentDate()), calendarPopup=True, keyboardTracking=False
        )
        self.date.setDisplayFormat("ddd d MMM yyyy")
        for kind, box in self.kinds.items():
            box.setChecked(kind in PaperChoices().pages)
        self._listed: list[tuple[int, str]] = []
        self._lay_out()
        for each in self.sheets, self.labels, self.dated, *self.kinds.values():
            each.clicked.connect(self._choose)
        for combo in self.paper, self.label_sheet:
            combo.activated.connect(self._choose)
        self.start.timeChanged.connect(self._choose)
        self.date.dateChanged.connect(self._choose)
        self.trips.itemChanged.connect(self._choose)

    def _lay_out(self) -> None:
        self._fields = QFormLayout()
        self._fields.addRow("Paper", self.paper)
        self._fields.addRow("Day starts", self.start)
        self._fields.addRow(self.dated, self.date)
        self.all_button = button("All", "Every trip", lambda: self._tick(None))
        self.one_button = button("Selected", "Only the trip selected in the plan", self._only_one)
        self.none_button = button("None", "No trip", lambda: self._tick(()))
        self.trips.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.trips.setSpacing(2)
        self._fields.setLabelAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.dated.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Expanding)
        kinds, labels = column(*self.kinds.values()), column(self.label_sheet)
        for part in kinds, labels:
            part.setContentsMargins(INDENT, 0, 0, 0)
        trips = row(heading("Trips"), None, self.all_button, self.one_button, self.none_button)
        layout = column(heading("What to print"), self.sheets, kinds, self.labels, labels)
        layout.addSpacing(6)
        layout.addLayout(self._fields)
        layout.addSpacing(6)
        layout.addLayout(trips)
        layout.addWidget(self.trips, 1)
        self.setLayout(layout)

    def _items(self) -> list[QListWidgetItem]:
        return [self.trips.item(index) for index in range(self.trips.count())]

    def _show_ticks(self, numbers: tuple[int, ...] | None) -> None:
        with quietly(self.trips):
            for item in self._items():
                is_chosen = numbers is None or item.data(NUMBER) in numbers
                item.setCheckState(Checked if is_chosen else Unchecked)

    def _tick(self, numbers: tuple[int, ...] | None) -> None:
        self._show_ticks(numbers)
        self._choose()

    def _only_one(self) -> None:
        if self._selection.trip_index is not None:
            self._tick((self._selection.trip_index + 1,))

    def _choose(self) -> None:
        ticked = tuple(item.data(NUMBER) for item in self._items() if item.checkState() == Checked)
        sheets = tuple(kind for kind, box in self.kinds.items() if box.isChecked())
        is_dated = self.dated.isChecked() and not self._document.day.date
        self._drafts.choose(
            PaperChoices(
                trips=None if len(ticked) == self.trips.count() else ticked,
                pages=("labels",) if self.labels.isChecked() else sheets,
                paper=self.paper.currentData(),
                labels=self.label_sheet.currentData()
                if self.labels.isChecked()
                else self._drafts.choices.labels,
                start=self.start.time().msecsSinceStartOfDay() // 60_000,
                date=self.date.date().toString(Qt.DateFormat.ISODate) if is_dated else "",
            )
        )

    def _list_trips(self) -> None:
        trips = {
            n + 1: self._document.plan.trips[n]
            for n in PaperChoices().trips_of(self._document.plan)
        }
        listed = [(n, f"{n}  {t.vehicle}, {boxes_of(len(t.placements))}") for n, t in trips.items()]
        if listed != self._listed:
            self._listed = listed
            with quietly(self.trips):
                self.trips.clear()
                for number, text in listed:
                    QListWidgetItem(text, self.trips).setData(NUMBER, number)

    def refresh(self) -> None:
        choices, day = self._drafts.choices, self._document.day
        is_labels = choices.pages == ("labels",)
        self._list_trips()
        self._show_ticks(choices.trips)
        (self.labels if is_labels else self.sheets).setChecked(True)
        for kind, box in self.kinds.items():
            # While labels are chosen, the ticks wait to come back.
            if not is_labels:
                box.setChecked(kind in choices.pages)
            box.setVisible(not is_labels)
        self.paper.setCurrentIndex(self.paper.findData(choices.paper))
        self.label_sheet.setCurrentText(choices.label_sheet.title)
        self.label_sheet.setVisible(is_labels)
        with quietly(self.start):
            # A time that is being typed must not be put back when a draft arrives.
            if not self.start.hasFocus():
                self.start.setTime(QTime.fromMSecsSinceStartOfDay(int(choices.start) * 60_000))
        self.dated.setChecked(bool(choices.date))
        self.date.setEnabled(bool(choices.date))
        self._fields.setRowVisible(self.paper, not is_labels)
        self._fields.setRowVisible(self.start, not is_labels and bool(without_shift(day)))
        self._fields.setRowVisible(self.date, not day.date)
