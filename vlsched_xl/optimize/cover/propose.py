"""The cheapest legal cover for a schedule's gaps, by name."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import cycle

from ...model.codes import TRAINING, parse_duty
from ...model.coverage import Coverage
from ...model.edits.bookings import with_bookings
from ...model.inputs import Inputs
from ...model.judge import Judge
from ...model.payroll import Payroll
from ...model.proposals import Cover, Proposal
from ...model.row import Row, days_off
from ...model.schedule import Schedule
from ..deadline import Deadline
from .options import Option, OptionFinder

# However little of the Time limit other steps have left, cover gets this share of it, and enough for an ordinary site.
_LEAST_SHARE, _LEAST_SECONDS = 0.25, 5.0
# For each of the seconds that it is sure of, the changes that may be tried and the options that one program may hold.
_TRIED_A_SECOND, _OPTIONS_A_SECOND = 2_000, 1_000
# Of its time, so that a search day by day can still follow.
_FOR_ALL_DAYS_AT_ONCE = 0.7


def propose_cover(coverage: Coverage, inputs: Inputs, on_the_tabs: Collection[str], time_limit: Deadline) -> Cover:
    """Nothing is proposed for a past day or for an open line. Staff whose ID is not `on_the_tabs` need a new row."""
    schedule = coverage.schedule
    # Once the period is under way the calendar says what is past, wherever Replan from stands.
    period = schedule.period
    first_day = period.days_before(inputs.today) if inputs.today >= period.start else schedule.first_open_day
    if coverage.is_complete:
        return Cover(first_day=first_day)
    from .day_by_day import DayByDay  # most schedules have no gap, and need no solver

    seconds = max(_LEAST_SHARE * inputs.settings.time_limit, _LEAST_SECONDS)
    deadline = Deadline(max(seconds, time_limit.remaining))
    schedule, new_ids = _with_rows_for_all_staff(schedule, inputs, on_the_tabs)
    coverage = Coverage(schedule) if new_ids else coverage
    judge = Judge(schedule, inputs.settings, to_contracts=True)
    payroll = Payroll(schedule, inputs.settings)
    can_be_typed = {*on_the_tabs, *new_ids}
    people = [row for row in schedule.rows if row.id in can_be_typed and not schedule.is_open(row)]
    finder = OptionFinder(coverage, judge, payroll)
    at_once = _for_all_days(finder, people, first_day, seconds, deadline.part(_FOR_ALL_DAYS_AT_ONCE))
    chosen = finder.legal_together(finder.without_waste(at_once))
    # That program holds only the cheapest few people, so a gap has no cover only once all have been tried for it.
    by_day = DayByDay(finder, people, chosen, first_day)
    stopped_at = by_day.search(deadline)
    if by_day.chosen != chosen:
        chosen = finder.legal_together(finder.without_waste(by_day.chosen))

    rows = {row.id: row for row in schedule.rows}
    proposals = []
    for option in chosen:
        row = rows[option.row.id]
        changed = row.with_cells({option.day: option.duty.code})
        rows[row.id] = changed
        pay = (payroll.hours(changed) - payroll.hours(row)) * payroll.wage(row)
        proposals.append(
            Proposal(
                row=row, day=option.day, code=option.duty.code, kind=_kind(option), pay=pay, new_row=row.id in new_ids
            )
        )
    remaining = Coverage(schedule.with_rows(list(rows.values()))).gaps()
    return Cover(
        proposals=tuple(proposals),
        remaining=tuple(remaining),
        first_day=first_day,
        stopped_at=stopped_at,
        by_day=bool(chosen) and not at_once,
    )


def _for_all_days(
    finder: OptionFinder, people: Sequence[Row], first_day: int, seconds: float, deadline: Deadline
) -> list[Option]:
    """From one program, which shares each person out over the days. Nothing where that is too much for the time."""
    from .choice import cheapest

    slots = range(len(finder.margins.by_slot))
    helpful = finder.helpful(finder.margins, slots, range(first_day, finder.schedule.period.days))
    most_tried, most_kept = round(_TRIED_A_SECOND * seconds), round(_OPTIONS_A_SECOND * seconds)
    options = finder.options(people, helpful, most_tried, most_kept, deadline)
    return cheapest(options or [], slots, finder.margins, finder.judge, deadline) or []


def _with_rows_for_all_staff(
    schedule: Schedule, inputs: Inputs, on_the_tabs: Collection[str]
) -> tuple[Schedule, set[str]]:
    """Those who are on no tab get an unused ID, and a place on each tab in turn. Also returns those IDs."""
    own_rows = {row.key: row for row in schedule.rows}
    placed = {key for key, row in own_rows.items() if row.id in on_the_tabs}
    waiting = [person for person in schedule.people.staff if person.key not in placed]
    places = zip(waiting, schedule.unused_ids(), cycle(schedule.squads()), strict=False)
    nothing_planned = Row("", "", "", days_off(schedule.period.days))
    added = {
        person.key: replace(own_rows.get(person.key, nothing_planned), id=row_id, squad=tab, name=person.name)
        for person, row_id, tab in places
    }
    if not added:
        return schedule, set()
    rows = [*(row for row in schedule.rows if row.key not in added), *added.values()]
    return with_bookings(schedule.with_rows(rows), inputs.leave), {row.id for row in added.values()}


def _kind(option: Option) -> str:
    now = parse_duty(option.row.cells[option.day])
    if option.row.cells[option.day] == TRAINING:
        return "out of training"
    if not now:
        return "call-in"
    return "hold-over" if now.held(0) == option.duty.held(0) else "move"
