"""The sheets Roster, Shifts and Staff, filled in from a roster that was read from its own file."""

from collections.abc import Mapping, Sequence

from ..model.clock import clock, end_clock
from ..model.codes import Duty
from ..model.period import DateSpan
from ..model.spelling.values import Value
from ..model.typed.roster import TypedRoster
from ..model.typed.usual import usual_shifts
from .layout import COLUMNS, IN_THE_LEGEND, MEANS, OCCURS, ROSTER, SHIFTS, STAFF, TablePlace
from .read.lists.roster import NAME, SQUAD
from .read.rosters.codes import Code, TheirCodes
from .sheet import Cell, Sheet, sheet_of

Placed = tuple[Sheet, TablePlace]

_TO_FILL_IN = {"bg_color": "#FFF2CC", "align": "left", "indent": 1, "border": 1, "border_color": "#E0D5A8"}


def _table(name: str, headings: Sequence[Value], rows: Sequence[Sequence[Value]]) -> Placed:
    place = TablePlace(0, {str(heading): column for column, heading in enumerate(headings)})
    return sheet_of(name, [list(row) for row in (headings, *rows)]), place


def roster_sheet(roster: TypedRoster) -> Placed:
    """Each cell as it was typed."""
    has_teams = any(line.squad for line in roster.lines)
    rows = [
        [line.name, *([line.squad] if has_teams else []), *(line.on(on).typed for on in roster.dates)]
        for line in roster.lines
    ]
    return _table(ROSTER, [NAME, *([SQUAD] if has_teams else []), *roster.dates], rows)


def shifts_sheet(roster: TypedRoster, codes: TheirCodes) -> Placed:
    """The codes that lack a meaning come first. The usual duties that have no code come last."""
    rows = [_row_of_a_code(code) for code in sorted(codes.listed, key=lambda code: code.meaning.is_clear)]
    with_a_code = {code.meaning.times.duty for code in codes.listed if code.meaning.times}
    rows += [_row_of_a_duty(duty, roster) for duty in usual_shifts(roster) if duty not in with_a_code]
    sheet, place = _table(SHIFTS, ["Code", "Start", "End", MEANS, OCCURS, IN_THE_LEGEND], rows)
    for row in range(1, len(codes.unknown) + 1):
        sheet.cells |= {(row, place.columns[name]): Cell(style=_TO_FILL_IN) for name in ("Start", "End", MEANS)}
    return sheet, place


def _row_of_a_code(code: Code) -> list[Value]:
    meaning, times = code.meaning, code.meaning.times
    start, end = (clock(times.on_the_grid.start), end_clock(times.on_the_grid.end)) if times else ("", "")
    legend = f"{meaning.description} ({meaning.where})" if meaning.where else meaning.description
    return [meaning.code, start, end, None if times else meaning.spelt or None, code.occurs, legend]


def _row_of_a_duty(duty: Duty, roster: TypedRoster) -> list[Value]:
    occurs = sum(said.code == duty.code for line in roster.lines for said in line.days.values())
    return ["", clock(duty.start), end_clock(duty.end), "", occurs]


def staff_sheet(service: Mapping[str, DateSpan], hours_a_week: Mapping[str, float | None]) -> Placed:
    """Both are by name."""
    people: list[dict[str, Value]] = [
        {"Name": name, "First day": span.first, "Last day": span.last, "Hours a week": hours_a_week[name]}
        for name, span in service.items()
    ]
    return _table(STAFF, COLUMNS[STAFF], [[person.get(heading) for heading in COLUMNS[STAFF]] for person in people])
