"""Find a book's input sheets, read them, and put them in the form that a built workbook holds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from ...model.breaks import personal_windows
from ...model.clock import WEEK_DAYS, coarsest_slot
from ...model.demand import MOST_PER_SLOT, Demand, Post
from ...model.errors import did_you_mean, nearest
from ...model.inputs import Inputs
from ...model.minimum import dated_minimum
from ...model.period import period_from, usual_start
from ...model.schedule import Schedule
from ...model.settings import BEST, Settings
from ...model.shifts import BASELINE, DESIGNED, HEURISTIC, Scheme, Shift
from ...model.spelling import name_key, quoted, some_of
from ..layout import (
    COLUMNS,
    HISTORY,
    INPUT_SHEETS,
    KEY_COLUMNS,
    LEAVE,
    POSTS,
    REQUIREMENTS,
    SETTINGS,
    SHIFTS,
    STAFF,
    Kept,
    TablePlace,
)
from ..sheet import Book, Sheet, sheet_of
from . import lists
from .minimums import Minimums, laid_out, read_labels, read_minimums
from .settings import Given, given_in, parse_settings, recorded, settings_place, where_set
from .shapes import Shape, find_shape
from .table import Log, Table, find_table

TEMPLATE_SLOT = 30


@dataclass(frozen=True)
class Reading:
    inputs: Inputs
    kept: Kept
    notes: list[str]
    # The days and times for which Requirements gives no minimum.
    unlisted: str
    # By key, what a setting that is left blank means.
    defaults: Mapping[str, str]


def read_inputs(
    book: Book, overrides: Mapping[str, Given], prior: Schedule | None, today: date, defaults: Mapping[str, str]
) -> Reading:
    """The `prior` schedule gives the people it knows, its fortnights, and the start where nothing else does."""
    log, others = Log(notes=list(book.notes)), list(book.sheets)
    tables = {kind: _table(book, kind, others, log) for kind in COLUMNS}
    own = given_in(tables[SETTINGS])
    given = own | dict(overrides)
    settings = parse_settings(given, log, defaults)

    source, shape = _requirements(book, others, log)
    labels = read_labels(shape, source, log) if source and shape else []
    first_date = min((label.day for label in labels if label and label.day), default=None)
    earlier = prior.period if prior else None
    start = settings.start or first_date or (earlier.start if earlier else usual_start(today, settings.period_days))
    period = period_from(start, settings.period_days, settings.pay_weekday, earlier)
    minimums = laid_out(Demand.empty(TEMPLATE_SLOT, period.anchor.weekday()))
    if source and shape:
        minimums = read_minimums(shape, labels, source, period.anchor, log)
        _set_aside(source, minimums, book, others, log)

    posts, schemes = tuple(lists.read_posts(tables[POSTS])), tuple(lists.read_schemes(tables[SHIFTS]))
    staff, leave = tuple(lists.read_staff(tables[STAFF])), tuple(lists.read_leave(tables[LEAVE]))
    sick_history = tuple(lists.read_sick_history(tables[HISTORY])) if settings.sick_allowance is None else ()
    grid = _refined(minimums.demand, posts, schemes, settings, log)
    inputs = Inputs(
        settings=settings,
        period=period,
        today=today,
        requirements=grid,
        posts=posts,
        schemes=schemes,
        staff=staff,
        leave=leave,
        sick_history=sick_history,
    )
    _cross_check(inputs, book, given, log)
    _check_people(inputs, prior, log)
    _note_unread(tables.values(), others, log)
    log.raise_problems()

    sheets = {REQUIREMENTS: minimums.sheet} | {kind: table.sheet.copy(kind) for kind, table in tables.items()}
    places = {REQUIREMENTS: minimums.lookup.place} | {kind: table.place for kind, table in tables.items()}
    values = [(key, entry.cell.value) for key, entry in overrides.items()]
    if not settings.start:
        values.append(("start", start))
    sheets[SETTINGS] = recorded(sheets[SETTINGS], places[SETTINGS], own, values, defaults)
    kept = Kept(sheets, places, minimums.lookup, others, book.defined_names)
    return Reading(inputs=inputs, kept=kept, notes=log.remarks(), unlisted=minimums.unlisted, defaults=defaults)


def blank_table(kind: str) -> tuple[Sheet, TablePlace]:
    """A list sheet with its headings alone."""
    return sheet_of(kind, [list(COLUMNS[kind])]), TablePlace(0, {name: at for at, name in enumerate(COLUMNS[kind])})


def _table(book: Book, kind: str, others: list[Sheet], log: Log) -> Table:
    """This kind's table, taken out of `others`; an empty one where the book has none."""
    locate = settings_place if kind == SETTINGS else lambda sheet: find_table(sheet, kind)
    sheet = book.sheet(kind) or _unnamed(book, kind, others, log)
    if sheet:
        others.remove(sheet)
        if place := locate(sheet):
            return Table(sheet, kind, place, log)
        if sheet.filled():
            needed = ", ".join(KEY_COLUMNS[kind])
            remedy = f"Put a row of headings above the list: {', '.join(COLUMNS[kind])}. Or rename the sheet."
            log.fault(sheet.where(min(sheet.filled())), f"no row has the headings {needed}", remedy)
    blank, place = blank_table(kind)
    return Table(blank, kind, place, log)


def _unnamed(book: Book, kind: str, others: Sequence[Sheet], log: Log) -> Sheet | None:
    """Posts are known by their headings. For the other kinds, a near name is a slip to point out."""
    free = [sheet for sheet in others if name_key(sheet.name) not in map(name_key, INPUT_SHEETS)]
    for sheet in free:
        if nearest(sheet.name, [kind], 0.72) and (kind == SETTINGS or find_table(sheet, kind)) and not book.is_text:
            remedy = f'Did you mean "{kind}"? Rename it to that, or to something unlike it if it is your own.'
            log.fault(f"Sheet {quoted(sheet.name)}", "no input sheet has this name", remedy)
            return sheet
    if kind != POSTS or book.sheet(REQUIREMENTS):
        return None
    fitting = [
        sheet for sheet in free if (place := find_table(sheet, kind)) and {"Guards", "Days"} & set(place.columns)
    ]
    return fitting[0] if len(fitting) == 1 else None


def _requirements(book: Book, others: list[Sheet], log: Log) -> tuple[Sheet | None, Shape | None]:
    if named := book.sheet(REQUIREMENTS):
        shape = find_shape(named, named=True)
        if not shape and len(named.filled()) > 3 * WEEK_DAYS:
            remedy = "Give it a column headed Time and a column for each day, as in the template."
            log.fault(named.where(min(named.filled())), "no table of times and days was found", remedy)
        elif not shape:
            others.remove(named)
        return named, shape
    alone = len(book.sheets) == 1 and book.is_text
    fitting = [
        (sheet, shape)
        for sheet in others
        if not sheet.hidden and (shape := find_shape(sheet, alone or bool(nearest(sheet.name, [REQUIREMENTS]))))
    ]
    if len(fitting) > 1:
        names = " and ".join(quoted(sheet.name) for sheet, _ in fitting)
        log.fault(
            book.name, f"the sheets {names} could each hold the minimums", f"Rename the right one {REQUIREMENTS}."
        )
    elif fitting and not book.is_text:
        log.notes.append(f"The minimums were read from the sheet {quoted(fitting[0][0].name)}.")
    return fitting[0] if len(fitting) == 1 else (None, None)


def _set_aside(source: Sheet, minimums: Minimums, book: Book, others: list[Sheet], log: Log) -> None:
    """A table that had to be laid out anew stays in the workbook, as it was typed."""
    others.remove(source)
    if not minimums.in_place and not book.is_text:
        others.append(
            source.copy(f"{REQUIREMENTS} as typed" if name_key(source.name) == name_key(REQUIREMENTS) else None)
        )
        log.notes.append(
            f"A schedule holds these minimums on its sheet {REQUIREMENTS}; {quoted(others[-1].name)} is only a copy."
        )


def _note_unread(tables: Iterable[Table], others: Sequence[Sheet], log: Log) -> None:
    for table in tables:
        table.note_unread()
    for sheet in others:
        if kind := next((kind for kind in (POSTS, LEAVE) if find_table(sheet, kind)), None):
            log.notes.append(
                f"The sheet {quoted(sheet.name)} was not read. If its rows should count, put them on {kind}."
            )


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
            f"Fill in a sheet {REQUIREMENTS} (Time, Mon to Sun) or {POSTS}. For a template: vlsched-xl new input.xlsx",
        )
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
    if any(post.relief for post in inputs.posts):
        with log.at(where_set(given, "personal_window")):
            personal_windows(settings)


def _check_people(inputs: Inputs, prior: Schedule | None, log: Log) -> None:
    """Leave may name someone who has left, if it is over or if the schedule remembers them."""
    names = [person.name for person in inputs.staff]
    known = set(map(name_key, names))
    if prior:
        names += [name for row in prior.rows for name in (row.name, row.id) if name]
        known |= {*map(name_key, names), *prior.people.by_key, *prior.people.respelt}
    for leave in inputs.leave:
        key = name_key(leave.person)
        if key not in known and not re.fullmatch(r"g\d{3,}", key) and leave.last >= inputs.period.start:
            remedy = f"{did_you_mean(leave.person, names)}Use a name from Staff or a squad tab, or a guard's ID."
            log.fault(leave.where, f"nobody is called {quoted(leave.person)}", remedy)
