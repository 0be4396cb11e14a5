"""A contract, as the limits and the price of the minutes in someone's line."""

from collections.abc import Sequence

from ...model.contract import Contract
from ...model.judge import as_planned
from ...model.row import Row
from ...model.timeline import paid_spells
from ...optimize.rostering.problem import Amount, Ramp, Step
from .prices import Prices, per_minute
from .site import Site

# Of a shift. The nearest total is always within half of one, and a whole one more would be overtime.
_LEEWAY = 0.75
# Each further shift costs so much more than the one before, which shares out overtime and casuals' work.
_RISE, _RISES = 0.05, 4


def aim_of(site: Site, row: Row) -> int:
    """The period's minutes that settle the balance so far. At most a week of that is settled in one period."""
    contract = site.contract(row)
    carried = min(max(site.ledger.before(row).balance, -contract.week), contract.week)
    return min(max(contract.due - carried, 0), contract.most)


def minutes_of(site: Site, row: Row, prices: Prices, replanning: bool) -> Amount:
    """The line has the days from the first that is planned, with each absence as the duty that it replaced."""
    contract = site.contract(row)
    cleared = site.cleared(row)
    fixed = _minutes(contract, [as_planned(entry) for entry in cleared.entries[site.first_day :]])
    # What turns minutes worked in the period into minutes in the line.
    offset = fixed - contract.worked(cleared)
    most = max(contract.most + offset, fixed)
    if contract.is_casual:
        return Amount(most=most, ramp=Ramp(over=_rising(fixed, contract, prices.casual_hour)))

    aim = aim_of(site, row)
    low, high = _range_kept(contract, aim, replanning)
    near, far = per_minute(prices.niceties.contract_hour), per_minute(prices.contract_hour)
    least = min(max(aim, contract.due) - contract.one_shift, low)
    under = [Step(aim + offset, near)]
    if least < low:
        # A whole shift too few still keeps the contract, and so may be the price of a wish.
        under.append(Step(low + offset, prices.a_shift_too_few / (low - least)))
    under.append(Step(least + offset, far))
    over = (Step(aim + offset, near), Step(high + offset, far), *_rising(high + offset, contract, prices.contract_hour))
    return Amount(most=most, ramp=Ramp(under=tuple(under), over=over))


def _range_kept(contract: Contract, aim: int, replanning: bool) -> tuple[int, int]:
    """A replan moves nobody who is within a shift, nor to undo hours that the scheduler gave or took."""
    leeway = contract.one_shift if replanning else round(_LEEWAY * contract.one_shift)
    low, high = aim - leeway, aim + leeway
    if abs(aim - contract.due) <= contract.one_shift:
        low, high = max(low, contract.due - contract.one_shift), min(high, contract.due + contract.one_shift)
    if not replanning:
        return low, high
    as_typed = [as_planned(entry) for entry in contract.row.entries]
    given = _minutes(contract, as_typed) - _minutes(contract, contract.row.plan)
    return low + min(given, 0), high + max(given, 0)


def _rising(level: int, contract: Contract, price: float) -> tuple[Step, ...]:
    levels = (level + shifts * contract.usual_shift for shifts in range(1, _RISES + 1))
    return tuple(Step(level, _RISE * per_minute(price)) for level in levels)


def _minutes(contract: Contract, codes: Sequence[str]) -> int:
    return sum(spell.minutes for spell in paid_spells(codes, contract.settings, training=contract.row.training))
