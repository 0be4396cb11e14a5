"""Choose which workers and days to plan again: by chance, but more often where the roster pays above the relaxation."""

from typing import NamedTuple

import numpy as np

from ...model.clock import SUNDAY, WEEK_DAYS
from .arrays import Floats
from .part import Part, part_of
from .pool import Pool
from .pricing import Pricer
from .roster import Roster
from .tuning import TOLERANCE


class Relaxed(NamedTuple):
    """What is kept of the relaxation of the whole roster."""

    row_prices: Floats
    pool: Pool


def choose_part(roster: Roster, relaxed: Relaxed | None, pricer: Pricer, *, workers: int, days: int) -> Part:
    """Of at most about this size."""
    all_workers, all_days = roster.lines.shape
    workers, days = min(workers, all_workers), min(days, all_days)
    worker_weights, day_weights = _weights(roster, relaxed)
    random = pricer.random
    chosen = random.choice(all_workers, workers, replace=False, p=worker_weights / worker_weights.sum())
    middle = random.choice(all_days, p=day_weights / day_weights.sum())
    days_before = random.integers(days // 4, days - days // 4)
    first = int(np.clip(middle - days_before, 0, all_days - days))
    end = first + days
    if end < all_days and (roster.first_weekday + end) % WEEK_DAYS == SUNDAY:
        end += 1
    pricer.budget.spend(workers * all_days * pricer.tuning.seconds_a_part_cell)
    return part_of(roster, sorted(chosen.tolist()), slice(first, end))


def _weights(roster: Roster, relaxed: Relaxed | None) -> tuple[Floats, Floats]:
    """The regrets of workers and days, which add up to the gap, plus their mean so that all have a chance."""
    cover = roster.cover
    workers, days = roster.lines.shape
    row_prices = relaxed.row_prices if relaxed else np.zeros(cover.rows)
    regrets = np.zeros(workers)
    if relaxed:
        cell_prices = cover.cell_prices(row_prices)
        cheapest = np.full(workers, np.inf)
        np.minimum.at(cheapest, relaxed.pool.owners, relaxed.pool.priced(cell_prices))
        regrets = np.maximum(roster.line_costs + cell_prices[roster.cells].sum(axis=1) - cheapest, 0)
    surplus = cover.surplus(row_prices)
    row_regrets = surplus[np.arange(cover.rows), roster.counts] - surplus.min(axis=1)
    day_regrets = cover.cell_prices(row_regrets)[:-1].reshape(roster.kinds, days, -1).max(axis=(0, 2))
    day_mean = (day_regrets.sum() + regrets.sum()) / days
    return regrets + regrets.mean() + TOLERANCE, day_regrets + day_mean + TOLERANCE
