"""The cheapest legal cover for a schedule's gaps, by name."""

from collections.abc import Collection

from ...model.codes import parse_duty
from ...model.coverage import Coverage
from ...model.inputs import Inputs
from ...model.judge import Judge
from ...model.payroll import Payroll
from ...model.proposals import Cover, Proposal
from .options import Option, OptionFinder


def propose_cover(coverage: Coverage, inputs: Inputs, on_the_tabs: Collection[str]) -> Cover:
    """Nothing is proposed for a past day, for an open line, or for a row whose ID is not `on_the_tabs` to type in."""
    schedule = coverage.schedule
    # Once the period is under way the calendar says what is past, wherever Replan from stands.
    period = schedule.period
    first_day = period.days_before(inputs.today) if inputs.today >= period.start else schedule.first_open_day
    if coverage.is_complete:
        return Cover(first_day=first_day)
    from .choice import cheapest  # most schedules have no gap, and need no solver

    judge, payroll = Judge(schedule, inputs.settings), Payroll(schedule, inputs.settings)
    people = [row for row in schedule.rows if row.id in on_the_tabs and not schedule.is_open(row)]
    finder = OptionFinder(coverage, judge, payroll, first_day)
    chosen = finder.without_waste(cheapest(finder.options(people), coverage, judge))

    rows = {row.id: row for row in schedule.rows}
    proposals = []
    for option in sorted(chosen, key=lambda option: (option.day, option.duty.code, option.row.id)):
        row = rows[option.row.id]
        changed = row.with_cells({option.day: option.duty.code})
        if not finder.is_legal(option.row, changed):
            continue  # the rules have the last word over the program's form of them
        rows[row.id] = changed
        pay = (payroll.hours(changed) - payroll.hours(row)) * payroll.wage(row)
        proposals.append(Proposal(row=row, day=option.day, code=option.duty.code, kind=_kind(option), pay=pay))
    remaining = Coverage(schedule.with_rows(list(rows.values()))).gaps()
    return Cover(proposals=tuple(proposals), remaining=tuple(remaining), first_day=first_day)


def _kind(option: Option) -> str:
    now = parse_duty(option.row.cells[option.day])
    if not now:
        return "call-in"
    return "hold-over" if now.held(0) == option.duty.held(0) else "move"
