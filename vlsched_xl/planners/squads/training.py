"""Which training days give way to holidays. In each fortnight, every guard gives up as many as any other."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from ...model.codes import HOLIDAY, TRAINING
from ...model.roster import Line
from ...model.row import Row
from ...model.schedule import Schedule
from ...model.settings import Settings
from ..late_holidays import on_a_fortnight


@dataclass(frozen=True)
class _Fortnight:
    dates: list[date]
    # The days off that its holidays give.
    holidays: list[date]
    # How many training days they would replace, and how many they do, given the days that are past.
    due: int
    given: int


class TrainingDays:
    def __init__(self, frame: Schedule, prior: Schedule | None, settings: Settings, first_day: int) -> None:
        self.period = frame.period
        self.settings = settings
        self._past = _past_plans(frame, prior, frame.period.on(first_day))
        # A period that is made longer may have past days that were never issued.
        self._issued = {on for plan in self._past.values() for on in plan}
        firsts = {self.period.fortnight_of(day)[0] for day in range(self.period.days)}
        self._fortnights = [self._fortnight(first) for first in sorted(firsts)]

    def _fortnight(self, first: date) -> _Fortnight:
        dates, most = self.period.fortnight_of(self.period.day_of(first)), self.settings.training_days
        holidays = self.settings.holidays.observed_among(dates)
        due = min(len(holidays), most)
        trained = max((self._had(key, TRAINING, dates) for key in self._past), default=0)
        let_off = max((self._had(key, HOLIDAY, dates) for key in self._past), default=0)
        return _Fortnight(dates, holidays, due=due, given=max(let_off, min(due, most - trained)))

    def _had(self, key: str, code: str, dates: list[date]) -> int:
        return sum(self._past.get(key, {}).get(day) == code for day in dates)

    def given_up(self, line: Line, earlier: Row | None) -> set[int]:
        """The days on which this line's training becomes HOL: those nearest to the holidays."""
        found: set[int] = set()
        for fortnight in self._fortnights:
            left = fortnight.given - (self._had(earlier.key, HOLIDAY, fortnight.dates) if earlier else 0)
            ahead = [self.period.day_of(on) for on in fortnight.dates if on not in self._issued]
            training = [day for day in ahead if line.codes[self.period.cycle_day(day)] == TRAINING]
            holidays = [self.period.day_of(on) for on in fortnight.holidays]
            training.sort(key=lambda day: min((abs(day - holiday) for holiday in holidays), default=0))
            found.update(training[: max(left, 0)])
        return found

    def notices(self) -> Iterator[str]:
        """Where a change of Holidays has come too late for some guards, and so holds for none."""
        for fortnight in self._fortnights:
            if not self._issued.issuperset(fortnight.dates):
                yield from on_a_fortnight(
                    fortnight.dates[0], fortnight.holidays, due=fortnight.due, given=fortnight.given
                )


def _past_plans(frame: Schedule, prior: Schedule | None, first_open: date) -> dict[str, dict[date, str]]:
    """By person, what was issued for the days that can no longer change."""
    found: dict[str, dict[date, str]] = defaultdict(dict)
    if frame.history.known:
        for key, entries in frame.history.days.items():
            found[key] = {frame.period.on(day): entry.plan for day, entry in enumerate(entries, -len(entries))}
    if prior:
        for row in prior.rows:
            issued = zip(prior.period.dates, row.plan, strict=True)
            found[row.key] |= {on: code for on, code in issued if frame.period.start <= on < first_open}
    return dict(found)
