"""What each shortcoming of a roster costs. The steps between them are wide enough to make an order of priority."""

from dataclasses import dataclass, fields, replace

from ...model.clock import HOUR

# On a replan, no gain below Prefers is worth a changed cell.
_WEIGHT_OF_NICETIES_ON_A_REPLAN = 0.1


@dataclass(frozen=True)
class Niceties:
    # For each hour away from the contract, within a shift of it. Above the allowance, which so buys no extra hours.
    contract_hour: float = 6
    # For each hour of a slot, and each person who is missing from the allowance, or is beyond it.
    allowance_hour: float = 4
    idle_hour: float = 0.5
    # Times the square of the distance from a fair share.
    weekends: float = 40
    holidays: float = 25
    nights: float = 10

    no_weekend_off: float = 200
    night_before_a_day_asked_off: float = 60
    split_weekend: float = 30
    lone_day: float = 25
    lone_day_off: float = 25
    backward_change: float = 20
    change_of_shift: float = 6
    # For each day of a run after it has lasted a full-timer's week.
    long_run: float = 8
    hour_of_a_long_week: float = 1.5
    # For each of the next period's first days that someone must have off, as a long run ends this one.
    rest_owed: float = 10
    training_off_monday: float = 2
    # At the average wage.
    paid_hour: float = 0.1

    def scaled(self, factor: float) -> "Niceties":
        return replace(self, **{field.name: getattr(self, field.name) * factor for field in fields(self)})


@dataclass(frozen=True)
class Prices:
    broken_rule: float = 20_000_000
    training_day: float = 2_000_000
    unmanned_hour: float = 60_000
    # Beyond a shift from the contract.
    contract_hour: float = 800
    casual_hour: float = 400
    held_hour: float = 700
    # In the first days of the next period, which would otherwise find everyone due to rest.
    unmanned_hour_ahead: float = 100
    wish: float = 600
    against_prefers: float = 250
    a_shift_too_few: float = 400
    changed_cell: float = 60
    # On top of that. Under half of it, so that a cell or two today still go before one more cell on later days.
    change_today: float = 28
    niceties: Niceties = Niceties()

    def of_a_change(self, days_of_notice: int) -> float:
        return self.changed_cell + self.change_today / (1 + days_of_notice)

    def for_a_replan(self) -> "Prices":
        return replace(self, niceties=self.niceties.scaled(_WEIGHT_OF_NICETIES_ON_A_REPLAN))


def per_minute(price_of_an_hour: float) -> float:
    """The engine counts in minutes."""
    return price_of_an_hour / HOUR
