"""`new --from`: an input workbook, filled in from the roster that a scheduler already keeps."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from ..model.clock import HOUR
from ..model.codes import LONGEST_HOLD
from ..model.demand import Demand
from ..model.period import DateSpan, Period
from ..model.settings import TYPED
from ..model.spelling.values import Value
from ..model.spelling.wording import quoted, some_of
from ..model.typed.first_period import first_period, period_days
from ..model.typed.roster import TypedRoster
from ..model.typed.usual import usual_minimum
from ..results import RosterResult
from ..workbook.brought_sheets import roster_sheet, shifts_sheet, staff_sheet
from ..workbook.layout import POSTS, ROSTER, SHIFTS, STAFF
from ..workbook.read.files import load_book
from ..workbook.read.inferred import inferred_minimums
from ..workbook.read.inputs import TEMPLATE_SLOT
from ..workbook.read.log import Log
from ..workbook.read.minimums import laid_out
from ..workbook.read.rosters.beside import Beside, read_beside
from ..workbook.read.rosters.book import TheirRoster, read_roster_book
from ..workbook.read.rosters.codes import TheirCodes, read_codes
from ..workbook.sheet import Book
from .bringing import service_of, twice, typed_roster
from .new import check_new_name, write_template


def bring(path: Path, source: Path) -> RosterResult:
    """See `vlsched_xl.new_from_roster`."""
    check_new_name(path)
    book, today = load_book(source), date.today()
    log = Log(notes=list(book.notes))
    theirs = read_roster_book(book, today, log)
    codes = read_codes(book, theirs, log)
    roster, service = typed_roster(theirs, codes, log), service_of(theirs)
    period = first_period(roster.first, roster.last, today)
    own_sheets = [found.sheet for found in theirs.by_sheet]
    others = [sheet for sheet in book.sheets if sheet not in own_sheets]
    beside = read_beside(book, others, roster.names, period.anchor, log)
    log.raise_problems()

    lists = {
        ROSTER: roster_sheet(twice(roster) if theirs.is_undated else roster),
        SHIFTS: shifts_sheet(roster, codes),
        STAFF: staff_sheet(service, {line.name: line.contract for line in theirs.whole.lines}),
    }
    is_inferred = not beside.minimums and POSTS not in beside.lists
    if is_inferred:
        minimums = inferred_minimums(usual_minimum(roster, period.anchor.weekday()), lacks_codes=bool(codes.unknown))
    else:
        minimums = laid_out(beside.minimums or Demand.empty(TEMPLATE_SLOT, 0))
    write_template(path, minimums, lists | beside.lists, _settings(roster, period, today))

    log.notes += _on_service(service) if STAFF not in beside.lists else []
    log.notes += _on_sheets(book, theirs, codes, beside)
    duties = roster.spells
    return RosterResult(
        output=path,
        people=len(roster.names),
        names=tuple(roster.names),
        first=roster.first,
        last=roster.last,
        duties=len(duties),
        hours=sum(duty.end - duty.start for duty in duties) / HOUR,
        start=period.start,
        days=period.days,
        unknown_codes={code.meaning.code: code.occurs for code in codes.unknown},
        minimums_inferred=is_inferred,
        skipped=tuple(line for found in theirs.by_sheet for line in found.skipped),
        read=f"Read {book.name}: {theirs.whole.layout}.",
        notes=tuple(log.remarks()),
    )


def _settings(roster: TypedRoster, period: Period, today: date) -> list[tuple[str, Value]]:
    """A roster has its training in its cells. One that is wholly past is still shown with its cover."""
    values: list[tuple[str, Value]] = [
        ("start", period.start),
        ("period_days", str(period_days(roster.first, roster.last) or "month")),
        ("plan_by", TYPED),
        ("training_days", "0"),
    ]
    if any(spell.duty.hold for spell in roster.spells):
        values.append(("max_hold", str(LONGEST_HOLD // HOUR)))
    if roster.last < today:
        values.append(("replan_from", period.start))
    return values


def _on_service(service: dict[str, DateSpan]) -> list[str]:
    names = [name for name, span in service.items() if span.first or span.last]
    note = f"These are in only part of the roster, so {STAFF} gives them a First day or a Last day: {some_of(names)}."
    return [note] if names else []


def _on_sheets(book: Book, theirs: TheirRoster, codes: TheirCodes, beside: Beside) -> Iterator[str]:
    with_duties = [found.sheet.name for found in theirs.by_sheet]
    if len(book.sheets) > 1:
        yield f"Duties were read from: {some_of(list(map(quoted, with_duties)), len(with_duties))}."
    read = {*with_duties, *codes.sheets, *beside.sources}
    if unread := [
        quoted(sheet.name) for sheet in book.sheets if sheet.name not in read and sheet.filled() and not sheet.hidden
    ]:
        yield f"Nothing was read from these sheets: {some_of(unread, len(unread))}."
