"""The Master: start times down the side, days across, squads in the cells."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

from ...model import codes
from ...model.clock import DAY, span
from ...model.report import Report
from ...model.schedule import Schedule
from ..layout import COVERAGE, SUMMARY
from ..sheet import Style
from . import theme
from .days import banner, colour_of, day_box, day_headings, day_width, days_by_page, flag_row, period_words, times_row
from .page import BLANK, Live, Page
from .status import Status

_SIDE = 2
HEADER = 4
_SQUADS_IN_A_CELL = 12
_ENTRIES_ON_A_LINE = 2
_MOST_SQUADS_ON_A_PAGE = 40
_LONGEST_TITLE = 70

# The people on a day: of one squad, or of all.
Count = Callable[[int, str | None], Live]


def day_columns(report: Report) -> range:
    """Where the Master has its days."""
    return range(_SIDE, _SIDE + report.period.days)


def _title(schedule: Schedule) -> str:
    """A long name is cut short, but a part of a sequence would mislead."""
    roster = schedule.roster
    if schedule.is_typed:
        return "Master schedule"
    if not roster.rotation:
        return f"Master schedule, scheme {roster.scheme.name}"[:_LONGEST_TITLE]
    title = f"Master schedule, {roster.rotation.title}"
    return title if len(title) <= _LONGEST_TITLE else "Master schedule"


def write_master(page: Page, report: Report, status: Status) -> None:
    """Every cell but the standby hold-overs is live."""
    squads, columns = status.guards.squads, day_columns(report)
    first_page = days_by_page(columns)[0]
    page.widths([0], 13)
    page.widths([1], 9)
    page.widths(columns, day_width(11.5 if len(squads) <= 26 else 14, report))
    title = report.title(_title(report.schedule))
    page.begin(title, period_words(report), theme.NAVY, on_one_page=len(squads) <= _MOST_SQUADS_ON_A_PAGE)
    page.link(0, first_page[-2], SUMMARY)
    page.link(0, first_page[-1], COVERAGE)
    banner(page, 2, columns.stop, status.headline, 11)
    page.sheet.set_row(3, 6)
    page.put(HEADER, 0, "Shift", theme.HEAD | theme.LEFT, span=_SIDE)
    day_headings(page, report, HEADER, columns)
    windows = [status.slots.of_day(day) for day in range(len(columns))]
    page.put(HEADER + 1, 0, "Cover, whole day", theme.LABEL, span=_SIDE)
    flag_row(page, report, HEADER + 1, columns, list(map(status.slots.flag, windows)))
    page.put(HEADER + 2, 0, "When", theme.LABEL, span=_SIDE)
    times_row(page, HEADER + 2, columns, list(map(status.slots.when, windows)))
    page.sheet.freeze_panes(HEADER + 3, _SIDE)
    page.sheet.repeat_rows(HEADER)
    row = _Grid(page, report, status).write(HEADER + 3)
    row = _standby(page, report, row + 1)
    legend = (
        "A is the whole of squad A, A(4) is four of it, and +2 is two from other squads. Cover is the least spare "
        "while that shift is on, counting everyone on post. Make changes on the squad tabs."
    )
    page.prose(row + 1, legend, len(first_page), theme.PROSE | theme.SMALL | {"font_color": theme.MUTED}, _SIDE)


class _Grid:
    def __init__(self, page: Page, report: Report, status: Status) -> None:
        self.page = page
        self.report = report
        self.status = status
        self.guards = status.guards
        self.columns = day_columns(report)
        self.days = range(report.period.days)
        # The squads that are planned or present, by day and by shift or word.
        self.present: dict[tuple[int, codes.Duty | str], dict[str, None]] = defaultdict(dict)
        for squad, rows in self.guards.squads.items():
            lines = (line for row in rows for line in (row.plan, row.cells))
            for day, code in {cell for line in lines for cell in enumerate(line)}:
                duty = codes.parse_duty(code)
                self.present[day, duty.held(0) if duty else code][squad] = None

    def _shift(self, top: int, duty: codes.Duty, totals: list[Live]) -> int:
        """One shift's squads, people and flags. Returns the next row, as the others here do."""
        slots, colours = self.status.slots, colour_of(duty)
        count = partial(self.guards.count, start=duty.start, length=duty.length)
        row = self._squads(top, [duty], count, totals, colours)
        self._numbers(row, totals)
        flags = []
        for day in self.days:
            window = slots.between(day * DAY + duty.start, day * DAY + duty.end)
            flags.append(slots.flag(window) if window and (day, duty) in self.present else None)
        flag_row(self.page, self.report, row + 1, self.columns, flags, small=True)
        for at, label in ((top, "Squads"), (row, "On duty"), (row + 1, "Cover")):
            self.page.put(at, 1, label, theme.BOX | theme.SMALL | {"font_color": theme.MUTED})
        label = f"{self.report.schedule.codes.code_of(duty)}\n{span(duty.start, duty.end)}".strip()
        self._side(top, row + 1, 0, label, colours)
        return row + 2

    def write(self, row: int) -> int:
        """The shifts, and then those who are on none of them."""
        guards, calc = self.guards, self.status.calc
        on_each_shift: list[list[Live]] = []
        for duty in sorted({kind for _, kind in self.present if isinstance(kind, codes.Duty)}):
            totals = [calc.keep(guards.count(day, None, duty.start, duty.length)) for day in self.days]
            on_each_shift.append(totals)
            row = self._shift(row, duty, totals)
        on_any_shift = [guards.count_shifts(day, None) for day in self.days]
        others = [calc.cell("-".join(map(str, counts)), 0) for counts in zip(on_any_shift, *on_each_shift, strict=True)]
        away = self._totals((codes.SICK, codes.LEAVE))
        row = self._words(row, "Train or holiday", (codes.TRAINING, codes.HOLIDAY), theme.TRAINING)
        row = self._words(row, "Off", (codes.OFF,), colours={})
        for label, counts in (("On other shifts", others), ("Sick or on leave", away)):
            self.page.put(row, 0, label, theme.LABEL, span=_SIDE)
            self._numbers(row, counts)
            row += 1
        return row

    def _totals(self, words: Sequence[str]) -> list[Live]:
        return [self.status.calc.keep(self.guards.count_words(day, None, words)) for day in self.days]

    def _words(self, top: int, label: str, words: Sequence[str], colours: Style) -> int:
        row = self._squads(top, words, partial(self.guards.count_words, words=words), self._totals(words), colours)
        self._side(top, row - 1, 1, label, colours)
        return row

    def _side(self, top: int, bottom: int, right: int, label: str, colours: Style) -> None:
        style = theme.LABEL | dict(colours) | theme.BOLD | {"text_wrap": "\n" in label}
        self.page.sheet.merge_range(top, 0, bottom, right, "", self.page.formats(style))
        self.page.put(top, 0, label, style)
        self.page.used.update((row, column) for row in range(top, bottom + 1) for column in (0, 1))

    def _numbers(self, row: int, counts: Sequence[Live]) -> None:
        style = theme.BOX | {"font_size": 10, "num_format": "0;-0;"}
        for day, count in enumerate(counts):
            self.page.put(row, self.columns[day], count, day_box(self.report, day, style))

    def _squads(
        self, row: int, kinds: Sequence[codes.Duty | str], count: Count, totals: list[Live], colours: Style
    ) -> int:
        """The squads of each day, over as many rows as the busiest day needs."""
        squads = [
            list(dict.fromkeys(s for kind in kinds for s in self.present.get((day, kind), ()))) for day in self.days
        ]
        most = max(1, *map(len, squads))
        entries = [self._entries(day, squads[day], count, totals[day]) for day in self.days]
        # Whole squads are off or train, so their entries are brief.
        on_a_line = _ENTRIES_ON_A_LINE if isinstance(kinds[0], codes.Duty) else _ENTRIES_ON_A_LINE + 1
        for first in range(0, most, _SQUADS_IN_A_CELL):
            is_last = first + _SQUADS_IN_A_CELL >= most
            for day in self.days:
                *own, from_other_squads = entries[day]
                parts = own[first : first + _SQUADS_IN_A_CELL]
                if is_last:
                    parts.append(from_other_squads)
                self._cell(row, day, parts, colours if squads[day] else {})
            most_parts = min(most - first, _SQUADS_IN_A_CELL) + is_last
            self.page.sheet.set_row(row, 13.5 * math.ceil(most_parts / on_a_line) + 4)
            row += 1
        return row

    def _cell(self, row: int, day: int, parts: Sequence[Live], colours: Style) -> None:
        """Each part begins with a comma and a space, which the first loses."""
        formula = "&".join(map(str, parts)) or '""'
        words = "".join(str(part.value) for part in parts)
        joined = self.status.calc.cell(f'MID({formula},3,999)&"{BLANK}"', words.removeprefix(", ") + BLANK)
        style = day_box(self.report, day, theme.BOX | {"text_wrap": True, "font_size": 10})
        self.page.put(row, self.columns[day], joined, {**style, **colours})

    def _entries(self, day: int, squads: list[str], count: Count, total: Live) -> list[Live]:
        """Each squad's part of a cell, and last the people from other squads."""
        entries, counts = [], [self.status.calc.keep(count(day, squad)) for squad in squads]
        for squad, people in zip(squads, counts, strict=True):
            size = len(self.guards.squads[squad])
            words = ""
            if people.value:
                words = f", {squad}" if people.value == size else f", {squad}({people.value})"
            entries.append(Live(f'IF({people}=0,"",IF({people}={size},", {squad}",", {squad}("&{people}&")"))', words))
        rest = self.status.calc.cell("-".join(map(str, [total, *counts])), 0)
        return [*entries, Live(f'IF({rest}>0,", +"&{rest},"")', "")]


def _standby(page: Page, report: Report, row: int) -> int:
    held = defaultdict(list)
    for standby in report.schedule.roster.standby:
        held[standby.duty.held(0), standby.day].append(f"{standby.people} × {standby.hours} h")
    if not held:
        return row
    heading = theme.BASE | theme.BOLD | {"font_color": theme.NAVY}
    page.put(row, 0, "Standby hold-overs", heading)
    page.put(row, _SIDE, "People × hours, needed only if the whole leave and sick allowance is away", theme.SUBTITLE)
    style = theme.BOX | theme.SMALL | {"text_wrap": True}
    for duty in sorted({duty for duty, _ in held}):
        row += 1
        page.put(row, 0, f"After {span(duty.start, duty.end)}", theme.LABEL | theme.SMALL, _SIDE)
        by_day = [held.get((duty, report.period.cycle_day(day)), []) for day in range(report.period.days)]
        for day, column in enumerate(day_columns(report)):
            page.put(row, column, "\n".join(by_day[day]), day_box(report, day, style))
        page.sheet.set_row(row, 12.5 * max(1, *map(len, by_day)) + 3)
    return row + 1
