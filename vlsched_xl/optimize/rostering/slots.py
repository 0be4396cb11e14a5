"""The counters that can still vary in a model, cut down to what its free days can add.

Counters that are never running at the same time, such as the minutes of each week, take turns in one slot.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .line_model import LineModel
from .problem import DAY_OFF


class Running(NamedTuple):
    """A counter, less what every line must add to it."""

    # Its place among the model's counters, and how many of their units make one of its own.
    number: int
    unit: int
    steps: Integers
    largest_step: int
    # Up to the highest legal total.
    prices: Floats
    # By day: the most that this day and the later ones can add.
    most_left: Integers
    first_day: int
    last_day: int

    @property
    def least_slope(self) -> float:
        """A multiplier outside the slopes of the price would only weaken the guide."""
        if len(self.prices) < 2 or np.inf in (self.prices[0], self.prices[1]):
            return -np.inf
        return min(float(self.prices[1] - self.prices[0]), 0.0)

    @property
    def most_slope(self) -> float:
        has_a_limit = len(self.prices) <= self.most_left[0]
        return np.inf if has_a_limit else float(abs(self.prices[-1] - self.prices[-2]))


@dataclass
class Slot:
    counters: list[Running]

    @property
    def totals(self) -> int:
        """How many totals are legal or too low."""
        return max(len(counter.prices) for counter in self.counters)

    @property
    def size(self) -> int:
        """With room for one step too many."""
        return self.totals + max(counter.largest_step for counter in self.counters)

    @property
    def steepest_step(self) -> float:
        """The most that one step can change the price by, short of breaking a rule."""
        steepest = 0.0
        for counter in self.counters:
            legal = counter.prices[np.isfinite(counter.prices)]
            steepest = max(steepest, np.abs(legal[1:] - legal[:-1]).max(initial=0) * counter.largest_step)
        return steepest

    @property
    def steps(self) -> Integers:
        return np.add.reduce([counter.steps for counter in self.counters], dtype=np.intp)

    def has_room_for(self, counter: Running) -> bool:
        """It must come later, and be of a like size, or the slot would be as dear as its largest for all of them."""
        alike = self.totals <= 2 * len(counter.prices) <= 4 * self.totals
        return alike and self.counters[-1].last_day < counter.first_day


def slots_of(model: LineModel) -> tuple[list[Slot], float]:
    """The slots, and the price of the counters that are the same for every line."""
    steps, forced = _free_steps(model)
    gains = steps.max(axis=(2, 3))
    most_left = _most_left(model, gains)
    slots: list[Slot] = []
    settled_price = 0.0
    for number, all_prices in enumerate(model.total_prices):
        largest = int(gains[number].max())
        unit = int(np.gcd.reduce(steps[number], axis=None)) if largest > 1 else 1
        prices = all_prices[forced[number] :][: most_left[number, 0] + 1 : unit]
        if prices.min() == prices.max():
            settled_price += prices[0]
            continue
        days = gains[number].nonzero()[0]
        counter = Running(
            number=number,
            unit=unit,
            steps=steps[number] // unit,
            largest_step=largest // unit,
            prices=prices[: np.isfinite(prices).nonzero()[0][-1] + 1],
            most_left=most_left[number] // unit,
            first_day=int(days[0]),
            last_day=int(days[-1]),
        )
        shared = next((slot for slot in slots if slot.has_room_for(counter)), None)
        if shared:
            shared.counters.append(counter)
        else:
            slots.append(Slot([counter]))
    return slots, settled_price


def _free_steps(model: LineModel) -> tuple[Integers, Integers]:
    """The steps beyond the least of each day, and the sum of those least steps."""
    allowed = model.allowed
    working = model.tasks != DAY_OFF
    eve = np.zeros((model.days, 2), dtype=bool)
    eve[0, model.automaton.worked[model.start]] = True
    eve[1:, 0] = allowed[:-1, ~working].any(axis=1)
    eve[1:, 1] = allowed[:-1, working].any(axis=1)
    possible = eve[:, :, None] & allowed[:, None, :]
    least = np.where(possible, model.steps, np.iinfo(model.steps.dtype).max).min(axis=(2, 3))
    return (model.steps - least[:, :, None, None]) * possible, least.sum(axis=1, dtype=np.intp)


def _most_left(model: LineModel, gains: Integers) -> Integers:
    # A Sunday that counts only after a free Saturday cannot add to what that Saturday adds.
    only_after_a_day_off = ~model.steps[:, 1:, 1].any(axis=2)
    gains = gains.astype(np.intp)
    added = gains.copy()
    added[:, :-1] -= np.minimum(gains[:, :-1], gains[:, 1:]) * only_after_a_day_off
    most_left = np.zeros((len(gains), gains.shape[1] + 1), dtype=np.intp)
    most_left[:, :-1] = added[:, ::-1].cumsum(axis=1)[:, ::-1]
    return most_left
