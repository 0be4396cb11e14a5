"""The Settings sheet, a settings file, and values given on the command line."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any

from ...model.errors import refuse
from ...model.settings import DECLARED, Settings, setting_key
from ...model.spelling import Value
from ..layout import SETTINGS, TablePlace
from ..sheet import Book, Cell, Sheet
from .headings import find_table
from .log import Log, fits
from .table import Table


@dataclass(frozen=True)
class Given:
    """A setting's value as typed, and where."""

    cell: Cell
    where: str
    row: int | None = None


def is_setting(value: Value) -> bool:
    """Whether it names one."""
    return fits(setting_key, value)


def settings_place(sheet: Sheet) -> TablePlace | None:
    """Two columns of settings and values need no headings."""
    if place := find_table(sheet, SETTINGS):
        return place
    named = sorted(at for at, cell in sheet.filled().items() if is_setting(cell.value))
    return TablePlace(named[0][0] - 1, {"Setting": named[0][1], "Value": named[0][1] + 1}) if named else None


def given_in(table: Table) -> dict[str, Given]:
    found: dict[str, Given] = {}
    for record in table.records:
        if record.cell("Setting").blank and record.cell("Value").blank:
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
    log, found = Log(), {}
    if policy:
        sheets = [named] if (named := policy.sheet(SETTINGS)) else policy.sheets
        places = [(sheet, place) for sheet in sheets if (place := settings_place(sheet))]
        if not places:
            raise refuse(policy.name, "it holds no settings", "Give it two columns, headed Setting and Value.")
        sheet, place = places[0]
        sheet.origin = "" if policy.is_text else f"{policy.name}, "
        found = {
            key: given for key, given in given_in(Table(sheet, SETTINGS, place, log)).items() if not given.cell.blank
        }
    for name, value in values.items():
        with log.at(f'--set "{name}"'):
            found[setting_key(name)] = Given(Cell(value), f'--set "{DECLARED[setting_key(name)].name}"')
    parse_settings(found, log, defaults={}, whole=False)
    log.raise_problems()
    return found


def parse_settings(given: Mapping[str, Given], log: Log, defaults: Mapping[str, str], whole: bool = True) -> Settings:
    """A blank value means the default. Unless these are the `whole` of the settings, they may seem to contradict."""
    values: dict[str, Any] = {key: DECLARED[key].parse(default) for key, default in defaults.items()}
    for key, entry in given.items():
        if not entry.cell.blank:
            faults = len(log.problems)
            value = log.read(entry.cell, entry.where, DECLARED[key].parse)
            values |= {key: value} if len(log.problems) == faults else {}
    settings = Settings(**values)
    for key, error in settings.contradictions().items() if whole else ():
        log.problems.append(error.at(where_set(given, key)))
    return settings


def where_set(given: Mapping[str, Given], key: str) -> str:
    return given[key].where if key in given else f"{SETTINGS} ({DECLARED[key].name})"


def recorded(
    sheet: Sheet,
    place: TablePlace,
    own: Mapping[str, Given],
    values: Iterable[tuple[str, Value]],
    defaults: Mapping[str, str],
) -> Sheet:
    """The sheet with a row and a line of help for every setting, and these values filled in."""
    sheet, columns = sheet.copy(), place.columns
    rows = {key: given.row for key, given in own.items() if given.row is not None}
    for key, setting in DECLARED.items():
        if key not in rows:
            rows[key] = sheet.make_row(after=max(place.header, sheet.size[0] - 1), header=place.header)
            sheet.put((rows[key], columns["Setting"]), setting.name)
            sheet.put((rows[key], columns["Value"]), defaults[key])
        if "Help" in columns and sheet[rows[key], columns["Help"]].blank:
            sheet.put((rows[key], columns["Help"]), setting.help)
    for key, value in values:
        shown = f"{value:%H:%M}" if isinstance(value, time) else value.date() if isinstance(value, datetime) else value
        sheet.put((rows[key], columns["Value"]), shown)
    return sheet
