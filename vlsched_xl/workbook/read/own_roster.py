"""What the sheet Roster adds to the other inputs: people, their hours, shifts, absences and minimums."""

from collections.abc import Sequence
from dataclasses import replace

from ...model.demand import Demand
from ...model.period import CYCLE_WEEKS, Period
from ...model.person import Person
from ...model.schedule import Schedule
from ...model.settings import AUTO, TYPED, Settings
from ...model.shift_codes import NO_CODES, ShiftCodes
from ...model.shifts import Scheme, Shift
from ...model.spelling.values import name_key
from ...model.spelling.wording import quoted
from ...model.typed.roster import TypedRoster
from ...model.typed.usual import usual_minimum, usual_shifts, usual_week
from ..layout import MEANS, ROSTER, Kept
from ..references import following_sheets
from .lists.roster import RosterReader, roster_header
from .lists.shifts import UNNAMED_SCHEME, ShiftList
from .sheets import Sheets
from .table import Table

BRING_IT = "New > From my roster, or vlsched-xl new site.xlsx --from FILE"


def roster_reader(sheets: Sheets, shifts: Table, settings: Settings, prior: Schedule | None) -> RosterReader | None:
    """None unless there is a sheet Roster that is meant for us. In a schedule that is under way, it takes a setting."""
    sheet, log = sheets.book.sheet(ROSTER), sheets.log
    if sheet and not sheet.filled():
        sheet = None
    header = roster_header(sheet) if sheet and sheet in sheets.others else None
    is_typed = settings.plan_by == TYPED
    is_in_use = MEANS in shifts.columns or bool(prior and prior.brought)
    if not sheet or header is None:
        if is_typed or (sheet and is_in_use):
            cause = f"the plan is typed, but no sheet {ROSTER} has a row with Name and dates"
            log.fault(sheets.book.name, cause, f"Add one. Or have a roster of any layout read: {BRING_IT}")
        return None
    if is_in_use or is_typed or (settings.plan_by == AUTO and not prior):
        sheets.take(sheet, ROSTER)
        return RosterReader(sheet, header, log)
    log.notes.append(f"The sheet {quoted(sheet.name)} has no effect. To work it, set Plan by to typed.")
    return None


def kept_with(reader: RosterReader, kept: Kept) -> Kept:
    """The sheet Roster comes first of the inputs."""
    sheet = reader.sheet.copy(ROSTER)
    kept = replace(kept, inputs={ROSTER: sheet, **kept.inputs}, places={ROSTER: reader.place, **kept.places})
    return following_sheets(kept, {reader.sheet.name: ROSTER} if reader.sheet.name != ROSTER else {})


def codes_in_use(listed: ShiftList, settings: Settings) -> ShiftCodes:
    """Those of the scheme that is named, or else of the first."""
    for name, codes in listed.codes.items():
        if name_key(name) == name_key(settings.scheme):
            return codes
    return next(iter(listed.codes.values()), NO_CODES)


def usual_schemes(roster: TypedRoster) -> tuple[Scheme, ...]:
    """For a workbook whose sheet Shifts has no times."""
    shifts = sorted({Shift(duty.start, duty.length) for duty in usual_shifts(roster)})
    return (Scheme(UNNAMED_SCHEME, tuple(shifts)),) if shifts else ()


def minimum_from(roster: TypedRoster, period: Period, prior: Schedule | None) -> Demand:
    """What an earlier build inferred stays."""
    weekday = period.anchor.weekday()
    if prior and prior.brought and (earlier := prior.brought.inferred):
        return earlier.turned(weekday - earlier.first_weekday)
    return usual_minimum(roster, weekday)


def staff_of(roster: TypedRoster, listed: Sequence[Person], period: Period, settings: Settings) -> tuple[Person, ...]:
    """Those on Staff, or else the Roster's people. It gives the squads and the hours that Staff leaves blank."""
    lines = {name_key(line.name): line for line in roster.lines if line.name}
    found = []
    for person in listed or [Person(line.name) for line in lines.values()]:
        line, terms = lines.get(person.key), person.terms
        week = terms.week_minutes
        if week is None and line:
            week = usual_week(roster, line, person.service, period.last)
        if week is None:
            week = terms.applied_to(settings).period_minutes // CYCLE_WEEKS
        squad = person.squad or (line.squad if line else "")
        found.append(replace(person, squad=squad, terms=replace(terms, week_minutes=week)))
    return tuple(found)
