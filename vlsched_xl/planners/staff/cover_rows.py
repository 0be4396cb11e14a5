"""The minimum and the allowance, as prices on the number of people in sets of cells."""

from collections import defaultdict
from collections.abc import Mapping

from ...model.clock import HOUR
from ...model.coverage import Coverage
from ...model.demand import Demand
from ...optimize.rostering.problem import FREE, Cell, CoverRow, Ramp, Step
from .prices import Prices
from .site import Site
from .tasks import Tasks

# Of the price of the first: two shifts that are one short are better than one that is two short.
_SECOND_MISSING = 0.1
# People beyond the allowance are spread in steps of this share of it.
_IDLE_STEP, _IDLE_STEPS = 0.15, 3


class RampSum:
    """The sum of the ramps of the slots that share a cover row."""

    def __init__(self, slot_minutes: int) -> None:
        self._hours = slot_minutes / HOUR
        self._under: dict[int, float] = defaultdict(float)
        self._over: dict[int, float] = defaultdict(float)

    def add(self, an_hour: Ramp, present: int = 0) -> None:
        """One more slot, in which so many are on post whatever is planned."""
        for level, price in an_hour.under:
            self._under[level - present] += price * self._hours
        for level, price in an_hour.over:
            self._over[max(level - present, 0)] += price * self._hours

    def ramp(self) -> Ramp:
        """Without the steps that no number of people is under."""
        under = [Step(level, price) for level, price in sorted(self._under.items()) if level > 0]
        over = [Step(level, price) for level, price in sorted(self._over.items())]
        return Ramp(under=tuple(under), over=tuple(over))


def cover_rows(
    reach: Mapping[int, frozenset[Cell]], site: Site, fixed: Coverage, target: Demand, prices: Prices
) -> tuple[CoverRow, ...]:
    """Slots that the same cells cover share a row. Whoever is in a cell that is `fixed` is taken off the need."""
    sums: dict[frozenset[Cell], RampSum] = defaultdict(lambda: RampSum(site.grid.slot))
    for slot, cells in reach.items():
        if slot < len(fixed.minimum):
            sums[cells].add(_ramp(fixed.minimum[slot], target.people[slot], prices), present=fixed.on_post[slot])
        else:
            sums[cells].add(Ramp(under=(Step(site.minimum(slot), prices.unmanned_hour_ahead),)))
    rows = [CoverRow(cells=cells, ramp=own.ramp()) for cells, own in sums.items()]
    return tuple(row for row in rows if row.ramp != FREE)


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
