"""What the titles around a run of days say of its month, its year or its week."""

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ....model.spelling.months import MONTHS_A_YEAR, NamedMonth, month_named, months_in, week_in, years_in
from ....model.spelling.values import Value, text
from ....model.spelling.words import word_set, words_in
from .. import vocabulary as v
from ..contents import is_note

# A date beside one of these is not that of the days.
_OF_THE_FILE = word_set(
    "printed updated update revised revision rev version issued created published approved amended modified dated "
    "edited saved template copyright review reviewed next previous last due deadline stand erstellt gedruckt geandert "
    "aktualisiert vorlage impreso actualizado revisado plantilla imprime edite modifie maj mis mise modele"
)
_OF_A_WEEK = v.WEEK | word_set("commencing beginning ending wc we w kw wk")
_OF_A_ROSTER = _OF_A_WEEK | v.SHIFT | word_set("rota roster schedule plan planning dienstplan schichtplan cuadrante")
_OPEN_ENDED = word_set("from since starting effective to until till ab seit bis desde hasta depuis partir jusqu")
_LONGEST_TITLE = 12
_TWO_YEARS = re.compile(r"\b(20[0-9]{2}) ?[/-] ?([0-9]{2})\b")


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
        return [year for title in self._all for year in _years_in(title)]

    def years_for(self, month: int) -> list[int]:
        """The likeliest first. Under the title January 2027, December is in 2026."""
        others = [named for title in self._all for named in months_in(title) if named.year]
        distances = [(named.year, named.month - month) for named in others]
        beside = [year + (1 if apart > 0 else -1) for year, apart in distances if abs(apart) == MONTHS_A_YEAR - 1]
        return [*beside, *self.years()]

    @property
    def _of_the_days(self) -> list[Value]:
        """Those that surely speak of the days below them. A sheet's name is often left over from a copy."""
        titles = list(dict.fromkeys([*self.over.values(), *self.near]))
        words = [set(words_in(title)) for title in titles]
        if any(own and own <= _OF_THE_FILE | v.DATE | {"on", "am", "le"} and own & _OF_THE_FILE for own in words):
            return []
        pairs = zip(titles, words, strict=True)
        return [title for title, own in pairs if not own & _OF_THE_FILE and len(own) <= _LONGEST_TITLE]

    def borne_out_by(self, dates: Collection[date]) -> int:
        """How many of the months that the titles name are among these dates."""
        named = {(one.month, one.year) for title in self._of_the_days for one in months_in(title) if one.day <= 1}
        months = {(on.month, year) for on in dates for year in (on.year, 0)}
        return len({month for month, _ in named & months})

    def spans(self) -> dict[Value, tuple[date, date]]:
        """By title, the first and last date of the months that it surely gives to the roster.

        One such as `Audit June 2027` is a remark, unless the sheet has no other title.
        """
        titles = list(filter(_is_of_a_roster, self._of_the_days))
        if self.sheet and not any(set(words_in(title)) & _OF_A_ROSTER for title in self.near):
            titles = [title for title in self._of_the_days if title in titles or not is_note(title)]
        return {title: span for title in titles if (span := _span(title))}

    def names_a_week(self) -> Value:
        """A title such as `Week ending 7 March`, if there is one."""
        dated = (title for title in self._of_the_days if any(named.day for named in months_in(title)))
        return next((title for title in dated if set(words_in(title)) & _OF_A_WEEK), None)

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


def names_a_start(title: Value) -> bool:
    """As `Week commencing 1 March` and `w/c 1 March` do."""
    return _names_one_date_with(title, "wc commencing beginning starting")


def names_an_end(title: Value) -> bool:
    """As `Week ending 7 March` and `w/e 7 March` do."""
    return _names_one_date_with(title, "we ending ended")


def _names_one_date_with(title: Value, words: str) -> bool:
    own = words_in(text(title).lower().replace("w/", "w"))
    return len(months_in(title)) == 1 and not word_set(words).isdisjoint(own)


def _years_in(title: Value) -> list[int]:
    """`2026/27` names two."""
    seconds = [int(year) + 1 for year, end in _TWO_YEARS.findall(text(title)) if (int(year) + 1) % 100 == int(end)]
    return [*years_in(title), *seconds]


def _span(title: Value) -> tuple[date, date] | None:
    """The months that a title surely gives to the roster. `From March` and `Leave by 5 May` give none."""
    months, words = months_in(title), set(words_in(title))
    is_open_ended = len(months) == 1 and bool(words & _OPEN_ENDED) and not words & _OF_A_WEEK
    has_a_stray_day = len(months) == 1 and months[0].day > 1 and not words & _OF_A_WEEK
    if not months or not all(named.year for named in months) or is_open_ended or has_a_stray_day:
        return None
    firsts = [date(named.year, named.month, 1) for named in months]
    last = max(firsts)
    return min(firsts), last.replace(day=monthrange(last.year, last.month)[1])


def _is_of_a_roster(title: Value) -> bool:
    words = {word for word in words_in(title) if not word.isdigit() and not month_named(word)}
    return not words or bool(words & _OF_A_ROSTER)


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
    """Several months each stand over their own days. One alone may stand anywhere, unless the title has another."""
    hints = [Hint(months[0], offsets[place]) for place, title in titles.over.items() if (months := months_in(title))]
    in_the_title = {named.month for title in titles.near for named in months_in(title) if named.day <= 1}
    are_bare = not any(hint.named.year for hint in hints)
    return hints if len({hint.named.month for hint in hints} | (in_the_title if are_bare else set())) > 1 else []
