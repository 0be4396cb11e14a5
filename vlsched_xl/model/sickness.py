"""The sick allowance from a history of sick rates, and the risk that a roster runs at such rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import numpy as np

from .clock import DAY, DAY_NAMES, WEEK_DAYS
from .demand import Demand
from .period import CYCLE_DAYS
from .roster import Roster
from .settings import Settings

if TYPE_CHECKING:
    import pandas as pd

FIT_SHARE, MOST_EXCEEDED = 0.9, 0.1
# Two tests are run, so each is strict.
SIGNIFICANCE = 0.01
_PERCENTILES = (90.0, 95.0, 97.5, 99.0, 100.0)
_FEWEST_RECORDS, _ENOUGH_RECORDS, _FEWEST_IN_GROUP = 30, 100, 8
_SHUFFLES = _TRIALS = 2000

Group = tuple[int | None, str | None]  # a weekday and a shift; None where it makes no difference


@dataclass(frozen=True)
class SickRecord:
    day: date
    rate: float
    shift: str = ""
    start: int | None = None  # of the shift, where its name tells


@dataclass(frozen=True)
class GroupRate:
    label: str
    records: int
    mean: float
    allowance: float


@dataclass(frozen=True)
class SickStudy:
    records: tuple[SickRecord, ...]
    fitted: int
    weekday_p: float | None
    shift_p: float | None
    percentile: float
    exceeded: int
    groups: Mapping[Group, GroupRate]
    warnings: tuple[str, ...]

    def rate_of(self, weekday: int, shift: str) -> GroupRate:
        return _rate_of(self.groups, weekday, shift)

    def rate_at(self, weekday: int, minute: int, starts: Mapping[int, str]) -> GroupRate:
        """The group of the shift that is on at this time, which may have begun the day before."""
        if not any(shift for _, shift in self.groups):
            return self.rate_of(weekday, "")
        start = max(starts, key=lambda start: (start <= minute, start))
        return self.rate_of((weekday - (start > minute)) % WEEK_DAYS, starts[start])

    def per_slot(self, grid: Demand) -> list[GroupRate]:
        starts = {record.start: record.shift for record in self.records if record.start is not None}
        times = (divmod(slot * grid.slot, DAY) for slot in range(len(grid.people)))
        return [self.rate_at(grid.weekday(day), minute, starts) for day, minute in times]


def _rate_of(groups: Mapping[Group, GroupRate], weekday: int, shift: str) -> GroupRate:
    if (weekday, shift) in groups:
        return groups[weekday, shift]
    either = [groups[key] for key in ((weekday, None), (None, shift)) if key in groups]
    return max(either, key=lambda group: group.allowance, default=groups[None, None])


def study(history: Sequence[SickRecord]) -> SickStudy:
    import pandas as pd  # slow to import, and only needed here

    records = tuple(sorted(history, key=lambda record: record.day))
    table = pd.DataFrame({
        "weekday": [r.day.weekday() for r in records],
        "shift": [r.shift for r in records],
        "rate": [r.rate for r in records],
    })  # fmt: skip
    if len(records) < _FEWEST_RECORDS:
        return _too_short(records, table)
    fitted = int(len(records) * FIT_SHARE)
    fit, held_out = table.iloc[:fitted], records[fitted:]
    p_values = {column: _difference_p(fit, column) for column in ("weekday", "shift")}
    split_by = [column for column, p in p_values.items() if p is not None and p < SIGNIFICANCE]
    warnings = []
    unplaced = "shift" in split_by and any(record.start is None for record in records)
    if unplaced:
        split_by.remove("shift")
        warnings.append(
            "The shifts differ, but their names do not tell when they start, so one allowance serves all. "
            "Name them by start time, such as 0600."
        )
    for percentile in _PERCENTILES:
        groups = _groups(fit, split_by, percentile)
        exceeded = sum(r.rate > _rate_of(groups, r.day.weekday(), r.shift).allowance + 1e-9 for r in held_out)
        if exceeded <= MOST_EXCEEDED * len(held_out):
            break
    else:
        warnings.append("Recent sickness is above anything earlier. Collect more data, or set the allowance by hand.")
    if len(records) < _ENOUGH_RECORDS:
        warnings.append(
            f"The history is too short for a firm answer: {len(records)} records; collect {_ENOUGH_RECORDS}."
        )
    return SickStudy(
        records, fitted, p_values["weekday"], p_values["shift"], percentile, exceeded, groups, tuple(warnings)
    )


def _too_short(records: tuple[SickRecord, ...], table: "pd.DataFrame") -> SickStudy:
    usual = Settings().sick_allowance or 0.0
    allowance = max(usual, float(table["rate"].quantile(_PERCENTILES[0] / 100)))
    warning = (
        f"The history is too short to test: {len(records)} records, where {_FEWEST_RECORDS} are the least. "
        f"The allowance is its 90th percentile or the usual {usual:.0%}, whichever is higher."
    )
    everything = GroupRate("All", len(records), float(table["rate"].mean()), allowance)
    return SickStudy(records, len(records), None, None, _PERCENTILES[0], 0, {(None, None): everything}, (warning,))


def _difference_p(fit: "pd.DataFrame", column: str) -> float | None:
    """A Kruskal-Wallis test by shuffling, as sick rates are skewed and full of ties. None if untestable."""
    fit = fit[fit.groupby(column)["rate"].transform("size") >= _FEWEST_IN_GROUP]
    labels, names = fit[column].factorize()
    if len(names) < 2:
        return None
    ranks, sizes, random = fit["rate"].rank().to_numpy(), np.bincount(labels), np.random.default_rng(0)

    def spread(values: np.ndarray) -> float:
        return float((np.bincount(labels, values) ** 2 / sizes).sum())

    seen = spread(ranks) * (1 - 1e-12)
    return (1 + sum(spread(random.permutation(ranks)) >= seen for _ in range(_SHUFFLES))) / (1 + _SHUFFLES)


def _groups(fit: "pd.DataFrame", split_by: list[str], percentile: float) -> dict[Group, GroupRate]:
    def summary(label: str, rates: "pd.Series[float]") -> GroupRate:
        return GroupRate(label, len(rates), float(rates.mean()), float(rates.quantile(percentile / 100)))

    found: dict[Group, GroupRate] = {(None, None): summary("All", fit["rate"])}
    groupings = [[column] for column in split_by]
    if len(split_by) > 1:
        groupings.append(split_by)
    for columns in groupings:
        for _, part in fit.groupby(columns):
            weekday = int(part["weekday"].iloc[0]) if "weekday" in columns else None
            shift = str(part["shift"].iloc[0]) if "shift" in columns else None
            if len(part) >= _FEWEST_IN_GROUP:
                label = " ".join(filter(None, ["" if weekday is None else DAY_NAMES[weekday], shift]))
                found[weekday, shift] = summary(label, part["rate"])
    return found


def chance_of_shortage(roster: Roster, minimum: Demand, rates: Sequence[float]) -> list[float]:
    """Per day, the chance of a short slot if each guard is sick at the rate of their duty's middle slot."""
    random, size = np.random.default_rng(0), len(minimum.people)
    present = np.zeros((size, _TRIALS), dtype=np.int32)
    for (day, duty), people in sorted(roster.duties().items()):
        slots = [slot % size for slot in minimum.slots(day * DAY + duty.start, day * DAY + duty.end)]
        present[slots] += people - random.binomial(people, rates[slots[len(slots) // 2]], _TRIALS)
    short = present < np.array(minimum.people)[:, None]
    return [float(chance) for chance in short.reshape(CYCLE_DAYS, -1, _TRIALS).any(axis=1).mean(axis=1)]
