"""The Settings sheet, a settings file, and values given on the command line."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any

from ...model.errors import refuse
from ...model.settings import DECLARED, KEYS_BY_GROUP, Group, Settings, setting_key
from ...model.spelling.values import Value, name_key
from ..layout import SETTINGS, TablePlace
from ..sheet import Book, Cell, Sheet
from .headings import find_table
from .log import Log, fits
from .table import Table

_HEADINGS = frozenset(map(name_key, Group))


@dataclass(frozen=True)
class Given:
    """A setting's value as typed, and where."""

    cell: Cell
    where: str
    row: int | None = None


def is_setting(value: Value) -> bool:
    """Whether it names one."""
    return fits(setting_key, value)


def is_heading(sheet: Sheet, place: TablePlace, row: int) -> bool:
    """Whether the row names a group of settings. One with a value was meant as a setting."""
    name, value = (sheet[row, place.columns[column]] for column in ("Setting", "Value"))
    return name_key(name.value) in _HEADINGS and value.blank


def settings_place(sheet: Sheet) -> TablePlace | None:
    """Two columns of settings and values need no headings."""
    if place := find_table(sheet, SETTINGS):
        return place
    named = sorted(at for at, cell in sheet.filled().items() if is_setting(cell.value))
    return TablePlace(named[0][0] - 1, {"Setting": named[0][1], "Value": named[0][1] + 1}) if named else None


def given_in(table: Table) -> dict[str, Given]:
    """By key. Rows that are folded away count like any other."""
    found: dict[str, Given] = {}
    for record in table.records:
        is_blank = record.cell("Setting").blank and record.cell("Value").blank
        if is_blank or is_heading(table.sheet, table.place, record.row):
            continue
        key = record.required("Setting", setting_key)
        if key in found:
            cause = f"{DECLARED[key].name} is set twice, also in {found[key].where}"
            table.log.fault(record.where("Setting"), cause, "Delete one of the rows.")
        elif key:
            found[key] = Given(record.cell("Value"), f"{record.where('Value')} ({DECLARED[key].name})", record.row)
    return found


def read_overrides(policy: Book | None, values: Mapping[str, Value]) -> dict[str, Given]:
    """A settings file, then single values on top of it."""
    log = Log()
    found = _given_in_a_file(policy, log) if policy else {}
    for name, value in values.items():
        with log.at(f'--set "{name}"'):
            key = setting_key(name)
            found[key] = Given(Cell(value), f'--set "{DECLARED[key].name}"')
    # They are only a part of the settings, so they may seem to contradict each other.
    _parsed(found, log)
    log.raise_problems()
    return found


def _given_in_a_file(policy: Book, log: Log) -> dict[str, Given]:
    named = policy.sheet(SETTINGS)
    for sheet in [named] if named else policy.sheets:
        if place := settings_place(sheet):
            sheet.origin = "" if policy.is_text else f"{policy.name}, "
            given = given_in(Table(sheet, SETTINGS, place, log))
            return {key: entry for key, entry in given.items() if not entry.cell.blank}
    raise refuse(policy.name, "it holds no settings", "Give it two columns, headed Setting and Value.")


def parse_settings(given: Mapping[str, Given], log: Log, defaults: Mapping[str, str]) -> Settings:
    """A blank value means the default."""
    usual = {key: DECLARED[key].parse(default) for key, default in defaults.items()}
    settings = Settings(**(usual | _parsed(given, log)))
    for key, error in settings.contradictions().items():
        log.problems.append(error.at(where_set(given, key)))
    return settings


def _parsed(given: Mapping[str, Given], log: Log) -> dict[str, Any]:
    """Without the blank values, and those that cannot be read, which are logged."""
    values = {}
    for key, entry in given.items():
        if entry.cell.blank:
            continue
        faults = len(log.problems)
        value = log.read(entry.cell, entry.where, DECLARED[key].parse)
        if len(log.problems) == faults:
            values[key] = value
    return values


def where_set(given: Mapping[str, Given], key: str) -> str:
    """For messages."""
    return given[key].where if key in given else f"{SETTINGS} ({DECLARED[key].name})"


def recorded(
    sheet: Sheet,
    place: TablePlace,
    own: Mapping[str, Given],
    values: Iterable[tuple[str, Value]],
    defaults: Mapping[str, str],
    has_calls: bool = False,
) -> Sheet:
    """The sheet with a row and a line of help for every setting that the site may use, and these values filled in.

    The rows that it has stay where they are, as formulas may refer to them. The others go below, under headings.
    """
    sheet, columns = sheet.copy(), place.columns
    rows = {key: given.row for key, given in own.items() if given.row is not None}
    end, to_fill_in = _EndOfTheList(sheet, place), dict(values)
    for group, keys in KEYS_BY_GROUP.items():
        missing = [key for key in keys if key not in rows]
        if group == Group.CALLS and not has_calls:
            missing = [key for key in missing if key in to_fill_in]
        if missing:
            end.add_heading(group)
        for key in missing:
            rows[key] = end.add(DECLARED[key].name)
            sheet.put((rows[key], columns["Value"]), defaults[key])
    for key, row in rows.items():
        if "Help" in columns and sheet[row, columns["Help"]].blank:
            sheet.put((row, columns["Help"]), DECLARED[key].help)
    for key, value in to_fill_in.items():
        sheet.put((rows[key], columns["Value"]), _as_shown(value))
    return sheet


class _EndOfTheList:
    def __init__(self, sheet: Sheet, place: TablePlace) -> None:
        self._sheet = sheet
        self._place = place
        self._last = place.header

    def _make_row(self) -> None:
        after = max(self._last, min(self._sheet.size.rows - 1, self._place.last_row(self._sheet)))
        self._last = self._sheet.make_row(after=after, header=self._place.header)

    def add(self, name: str) -> int:
        """Returns its row."""
        self._make_row()
        self._sheet.put((self._last, self._place.columns["Setting"]), name)
        return self._last

    def add_heading(self, group: Group) -> None:
        """A blank row parts it from any above."""
        if self._sheet.size.rows - 1 > self._place.header:
            self._make_row()
        self.add(group.value)


def _as_shown(value: Value) -> Value:
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return value.date() if isinstance(value, datetime) else value
