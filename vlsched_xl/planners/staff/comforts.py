"""What makes a line pleasant: whole weekends, no lone days, few changes of shift, and forward ones."""

from collections.abc import Mapping

from ...model.clock import HOUR
from ...model.codes import TRAINING
from ...model.contract import USUAL_FULL_TIME, Contract
from ...model.requests import part_of_day
from ...optimize.rostering.problem import Comforts
from .prices import Niceties
from .tasks import Tasks, Work

# A start that is only so much earlier than the day before's is no step backward.
_SLIGHTLY = HOUR


def changes_of_shift(tasks: Tasks, niceties: Niceties) -> dict[tuple[int, int], float]:
    """The price of each task on the day after another."""
    prices = {
        (one, other): _of_change(first, second, niceties)
        for one, first in tasks.work.items()
        for other, second in tasks.work.items()
    }
    return {pair: price for pair, price in prices.items() if price}


def _of_change(first: Work, second: Work, niceties: Niceties) -> float:
    is_same_part = part_of_day(first.duty) == part_of_day(second.duty)
    if first.duty.start == second.duty.start or (is_same_part and TRAINING in (first.code, second.code)):
        return 0.0
    if second.duty.start < first.duty.start - _SLIGHTLY:
        return niceties.backward_change
    return niceties.change_of_shift / 2 if is_same_part else niceties.change_of_shift


def comforts_of(contract: Contract, changes: Mapping[tuple[int, int], float], niceties: Niceties) -> Comforts:
    """Four twelves in a row are as long a run as six eights."""
    easy = max(USUAL_FULL_TIME // contract.usual_shift, 1)
    long_runs = range(easy + 1, contract.settings.max_days_in_a_row + 1)
    runs = {days: niceties.long_run * (days - easy) ** 2 for days in long_runs}
    return Comforts(
        changes=changes,
        runs=runs | {1: niceties.lone_day},
        breaks={1: niceties.lone_day_off},
        split_weekend=niceties.split_weekend,
    )
