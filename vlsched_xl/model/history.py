"""What each person worked before this period."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from .row import Entry, Row, days_off, id_key
from .tally import Tally

T = TypeVar("T")

# As far back as any rule looks.
HISTORY_DAYS = 28


@dataclass(frozen=True)
class History:
    """The days up to the period's eve, oldest first.

    Where it is `known`, they are by person, as worked. Before a site's first period nothing is known, so
    each row is assumed to have worked its own line, and the days are by the row's ID.
    """

    days: Mapping[str, tuple[Entry, ...]] = field(default_factory=dict)
    known: bool = False
    # True if Staff had names on the period's eve, so that nobody worked a nameless row.
    named: bool = False
    # By person, the sum of the earlier periods that were planned by staff.
    tallies: Mapping[str, Tally] = field(default_factory=dict)

    def key_for(self, row: Row) -> str:
        """The key under which a row's earlier days stand."""
        return row.key if self.known else id_key(row.id)

    def of(self, row: Row) -> tuple[Entry, ...]:
        """The earlier days of whoever is on this row; none for a newcomer."""
        return self.days.get(self.key_for(row), ())

    def rekeyed(self, new_keys: Mapping[str, str]) -> "History":
        """The same days under other keys, as when a name is corrected."""
        return replace(self, days=_rekeyed(self.days, new_keys), tallies=_rekeyed(self.tallies, new_keys))

    def extended(self, rows: tuple[Row, ...], days: int, named: bool) -> "History":
        """The history of a period that starts `days` after the one with these rows."""
        idle = days_off(days)
        found = {key: earlier + idle for key, earlier in self.days.items()} if self.known else {}
        for row in rows:
            worked = tuple(Entry(entry.plan, entry.cell) for entry in row.entries[:days])
            found[row.key] = self.of(row) + worked
        recent = {key: entries[-HISTORY_DAYS:] for key, entries in found.items()}
        with_duties = {key: entries for key, entries in recent.items() if set(entries) != {Entry()}}
        return History(with_duties, known=True, named=named, tallies=self.tallies)


def _rekeyed(values: Mapping[str, T], new_keys: Mapping[str, str]) -> dict[str, T]:
    staying = {key: value for key, value in values.items() if key not in new_keys}
    moved = {new_keys[key]: value for key, value in values.items() if key in new_keys}
    return staying | moved
