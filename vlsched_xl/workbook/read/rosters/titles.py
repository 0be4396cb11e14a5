"""What the titles around a run of days say of its month, its year or its week."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ....model.spelling.months import NamedMonth, month_named, months_in, week_in, years_in
from ....model.spelling.values import Value
from ....model.spelling.words import words_in


class Hint(NamedTuple):
    """That a month is that of the marks which lie `offset` months after the first."""

    named: NamedMonth
    offset: int


@dataclass(frozen=True)
class Titles:
    """What may name the month of a run of marks."""

    # By the place of the mark that each stands over.
    over: Mapping[int, Value] = field(default_factory=dict)
    near: Sequence[Value] = ()
    # The name of the sheet, if this is its first run of marks.
    sheet: str = ""

    @property
    def _all(self) -> list[Value]:
        return [*self.near, *self.over.values(), self.sheet]

    def years(self) -> list[int]:
        """With or without a month."""
        return [year for title in self._all for year in years_in(title)]

    def year_of(self, month: int) -> int | None:
        """The first that stands with this month."""
        months = (named for title in self._all for named in months_in(title))
        return next((named.year for named in months if named.month == month and named.year), None)

    def days(self) -> list[NamedMonth]:
        """The months that come with a day, as in `Week ending 7 March`."""
        return [named for title in [*self.near, self.sheet] for named in months_in(title) if named.day]

    def monday(self, file_name: str) -> date | None:
        """In `KW 9 / 2027`. Beside a month, the number may count its weeks."""
        titles = [*self.near, self.sheet]
        years = [year for title in [*titles, file_name] for year in years_in(title)]
        weeks = list(filter(None, map(week_in, titles)))
        with suppress(ValueError):
            if years and weeks and not any(month_named(word) for title in titles for word in words_in(title)):
                return date.fromisocalendar(years[0], weeks[0], 1)
        return None


def month_hints(titles: Titles, first_day: int, offsets: Sequence[int]) -> Iterator[Hint]:
    """The likeliest first. `offsets` are the months from the first mark to each."""
    yield from _over_the_marks(titles, offsets)
    by_size = [offset for offset, _ in Counter(offsets).most_common()]
    other_dates: list[NamedMonth] = []
    for title in dict.fromkeys([*titles.over.values(), *titles.near, titles.sheet]):
        months = months_in(title)
        yield from (Hint(named, 0) for named in months if named.day == first_day)
        if len(months) > 1 and len(by_size) > 1:
            yield Hint(months[0], 0)
        for named in months:
            # A date that is not the first, as in `Printed 25 February`, says least.
            if named.day > 1 and named.year:
                other_dates.append(named)
            else:
                yield from (Hint(named, offset) for offset in by_size)
    yield from (Hint(named, by_size[0]) for named in other_dates if named.day != first_day)


def _over_the_marks(titles: Titles, offsets: Sequence[int]) -> list[Hint]:
    """Several months each stand over their own days. One alone may stand anywhere."""
    hints = [Hint(months[0], offsets[place]) for place, title in titles.over.items() if (months := months_in(title))]
    return hints if len({hint.named.month for hint in hints}) > 1 else []
