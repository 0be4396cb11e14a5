"""A squad's tab: the one place where the scheduler types."""

from ...model import codes, rules
from ...model.clock import HOUR
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.shift_codes import fits_a_tab
from ...model.shifts import DAYS, EVENINGS, NIGHTS
from ...model.spelling.values import Value
from ..layout import (
    BARRED,
    CHECK_HEADING,
    CONTRACT_HEADING,
    COVERAGE,
    HEADER_ROW,
    HOURS_HEADING,
    MASTER,
    OPEN_LINE,
    SPARE_ROWS,
    SUMMARY,
    SheetExtras,
    TabColumns,
)
from ..references import sheet_reference
from ..sheet import address, column_letters
from . import theme
from .calc import HERE
from .calc_skill_gaps import CallIns
from .calc_slots import OPEN, SHORT
from .calc_terms import TermsFormulas
from .cell_codes import shifts_of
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
    starts_with,
    times_row,
    word_colours,
)
from .page import Live, Page, area, fixed
from .status import Status

_BANNER, FLAG_ROW, _WHEN, _ON_POST, _LEAVE = 2, 3, 4, 5, 6
_LEGEND = (
    ("Day", theme.SHIFT_COLOURS[DAYS]),
    ("Evening", theme.SHIFT_COLOURS[EVENINGS]),
    ("Night", theme.SHIFT_COLOURS[NIGHTS]),
    ("Training", theme.TRAINING),
    ("Absent", theme.ABSENT),
    ("Off: call in?", theme.CALLABLE),
    ("Breaks a rule", theme.NO_REST),
    ("Not a code", theme.UNKNOWN),
)
_MOST_ROWS_ON_A_PAGE = 40
_MOST_WORDS_SUMMED = 20
_ON_A_COPY = "This is a copy of a tab: what is typed here does not count, and these flags are not about it"


def _words(schedule: Schedule) -> list[str]:
    """For a day that is not spent on post."""
    own = (word.code for word in schedule.codes.words if fits_a_tab(word.code))
    return [codes.SICK, codes.LEAVE, codes.OFF, codes.TRAINING, codes.HOLIDAY, *own]


def _choices(report: Report) -> list[str]:
    """What the drop-down of a day's cell offers."""
    own = report.schedule.codes
    holds = range(report.inputs.settings.max_hold + 1)
    duties = [shift.held(hours * HOUR) for hours in holds for shift in shifts_of(report.schedule)]
    return [*_words(report.schedule), *(own.shown(duty.code) for duty in duties)]


def _place(columns: TabColumns) -> str:
    """A formula for a row's place below the headings, from 1."""
    return f"ROW()-ROW({fixed(HEADER_ROW, columns.id)})"


class SquadTabs:
    def __init__(self, report: Report, status: Status) -> None:
        self.report = report
        self.status = status
        calc, guards = status.calc, status.guards
        # The names by which conditional formats reach the helper blocks and columns.
        self.grids = {block: guards.defined(block) for block in ("length", "start", "end")}
        if report.schedule.codes.words:
            self.grids["code"] = calc.define("meanings", guards.grid("code"))
        singles = ["worked", *status.rows.personal]
        if report.schedule.is_named:
            singles += ["from", "until"]
        if status.terms:
            self.grids["barred"] = guards.defined(BARRED)
            singles.append("may be called")
        self.singles = {name: guards.defined(name) for name in singles}
        self.choices = calc.define("codes", calc.constants(_choices(report)))
        self.call_ins = None
        if gaps := status.slots.skill_gaps:
            self.call_ins = CallIns(gaps, [list(map(gaps.wanted, self._windows(tab))) for tab in guards.squads])

    def _windows(self, squad: str) -> list[range]:
        """The slots that each day's flag answers for: to the end of the squad's night."""
        found = []
        for day in range(self.report.period.days):
            duties = (codes.parse_duty(row.plan[day]) for row in self.status.guards.squads[squad])
            found.append(self.status.slots.of_day(day, max((duty.end for duty in duties if duty), default=0)))
        return found

    def write(self, page: Page, squad: str, tab: SheetExtras) -> None:
        """The whole tab, around any columns of the user's."""
        rows, columns = self.status.guards.squads[squad], tab.tab_columns
        self._set_widths(page, rows, columns)
        # A short period has too few day columns for the legend.
        room = columns.days[:CYCLE_DAYS]
        if len(room) < CYCLE_DAYS:
            room += (columns.hours, columns.check)
        legend = room[-len(_LEGEND) :]
        page.begin(
            self.report.title(page.name),
            period_words(self.report),
            theme.BLUE,
            on_one_page=len(rows) <= _MOST_ROWS_ON_A_PAGE,
            subtitle_span=min(legend),
        )
        for column, name in zip(columns.days[:CYCLE_DAYS][-3:], (SUMMARY, MASTER, COVERAGE), strict=True):
            page.link(0, column, name)
        for column, (label, colours) in zip(legend, _LEGEND, strict=True):
            small = {"font_size": 8, "bold": False, "border_color": "#FFFFFF", "shrink": True}
            page.put(1, column, label, theme.BOX | colours | small)
        self._flags(page, squad, tab)
        self._headings(page, columns)
        self._hours_and_checks(page, squad, columns)
        if self.status.terms:
            self._contracts(page, squad, columns, self.status.terms)
        self._guards(page, rows, columns)
        self._colours(page, squad, columns)
        page.sheet.freeze_panes(HEADER_ROW + 1, min(columns.days))
        page.sheet.repeat_rows(HEADER_ROW)

    def _set_widths(self, page: Page, rows: list[Row], columns: TabColumns) -> None:
        report = self.report
        page.widths([columns.id], 8)
        page.widths([columns.name], name_width((row.name for row in rows), least=20, margin=4), theme.TEXT)
        of_a_day = max(day_width(9.7, report), code_width(report.schedule, rows))
        page.widths(columns.days, of_a_day, theme.TEXT | {"align": "center"})
        page.widths([columns.hours], day_width(7, report))
        if columns.contract is not None:
            page.widths([columns.contract], day_width(10, report))
        page.widths([columns.check], 19)

    def _headline(self, page: Page, squad: str, tab: SheetExtras) -> Live:
        """On a copy of the tab, the same sum is taken of other cells, and differs once an absence is typed."""
        schedule, days, rows = self.report.schedule, tab.tab_columns.days, self.status.guards.squads[squad]
        top, bottom, left, right = HEADER_ROW + 1, HEADER_ROW + len(rows) + SPARE_ROWS, min(days), max(days)
        weights = {word.upper(): weight for weight, word in enumerate(_words(schedule)[:_MOST_WORDS_SUMMED], 1)}
        typed: list[Value] = [schedule.shown(row, day) for row in rows for day in range(len(days))]
        typed += [cell.value for (row, at), cell in tab.cells.items() if top <= row <= bottom and left <= at <= right]
        total = sum(weights.get(value.upper(), 0) for value in typed if isinstance(value, str))

        def summed(sheet: str) -> str:
            cells = sheet + area(top, left, bottom, right)
            terms = (f'({cells}="{word.replace(chr(34), 2 * chr(34))}")*{weight}' for word, weight in weights.items())
            return f"IFERROR(SUMPRODUCT({'+'.join(terms)}),0)"

        headline, watched = self.status.headline, self.status.calc.cell(summed(sheet_reference(page.name)), total)
        return Live(f'IF({summed("")}={watched},{headline},"{_ON_A_COPY}")', headline.value)

    def _flags(self, page: Page, squad: str, tab: SheetExtras) -> None:
        status, windows, columns = self.status, self._windows(squad), tab.tab_columns
        banner(page, _BANNER, max(columns.all) + 1, self._headline(page, squad, tab), 10)
        flag_row(page, self.report, FLAG_ROW, columns.days, list(map(status.slots.flag, windows)))
        times_row(page, _WHEN, columns.days, list(map(status.slots.when, windows)))
        for day, column in enumerate(columns.days):
            on_post = status.calc.keep(status.guards.count_on_post(day, squad))
            style = day_box(self.report, day, theme.BOX | {"font_size": 10, "font_color": theme.MUTED})
            page.put(_ON_POST, column, on_post, style)
            page.put(_LEAVE, column, status.slots.leave_room(squad, day, on_post), style)
        labels = "Cover, all squads", "When", "This squad on post", "More may take leave"
        for row, label in enumerate(labels, FLAG_ROW):
            page.put(row, 0, label, theme.LABEL | {"font_size": 10}, min(columns.days))
        # An empty row keeps Excel's Sort from taking in the flags.
        page.sheet.set_row(HEADER_ROW - 1, 6)

    def _headings(self, page: Page, columns: TabColumns) -> None:
        for column, heading in ((columns.id, "ID"), (columns.name, "Name"), (columns.check, CHECK_HEADING)):
            page.put(HEADER_ROW, column, heading, theme.HEAD | theme.LEFT)
        page.put(HEADER_ROW, columns.hours, HOURS_HEADING, theme.HEAD)
        day_headings(page, self.report, HEADER_ROW, columns.days)

    def _hours_and_checks(self, page: Page, squad: str, columns: TabColumns) -> None:
        """The spare rows have them too."""
        guards = self.status.guards
        hours = f'IFERROR(INDEX({HERE}{guards.single("hours", squad)},{_place(columns)})," ")'
        check = f'IFERROR(INDEX({HERE}{guards.single("check", squad)},{_place(columns)}),"Not counted")'
        for index, shown in enumerate(self.status.rows.shown[squad]):
            at = HEADER_ROW + 1 + index
            box = theme.BOX if index < len(guards.squads[squad]) else theme.UNBOXED
            warning = box | theme.LEFT | theme.SMALL | theme.BOLD | {"font_color": theme.RED}
            page.put(at, columns.hours, Live(hours, shown.hours), box)
            page.put(at, columns.check, Live(check, shown.check), warning)
            page.used.update((at, column) for column in columns.all)

    def _guards(self, page: Page, rows: list[Row], columns: TabColumns) -> None:
        typed = theme.BOX | theme.TEXT | {"shrink": True}
        styles = [day_box(self.report, day, typed) for day in range(len(columns.days))]
        for at, row in enumerate(rows, HEADER_ROW + 1):
            page.sheet.set_row(at, 20)
            page.put(at, columns.id, row.id, typed | theme.LEFT | {"font_color": theme.MUTED})
            page.put(at, columns.name, self.status.guards.shown_name(row), typed | theme.LEFT)
            for day, column in enumerate(columns.days):
                page.put(at, column, self.report.schedule.shown(row, day), styles[day])

    def _contracts(self, page: Page, squad: str, columns: TabColumns, terms: TermsFormulas) -> None:
        assert columns.contract is not None
        page.put(HEADER_ROW, columns.contract, CONTRACT_HEADING, theme.HEAD)
        formula = f'IFERROR(ROUND(INDEX({HERE}{terms.guards.single("due", squad)},{_place(columns)}),2)," ")'
        for at, (_, row) in enumerate(terms.guards.watched(squad), HEADER_ROW + 1):
            due, box = terms.due(row), theme.BOX if row else theme.UNBOXED
            page.put(at, columns.contract, Live(formula, due if isinstance(due, str) else round(due, 2)), box)

    def _colours(self, page: Page, squad: str, columns: TabColumns) -> None:
        guards, checks, terms = self.status.guards, self.status.rows, self.status.terms
        top, bottom = HEADER_ROW + 1, HEADER_ROW + len(guards.squads[squad]) + SPARE_ROWS
        left, right = min(columns.days), max(columns.days)
        letter, cell = column_letters(left), address((top, left))
        row = f"{_place(columns)}+{guards.first_row[squad] - 1}"
        day = f"{letter}${HEADER_ROW + 1}-{fixed(HEADER_ROW, columns.days[0])}"

        def helper(block: str, days_later: int = 0) -> str:
            return f"INDEX({self.grids[block]},{row},{day}+{2 + days_later})"

        def single(name: str) -> str:
            return f"INDEX({self.singles[name]},{row})"

        word = f"MID({helper('code')},2,9)" if "code" in self.grids else f"UPPER(TRIM({cell}))"
        least_rest = f"MIN({helper('start')}-{helper('end', -1)},{helper('start', 1)}-{helper('end')})"
        rest, days = (checks.limit(rule.setting, single) for rule in (rules.REST, rules.DAYS_IN_A_ROW))
        days_until_this = f"MID({single('worked')},{day}+{checks.most_days + 1}-{days},{days}+1)"
        broken = [f"{least_rest}<{rest}", f"{days_until_this}={checks.too_long_a_run(single)}"]
        flag = f"{letter}${FLAG_ROW + 1}"
        could_be_called = [
            f'{word}="{codes.OFF}"',
            f"OR({starts_with(flag, SHORT)},{starts_with(flag, OPEN)})",
            f"{day}>={self.report.schedule.first_open_day}",
        ]
        if self.report.schedule.is_named:
            could_be_called += [f"{day}>={single('from')}", f"{day}<{single('until')}"]
        if self.call_ins:
            could_be_called.append(self.call_ins.would_help(list(guards.squads).index(squad), row, day))
        if terms:
            could_be_called.append(terms.may_be_called(single, day))
            broken.append(f"{helper('barred')}=1")
        page.colour_when(
            [(top, left), (bottom, right)],
            [
                (f"{helper('length')}<0", theme.UNKNOWN),
                (f"OR({','.join(broken)})", theme.NO_REST),
                *word_colours(word),
                (f"AND({','.join(could_be_called)})", theme.CALLABLE),
                (f"{helper('length')}=0", theme.DAY_OFF),
                *shift_colours(helper("start"), helper("length")),
            ],
        )
        name = address((top, columns.name))
        page.colour_when([(top, columns.name), (bottom, columns.name)], [(f'{name}="{OPEN_LINE}"', theme.OPEN)])
        page.sheet.data_validation(
            top, left, bottom, right, {"validate": "list", "source": f"={self.choices}", "show_error": False}
        )
