"""The day headings and flags that the Summary, Master, Coverage and squad tabs share."""

from collections.abc import Iterable, Sequence

from ...model.clock import DAY, HOUR, MONTH_NAMES, SATURDAY, date_label, day_label
from ...model.codes import HOLIDAY, LEAVE, SICK, TRAINING, Duty
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.shifts import DAYS, EVENING_FROM, EVENINGS, MORNING_FROM, NIGHT_FROM, NIGHTS, time_of_day_of
from ..sheet import Style, address
from . import theme
from .calc_slots import NO_SPARE, OPEN, SHORT
from .page import Live, Page

_MOST_DAYS_ON_A_PAGE = 16
_WIDEST_NAME, _WIDEST_CODE = 40, 12
# A flag has room for so many skills at once, in lines of this height.
_SKILLS_IN_A_FLAG, _SMALL_LINE = 2, 12
# A shift that lasts until then is a night, however early it starts.
_INTO_THE_NIGHT = DAY + 2 * HOUR
# Shown over a headline that may be stale, through its number format. A conditional format works even then.
_PASTED = {"num_format": ';;;"Values were pasted here, so these flags no longer change: build again"'}
_BY_HAND = {"num_format": ';;;"Calculation is set to manual, so these flags may be wrong: set it to automatic"'}


def period_words(report: Report) -> str:
    """The period's dates and holidays, for a subtitle."""
    period = report.period
    holidays = "".join(f" · ★ {day.day} {MONTH_NAMES[day.month - 1]}: {name}" for day, name in report.holidays.items())
    return f"{day_label(period.start)} to {date_label(period.last)}{holidays}"


def day_width(usual: float, report: Report) -> float:
    """A short period gets wider columns, so that titles fit and the sheet fills its page."""
    return usual * max(1, CYCLE_DAYS / report.period.days)


def name_width(names: Iterable[str], *, least: int, margin: int = 3) -> int:
    """Of a column of names."""
    return min(max([least, *(len(name) + margin for name in names)]), _WIDEST_NAME)


def code_width(schedule: Schedule, rows: Iterable[Row]) -> int:
    """What a day's column needs for the longest code in these rows."""
    lengths = (len(schedule.shown(row, day)) for row in rows for day in range(schedule.period.days))
    return min(max(lengths, default=0), _WIDEST_CODE) + 1


def fortnights(report: Report) -> list[range]:
    """The period's days, 14 at a time."""
    days = range(report.period.days)
    return [days[first : first + CYCLE_DAYS] for first in days[::CYCLE_DAYS]]


def days_by_page(columns: Sequence[int]) -> list[Sequence[int]]:
    """The day columns in even parts, each few enough to print legibly."""
    pages = -(-len(columns) // _MOST_DAYS_ON_A_PAGE)
    size = -(-len(columns) // pages)
    return [columns[first : first + size] for first in range(0, len(columns), size)]


def day_headings(page: Page, report: Report, row: int, columns: Sequence[int], first_day: int = 0) -> None:
    """Real dates. A holiday has a star as well as its colour."""
    page.sheet.set_row(row, 22)
    numbers = {on.day for on in report.period.dates}
    shape = "ddd d" if len(numbers) == report.period.days else "ddd d mmm"
    for day, column in enumerate(columns, first_day):
        on = report.period.on(day)
        style = theme.HEAD | {"num_format": shape, "font_size": 10, "text_wrap": False, "shrink": True}
        if on in report.holidays:
            style |= {"bg_color": theme.HOLIDAY_HEAD, "num_format": f'{shape}"★"'}
        elif on.weekday() >= SATURDAY:
            style |= {"bg_color": theme.WEEKEND_HEAD}
        page.put(row, column, on, style)


def day_box(report: Report, day: int, style: Style = theme.BOX) -> Style:
    """The style of a day's cell, shaded at weekends."""
    return {**style, "bg_color": theme.WEEKEND} if report.period.weekday(day) >= SATURDAY else style


def starts_with(cell: str, word: str) -> str:
    """A condition on a flag or a headline."""
    return f'LEFT({cell},{len(word)})="{word}"'


def colour_of(duty: Duty) -> Style:
    """What `shift_colours` gives a shift."""
    return theme.SHIFT_COLOURS[NIGHTS if duty.start + duty.length >= _INTO_THE_NIGHT else time_of_day_of(duty.start)]


def shift_colours(start: str, length: str) -> list[tuple[str, Style]]:
    """The conditions that colour a shift, given formulas for its start and its length."""
    minute = f"MOD({start},{DAY})"
    return [
        (
            f"OR({minute}<{MORNING_FROM},{minute}>={NIGHT_FROM},{minute}+{length}>={_INTO_THE_NIGHT})",
            theme.SHIFT_COLOURS[NIGHTS],
        ),
        (f"{minute}<{EVENING_FROM}", theme.SHIFT_COLOURS[DAYS]),
        (f"{minute}>={EVENING_FROM}", theme.SHIFT_COLOURS[EVENINGS]),
    ]


def word_colours(word: str) -> list[tuple[str, Style]]:
    """The conditions that colour absences and training, given a formula for a cell's word in capitals."""
    return [
        (f'OR({word}="{SICK}",{word}="{LEAVE}")', theme.ABSENT),
        (f'OR({word}="{TRAINING}",{word}="{HOLIDAY}")', theme.TRAINING),
    ]


def flag_row(
    page: Page, report: Report, row: int, columns: Sequence[int], flags: Sequence[Live | None], *, small: bool = False
) -> None:
    """Flags such as `OK +2`, in their colours."""
    style = theme.BOX | (theme.SMALL if small else {"font_size": 10}) | {"shrink": True}
    if skills := report.coverage.skills:
        style = theme.BOX | theme.SMALL | {"text_wrap": True}
        longest = " / ".join(sorted(skills, key=len)[-_SKILLS_IN_A_FLAG:])
        page.sheet.set_row(row, _SMALL_LINE * (1 + page.lines_needed(longest, min(columns))) + 3)
    for column, flag in zip(columns, flags, strict=True):
        page.put(row, column, flag, style)
    first = address((row, min(columns)))
    rules = [
        (starts_with(first, SHORT), theme.SHORT),
        (starts_with(first, OPEN), theme.OPEN),
        (starts_with(first, "OK"), theme.GOOD),
        (f"LEN({first})>2", theme.CAUTION),
    ]
    page.colour_when([(row, min(columns)), (row, max(columns))], rules)


def times_row(page: Page, row: int, columns: Sequence[int], times: Sequence[Live]) -> None:
    """When the days above are short, open or without a spare."""
    for column, when in zip(columns, times, strict=True):
        page.put(row, column, when, theme.BOX | {"font_size": 8, "font_color": theme.RED, "bold": True, "shrink": True})
    no_spare = starts_with(address((row - 1, min(columns))), NO_SPARE)
    page.colour_when(
        [(row, min(columns)), (row, max(columns))], [(no_spare, {"font_color": theme.MUTED, "bold": False})]
    )


def banner(page: Page, row: int, span: int, headline: Live, size: int) -> None:
    """The headline, in its colour."""
    page.put(row, 0, headline, theme.BASE | theme.LEFT | theme.BOLD | {"font_size": size, "shrink": True}, span)
    page.sheet.set_row(row, size * 2.1)
    cell = f"$A{row + 1}"
    rules = [
        (f"NOT(_xlfn.ISFORMULA({cell}))", theme.CAUTION | _PASTED),
        ('INFO("recalc")="Manual"', theme.CAUTION | _BY_HAND),
        (starts_with(cell, SHORT), theme.SHORT),
        (starts_with(cell, "Covered only"), theme.OPEN),
        (starts_with(cell, "All"), theme.GOOD),
        (f"LEN({cell})>0", theme.CAUTION),
        # While LibreOffice does not calculate, it finds every rule false that has to be worked out.
        ("TRUE", theme.CAUTION | _BY_HAND),
    ]
    page.colour_when([(row, 0), (row, span - 1)], rules)
