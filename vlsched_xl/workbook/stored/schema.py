"""Format 5: every key that the hidden plan holds.

Only what is listed here is stored, so the model's classes may gain fields freely. A change to this
file is a new format: raise `FORMAT_VERSION`, and add a migration of the JSON data like `format4`'s.
"""

from typing import Any

from ...model.analyses import Advice, Comparison, Counts, Force, Peak, ShiftCount
from ...model.availability import Unavailable
from ...model.breaks import ReliefDay, Stop
from ...model.calendar_entries import CalendarEntry
from ...model.codes import Duty
from ...model.demand import Demand
from ...model.edits.changes import ChangeRow, Changes
from ...model.history import History
from ...model.minimum import Minimum, Opening
from ...model.period import DateSpan, Period
from ...model.person import People, Person
from ...model.post_plan import Stand
from ...model.report import Solved
from ...model.requests import Request, Wish
from ...model.roster import Line, Roster, Standby
from ...model.rotation import RingDesign, Rotation, Team
from ...model.rotation_figures import Figures, PatternChoice
from ...model.row import Entry, Row, Stint
from ...model.schedule import Schedule
from ...model.shift_codes import NamedShift, NamedWord, ShiftCodes
from ...model.shifts import Scheme, Shift
from ...model.skills import Licence
from ...model.tally import Tally
from ...model.terms import OwnSetting, Terms
from ...model.typed.brought import Brought, FormerCodes
from .codec import DATE, FLAG, NUMBER, RANGE, TEXT, WHOLE, Codec, by_name, many, optional, record
from .plan import Footprint, StoredPlan


def _dump_entry(entry: Entry) -> Any:
    """Most days are as planned, and take only their code. Notes stand on the tabs."""
    return entry.plan if entry.cell == entry.plan and not entry.booked else [entry.plan, entry.cell, entry.booked]


def _load_entry(data: Any) -> Entry:
    if isinstance(data, str):
        return Entry(plan=data, cell=data)
    plan, cell, booked = map(TEXT.load, data)
    return Entry(plan=plan, cell=cell, booked=booked)


_ENTRIES = many(Codec(dump=_dump_entry, load=_load_entry))
_DATES = record(DateSpan, first=optional(DATE), last=optional(DATE))

_SHIFT = record(Shift, start=WHOLE, length=WHOLE, weekdays=many(WHOLE), premium=NUMBER)
_SCHEME = record(Scheme, name=TEXT, shifts=many(_SHIFT))
_DUTY = record(Duty, start=WHOLE, length=WHOLE, hold=WHOLE)
_CODES = record(
    ShiftCodes,
    named=many(record(NamedShift, code=TEXT, duty=_DUTY)),
    words=many(record(NamedWord, code=TEXT, word=TEXT)),
)
_ROTATION = record(
    Rotation,
    name=TEXT,
    sequences=many(many(TEXT)),
    letters=_CODES,
    teams=many(record(Team, name=TEXT, sequence=WHOLE, offset=WHOLE)),
    begins=DATE,
    design=optional(record(RingDesign, staff=WHOLE, team_size=WHOLE, fewest_weeks=WHOLE, most_weekends_off=WHOLE)),
)
_ROSTER = record(
    Roster,
    scheme=_SCHEME,
    lines=many(record(Line, id=TEXT, squad=TEXT, codes=many(TEXT), team=TEXT)),
    standby=many(record(Standby, day=WHOLE, duty=_DUTY, hours=WHOLE, people=WHOLE)),
    squad_sizes=many(WHOLE),
    understaffed=FLAG,
    grouped=FLAG,
    steady_share=optional(NUMBER),
    rotation=optional(_ROTATION),
)

PERIOD = record(Period, start=DATE, days=WHOLE, anchor=DATE, pay_weekday=WHOLE)
_STINT = record(Stint, line=TEXT, days=RANGE, stand_in=FLAG)
_ROW = record(
    Row, id=TEXT, squad=TEXT, name=TEXT, entries=_ENTRIES, stint=optional(_STINT), training=WHOLE, by_hand=FLAG
)
_WISH = record(Wish, words=TEXT, shifts=many(_DUTY), part=TEXT, against=FLAG)
_TERMS = record(
    Terms,
    week_minutes=optional(WHOLE),
    unavailable=many(record(Unavailable, weekdays=many(WHOLE), start=WHOLE, end=WHOLE, word=TEXT)),
    own_settings=many(record(OwnSetting, name=TEXT, value=optional(WHOLE))),
    requests=many(record(Request, on=DATE, wish=_WISH, must=FLAG)),
)
PERSON = record(
    Person,
    name=TEXT,
    wage=optional(NUMBER),
    supervisor=FLAG,
    squad=TEXT,
    prefers=TEXT,
    service=_DATES,
    terms=_TERMS,
    licences=many(record(Licence, skill=TEXT, until=optional(DATE))),
)
_TALLY = record(
    Tally,
    due=WHOLE,
    balance=WHOLE,
    worked=WHOLE,
    nights=WHOLE,
    weekends=WHOLE,
    holidays=WHOLE,
    wishes=WHOLE,
    wishes_met=WHOLE,
)
PEOPLE = record(People, staff=many(PERSON), others=many(PERSON), respelt=by_name(TEXT))
_DEMAND = record(Demand, slot=WHOLE, first_weekday=WHOLE, people=many(WHOLE))
MINIMUM = record(
    Minimum,
    required=_DEMAND,
    closed_days=many(WHOLE),
    openings=many(
        record(
            Opening, day=WHOLE, start=WHOLE, end=WHOLE, guards=WHOLE, post=TEXT, skill=TEXT, one_off=FLAG, is_new=FLAG
        )
    ),
)
_BROUGHT = record(
    Brought,
    dates=optional(_DATES),
    codes=by_name(many(TEXT)),
    with_history=FLAG,
    inferred=optional(_DEMAND),
    former_codes=many(record(FormerCodes, before=DATE, codes=_CODES)),
)
_SCHEDULE = record(
    Schedule,
    period=PERIOD,
    roster=_ROSTER,
    rows=many(_ROW),
    people=PEOPLE,
    history=record(History, days=by_name(_ENTRIES), known=FLAG, named=FLAG, tallies=by_name(_TALLY)),
    minimum=MINIMUM,
    first_open_day=WHOLE,
    planned_by=TEXT,
    codes=_CODES,
    brought=optional(_BROUGHT),
)

_STOP = record(Stop, post=TEXT, kind=TEXT, start=WHOLE, end=WHOLE, skill=TEXT)
RELIEF = many(
    record(ReliefDay, weekdays=many(WHOLE), routes=many(many(_STOP)), bound=WHOLE, dates=_DATES, one_off=FLAG)
)
_SHIFT_COUNT = record(
    ShiftCount, day=WHOLE, shift=_SHIFT, people=WHOLE, held=many(WHOLE), unit_cost=NUMBER, cost=NUMBER
)
_COUNTS = record(
    Counts,
    scheme=_SCHEME,
    billable=optional(NUMBER),
    bound=optional(NUMBER),
    rows=many(_SHIFT_COUNT),
    problem=TEXT,
    runners_up=many(many(_SHIFT)),
)
_PEAK = record(Peak, weekdays=many(WHOLE), start=WHOLE, end=WHOLE, level=WHOLE, post_hours=NUMBER, saving=NUMBER)
_FORCE = record(Force, guards=WHOLE, cost=NUMBER, hold_hours=NUMBER, hold_share=NUMBER, short_hours=NUMBER)
_ADVICE = record(
    Advice,
    peaks=many(_PEAK),
    forces=many(_FORCE),
    smallest_with_allowance=WHOLE,
    smallest_without_allowance=WHOLE,
    price_of_steadiness=optional(NUMBER),
    price_of_reserve=optional(NUMBER),
    priced_by_rosters=FLAG,
)
_FIGURES = record(
    Figures,
    people=WHOLE,
    weekly_cost=NUMBER,
    overtime=NUMBER,
    hours=NUMBER,
    fewest_hours=NUMBER,
    most_hours=NUMBER,
    weekends_off=NUMBER,
    weekends_in_a_row=optional(WHOLE),
    nights_in_a_row=WHOLE,
)
_PATTERN_CHOICE = record(
    PatternChoice, name=TEXT, sequence=TEXT, shifts=TEXT, figures=optional(_FIGURES), breaks=many(TEXT), problem=TEXT
)
_SOLVED = record(
    Solved,
    fingerprints=by_name(TEXT),
    relief=RELIEF,
    comparison=record(Comparison, counts=many(_COUNTS), reasoning=many(many(TEXT))),
    counts=optional(_COUNTS),
    advice=_ADVICE,
    lower_bound=NUMBER,
    roster_costs=by_name(NUMBER),
    roster_bounds=by_name(NUMBER),
    penalty_gap=NUMBER,
    patterns=many(_PATTERN_CHOICE),
    trial=by_name(many(TEXT)),
)

_CHANGE_ROWS = many(record(ChangeRow, who=TEXT, squad=TEXT, when=TEXT, was=TEXT, now=TEXT))
_CHANGES = record(
    Changes,
    cost_before=optional(NUMBER),
    cost_after=optional(NUMBER),
    kept_share=NUMBER,
    moves=_CHANGE_ROWS,
    misfits=_CHANGE_ROWS,
)

STORED_PLAN = record(
    StoredPlan,
    schedule=_SCHEDULE,
    solved=_SOLVED,
    changes=_CHANGES,
    weekly_cost=NUMBER,
    defaults=by_name(TEXT),
    base=by_name(by_name(by_name(TEXT))),
    input_sheets=many(TEXT),
    footprints=by_name(record(Footprint, rows=WHOLE, columns=WHOLE, marks=many(WHOLE), charts=WHOLE)),
    own_sheets=many(TEXT),
    inherited=many(WHOLE),
    withdrawn=many(record(CalendarEntry, name=TEXT, row_id=TEXT, key=TEXT, on=DATE, code=TEXT)),
    posts_stood=by_name(many(record(Stand, start=WHOLE, end=WHOLE, post=TEXT, skill=TEXT))),
)
