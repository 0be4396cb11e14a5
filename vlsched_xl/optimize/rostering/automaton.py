"""The rules and comforts that concern neighbouring days, as a machine that reads a line one task at a time."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Integers
from .problem import DAY_OFF, Problem, Rules, Worker

_UNKNOWN = -1


@dataclass(frozen=True, eq=False)
class Automaton:
    """It starts in state 0. Its columns are the tasks that this worker can have, which are called choices."""

    # By state and choice.
    following: Integers
    prices: Floats
    # By state: 1 if the day just read was worked.
    worked: Integers


class _State(NamedTuple):
    last: int = _UNKNOWN
    # The task before `last`, kept only where a pair is barred across a day off.
    second_last: int = _UNKNOWN
    # Of the run of work or of days off, and of the run of nights.
    length: int = 0
    nights: int = 0
    # The run touches the first day that is known.
    open: bool = True


class _Terms(NamedTuple):
    """All that an automaton depends on, in a form that can be a key."""

    rules: Rules
    nights: tuple[bool, ...]
    changes: frozenset[tuple[tuple[int, int], float]]
    runs: frozenset[tuple[int, float]]
    breaks: frozenset[tuple[int, float]]
    breach_price: float


class _Reader:
    def __init__(self, terms: _Terms) -> None:
        self._rules = terms.rules
        self._nights = terms.nights
        self._breach_price = terms.breach_price
        self._changes = dict(terms.changes)
        self._runs = dict(terms.runs)
        self._breaks = dict(terms.breaks)
        self._remembered = {first for first, _ in terms.rules.barred_across_a_day_off}
        # Beyond these, one length is as good as another.
        self._longest_run = max(terms.rules.longest_run, terms.rules.shortest_run, max(self._runs, default=0) + 1)
        self._longest_break = max(terms.rules.shortest_break, max(self._breaks, default=0) + 1)

    def following(self, state: _State, task: int) -> _State:
        goes_on = state.last == _UNKNOWN or (state.last == DAY_OFF) == (task == DAY_OFF)
        longest = self._longest_break if task == DAY_OFF else self._longest_run
        length = min(state.length + 1, longest) if goes_on else 1
        nights = min(state.nights + 1, self._rules.longest_run_of_nights or 0) if self._nights[task] else 0
        second_last = state.last if task == DAY_OFF and state.last in self._remembered else _UNKNOWN
        return _State(task, second_last, length, nights, state.open and goes_on)

    def price(self, state: _State, task: int) -> float:
        rules = self._rules
        was_working, works = state.last > DAY_OFF, task != DAY_OFF
        price = self._changes.get((state.last, task), 0.0)
        breaches = int((state.last, task) in rules.barred)
        breaches += (state.second_last, task) in rules.barred_across_a_day_off
        if works:
            days_worked = state.length if was_working else 0
            breaches += days_worked >= rules.longest_run
        if self._nights[task] and rules.longest_run_of_nights is not None:
            breaches += state.nights >= rules.longest_run_of_nights
        ends_a_whole_run = was_working != works and not state.open
        if ends_a_whole_run:
            by_length = self._runs if was_working else self._breaks
            shortest = rules.shortest_run if was_working else rules.shortest_break
            price += by_length.get(state.length, 0.0)
            breaches += state.length < shortest
        # The price of a breach may be infinite, and 0 times that is no number.
        return price + breaches * self._breach_price if breaches else price


def automaton_of(problem: Problem, worker: Worker, choices: tuple[int, ...], breach_price: float) -> Automaton:
    """The smallest machine for this worker, starting where `before` leaves off."""
    terms = _Terms(
        rules=worker.rules,
        nights=tuple(task.night for task in problem.tasks),
        changes=frozenset(worker.comforts.changes.items()),
        runs=frozenset(worker.comforts.runs.items()),
        breaks=frozenset(worker.comforts.breaks.items()),
        breach_price=breach_price,
    )
    reader = _Reader(terms)
    start = _State()
    for task in worker.before:
        start = reader.following(start, task)
    return _explored(terms, choices, start)


@lru_cache(maxsize=512)
def _explored(terms: _Terms, choices: tuple[int, ...], start: _State) -> Automaton:
    reader = _Reader(terms)
    states = [start]
    numbers = {start: 0}
    following, prices = [], []
    for state in states:  # the list grows as it is read
        for task in choices:
            price = reader.price(state, task)
            target = start if price == np.inf else reader.following(state, task)
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            following.append(numbers[target])
            prices.append(price)
    shape = (len(states), len(choices))
    worked = np.array([state.last > DAY_OFF for state in states], dtype=np.intp)
    return _merged(Automaton(np.reshape(following, shape), np.reshape(prices, shape), worked))


def _merged(automaton: Automaton) -> Automaton:
    """Join the states that no sequence of tasks can tell apart."""
    groups = _numbered(np.column_stack([automaton.worked, automaton.prices]))
    while True:
        finer = _numbered(np.column_stack([groups, groups[automaton.following]]))
        if finer.max() == groups.max():
            break
        groups = finer
    _, members = np.unique(groups, return_index=True)
    return Automaton(groups[automaton.following[members]], automaton.prices[members], automaton.worked[members])


def _numbered(rows: Floats | Integers) -> Integers:
    """Equal rows get equal numbers, in order of first appearance."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])
