"""The minimum and the allowance, as prices on the number of people in sets of cells."""

from collections import defaultdict
from collections.abc import Mapping

from ...model.clock import HOUR
from ...model.coverage import Coverage
from ...model.demand import Demand
from ...optimize.rostering.problem import Cell, CoverRow, Ramp, Step
from .prices import Prices
from .site import Site
from .tasks import Tasks

# Of the price of the first: two shifts that are one short are better than one that is two short.
_SECOND_MISSING = 0.1
# People beyond the allowance are spread in steps of this share of it.
_IDLE_STEP, _IDLE_STEPS = 0.15, 3


def cover_rows(
    reach: Mapping[int, frozenset[Cell]], site: Site, fixed: Coverage, target: Demand, prices: Prices
) -> tuple[CoverRow, ...]:
    """Slots that the same cells cover share a row. Whoever is in a cell that is `fixed` is taken off the need."""
    under: dict[frozenset[Cell], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    over: dict[frozenset[Cell], dict[int, float]] = defaultdict(lambda: defaultdict(float))
    hours = site.grid.slot / HOUR
    for slot, cells in reach.items():
        if slot < len(fixed.minimum):
            ramp, present = _ramp(fixed.minimum[slot], target.people[slot], prices), fixed.on_post[slot]
        else:
            ramp, present = Ramp(under=(Step(site.minimum(slot), prices.unmanned_hour_ahead),)), 0
        for level, price in ramp.under:
            under[cells][level - present] += price * hours
        for level, price in ramp.over:
            over[cells][max(level - present, 0)] += price * hours
    rows = []
    for cells, steps in under.items():
        below = tuple(Step(level, price) for level, price in sorted(steps.items()) if level > 0)
        above = tuple(Step(level, price) for level, price in sorted(over[cells].items()))
        if below or above:
            rows.append(CoverRow(cells=cells, ramp=Ramp(under=below, over=above)))
    return tuple(rows)


def cells_by_slot(site: Site, tasks: Tasks) -> dict[int, frozenset[Cell]]:
    """Those that would cover it."""
    found: dict[int, set[Cell]] = defaultdict(set)
    for day in site.days:
        issued = {row.plan[day] for row in site.rows} if day in site.open_days else set()
        for task, duty in tasks.shifts_on(day).items():
            if duty in site.duties[day] or duty.code in issued:
                for slot in site.slots(day, duty):
                    found[slot].add(Cell(day - site.first_day, task))
    last = site.days.stop * site.grid.per_day
    return {slot: frozenset(cells) for slot, cells in sorted(found.items()) if slot < last}


def _ramp(minimum: int, target: int, prices: Prices) -> Ramp:
    """The first spare person is worth most, and the last of the allowance half as much."""
    niceties = prices.niceties
    under = [Step(minimum, prices.unmanned_hour), Step(minimum - 1, prices.unmanned_hour * _SECOND_MISSING)]
    if target > minimum:
        halfway = (minimum + 1 + target) // 2
        under += [Step(level, niceties.allowance_hour / 4) for level in (minimum + 1, halfway, target, target)]
    if not minimum:
        return Ramp(under=tuple(under), over=(Step(0, niceties.allowance_hour),))
    step = max(1, round(target * _IDLE_STEP))
    over = [Step(target + number * step, niceties.idle_hour) for number in range(_IDLE_STEPS)]
    return Ramp(under=tuple(under), over=tuple(over))
