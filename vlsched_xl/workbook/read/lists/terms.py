"""The columns of Staff that give a person's terms: Hours a week, Unavailable, and their own values of settings."""

from dataclasses import replace
from functools import partial

from ....model.clock import HOUR
from ....model.errors import Unreadable, nearest
from ....model.period import CYCLE_WEEKS
from ....model.settings import DECLARED, Settings, setting_key
from ....model.spelling.amounts import duration, share
from ....model.spelling.availability import unavailable_times
from ....model.spelling.values import Value, folded, plain_number
from ....model.spelling.wording import quoted
from ....model.spelling.words import word_set
from ....model.terms import OWN_SETTINGS, OwnSetting, Terms
from ..log import fits
from ..table import OtherColumn, Record, Table

HOURS_A_WEEK, UNAVAILABLE = "Hours a week", "Unavailable"
_FULL_TIME = ("full", "full time", "full-time", "fulltime", "ft", "vollzeit")
_CASUAL = ("casual", "bank", "zero", "zero hours", "per diem", "prn", "on call", "on-call")
_ON_AVAILABILITY = word_set("available availability verfugbar verfugbarkeit disponible disponibilidad disponibilite")
_MOST_HOURS = 84
# Up to here a number is more likely a share of full time than hours.
_HIGHEST_SHARE = 1.5
_NEARLY = 0.8


def has_terms(table: Table) -> bool:
    """Whether anyone has their hours or availability filled in."""
    return any(not record.cell(name).blank for record in table.records for name in (HOURS_A_WEEK, UNAVAILABLE))


class TermsReader:
    def __init__(self, table: Table, settings: Settings, has_a_roster: bool) -> None:
        self.has_a_roster = has_a_roster
        self.table = table
        self.settings = settings
        # The name of each one's column, by the setting's key.
        self.own_columns: dict[str, str] = {}
        for other in table.others():
            if fits(setting_key, other.title) and setting_key(other.title) in OWN_SETTINGS:
                key = setting_key(other.title)
                self.own_columns[key] = table.take(other, DECLARED[key].name)
            elif other.values and "note" not in other.words:
                _ask_about(other)

    def of(self, record: Record) -> Terms:
        """A blank contract is full-time, unless there is a sheet Roster to tell it."""
        terms = Terms(own_settings=self._own_settings(record))
        own = terms.applied_to(self.settings)
        clash = own.contradictions().get("min_days_in_a_row")
        if clash and "min_days_in_a_row" not in self.settings.contradictions():
            key = "min_days_in_a_row" if terms.sets("min_days_in_a_row") else "max_days_in_a_row"
            self.table.log.problems.append(clash.at(record.where(self.own_columns[key])))
        full_time = own.period_minutes // CYCLE_WEEKS
        blank = None if self.has_a_roster else full_time
        return replace(
            terms,
            week_minutes=record.optional(HOURS_A_WEEK, partial(_contract, full_time=full_time), blank),
            unavailable=record.optional(UNAVAILABLE, unavailable_times, ()),
        )

    def _own_settings(self, record: Record) -> tuple[OwnSetting, ...]:
        found = (record.optional(column, partial(_own, key=key), None) for key, column in self.own_columns.items())
        return tuple(own for own in found if own)


def _own(value: Value, key: str) -> OwnSetting:
    return OwnSetting(DECLARED[key].name, DECLARED[key].parse(value))


def _ask_about(other: OtherColumn) -> None:
    """A limit or a time off that was silently dropped would give someone duties that they cannot work."""
    names = [DECLARED[key].name for key in OWN_SETTINGS]
    if meant := nearest(other.title, names, _NEARLY):
        other.question(f"{other.label} is not a known heading", f'Did you mean "{meant}"? Rename it.')
    elif other.words & _ON_AVAILABILITY:
        remedy = f"Give the times at which each person cannot work, in a column {UNAVAILABLE}."
        other.question(f"{other.label} seems to say when people can work, which is not read", remedy)
    elif "fte" in other.words and HOURS_A_WEEK not in other.table.columns:
        other.question(f"{other.label} seems to give contracts", f"Give them in hours, in a column {HOURS_A_WEEK}.")


def _contract(value: Value, full_time: int) -> int:
    typed = folded(value)
    if typed in _FULL_TIME:
        return full_time
    if typed in _CASUAL:
        return 0
    if typed.endswith("%"):
        return round(share(value) * full_time)
    try:
        minutes = duration(value, 0, _MOST_HOURS)
    except Unreadable as error:
        raise Unreadable(error.cause, "Type hours such as 37.5, 0 for a casual, or nothing for full time.") from None
    if 0 < minutes <= _HIGHEST_SHARE * HOUR:
        hours = minutes / HOUR * full_time / HOUR
        raise Unreadable(
            f"{quoted(value)} looks like a share of full time",
            f"Type the hours, such as {plain_number(hours, digits=3)}.",
        )
    return minutes
