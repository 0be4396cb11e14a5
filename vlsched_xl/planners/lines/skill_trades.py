"""Trade people between lines until the skilled posts are manned, by annealing. Nobody leaves the Squad on Staff."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from random import Random

from ...model.person import Person
from ...model.roster import Line
from .pools import PLACED, PREFERENCE, SUPERVISED, kinds_of, pools_by_line, pools_of, price_of
from .situation import Situation
from .skilled_lines import Margins, SkilledLines

# In the billable hours of `pools`, for an hour of a skilled post: when it is empty; when that is only for
# leave or a one-off, which is no cause to move anyone; and when it has nobody in reserve.
_EMPTY_HOUR, _HOUR_AS_BOOKED, _HOUR_WITHOUT_A_SPARE = 20_000.0, 20.0, 0.5
# For opening a line that was not open, and for leaving one's own for one just like it.
_ANOTHER_LINE_OPEN, _A_TWIN_LINE = 500.0, 1.0
# In hours of an empty post.
_HOTTEST, _COOLEST = 3.0, 0.3
_TRIES_FOR_A_PERSON, _LEAST_TRIES, _MOST_TRIES = 100, 1_000, 10_000
_HEATINGS = 4

# The price of a person on a line. None is nobody, and no line.
Price = Callable[[Person | None, Line | None], float]


def with_skills(
    names: Mapping[str, str],
    skilled: SkilledLines,
    people: Sequence[Person],
    lines: Sequence[Line],
    situation: Situation,
) -> dict[str, str]:
    """What `assign` gave, traded so that skilled posts are manned. That goes before all but a Squad on Staff."""
    pools = pools_of(lines, situation, by_squad=False)
    pool_of = pools_by_line(pools)
    kinds = kinds_of(people, pools, situation, by_rank=False)
    kind_of = {person.name: kind for kind in kinds for person in kind.people}

    def price(person: Person | None, line: Line | None) -> float:
        if not person:
            return _ANOTHER_LINE_OPEN * (line is not None and line.id in names)
        if not line:
            return PLACED + PREFERENCE * bool(person.prefers)
        is_their_own = situation.held.get(person.name) == line.id
        return price_of(kind_of[person.name], pool_of[line.id]) + PLACED - _A_TWIN_LINE * is_their_own

    trades = SkillTrades(skilled, people, lines, names, price, price_of_no_supervisor=SUPERVISED)
    trades.run()
    return trades.names()


class SkillTrades:
    """Each line is a place, and so is the lack of one for each who is left over. An open line has nobody in it."""

    def __init__(
        self,
        skilled: SkilledLines,
        people: Sequence[Person],
        lines: Sequence[Line],
        names: Mapping[str, str],
        price: Price,
        price_of_no_supervisor: float,
    ) -> None:
        self._skilled = skilled
        self._price = price
        self._price_of_no_supervisor = price_of_no_supervisor
        self._dice = Random(0)
        by_name, placed = {person.name: person for person in people}, set(names.values())
        left_over = [person for person in people if person.name not in placed]
        self._places: list[Line | None] = [*lines, *[None] * len(left_over)]
        self._at_first = [*(by_name.get(names.get(line.id, "")) for line in lines), *left_over]
        self._settle(list(self._at_first))

    def _settle(self, people: list[Person | None]) -> None:
        self._people = people
        self._with_skills = [place for place, person in enumerate(people) if person and person.licences]
        self.margins = self._skilled.margins.copy()
        for place in self._with_skills:
            self.margins += self._brought(people[place], self._places[place])
        pairs = list(zip(people, self._places, strict=True))
        self._supervisors = Counter(line.squad for person, line in pairs if person and line and person.supervisor)
        self._skills_price = self._price_of(self.margins)

    def names(self) -> dict[str, str]:
        """By line ID."""
        return {line.id: one.name for one, line in zip(self._people, self._places, strict=True) if one and line}

    def run(self, polishing: bool = True) -> None:
        """Trades that gain come first, as they move fewest people. Only if posts stay empty are others tried."""
        if not self._with_skills or not len(self._skilled.hours):
            return
        tries = min(max(_TRIES_FOR_A_PERSON * len(self._with_skills), _LEAST_TRIES), _MOST_TRIES)
        self._search([0.0] * tries, until_manned=True)
        cooling = [_EMPTY_HOUR * _HOTTEST * (_COOLEST / _HOTTEST) ** (step / tries) for step in range(tries)]
        for _ in range(_HEATINGS):
            self._search(cooling, until_manned=True)
        if polishing:
            self._send_back()
            self._search([0.0] * tries, until_manned=False)
            self._send_back()

    def _send_back(self) -> None:
        """Annealing moves many who need not move."""
        has_gained = True
        while has_gained:
            has_gained = False
            for place, person in enumerate(self._at_first):
                if person and self._people[place] is not person:
                    now_at = next(number for number, other in enumerate(self._people) if other is person)
                    has_gained |= self._traded(now_at, place, tolerable=0.0) < 0

    def _search(self, temperatures: Sequence[float], until_manned: bool) -> None:
        """It ends with the best that it has seen."""
        best, rise_since_best = list(self._people), 0.0
        is_manned = not self._skilled.hours_empty(self.margins)
        for temperature in temperatures:
            if until_manned and is_manned:
                break
            one, other = self._dice.choice(self._with_skills), self._dice.randrange(len(self._places))
            rise = self._traded(one, other, tolerable=-temperature * math.log(1 - self._dice.random()))
            rise_since_best += rise
            if rise and rise_since_best < 0:
                best, rise_since_best = list(self._people), 0.0
                is_manned = not self._skilled.hours_empty(self.margins)
        self._settle(best)

    def _traded(self, one: int, other: int, tolerable: float) -> float:
        """Trade the people in two places, if the price rises by less than this. Returns the rise."""
        first, second = self._people[one], self._people[other]
        here, there = self._places[one], self._places[other]
        if here is there or _must_stay(first, here, there) or _must_stay(second, there, here):
            return 0.0
        margins = self.margins + self._brought(first, there) - self._brought(first, here)
        margins += self._brought(second, here) - self._brought(second, there)
        skills_price, supervisors = self._price_of(margins), self._supervisors_moved(first, second, here, there)
        rise = skills_price - self._skills_price
        rise += (
            self._price(first, there)
            + self._price(second, here)
            - self._price(first, here)
            - self._price(second, there)
        )
        for squad, more in supervisors.items():
            had = self._supervisors[squad]
            rise += self._price_of_no_supervisor * (bool(had) - bool(had + more))
        if rise >= tolerable - 1e-6:
            return 0.0
        self._people[one], self._people[other] = second, first
        moved = {one: other, other: one}
        self._with_skills = [moved.get(place, place) for place in self._with_skills]
        self.margins, self._skills_price = margins, skills_price
        self._supervisors.update(supervisors)
        return rise

    def _supervisors_moved(
        self, first: Person | None, second: Person | None, here: Line | None, there: Line | None
    ) -> Counter[str]:
        going_there = bool(first and first.supervisor) - bool(second and second.supervisor)
        found: Counter[str] = Counter()
        for line, more in ((here, -going_there), (there, going_there)):
            if line:
                found[line.squad] += more
        return found

    def _brought(self, person: Person | None, line: Line | None) -> Margins | int:
        return self._skilled.brought(person, line) if person and line and person.licences else 0

    def _price_of(self, margins: Margins) -> float:
        skilled = self._skilled
        as_planned, as_booked = skilled.empty_posts(margins) @ skilled.hours
        bare = skilled.hours_without_a_spare(margins)
        return float(_EMPTY_HOUR * as_planned + _HOUR_AS_BOOKED * as_booked + _HOUR_WITHOUT_A_SPARE * bare)


def _must_stay(person: Person | None, now: Line | None, then: Line | None) -> bool:
    return bool(person and now and person.squad == now.squad and (not then or then.squad != now.squad))
