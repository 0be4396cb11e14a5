"""The Rotation sheet: the whole cycle, and a year's calendar for each team."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby

from ...model.clock import DAY_NAMES, MONTH_NAMES, SATURDAY, WEEK_DAYS, date_label, monday_of
from ...model.codes import OFF, TRAINING, parse_duty
from ...model.report import Report
from ...model.rotation import Rotation, Team
from ...model.spelling.wording import some_of
from ..layout import OPEN_LINE, ROTATION
from . import theme
from .days import colour_of
from .page import Page
from .printing import print_with_breaks
from .status import Status

# The widest month, begun on a Sunday.
_DAY_COLUMNS = 37
_WIDTH = 1 + _DAY_COLUMNS
_DAYS_ACROSS = 4 * WEEK_DAYS
# A longer cycle is shown a week to a row, if its teams are whole weeks apart.
_LONGEST_BY_TEAM = 8 * WEEK_DAYS
_COLUMNS_FOR_A_DAY = 3
_ROWS_ON_A_PAGE = 32
_MOST_CALENDARS = 60
_YEAR = 365
_SMALL_HEAD = theme.HEAD | {"font_size": 8, "text_wrap": False, "shrink": True}
_TINY = theme.BASE | {"font_size": 7, "align": "center", "font_color": theme.MUTED, "num_format": "d"}


def write_rotation(page: Page, report: Report, status: Status) -> None:
    """As planned: nothing here follows what is typed on the tabs."""
    assert report.on_the_rotation
    rotation = report.on_the_rotation.rotation
    # By this name, the reader tells the sheet from one of the user's.
    status.calc.define(ROTATION.lower(), status.calc.constants([rotation.days]))
    longest = max(len(rotation.letter(code)) for sequence in rotation.sequences for code in set(sequence) - {TRAINING})
    page.widths([0], 11)
    page.widths(range(1, _WIDTH), max(3.3, longest + 1.3))
    subtitle = f"{rotation.legend} · As planned; absences and changes are on the squad tabs"
    page.begin(report.title("Rotation"), subtitle, theme.ORANGE)
    sheet = _RotationSheet(page, report, rotation)
    row = sheet.cycle(2)
    if len(rotation.teams) <= _MOST_CALENDARS:
        for team in rotation.teams:
            row = sheet.calendar(row, team)
    else:
        words = f"Calendars are drawn for up to {_MOST_CALENDARS} weeks. Set Teams for a shorter ring."
        row = page.prose(row, words, _WIDTH, theme.PROSE | {"font_color": theme.MUTED})
    print_with_breaks(page, sheet.page_tops, row, _WIDTH)


class _RotationSheet:
    def __init__(self, page: Page, report: Report, rotation: Rotation) -> None:
        self.page = page
        self.rotation = rotation
        self.period = report.period
        self.page_tops = [0]
        self._year = [self.period.on(day) for day in range(_YEAR)]
        self._holidays = report.inputs.settings.holidays.among(self._year)
        schedule = report.schedule
        team_of = {line.id: line.team for line in schedule.roster.lines}
        self._members = defaultdict(list)
        for row in schedule.rows:
            if row.stint and row.carries_on:
                who = OPEN_LINE if schedule.is_open(row) else row.name or row.id
                self._members[team_of[row.stint.line]].append(who)

    def _make_room(self, row: int, rows: int) -> None:
        if row + rows - self.page_tops[-1] > _ROWS_ON_A_PAGE:
            self.page_tops.append(row)

    def _day(self, row: int, column: int, code: str, weekday: int, span: int = 1) -> None:
        style = theme.BOX | {"font_size": 10, "shrink": True}
        if duty := parse_duty(code):
            style |= colour_of(duty)
        elif code == TRAINING:
            style |= theme.TRAINING
        elif weekday >= SATURDAY:
            style |= {"bg_color": theme.WEEKEND}
        self.page.put(row, column, "" if code == OFF else self.rotation.letter(code), style, span)

    def _weekday(self, row: int, column: int, weekday: int, span: int = 1) -> None:
        style = _SMALL_HEAD | ({"bg_color": theme.WEEKEND_HEAD} if weekday >= SATURDAY else {})
        self.page.put(row, column, DAY_NAMES[weekday][: 2 if span == 1 else 3], style, span)

    def _who(self, team: Team) -> str:
        return f"Team {team.name}" if self.rotation.has_true_teams else some_of(self._members[team.name], 3) or "Nobody"

    def cycle(self, row: int) -> int:
        """Returns the next row, as the others here do."""
        rotation = self.rotation
        row = self.page.section(row, "The cycle")
        row = self.page.prose(row, f"{rotation.title} repeats every {rotation.days} days.", _WIDTH)
        in_weeks = all(days % WEEK_DAYS == 0 for days in (rotation.days, *(team.offset for team in rotation.teams)))
        if in_weeks and len(rotation.sequences) == 1 and (rotation.design or rotation.days > _LONGEST_BY_TEAM):
            return self._week_by_week(row) + 1
        first = self.period.start - timedelta((self.period.start - rotation.begins).days % rotation.days)
        dates = [first + timedelta(day) for day in range(rotation.days)]
        across = rotation.days if rotation.days <= _DAY_COLUMNS else _DAYS_ACROSS
        for start in range(0, rotation.days, across):
            row = self._team_by_team(row, dates[start : start + across]) + 1
        return row

    def _team_by_team(self, row: int, dates: Sequence[date]) -> int:
        page, teams = self.page, self.rotation.teams
        self._make_room(row, 2 + len(teams))
        page.put(row, 0, "From", _SMALL_HEAD | theme.LEFT)
        first = dates[0]
        page.put(row + 1, 0, f"{first.day} {MONTH_NAMES[first.month - 1]} {first.year}", _SMALL_HEAD | theme.LEFT)
        for column, on in enumerate(dates, 1):
            self._weekday(row, column, on.weekday())
            page.put(row + 1, column, on, _TINY | {"font_size": 9})
        for at, team in enumerate(teams, row + 2):
            page.sheet.set_row(at, 18)
            page.put(at, 0, self._who(team), theme.LABEL | theme.BOLD)
            for column, on in enumerate(dates, 1):
                self._day(at, column, self.rotation.code_on(team, on), on.weekday())
        return row + 2 + len(teams)

    def _week_by_week(self, row: int) -> int:
        page, rotation = self.page, self.rotation
        first = self.period.start - timedelta((self.period.start - rotation.begins).days % WEEK_DAYS)
        row = page.prose(row, "Everyone goes down one row each week, and from the last row to the first.", _WIDTH)
        on_week = defaultdict(list)
        for team in rotation.teams:
            on_week[rotation.place_of(team, first) // WEEK_DAYS].append(self._who(team))
        beside = 1 + WEEK_DAYS * _COLUMNS_FOR_A_DAY
        weekdays = [(first.weekday() + day) % WEEK_DAYS for day in range(WEEK_DAYS)]
        for week in range(rotation.days // WEEK_DAYS):
            self._make_room(row, 1)
            if not week or row == self.page_tops[-1]:
                page.put(row, 0, "Week", _SMALL_HEAD | theme.LEFT)
                for day, weekday in enumerate(weekdays):
                    self._weekday(row, 1 + day * _COLUMNS_FOR_A_DAY, weekday, _COLUMNS_FOR_A_DAY)
                heading = f"Who works it from {date_label(first)}"
                page.put(row, beside, heading, _SMALL_HEAD | theme.LEFT, _WIDTH - beside)
                row += 1
            page.put(row, 0, week + 1, theme.LABEL | theme.BOLD)
            for day, weekday in enumerate(weekdays):
                code = rotation.sequences[0][week * WEEK_DAYS + day]
                self._day(row, 1 + day * _COLUMNS_FOR_A_DAY, code, weekday, _COLUMNS_FOR_A_DAY)
            page.put(row, beside, ", ".join(on_week[week]), theme.BOX | theme.LEFT | {"shrink": True}, _WIDTH - beside)
            row += 1
        return row

    def calendar(self, row: int, team: Team) -> int:
        """A page, with each weekday in its own columns."""
        page = self.page
        self.page_tops.append(row)
        row = page.section(row, f"{self._who(team)}: the year from {date_label(self._year[0])}")
        members = [some_of(self._members[team.name])] if self.rotation.has_true_teams else []
        holidays = ["★ is a holiday"] if self._holidays else []
        words = " · ".join(filter(None, [self.rotation.legend, *holidays, *members]))
        row = page.prose(row, words, _WIDTH, theme.PROSE | {"font_color": theme.MUTED})
        page.put(row, 0, "Month", _SMALL_HEAD | theme.LEFT)
        for column in range(_DAY_COLUMNS):
            self._weekday(row, 1 + column, column % WEEK_DAYS)
        row += 1
        for first, dates in groupby(self._year, lambda on: on.replace(day=1)):
            page.sheet.set_row(row, 11)
            page.sheet.set_row(row + 1, 18)
            page.put(row + 1, 0, f"{MONTH_NAMES[first.month - 1]} {first.year}", theme.LABEL | theme.BOLD)
            for on in dates:
                column = 1 + (on - monday_of(first)).days
                holiday = {"num_format": 'd"★"', "font_color": theme.HOLIDAY_HEAD, "bold": True, "shrink": True}
                page.put(row, column, on, _TINY | (holiday if on in self._holidays else {}))
                self._day(row + 1, column, self.rotation.code_on(team, on), on.weekday())
            row += 2
        return row + 1
