"""`compare`: every scheme's billable hours."""

from datetime import date

from ..model.analyses import Counts, yearly_money
from ..model.breaks import relief_posts
from ..model.clock import HOUR, clock, days_label
from ..model.report import Solved
from ..model.wages import Wages
from ..optimize.deadline import Deadline
from ..planners.comparison import compare_schemes
from ..planners.demand import cycle_demand
from ..planners.progress import Progress
from ..results import CompareResult, SchemeResult, ShiftResult
from .receipt import what_was_read
from .relief import Relief
from .sources import Overrides, Source, open_source


def compare(source: Source, overrides: Overrides, progress: Progress) -> CompareResult:
    """See `vlsched_xl.compare`."""
    opened = open_source(source)
    reading = opened.read(overrides, date.today())
    inputs = reading.inputs
    deadline = Deadline(inputs.settings.time_limit)
    relief = Relief(inputs, opened.stored.solved if opened.stored else Solved()).expected()
    minimum = cycle_demand(inputs, relief_posts(relief), first_day=0).minimum
    comparison = compare_schemes(inputs, minimum, designing=True, deadline=deadline, progress=progress)
    in_use = comparison.in_use(inputs.settings.scheme_in_use)
    usual = in_use.billable if in_use else None
    wage = Wages(inputs.staff, inputs.settings).mean_of_staff(inputs.period)
    return CompareResult(
        schemes=tuple(_scheme(counts, usual or 0.0, wage) for counts in comparison.counts),
        in_use=in_use.scheme.name if in_use else None,
        currency=inputs.settings.currency or "",
        wage=round(wage, 4),
        read=what_was_read(source.name, inputs),
        notes=(*reading.notes, *opened.cautions),
    )


def _scheme(counts: Counts, usual: float, wage: float) -> SchemeResult:
    billable = counts.billable
    return SchemeResult(
        name=counts.scheme.name,
        billable_hours=None if billable is None else round(billable, 3),
        optimal=counts.optimal,
        gap=None if billable is None else round(counts.gap, 6),
        yearly_cost=None if billable is None else round(yearly_money(billable, wage), 2),
        yearly_saving=None if billable is None else round(yearly_money(usual - billable, wage), 2) + 0.0,
        shifts=tuple(
            ShiftResult(start=clock(s.start), hours=s.length / HOUR, days=days_label(s.weekdays))
            for s in counts.scheme.shifts
        ),
        problem=counts.problem or None,
    )
