"""The Advice sheet of a typed plan: their roster beside one of ours for the same people and minimums."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model import rules
from ...model.clock import HOUR
from ...model.codes import OFF, is_absence, parse_duty
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.settings import DECLARED
from ...model.spelling.wording import from_to
from ...model.typed.worth import SideBySide, Worth
from ..sheet import Style
from . import theme
from .cell_codes import day_off_as_shown
from .days import colour_of, day_box, day_headings, fortnights, name_width, period_words
from .money_formats import money_format
from .page import Column, Page

_WIDTH = 2 + CYCLE_DAYS
_MOST_PEOPLE_SHOWN, _ROWS_ON_A_PAGE = 120, 38
_RULE_NAMES = {rule.name: DECLARED[rule.setting].name for rule in rules.RULES}
_LABEL_SPAN, _FIGURE_SPAN = 4, 2
_METHOD = (
    "Both have the same people, hours a week, booked absences, shifts and minimums, and both are judged and paid by "
    "the rules on Settings. If those are not your rules, change them and build again. What was typed on the tabs is "
    "left out of both. Ours is the best that a short search found, and knows only the wishes that Staff and Requests "
    "tell it."
)
_TO_TAKE_IT = (
    "To have yours mended with as few changes as can be, set Plan by to staff and build. To have one made from "
    "scratch, like this one, add --fresh."
)


class _Figure(NamedTuple):
    label: str
    number_format: str
    yours: float | str
    ours: float | str
    difference: float


def write_roster_advice(page: Page, report: Report) -> None:
    """Its figures are as of the build."""
    both = report.side_by_side
    assert both
    page.widths([0], name_width(both.theirs.tallies, least=20))
    page.widths(range(1, _WIDTH), 9.7)
    page.begin(report.title("Advice"), period_words(report), theme.ORANGE)
    row = page.section(3, "Your roster beside one of ours")
    row = page.prose(row, _verdict(both), _WIDTH, theme.PROSE | theme.BOLD)
    row = _table_of_figures(page, row, list(_figures(both, report.inputs.settings.currency))) + 1
    for words in (_METHOD, *report.inputs.on_inferred[:1], _TO_TAKE_IT):
        row = page.prose(row, words, _WIDTH)
    breaks = [row + 1]
    row = _people(page, both, row + 1)
    if len(both.ours.schedule.rows) <= _MOST_PEOPLE_SHOWN:
        for days in fortnights(report):
            if row - breaks[-1] + len(both.ours.schedule.rows) + 3 > _ROWS_ON_A_PAGE:
                breaks.append(row + 1)
            row = _our_days(page, report, both.ours, days, row + 1)
    page.sheet.set_h_pagebreaks(breaks)


def _table_of_figures(page: Page, top: int, figures: list[_Figure]) -> int:
    """Each row has its own number format, so the numbers are put in after the table."""
    headings = ("Yours", "Ours", "Difference")
    columns = [
        Column("In this period", span=_LABEL_SPAN),
        *(Column(who, theme.TENTHS, _FIGURE_SPAN) for who in headings),
    ]
    below = page.table(top, columns, [(figure.label, None, None, None) for figure in figures])
    for row, figure in enumerate(figures, top + 1):
        plain = figure.number_format
        cells = (figure.yours, plain), (figure.ours, plain), (figure.difference, f"+{plain};-{plain};{plain}")
        for place, (value, number_format) in enumerate(cells):
            style = theme.ROW | theme.RIGHT | {"num_format": number_format, "shrink": True}
            page.put(row, _LABEL_SPAN + place * _FIGURE_SPAN, value, style)
    return below


def _verdict(both: SideBySide) -> str:
    """Where either is the better, in the order of what matters."""
    theirs, ours = both.theirs, both.ours
    measures = {
        "unmanned hours": (theirs.hours_unmanned, ours.hours_unmanned),
        "broken rules": (sum(theirs.breaches.values()), sum(ours.breaches.values())),
        "overtime": (theirs.overtime, ours.overtime),
        "cost": (round(theirs.money), round(ours.money)),
        "the spread of nights": (_spread(theirs, "nights"), _spread(ours, "nights")),
        "the spread of weekends": (_spread(theirs, "weekends"), _spread(ours, "weekends")),
    }
    sentences = []
    for who, sign in (("Ours", 1), ("Yours", -1)):
        if better := [what for what, (yours, other) in measures.items() if sign * (yours - other) > 1e-6]:
            sentences.append(f"{who} does better on: {', '.join(better)}.")
    return " ".join(sentences) or "The two are level on every figure."


def _counts(worth: Worth, what: str) -> list[int]:
    """Of those who work at all."""
    return [getattr(tally, what) for tally in worth.tallies.values() if tally.due or tally.worked]


def _spread(worth: Worth, what: str) -> int:
    return max(_counts(worth, what), default=0) - min(_counts(worth, what), default=0)


def _compared(label: str, number_format: str, yours: float, ours: float) -> _Figure:
    return _Figure(label, number_format, yours, ours, difference=round(ours - yours, 6))


def _figures(both: SideBySide, currency: str | None) -> Iterator[_Figure]:
    theirs, ours = both.theirs, both.ours
    yield _compared("Gaps: slots below the minimum", theme.WHOLE, theirs.slots_short, ours.slots_short)
    yield _compared("Gaps: unmanned hours", theme.TENTHS, theirs.hours_unmanned, ours.hours_unmanned)
    yield _compared("Broken rules", theme.WHOLE, sum(theirs.breaches.values()), sum(ours.breaches.values()))
    for rule in dict.fromkeys([*theirs.breaches, *ours.breaches]):
        label = f"– {_RULE_NAMES.get(rule, rule.capitalize())}"
        yield _compared(label, theme.WHOLE, theirs.breaches.get(rule, 0), ours.breaches.get(rule, 0))
    yield _compared("Hours worked", theme.TENTHS, theirs.hours, ours.hours)
    yield _compared("Overtime hours", theme.TENTHS, theirs.overtime, ours.overtime)
    yield _compared("Cost in billable hours", theme.TENTHS, theirs.billable, ours.billable)
    yield _compared("Cost in money", money_format(currency), theirs.money, ours.money)
    for what in ("nights", "weekends"):
        yield _Figure(
            label=f"Spread of {what}: fewest to most",
            number_format=theme.WHOLE,
            yours=from_to(_counts(theirs, what)),
            ours=from_to(_counts(ours, what)),
            difference=_spread(ours, what) - _spread(theirs, what),
        )


def _people(page: Page, both: SideBySide, row: int) -> int:
    columns = [Column("Name"), Column("Hours due", theme.TENTHS)]
    for what, shape in (("Hours", theme.TENTHS), ("Nights", "0"), ("Weekends", "0")):
        columns += [Column(f"{what}: {whose}", shape, 2) for whose in ("yours", "ours")]
    rows = []
    for name, yours in both.theirs.tallies.items():
        ours = both.ours.tallies[name]
        hours = yours.due / HOUR, yours.worked / HOUR, ours.worked / HOUR
        rows.append((name, *hours, yours.nights, ours.nights, yours.weekends, ours.weekends))
    return page.table(page.section(row, "Person by person"), columns, rows)


def _our_days(page: Page, report: Report, ours: Worth, days: range, at: int) -> int:
    at = page.section(at, "The roster of ours" if days.start == 0 else "The roster of ours, continued")
    page.put(at, 0, "Name", theme.HEAD | theme.LEFT)
    day_headings(page, report, at, range(1, 1 + len(days)), days.start)
    off = day_off_as_shown(report.schedule)
    for row in ours.schedule.rows:
        at += 1
        page.put(at, 0, row.name, theme.BOX | theme.LEFT | {"shrink": True})
        for column, day in enumerate(days, 1):
            style = {**day_box(report, day), "shrink": True, **_colours(row.cells[day])}
            page.put(at, column, off if row.cells[day] == OFF else ours.schedule.shown(row, day), style)
    return at + 1


def _colours(code: str) -> Style:
    if duty := parse_duty(code):
        return colour_of(duty)
    if is_absence(code):
        return theme.ABSENT
    return theme.DAY_OFF if code == OFF else theme.TRAINING
