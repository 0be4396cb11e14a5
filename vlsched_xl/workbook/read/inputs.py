"""Find a book's input sheets, read them, and put them in the form that a built workbook holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ...model.breaks import personal_windows
from ...model.clock import coarsest_slot
from ...model.demand import MOST_PER_SLOT, Demand, Post
from ...model.errors import did_you_mean
from ...model.inputs import Inputs
from ...model.minimum import dated_minimum
from ...model.pattern import SiteShifts
from ...model.period import period_from, usual_start
from ...model.schedule import Schedule
from ...model.settings import BEST, BY_PATTERN, BY_STAFF, TYPED, Settings
from ...model.shifts import BASELINE, DESIGNED, HEURISTIC, OTHER_DESIGNS, Scheme, Shift
from ...model.sickness import SickRecord
from ...model.spelling import name_key, quoted, some_of
from ..layout import (
    HISTORY,
    LEAVE,
    MEANS,
    POST_PLAN,
    POSTS,
    REQUESTS,
    REQUIREMENTS,
    ROTATION,
    SETTINGS,
    SHIFTS,
    STAFF,
    STAFF_SHEETS,
    Kept,
)
from ..references import following_sheets
from ..sheet import Book, Sheet
from ..sheet_names import allowed_names
from .inferred import are_to_be_inferred, inferred_minimums, on_inferred
from .lists.people import read_people
from .lists.posts import read_posts
from .lists.requests import WishReader, with_requests
from .lists.shifts import read_schemes
from .lists.sick_history import read_sick_history
from .lists.skills import SkillsReader
from .lists.terms import TermsReader
from .log import Log
from .minimums import Minimums, laid_out, read_labels, read_minimums
from .own_roster import (
    BRING_IT,
    codes_in_use,
    kept_with,
    minimum_from,
    period_fault,
    roster_reader,
    staff_of,
    usual_schemes,
)
from .settings import Given, given_in, parse_settings, recorded, where_set
from .sheets import Sheets
from .table import Table
from .way_to_plan import read_pattern, usual_pattern_start, way_to_plan

TEMPLATE_SLOT = 30
_SHEETS_OF_A_PLANNER = {BY_STAFF: STAFF_SHEETS, TYPED: STAFF_SHEETS, BY_PATTERN: (ROTATION,)}


@dataclass(frozen=True)
class Reading:
    inputs: Inputs
    kept: Kept
    notes: list[str]
    # Those of the notes that name the user's own sheets.
    on_unread_sheets: list[str]
    # The days and times for which Requirements gives no minimum.
    unlisted: str
    # By key, what a setting that is left blank means.
    defaults: Mapping[str, str]


def read_inputs(
    book: Book, overrides: Mapping[str, Given], prior: Schedule | None, today: date, defaults: Mapping[str, str]
) -> Reading:
    """The `prior` schedule gives the people it knows, its fortnights, and the start where nothing else does."""
    log = Log(notes=list(book.notes), in_use=prior is not None)
    sheets = Sheets(book, log)
    tables = sheets.tables()
    own = given_in(tables[SETTINGS])
    given = own | dict(overrides)
    settings = parse_settings(given, log, defaults)

    own_roster = roster_reader(sheets, tables[SHIFTS], settings, prior)
    source, shape = sheets.requirements(has_posts=bool(tables[POSTS].records)) or (None, None)
    labels = read_labels(shape, source, log) if source and shape and not shape.problems else []
    first_date = min((label.day for label in labels if label and label.day), default=None)
    earlier = prior.period if prior else None
    if own_roster and not earlier:
        first_date = min(own_roster.dates, default=first_date)
    start = settings.start or first_date or (earlier.start if earlier else usual_start(today, settings.period_days))
    period = period_from(start, settings.period_days, settings.pay_weekday, earlier)
    minimums = laid_out(Demand.empty(TEMPLATE_SLOT, period.anchor.weekday()))
    if source and shape:
        minimums = read_minimums(shape, labels, source, period.anchor, log)

    skills = SkillsReader(tables[STAFF], log)
    posts = tuple(read_posts(tables[POSTS], period.start, skills))
    shifts = read_schemes(tables[SHIFTS], for_a_roster=bool(own_roster) or MEANS in tables[SHIFTS].columns)
    schemes, codes = shifts.schemes, shifts.codes
    roster = own_roster.read(codes_in_use(shifts, settings), shifts.blank) if own_roster else None
    schemes = schemes or (usual_schemes(roster) if roster else ())
    inferred = minimum_from(roster, period, prior) if roster and are_to_be_inferred(minimums, posts) else None
    if inferred:
        source, minimums = None, inferred_minimums(inferred)
    other_designs = set(map(name_key, OTHER_DESIGNS)) - {name_key(scheme.name) for scheme in schemes}
    if name_key(settings.scheme) in other_designs:
        settings = replace(settings, scheme=DESIGNED)
    plan_by, pattern = way_to_plan(settings, tables, bool(own_roster), log), None
    values = [(key, entry.cell.value) for key, entry in overrides.items()]
    if not settings.start:
        values.append(("start", start))
    if plan_by == BY_PATTERN:
        pattern = read_pattern(SiteShifts(settings, schemes, codes), where_set(given, "pattern"), log)
        if not settings.pattern_start:
            # Written down, so that later periods run on from it.
            settings = replace(settings, pattern_start=usual_pattern_start(pattern, start, log))
            values.append(("pattern_start", settings.pattern_start))
    terms = TermsReader(tables[STAFF], settings, bool(roster)) if plan_by in (BY_STAFF, TYPED) else None
    listed, leave = read_people(
        tables[STAFF], tables[LEAVE], period, prior, terms, skills, roster.names if roster else ()
    )
    staff = tuple(listed.people)
    if terms and roster:
        staff = staff_of(roster, staff, period, settings)
    if terms:
        staff = with_requests(staff, tables[REQUESTS], WishReader(schemes, codes), period, prior, listed.left_out)
    inputs = Inputs(
        settings=settings,
        period=period,
        today=today,
        requirements=_refined(minimums.demand, posts, schemes, settings, log),
        posts=posts,
        schemes=schemes,
        staff=staff,
        leave=(*(roster.absences if roster else ()), *leave),
        sick_history=_sick_history(tables[HISTORY], settings),
        codes=codes,
        plan_by=plan_by,
        pattern=pattern,
        typed=roster,
        on_inferred=on_inferred(source or minimums.sheet),
        inferred=inferred,
    )
    skills.cross_check(inputs.posts_in_period)
    _cross_check(inputs, book, given, log)
    log.raise_problems()

    # Remarks beside settings mislead nobody.
    log.notes += [note for kind, table in tables.items() if kind != SETTINGS for note in table.account()]
    on_unread_sheets = list(sheets.unread())
    also_ours = [*_SHEETS_OF_A_PLANNER.get(plan_by, ()), *([POST_PLAN] if posts else ())]
    kept = _kept(sheets, tables, source, minimums, also_ours)
    kept = kept_with(own_roster, kept) if own_roster else kept
    with_settings = {SETTINGS: recorded(kept.inputs[SETTINGS], kept.places[SETTINGS], own, values, defaults)}
    return Reading(
        inputs=inputs,
        kept=replace(kept, inputs={**kept.inputs, **with_settings}),
        notes=[*log.remarks(), *on_unread_sheets],
        on_unread_sheets=on_unread_sheets,
        unlisted=minimums.unlisted,
        defaults=defaults,
    )


def _sick_history(table: Table, settings: Settings) -> tuple[SickRecord, ...]:
    if settings.sick_allowance is None:
        return tuple(read_sick_history(table))
    if table.records:
        table.log.notes.append(f"The sheet {quoted(table.sheet.name)} was not read, as Sick allowance is not history.")
    return ()


def _kept(
    sheets: Sheets, tables: Mapping[str, Table], source: Sheet | None, minimums: Minimums, also_ours: Sequence[str]
) -> Kept:
    """The sheets under the names that they have in a schedule, with the user's formulas following them."""
    book, others = sheets.book, list(sheets.others)
    new_names = {table.sheet.name: kind for kind, table in tables.items() if not book.is_text}
    if source and minimums.in_place:
        new_names[source.name] = REQUIREMENTS
    elif source and not book.is_text:
        # A table that had to be laid out anew stays in the workbook, as it was typed.
        others.append(source.copy(sheets.name_for_a_copy(source)))
        new_names[source.name] = others[-1].name
        sheets.log.notes.append(
            f"A schedule holds these minimums on its sheet {REQUIREMENTS}; {quoted(others[-1].name)} is only a copy."
        )
    allowed = allowed_names([sheet.name for sheet in others], also_ours)
    for old, new in allowed.items():
        sheets.log.notes.append(f'Your sheet "{old}" is now called "{new}": its name is one that a schedule needs.')
    renamed = {old: allowed.get(new, new) for old, new in new_names.items() if new not in tables}
    new_names = new_names | renamed | allowed
    others = [sheet.copy(allowed.get(sheet.name)) for sheet in others]
    inputs = {REQUIREMENTS: minimums.sheet} | {kind: table.sheet.copy(kind) for kind, table in tables.items()}
    places = {REQUIREMENTS: minimums.lookup.place} | {kind: table.place for kind, table in tables.items()}
    kept = Kept(inputs, places, minimums.lookup, others, book.defined_names)
    return following_sheets(kept, {old: new for old, new in new_names.items() if old != new})


def _refined(demand: Demand, posts: Sequence[Post], schemes: Sequence[Scheme], settings: Settings, log: Log) -> Demand:
    spells: list[Post | Shift] = [*posts, *(shift for scheme in schemes for shift in scheme.shifts)]
    times = [demand.slot, *settings.shift_lengths, *settings.keep_starts, *settings.baseline_starts]
    slot = coarsest_slot([*times, *(minutes for spell in spells for minutes in (spell.start, spell.length))])
    if slot < demand.slot and any(demand.people):
        log.notes.append(
            f"A shift or post lies off the {demand.slot}-minute grid, so slots of {slot} minutes are used."
        )
    return demand.refined(slot)


def _cross_check(inputs: Inputs, book: Book, given: Mapping[str, Given], log: Log) -> None:
    settings, total = inputs.settings, inputs.requirements.with_posts(inputs.posts)
    if not any(total.people) and not log.problems:
        log.fault(
            book.name,
            "no staffing minimums were found in it",
            f"Fill in a sheet {REQUIREMENTS} (Time, Mon to Sun) or {POSTS}. For a template: vlsched-xl new input.xlsx"
            f". If this is a roster: {BRING_IT}",
        )
    log.notes += settings.holidays.regional_warnings(inputs.period.dates)
    in_period = set(inputs.posts_in_period)
    if closed := [post.name for post in inputs.posts if post not in in_period]:
        log.notes.append(f"These posts are not open in this period, by their dates: {some_of(closed)}.")
    if max(dated_minimum(inputs.period, inputs.requirements, inputs.posts).total.people) > MOST_PER_SLOT:
        log.fault(
            POSTS, f"a slot needs over {MOST_PER_SLOT:,} people, which is the limit", "Split the site into zones."
        )
    own_schemes = [scheme.name for scheme in inputs.schemes] or [BASELINE]
    names = [*own_schemes, HEURISTIC, DESIGNED]
    for key, name, choices in (
        ("scheme", settings.scheme, [BEST, *names]),
        ("scheme_in_use", settings.scheme_in_use, names),
    ):
        if name and name_key(name) not in map(name_key, choices):
            remedy = f"{did_you_mean(name, choices)}Use one of: {', '.join(choices[:12])}."
            log.fault(where_set(given, key), f"there is no scheme {quoted(name)}", remedy)
    if settings.sick_allowance is None and not inputs.sick_history and not log.problems:
        remedy = f"Fill in the {HISTORY} sheet, or type a share such as 6%."
        log.fault(where_set(given, "sick_allowance"), "it says history, but there is no sick history", remedy)
    serving = [person for person in inputs.staff if person.service.overlaps(inputs.period.start, inputs.period.last)]
    if inputs.plan_by in (BY_STAFF, TYPED) and not serving and not log.problems:
        cause = "the plan is by staff, but Staff has nobody who works here in this period"
        log.fault(where_set(given, "plan_by"), cause, "List the people on the sheet Staff, or set Plan by to squads.")
    if inputs.typed and inputs.plan_by == TYPED and (fault := period_fault(inputs.typed, inputs.period)):
        log.fault(where_set(given, "start"), *fault)
    if any(post.relief for post in inputs.posts):
        with log.at(where_set(given, "personal_window")):
            personal_windows(settings)
