"""The sick allowance from a history: fit on the first records, and check against the last."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import product
from statistics import NormalDist, fmean, median

import numpy as np

from .clock import days_label
from .settings import Settings
from .sickness import Group, GroupRate, SickRecord, SickStudy, rate_in

FIT_SHARE, MOST_EXCEEDED = 0.9, 0.1
# Two tests are run, so each is strict.
SIGNIFICANCE = 0.01
# Small counts are judged as if they were of so many people, about a shift of the study's own force.
REFERENCE_PEOPLE = 60
_PERCENTILES = (90.0, 95.0, 97.5, 99.0, 100.0)
_HIGHEST_NORMAL_PERCENTILE = 99.9
_FEWEST_RECORDS, _ENOUGH_RECORDS, _FEWEST_IN_GROUP = 30, 100, 8
_SHUFFLES = 2000
# What floats may differ by and still be equal.
_SHARE_OF_NOISE, _RATE_NOISE = 1e-12, 1e-9

Records = Sequence[SickRecord]
Label = Callable[[SickRecord], Hashable]
# The class of all weekdays, or of all shifts.
_ANY = [None]


def _weekday(record: SickRecord) -> int:
    return record.day.weekday()


def _shift(record: SickRecord) -> str:
    return record.shift


def study(history: Records, pooling: bool = True) -> SickStudy:
    """Without `pooling` it is the method that format 1 was planned by, under which such a roster stays as it is."""
    records = tuple(sorted(history, key=lambda record: record.day))
    fitted = len(records) if len(records) < _FEWEST_RECORDS else int(len(records) * FIT_SHARE)
    fit, held_out = _Fit(records[:fitted], pooling), records[fitted:]
    if not held_out:
        return _too_short(records, fit)
    weekday_p, shift_p = fit.difference_p(fit.records, _weekday), fit.difference_p(fit.records, _shift)
    weekdays, shifts = fit.classes(_weekday, weekday_p), fit.classes(_shift, shift_p)
    warnings = []
    if shifts and any(record.start is None for record in records):
        shifts = []
        warnings.append(
            "The shifts differ, but their names do not tell when they start, so one allowance serves all. "
            "Name them by start time, such as 0600."
        )
    for percentile in _PERCENTILES:
        groups = fit.groups(weekdays, shifts, percentile)
        exceeded = sum(fit.exceeds(record, groups) for record in held_out)
        if exceeded <= MOST_EXCEEDED * len(held_out):
            break
    else:
        warnings.append("Recent sickness is above anything earlier. Collect more data, or set the allowance by hand.")
    if len(records) < _ENOUGH_RECORDS:
        warnings.append(
            f"The history is too short for a firm answer: {len(records)} records; collect {_ENOUGH_RECORDS}."
        )
    return SickStudy(
        records=records,
        fitted=fitted,
        weekday_p=weekday_p,
        shift_p=shift_p,
        percentile=percentile,
        exceeded=exceeded,
        groups=groups,
        warnings=tuple(warnings),
        small_counts=fit.small_counts,
    )


def _too_short(records: tuple[SickRecord, ...], fit: "_Fit") -> SickStudy:
    usual, own = Settings().sick_allowance or 0.0, fit.rate("All", records, _PERCENTILES[0])
    warning = (
        f"The history is too short to test: {len(records)} records, where {_FEWEST_RECORDS} are the least. "
        f"The allowance is its 90th percentile or the usual {usual:.0%}, whichever is higher."
    )
    return SickStudy(
        records=records,
        fitted=len(records),
        weekday_p=None,
        shift_p=None,
        percentile=_PERCENTILES[0],
        exceeded=0,
        groups={(None, None): GroupRate("All", len(records), own.mean, max(usual, own.allowance))},
        warnings=(warning,),
        small_counts=fit.small_counts,
    )


class _Fit:
    """With three on a shift a rate is 0% or 33%, and its percentiles tell the size of the shift, not who is sick."""

    def __init__(self, records: Records, pooling: bool) -> None:
        self.records = records
        self.pooling = pooling
        sick = [record.rate for record in records if record.rate]
        self.small_counts = pooling and 2 * len(sick) < len(records)
        # Where only rates are given, the usual one with anybody sick is that of one person.
        self._usual_people = 1 / median(sick) if sick else 1.0

    def _people(self, record: SickRecord) -> float:
        return record.people or self._usual_people

    def _mean(self, records: Records) -> float:
        weights = [self._people(record) for record in records] if self.small_counts else None
        return fmean([record.rate for record in records], weights)

    def difference_p(self, records: Records, label: Label) -> float | None:
        """A test by shuffling: Kruskal-Wallis, or for small counts on the counts. None if untestable."""
        labels = list(map(label, records))
        names = [name for name in dict.fromkeys(labels) if labels.count(name) >= _FEWEST_IN_GROUP]
        if len(names) < 2:
            return None
        records = _among(records, label, names)
        groups = np.array([names.index(label(record)) for record in records])
        rates, dice = np.array([record.rate for record in records]), np.random.default_rng(0)
        people = np.array([self._people(record) if self.small_counts else 1.0 for record in records])
        values = rates * people if self.small_counts else _ranks(rates)

        def spread(order: np.ndarray) -> float:
            return float((np.bincount(groups, values[order]) ** 2 / np.bincount(groups, people[order])).sum())

        seen = spread(np.arange(len(records))) * (1 - _SHARE_OF_NOISE)
        as_spread = sum(spread(dice.permutation(len(records))) >= seen for _ in range(_SHUFFLES))
        return (1 + as_spread) / (1 + _SHUFFLES)

    def classes(self, label: Label, p: float | None) -> list[list[Hashable]]:
        """The weekdays or shifts that share an allowance; none if all do. Outliers are taken off one by one."""
        if p is None or p >= SIGNIFICANCE:
            return []
        rest = list(dict.fromkeys(map(label, self.records)))
        if not self.pooling:
            return [[name] for name in rest]
        found = []
        while p is not None and p < SIGNIFICANCE:
            furthest = self._furthest(label, rest)
            found.append([furthest])
            rest.remove(furthest)
            p = self.difference_p(_among(self.records, label, rest), label)
        return [*found, rest]

    def _furthest(self, label: Label, names: Sequence[Hashable]) -> Hashable:
        """The weekday or shift that stands out most surely from the others."""
        own = {name: _among(self.records, label, [name]) for name in names}
        usual = median(self._mean(part) for part in own.values())
        return max(names, key=lambda name: abs(self._mean(own[name]) - usual) * math.sqrt(len(own[name])))

    def groups(self, weekdays: list[list], shifts: list[list], percentile: float) -> dict[Group, GroupRate]:
        """Of all, of each class, and of each pair of classes that has records enough."""
        found: dict[Group, GroupRate] = {(None, None): self.rate("All", self.records, percentile)}
        for days, names in product([_ANY, *weekdays], [_ANY, *shifts]):
            if days == names == _ANY:
                continue
            part = _among(_among(self.records, _weekday, days), _shift, names)
            if len(part) >= _FEWEST_IN_GROUP:
                found |= dict.fromkeys(product(days, names), self.rate(_title(days, names), part, percentile))
        return found

    def rate(self, title: str, records: Records, percentile: float) -> GroupRate:
        """The mean and the allowance of some records."""
        mean = self._mean(records)
        if not self.small_counts:
            allowance = float(np.percentile([record.rate for record in records], percentile))
        else:
            deviations = NormalDist().inv_cdf(min(percentile, _HIGHEST_NORMAL_PERCENTILE) / 100)
            allowance = mean + deviations * math.sqrt(mean * (1 - mean) / REFERENCE_PEOPLE)
        return GroupRate(title, len(records), mean, allowance)

    def exceeds(self, record: SickRecord, groups: Mapping[Group, GroupRate]) -> bool:
        """A roster rounds its allowance up to whole people, and with small counts so does this."""
        allowance = rate_in(groups, _weekday(record), record.shift).allowance
        if not self.small_counts:
            return record.rate > allowance + _RATE_NOISE
        return round(record.rate * self._people(record)) > math.ceil(allowance * self._people(record))


def _among(records: Records, label: Label, names: Sequence[Hashable]) -> Records:
    return records if names == _ANY else [record for record in records if label(record) in names]


def _title(days: list, shifts: list) -> str:
    named_days = "" if days == _ANY else days_label(days)
    named_shifts = ", ".join(filter(None, shifts))
    return " ".join(filter(None, [named_days, named_shifts]))


def _ranks(values: np.ndarray) -> np.ndarray:
    import pandas as pd  # slow to import, and only needed here

    return pd.Series(values).rank().to_numpy()
