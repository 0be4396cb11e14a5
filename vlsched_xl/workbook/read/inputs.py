"""Read a book's input sheets into `Inputs`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ...model.calls import Calls
from ...model.clock import coarsest_slot
from ...model.demand import Demand, Post
from ...model.inputs import Inputs
from ...model.pattern import Pattern, SiteShifts
from ...model.period import Period, period_from, usual_start
from ...model.person import Leave, Person
from ...model.schedule import Schedule
from ...model.settings import BY_PATTERN, BY_STAFF, KEYS_BY_GROUP, TYPED, Group, Settings
from ...model.shifts import DESIGNED, OTHER_DESIGNS, Scheme, Shift
from ...model.sickness import SickRecord
from ...model.spelling.values import Value, name_key
from ...model.spelling.wording import quoted
from ...model.typed.roster import TypedRoster
from ..layout import CALLS, HISTORY, LEAVE, MEANS, POSTS, REQUESTS, REQUIREMENTS, SETTINGS, SHIFTS, STAFF, Kept
from ..sheet import Book
from .calls import read_calls
from .cross_checks import cross_check
from .inferred import are_to_be_inferred, inferred_minimums, on_inferred
from .kept import kept_sheets
from .lists.people import read_people
from .lists.posts import read_posts
from .lists.requests import with_requests
from .lists.shifts import ShiftList, read_schemes
from .lists.sick_history import read_sick_history
from .lists.skills import SkillsReader
from .lists.terms import TermsReader
from .lists.wishes import WishReader
from .log import Log
from .minimums import Minimums, laid_out, read_labels, read_minimums
from .own_roster import codes_in_use, kept_with, minimum_from, roster_reader, staff_of, usual_schemes
from .settings import Given, given_in, parse_settings, recorded, where_set
from .sheets import Sheets
from .table import Table
from .way_to_plan import read_pattern, usual_pattern_start, way_to_plan

TEMPLATE_SLOT = 30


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
    return _Reader(book, overrides, prior, today, defaults).read()


class _Reader:
    def __init__(
        self,
        book: Book,
        overrides: Mapping[str, Given],
        prior: Schedule | None,
        today: date,
        defaults: Mapping[str, str],
    ) -> None:
        self.prior = prior
        self.today = today
        self.defaults = defaults
        self.log = Log(notes=list(book.notes), in_use=prior is not None)
        self.sheets = Sheets(book, self.log)
        self.tables = self.sheets.tables()
        self.given_on_the_sheet = given_in(self.tables[SETTINGS])
        self.given = self.given_on_the_sheet | dict(overrides)
        self.settings = parse_settings(self.given, self.log, defaults)
        # By key, the settings to be written on their sheet, so that later builds and periods keep to them.
        self.to_record: list[tuple[str, Value]] = [(key, entry.cell.value) for key, entry in overrides.items()]
        self.own_roster = roster_reader(self.sheets, self.tables[SHIFTS], self.settings, prior)
        self.asks_for_calls = any(key in self.given for key in KEYS_BY_GROUP[Group.CALLS])
        self.calls = self.sheets.calls(self.asks_for_calls, has_posts=bool(self.tables[POSTS].records))

    def read(self) -> Reading:
        tables, log = self.tables, self.log
        period, minimums, calls = self._period_and_minimums()
        skills = SkillsReader(tables[STAFF], log)
        listed = read_posts(tables[POSTS], period.start, skills)
        posts, closed_dates = listed.open_posts(period, self.settings.holidays)
        shifts, roster = self._shifts_and_roster()
        inferred = None
        if roster and not calls and are_to_be_inferred(minimums, listed.posts):
            inferred = minimum_from(roster, period, self.prior)
            minimums = inferred_minimums(inferred)
        self.settings = _with_a_known_design(self.settings, shifts.schemes)
        plan_by = way_to_plan(self.settings, tables, has_a_roster=bool(self.own_roster), log=log)
        pattern = self._pattern(shifts, period) if plan_by == BY_PATTERN else None
        staff, leave = self._people(period, skills, shifts, roster, with_terms=plan_by in (BY_STAFF, TYPED))
        required = minimums.demand.added_to(calls.agents) if calls else minimums.demand
        if calls and any(minimums.demand.people):
            log.notes.append(f"The agents for {CALLS} come on top of the people on {REQUIREMENTS}.")
        inputs = Inputs(
            settings=self.settings,
            period=period,
            today=self.today,
            requirements=_refined(required, posts, shifts.schemes, self.settings, log),
            posts=tuple(posts),
            closed_dates=frozenset(closed_dates),
            posts_as_listed=tuple(listed.posts),
            calls=calls,
            schemes=shifts.schemes,
            staff=staff,
            leave=leave,
            sick_history=_sick_history(tables[HISTORY], self.settings),
            codes=shifts.codes,
            plan_by=plan_by,
            pattern=pattern,
            typed=roster,
            on_inferred=on_inferred(minimums.source or minimums.sheet),
            inferred=inferred,
        )
        skills.cross_check(inputs.posts_in_period)
        cross_check(inputs, self.sheets.book, self.given, log)
        log.raise_problems()
        return self._reading(inputs, minimums)

    def _period_and_minimums(self) -> tuple[Period, Minimums, Calls | None]:
        """The table's dates may give the start, and the period tells which day of the fortnight each column is."""
        settings, earlier = self.settings, self.prior.period if self.prior else None
        table = self.sheets.requirements(has_posts=bool(self.tables[POSTS].records or self.calls))
        if self.asks_for_calls and not self.calls:
            self._on_missing_calls(table.sheet.name if table else REQUIREMENTS)
        labels = read_labels(table.shape, table.sheet, self.log) if table else []
        of_calls = read_labels(self.calls.shape, self.calls.sheet, self.log) if self.calls else []
        dates = sorted(label.day for label in (*labels, *of_calls) if label and label.day)
        start = settings.start
        if not start:
            start = self._start_by(dates)
            self.to_record.append(("start", start))
        period = period_from(start, settings.period_days, settings.pay_weekday, earlier)
        if dates and not set(dates) & set(period.dates):
            self.log.notes.append(
                f"The minimums are dated {dates[0]} to {dates[-1]}, but the period is {start} to {period.last}. "
                "They are taken to repeat. For their own dates, change Start date."
            )
        calls = read_calls(self.calls, of_calls, period.anchor, settings, self.log) if self.calls else None
        if not table:
            return (
                period,
                laid_out(Demand.empty(calls.agents.slot if calls else TEMPLATE_SLOT, period.anchor.weekday())),
                calls,
            )
        return period, read_minimums(table.shape, labels, table.sheet, period.anchor, self.log), calls

    def _on_missing_calls(self, minimums: str) -> None:
        cause = f"Settings has Handle time or Service level, but no sheet {CALLS} has calls"
        if name_key(minimums) == name_key(REQUIREMENTS) or self.sheets.book.held:
            self.log.notes.append(f"{cause}, so they have no effect.")
        else:
            remedy = f"If its numbers are calls, name the sheet {CALLS}. If they are people, name it {REQUIREMENTS}."
            self.log.doubt(f"Sheet {quoted(minimums)}", cause, remedy, meanwhile="They count as people.")

    def _start_by(self, dates_of_minimums: Sequence[date]) -> date:
        if self.own_roster and self.own_roster.dates and not self.prior:
            return min(self.own_roster.dates)
        if dates_of_minimums:
            return min(dates_of_minimums)
        return self.prior.period.start if self.prior else usual_start(self.today, self.settings.period_days)

    def _shifts_and_roster(self) -> tuple[ShiftList, TypedRoster | None]:
        table = self.tables[SHIFTS]
        shifts = read_schemes(table, for_a_roster=bool(self.own_roster) or MEANS in table.columns)
        if not self.own_roster:
            return shifts, None
        roster = self.own_roster.read(codes_in_use(shifts, self.settings), shifts.blank)
        if roster and not shifts.schemes:
            shifts = replace(shifts, schemes=usual_schemes(roster))
        return shifts, roster

    def _pattern(self, shifts: ShiftList, period: Period) -> Pattern | None:
        """It also settles a Pattern start that is blank."""
        site_shifts = SiteShifts(self.settings, shifts.schemes, shifts.codes)
        pattern = read_pattern(site_shifts, where_set(self.given, "pattern"), self.log)
        if not self.settings.pattern_start:
            start = usual_pattern_start(pattern, period.start, self.log)
            self.settings = replace(self.settings, pattern_start=start)
            self.to_record.append(("pattern_start", start))
        return pattern

    def _people(
        self, period: Period, skills: SkillsReader, shifts: ShiftList, roster: TypedRoster | None, with_terms: bool
    ) -> tuple[tuple[Person, ...], tuple[Leave, ...]]:
        tables = self.tables
        terms = TermsReader(tables[STAFF], self.settings, has_a_roster=bool(roster)) if with_terms else None
        listed, leave = read_people(
            tables[STAFF],
            tables[LEAVE],
            period,
            self.prior,
            terms,
            skills,
            on_the_roster=roster.names if roster else (),
        )
        staff = tuple(listed.people)
        if roster:
            leave = (*roster.absences, *leave)
        if with_terms and roster:
            staff = staff_of(roster, staff, period, self.settings)
        if with_terms:
            wishes = WishReader(shifts.schemes, shifts.codes)
            staff = with_requests(staff, tables[REQUESTS], wishes, period, self.prior, listed.left_out)
        return staff, leave

    def _reading(self, inputs: Inputs, minimums: Minimums) -> Reading:
        for kind, table in self.tables.items():
            # Remarks beside settings mislead nobody.
            if kind != SETTINGS:
                self.log.notes += table.account()
        on_unread_sheets = list(self.sheets.unread())
        kept = kept_sheets(self.sheets, self.tables, minimums, self.calls.sheet if self.calls else None, inputs)
        if self.own_roster:
            kept = kept_with(self.own_roster, kept)
        sheet, place = kept.inputs[SETTINGS], kept.places[SETTINGS]
        sheet = recorded(sheet, place, self.given_on_the_sheet, self.to_record, self.defaults, kept.has_calls)
        return Reading(
            inputs=inputs,
            kept=replace(kept, inputs={**kept.inputs, SETTINGS: sheet}),
            notes=[*self.log.remarks(), *on_unread_sheets],
            on_unread_sheets=on_unread_sheets,
            unlisted=minimums.unlisted,
            defaults=self.defaults,
        )


def _with_a_known_design(settings: Settings, schemes: Sequence[Scheme]) -> Settings:
    """The other names of a designed scheme mean Designed, unless one of the site's own has that name."""
    other_designs = set(map(name_key, OTHER_DESIGNS)) - {name_key(scheme.name) for scheme in schemes}
    return replace(settings, scheme=DESIGNED) if name_key(settings.scheme) in other_designs else settings


def _sick_history(table: Table, settings: Settings) -> tuple[SickRecord, ...]:
    if settings.sick_allowance is None:
        return tuple(read_sick_history(table))
    if table.records:
        table.log.notes.append(f"The sheet {quoted(table.sheet.name)} was not read, as Sick allowance is not history.")
    return ()


def _refined(demand: Demand, posts: Sequence[Post], schemes: Sequence[Scheme], settings: Settings, log: Log) -> Demand:
    spells: list[Post | Shift] = [*posts, *(shift for scheme in schemes for shift in scheme.shifts)]
    times = [demand.slot, *settings.shift_lengths, *settings.keep_starts, *settings.baseline_starts]
    slot = coarsest_slot([*times, *(minutes for spell in spells for minutes in (spell.start, spell.length))])
    if slot < demand.slot and any(demand.people):
        log.notes.append(
            f"A shift or post lies off the {demand.slot}-minute grid, so slots of {slot} minutes are used."
        )
    return demand.refined(slot)
