"""Everyone: all the squad tabs on one sheet, to pin on the wall."""

from collections import Counter
from collections.abc import Mapping

from ...model import codes
from ...model.report import Report
from ...model.row import Row
from ..layout import OPEN_LINE, SPARE_ROWS
from ..sheet import address, column_letters
from . import theme
from .calc import HERE
from .days import (
    banner,
    code_width,
    day_box,
    day_headings,
    day_width,
    flag_row,
    name_width,
    period_words,
    shift_colours,
    word_colours,
)
from .page import BLANK, Live, Page, fixed
from .status import Status

HEADER = 4
_SQUAD, _ID, _NAME, _FIRST_DAY = range(4)
_LONGEST_CODE = 20
_ROWS_ON_A_PAGE, _MOST_ROWS_SHRUNK_TO_A_PAGE = 38, 52


def day_columns(report: Report) -> range:
    """Where it has its days."""
    return range(_FIRST_DAY, _FIRST_DAY + report.period.days)


def write_everyone(page: Page, report: Report, status: Status, grids: Mapping[str, str]) -> None:
    """It follows the tabs, also when rows are sorted, added or deleted. `grids` names the helper blocks."""
    guards, columns = status.guards, day_columns(report)
    rows = [(at, row) for squad in guards.squads for at, row in guards.watched(squad) if row]
    on_the_tabs = [row for _, row in rows]
    page.widths([_SQUAD, _ID], 7)
    page.widths([_NAME], name_width((row.name for row in on_the_tabs), least=18))
    page.widths(columns, day_width(max(9, code_width(report.schedule, on_the_tabs)), report))
    subtitle = f"{period_words(report)} · To make a change, type on the squad's own tab"
    page.begin(report.title("Everyone"), subtitle, theme.NAVY, on_one_page=len(rows) <= _MOST_ROWS_SHRUNK_TO_A_PAGE)
    banner(page, 2, columns.stop, status.headline, 10)
    _headings(page, report, status)
    lines = _Lines(page, report, status)
    for number, (at, row) in enumerate([*rows, *[(0, None)] * SPARE_ROWS], 1):
        lines.write(number, at, row)
    lines.colour(grids)
    page.sheet.freeze_panes(HEADER + 2, _FIRST_DAY)
    page.sheet.repeat_rows(HEADER)
    if len(rows) > _MOST_ROWS_SHRUNK_TO_A_PAGE:
        page.sheet.set_h_pagebreaks(_breaks_between_squads([row.squad for row in on_the_tabs]))
    page.sheet.keep_protection({"sheet": "1", "formatColumns": "0", "formatRows": "0"})


def _headings(page: Page, report: Report, status: Status) -> None:
    page.sheet.set_row(HEADER - 1, 6)
    for column, heading in ((_SQUAD, "Squad"), (_ID, "ID"), (_NAME, "Name")):
        page.put(HEADER, column, heading, theme.HEAD | theme.LEFT)
    day_headings(page, report, HEADER, day_columns(report))
    page.put(HEADER + 1, 0, "Cover, whole day", theme.LABEL | {"font_size": 10}, span=_FIRST_DAY)
    flags = [status.slots.flag(status.slots.of_day(day)) for day in range(report.period.days)]
    flag_row(page, report, HEADER + 1, day_columns(report), flags)


def _breaks_between_squads(squad_of_each_row: list[str]) -> list[int]:
    breaks, row, on_page = [], HEADER + 2, 0
    for size in Counter(squad_of_each_row).values():
        if on_page and on_page + size > _ROWS_ON_A_PAGE:
            breaks.append(row)
            on_page = 0
        row, on_page = row + size, on_page + size
    return breaks


class _Lines:
    def __init__(self, page: Page, report: Report, status: Status) -> None:
        self.page = page
        self.report = report
        self.calc = status.calc
        self.guards = guards = status.guards
        self._tabs = self.calc.constants([squad for squad in guards.squads for _ in guards.watched(squad)])
        # For each line of this sheet, its helper row; 0 below the last.
        self._places = self.calc.region(1)
        self._count = 0

    def write(self, number: int, at: int, row: Row | None) -> None:
        """Line `number`, from 1, which now shows the helper row `at`."""
        guards, self._count = self.guards, number
        self.calc.formula(number, self._places, f"IFERROR(MATCH({number},{guards.single('listed')},0),0)", at)
        place, line = HERE + fixed(number, self._places), HEADER + 1 + number
        box = theme.BOX | {"shrink": True} if row else theme.UNBOXED

        def shown(cell: str, value: str) -> Live:
            return Live(f'IF({place}=0,"{BLANK}",{cell})', value or BLANK)

        labels = (
            (_SQUAD, self._tabs, row.squad if row else ""),
            (_ID, guards.single("shown id"), row.id if row else ""),
            (_NAME, guards.single("shown name"), guards.shown_name(row) if row else ""),
        )
        for column, cells, value in labels:
            self.page.put(line, column, shown(f"INDEX({HERE}{cells},{place})", value), box | theme.LEFT)
        for day, column in enumerate(day_columns(self.report)):
            code = f'MID(INDEX({HERE}{guards.day("typed", day)},{place})&"{BLANK}",2,{_LONGEST_CODE})'
            value = (codes.tidy(self.report.schedule.shown(row, day)) + BLANK)[:_LONGEST_CODE] if row else ""
            self.page.put(line, column, shown(code, value), day_box(self.report, day, box) if row else box)

    def colour(self, grids: Mapping[str, str]) -> None:
        top, bottom, columns = HEADER + 2, HEADER + 1 + self._count, day_columns(self.report)
        places = self.calc.define("places", f"{fixed(1, self._places)}:{fixed(self._count, self._places)}")
        place = f"INDEX({places},ROW()-ROW({fixed(HEADER + 1, 0)}))"
        day = f"{column_letters(columns[0])}${HEADER + 1}-{fixed(HEADER, columns[0])}"
        length, start = (f"INDEX({grids[block]},MAX({place},1),{day}+2)" for block in ("length", "start"))
        word = f"TRIM({address((top, columns[0]))})"
        if "code" in grids:
            word = f"MID(INDEX({grids['code']},MAX({place},1),{day}+2),2,9)"
        self.page.colour_when(
            [(top, columns[0]), (bottom, columns[-1])],
            [
                (f"{place}=0", {"font_color": theme.INK}),
                (f"{length}<0", theme.UNKNOWN),
                *word_colours(word),
                (f"{length}=0", theme.DAY_OFF),
                *shift_colours(start, length),
            ],
        )
        self.page.colour_when([(top, _NAME), (bottom, _NAME)], [(f'{address((top, _NAME))}="{OPEN_LINE}"', theme.OPEN)])
