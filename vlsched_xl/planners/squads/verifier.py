"""Everything that a roster must keep to, checked without a solver before anything is written."""

from collections.abc import Iterator, Sequence

from ...model.clock import WEEK_DAYS
from ...model.codes import OFF, TRAINING, is_duty, parse_duty
from ...model.roster import Line, Roster, headcount
from ...model.rules import cycle_breaches
from ...model.settings import Settings
from ...model.steadiness import SPREAD, changes_within_a_run
from ...model.timeline import TRAINING_WEEKDAYS, is_part_time, spells_of
from .patterns import MOST_DAYS_A_WEEK, most_days_in_a_week
from .spec import RosterSpec


def is_legal(roster: Roster, spec: RosterSpec) -> bool:
    """Whether it has no fault."""
    return next(faults(roster, spec), None) is None


def faults(roster: Roster, spec: RosterSpec) -> Iterator[str]:
    """Every broken rule: of the lines, of the squads, and of the coverage."""
    for codes, line in {line.codes: line for line in roster.lines}.items():
        for fault in line_faults(codes, spec.settings, spec.minimum.first_weekday):
            yield f"{line.id}: {fault}"
    if not roster.grouped:
        yield from _squad_faults(roster)
    yield from _steadiness_faults(roster)
    available = spec.settings.guards_available
    if available and len(roster.lines) > available:
        yield "more guards than are available"
    if not roster.understaffed:
        yield from _coverage_faults(roster, spec)


def line_faults(codes: Sequence[str], settings: Settings, first_weekday: int) -> Iterator[str]:
    """The working-time rules and this planner's own, for a line that repeats."""
    for breach in cycle_breaches(codes, settings, first_weekday):
        yield breach.detail
    spells = spells_of(codes, settings)
    if not all(code == OFF or is_duty(code) for code in codes):
        yield "a code that is no duty and no day off"
    if not is_part_time(codes) and sum(spell.duty.length for spell in spells) < settings.period_minutes:
        yield "too few hours"
    if most_days_in_a_week(spell.day for spell in spells) > MOST_DAYS_A_WEEK:
        yield "too many days in a week"
    yield from _training_faults(codes, settings, first_weekday)


def _training_faults(codes: Sequence[str], settings: Settings, first_weekday: int) -> Iterator[str]:
    training_days = [day for day, code in enumerate(codes) if code == TRAINING]
    if len(training_days) != settings.training_days:
        yield "the wrong number of training days"
    if not all((first_weekday + day) % WEEK_DAYS in TRAINING_WEEKDAYS for day in training_days):
        yield "training on a weekend"


def _squad_faults(roster: Roster) -> Iterator[str]:
    smallest, largest = roster.squad_sizes
    for name, lines in roster.squads().items():
        if not smallest <= len(lines) <= largest:
            yield f"squad {name} has {len(lines)} guards"
        if not _stay_together(lines):
            yield f"squad {name} is split up"


def _steadiness_faults(roster: Roster) -> Iterator[str]:
    if roster.steady_share is None:
        return
    if roster.steady_guards() < roster.steady_share * len(roster.lines) - 1e-9:
        yield "too few steady guards"
    if any(map(changes_within_a_run, {line.codes for line in roster.lines})):
        yield "a change of shift with no day off between"


def _stay_together(lines: list[Line]) -> bool:
    for codes in map(set, zip(*(line.codes for line in lines), strict=True)):
        starts = [duty.start for code in codes if (duty := parse_duty(code))]
        if len(codes) > 1 and (len(starts) < len(codes) or max(starts) - min(starts) > SPREAD):
            return False
    return True


def _coverage_faults(roster: Roster, spec: RosterSpec) -> Iterator[str]:
    if any(roster.missing(spec.minimum)):
        yield "a slot is below the minimum"
    if any(roster.missing(spec.in_the_cells)):
        yield "a slot is below the reserve"
    reserve = spec.held_by_shifts
    if reserve and any(have < need for have, need in zip(roster.on_shift(reserve), reserve.people, strict=True)):
        yield "the reserve leans on hold-overs"
    on_standby = headcount(spec.target, ((held.start, held.end, held.people) for held in roster.standby))
    if any(lacking > standby for lacking, standby in zip(roster.missing(spec.target), on_standby, strict=True)):
        yield "a slot is below the target"
    most = spec.settings.hold_share
    if most is not None and roster.hold_share(spec.settings) > most + 1e-9:
        yield "too many hold-overs"
