"""What a roster comes to, in the figures by which theirs is set beside one of ours."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from ..clock import HOUR
from ..coverage import Coverage
from ..judge import Judge
from ..ledger import Ledger
from ..payroll import Payroll
from ..schedule import Schedule
from ..settings import Settings
from ..tally import Tally


@dataclass(frozen=True, kw_only=True)
class Worth:
    """For the whole period. Open lines are nobody, and cost nothing."""

    schedule: Schedule
    slots_short: int
    hours_unmanned: float
    # By the rule's name.
    breaches: Mapping[str, int]
    hours: float
    overtime: float
    billable: float
    money: float
    # By the name of each of the staff.
    tallies: Mapping[str, Tally]


@dataclass(frozen=True)
class SideBySide:
    theirs: Worth
    ours: Worth


def worth_of(schedule: Schedule, settings: Settings) -> Worth:
    """As its cells stand."""
    coverage, payroll, ledger = Coverage(schedule), Payroll(schedule, settings), Ledger(schedule, settings)
    missing = [-spare for spare in coverage.spare if spare < 0]
    manned = [row for row in schedule.rows if not schedule.is_open(row)]
    earned = [(row, day) for row in manned for day in payroll.earnings(row)]
    broken = (breach for row, breach in Judge(schedule, settings).broken_rules() if not schedule.is_open(row))
    return Worth(
        schedule=schedule,
        slots_short=len(missing),
        hours_unmanned=sum(missing) * coverage.grid.slot / HOUR,
        breaches=Counter(breach.rule for breach in broken),
        hours=sum(day.spell.minutes for _, day in earned) / HOUR,
        overtime=sum(day.overtime for _, day in earned),
        billable=sum(day.cost for _, day in earned),
        money=sum(day.cost * payroll.wage(row) for row, day in earned),
        tallies={row.name: ledger.of(row) for row in ledger.rows},
    )
