"""The Fairness sheet: what each person has in this period, live, and so far."""

from typing import NamedTuple

from ...model.clock import HOUR
from ...model.report import Report
from ...model.row import Row
from ...model.spelling.values import Value
from ..sheet import address
from . import theme
from .calc_tallies import TallyFormulas
from .calc_terms import TermsFormulas
from .days import name_width, period_words
from .page import Live, Page
from .status import Status


class _Count(NamedTuple):
    heading: str
    # Of a `Tally`.
    field: str
    number_format: str = "0"


_GROUPS, _HEADER = 3, 4
_COUNTS = (
    _Count("Over or under", "balance", "+0.0;-0.0;0"),
    _Count("Nights", "nights"),
    _Count("Weekends", "weekends"),
    _Count("Holidays", "holidays"),
    _Count("Wishes met", "wishes_met"),
    _Count("Wishes", "wishes"),
)
_THIS_PERIOD = (_Count("Contract", "due", "0.0"), _Count("Hours", "worked", "0.0"), *_COUNTS)
_SO_FAR = tuple(count._replace(heading=f"{count.heading} so far") for count in _COUNTS)
_NOW_AT, _SO_FAR_AT = 2, 2 + len(_THIS_PERIOD)
_TERMS_AT = _SO_FAR_AT + len(_SO_FAR)
_MOST_ROWS_ON_A_PAGE = 40
_LEGEND = (
    "Contract is the period's hours less leave and sickness. What is over or under is made up in the next period. "
    "A weekend counts if a duty starts on its Saturday or Sunday, and a wish counts for each of its days. "
    "Nights, weekends and holidays are shared in proportion to contracts, among those who can work them; "
    "whoever has a Prefers is outside the sharing of nights."
)


def write_fairness(page: Page, report: Report, status: Status) -> None:
    """It follows each name on the tabs."""
    terms = status.terms
    assert terms
    rows, tallies = terms.ledger.rows, TallyFormulas(terms)
    page.widths([0], name_width((row.name for row in rows), least=18))
    page.widths(range(1, _TERMS_AT), 10.5)
    page.widths([_TERMS_AT], 40)
    page.begin(
        report.title("Fairness"), period_words(report), theme.BLUE, on_one_page=len(rows) <= _MOST_ROWS_ON_A_PAGE
    )
    _headings(page)
    for at, row in enumerate(rows, _HEADER + 1):
        _person(page, at, row, terms, tallies.of(row))
    last = _HEADER + len(rows)
    shift = max((terms.ledger.contract(row).one_shift for row in rows), default=0) / HOUR
    for column in (_SO_FAR_AT - len(_COUNTS), _SO_FAR_AT) if rows else ():
        first = _HEADER + 1, column
        page.colour_when([first, (last, column)], [(f"ABS({address(first)})>{shift:g}", theme.CAUTION)])
    page.prose(last + 2, _LEGEND, _TERMS_AT, theme.PROSE | theme.SMALL | {"font_color": theme.MUTED})
    page.sheet.freeze_panes(_HEADER + 1, 1)
    page.sheet.repeat_rows(_GROUPS, _HEADER)


def _headings(page: Page) -> None:
    page.sheet.set_row(_GROUPS - 1, 6)
    page.put(_GROUPS, _NOW_AT, "This period", theme.HEAD, len(_THIS_PERIOD))
    so_far = theme.HEAD | {"bg_color": theme.WEEKEND_HEAD}
    page.put(_GROUPS, _SO_FAR_AT, "All periods, with this one", so_far, len(_SO_FAR))
    page.sheet.set_row(_HEADER, 48)
    page.put(_HEADER, 0, "Name", theme.HEAD | theme.LEFT)
    page.put(_HEADER, 1, "Hours a week", theme.HEAD)
    for column, count in enumerate((*_THIS_PERIOD, *_SO_FAR), _NOW_AT):
        page.put(_HEADER, column, count.heading, so_far if column >= _SO_FAR_AT else theme.HEAD)
    page.put(_HEADER, _TERMS_AT, "Terms", theme.HEAD | theme.LEFT)


def _person(page: Page, at: int, row: Row, terms: TermsFormulas, live: dict[str, Live]) -> None:
    contract, before = terms.ledger.contract(row), terms.ledger.before(row)
    wishes = terms.ledger.of(row).wishes

    def style(number_format: str) -> theme.Style:
        return theme.ROW | {"align": "center", "num_format": number_format}

    page.put(at, 0, row.name, theme.ROW | theme.LEFT | {"shrink": True})
    page.put(at, 1, "casual" if contract.is_casual else contract.week / HOUR, style("General"))
    for column, count in enumerate(_THIS_PERIOD, _NOW_AT):
        page.put(at, column, live.get(count.field, wishes), style(count.number_format))
    for column, count in enumerate(_SO_FAR, _SO_FAR_AT):
        earlier = getattr(before, count.field) / (HOUR if count.field == "balance" else 1)
        total: Value | Live = earlier + wishes
        if now := live.get(count.field):
            total = Live(f"{now}+{earlier:.10g}", float(now.value) + earlier)
        page.put(at, column, total, style(count.number_format) | {"bg_color": theme.PANEL})
    words = _terms_in_words(row, terms)
    page.put(at, _TERMS_AT, words, theme.ROW | theme.LEFT | theme.SMALL | {"text_wrap": True})
    page.sheet.set_row(at, max(18, 12.5 * page.lines_needed(words, _TERMS_AT) + 3))


def _terms_in_words(row: Row, terms: TermsFormulas) -> str:
    """By which the scheduler can tell that Staff was understood."""
    person = terms.schedule.people.named(row.name)
    parts = [f"Prefers {person.prefers}"] if person.prefers else []
    if person.terms.unavailable:
        parts.append(f"Unavailable {', '.join(map(str, person.terms.unavailable))}")
    return "; ".join([*parts, *map(str, person.terms.own_settings)])
