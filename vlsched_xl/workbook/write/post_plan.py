"""The Post plan: a printed page for each day. It is as of the build, and strikes out a name whose cell has changed."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from ...model import codes
from ...model.breaks import is_a_route
from ...model.clock import DAY, clock, date_label, end_clock
from ...model.post_plan import GENERAL_DUTY, SPARE, PostPlan, Stand
from ...model.report import Report
from ...model.row import Row
from ...model.spelling.values import Value
from ..sheet import column_letters
from . import theme
from .calc_guards import Guards
from .calc_people import key_of
from .page import Page
from .printing import print_in_blocks
from .status import Status

_HEADINGS = ("Post", "From", "To", "Name", "ID", "Then")
_NAME, _ID = _HEADINGS.index("Name"), _HEADINGS.index("ID")
# Hidden beside each list: the keys of the name and the ID, the day, and the code that was in the cell.
_HIDDEN = 4
_LIST_WIDTH = len(_HEADINGS) + _HIDDEN + 1
_MOST_LINES_IN_A_LIST = 70
_WIDEST = 34
_LINE_HEIGHT = 16
_UNMANNED = "UNMANNED"
_SUBTITLE = "As of the last build. A name is struck through once its cell changes; build again for a new plan."


class _Line(NamedTuple):
    stand: Stand
    # None where nobody stands the post.
    row: Row | None = None
    then: str = ""


def write_post_plan(page: Page, report: Report, status: Status) -> None:
    """A long day is set in two lists side by side, and if need be on several pages."""
    assert report.post_plan
    days = _lines_by_day(report, report.post_plan)
    lists = 1 if max(map(len, days)) <= _MOST_LINES_IN_A_LIST else 2
    lefts = range(0, lists * _LIST_WIDTH, _LIST_WIDTH)
    for left in lefts:
        _set_widths(page, [line for lines in days for line in lines], left)
    page.begin(report.title("Post plan"), "", theme.ORANGE, landscape=False)
    page.put(1, 0, _SUBTITLE, theme.SUBTITLE | theme.SMALL | {"shrink": True}, len(_HEADINGS))
    tops, row = [], 2
    for day, lines in enumerate(days):
        pages = max(1, math.ceil(len(lines) / (lists * _MOST_LINES_IN_A_LIST)))
        length, to_write = math.ceil(len(lines) / (lists * pages)), iter(lines)
        for number in range(1, pages + 1):
            tops.append(row)
            row = page.section(row, _heading(report, day) + (f", page {number} of {pages}" if pages > 1 else ""))
            for left in lefts:
                _write_list(page, report, day, list(islice(to_write, length)), row, left)
            row += length + 1
    _strike_out_changes(page, status.guards, lefts, bottom=row)
    print_in_blocks(page, tops, bottom=row, columns=lefts[-1] + len(_HEADINGS))


def _heading(report: Report, day: int) -> str:
    on = report.period.on(day)
    return date_label(on) + (f" ★ {report.holidays[on]}" if on in report.holidays else "")


def _lines_by_day(report: Report, plan: PostPlan) -> list[list[_Line]]:
    """In the order of the sheet Posts, then relief, and the spare last. A night is on the page of its start."""
    places = {name: place for place, name in enumerate(dict.fromkeys(post.name for post in report.inputs.posts))}

    def order(line: _Line) -> tuple[object, ...]:
        post = line.stand.post
        kind = post == SPARE, is_a_route(post), post == GENERAL_DUTY
        return *kind, places.get(post, 0), line.stand.start, post, line.row.id if line.row else ""

    found = defaultdict(list)
    for row, day, stands in plan.postings:
        for stand, following in zip_longest(stands, stands[1:]):
            found[day].append(_Line(stand, row, then=following.post if following else ""))
    for stand in plan.unmanned:
        for start in range(stand.start, stand.end, DAY):
            day = min(start // DAY, report.period.days - 1)
            found[day].append(_Line(stand._replace(start=start, end=min(stand.end, start + DAY))))
    return [sorted(found[day], key=order) for day in range(report.period.days)]


def _title(stand: Stand) -> str:
    return f"{stand.post} ({stand.skill})" if stand.skill else stand.post


def _set_widths(page: Page, lines: Sequence[_Line], left: int) -> None:
    def width(texts: set[str]) -> int:
        return min(max([12, *map(len, texts)]) + 4, _WIDEST)

    posts, thens = width({_title(line.stand) for line in lines}), width({line.then for line in lines})
    names = width({line.row.name for line in lines if line.row})
    page.widths_in_turn((posts, 10, 8, names, 8, thens, *[0] * _HIDDEN, 2), left)


def _write_list(page: Page, report: Report, day: int, lines: Sequence[_Line], top: int, left: int) -> None:
    for column, heading in enumerate(_HEADINGS if lines else (), left):
        page.put(top, column, heading, theme.HEAD | theme.LEFT)
    is_shaded = False
    for number, (stand, row, then) in enumerate(lines):
        if number and lines[number - 1].stand.post != stand.post:
            is_shaded = not is_shaded
        style = _style(is_manned=bool(row), is_shaded=is_shaded)
        start = clock(stand.start) + (" +1" if stand.start >= (day + 1) * DAY else "")
        who = (row.name, row.id) if row else (_UNMANNED, "")
        at = top + 1 + number
        page.sheet.set_row(at, _LINE_HEIGHT)
        for column, value in enumerate((_title(stand), start, end_clock(stand.end), *who, then), left):
            page.put(at, column, value, style)
        if row:
            for column, hidden in enumerate(_as_built(report, row, day), left + len(_HEADINGS)):
                page.put(at, column, hidden, None)


def _style(*, is_manned: bool, is_shaded: bool) -> theme.Style:
    style = theme.ROW | theme.LEFT | {"font_size": 10, "shrink": True}
    if not is_manned:
        return style | theme.SHORT
    return style | {"bg_color": theme.PANEL} if is_shaded else style


def _as_built(report: Report, row: Row, day: int) -> list[Value]:
    """A past day stays on its row, whoever is named there now, so it goes by the ID alone."""
    name = key_of(row.name) if row.name and day >= report.schedule.first_open_day else ""
    return [name, key_of(row.id), day, "x" + codes.tidy(row.cells[day])]


def _strike_out_changes(page: Page, guards: Guards, lefts: Sequence[int], bottom: int) -> None:
    names, ids, cells = (guards.defined(what) for what in ("name", "id", "code"))
    struck = {"font_strikeout": True, "font_color": theme.RED}
    for left in lefts:
        name, row_id, day, code = (f"${column_letters(left + len(_HEADINGS) + step)}1" for step in range(_HIDDEN))
        place = f'IF({name}="",MATCH({row_id},{ids},0),MATCH({name},{names},0))'
        has_changed = f'IF({row_id}="",FALSE,IFERROR(INDEX({cells},{place},{day}+2)<>{code},TRUE))'
        page.colour_when([(0, left + _NAME), (bottom, left + _ID)], [(has_changed, struck)])
