"""The plan as issued. It lives in a hidden sheet, so that a later build can tell the edits from it.

The sheet holds a label and the format version in its first row, then compressed JSON down column A.
The JSON mirrors the dataclasses below and those they hold: renaming a field there changes the format.
"""

import base64
import binascii
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from datetime import date, timedelta
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from ..model.edits import Changes
from ..model.errors import refuse
from ..model.report import Solved
from ..model.schedule import Schedule
from ..model.spelling import Value, text
from .layout import FORMAT_VERSION, PLAN
from .sheet import Book

_LABEL = "vlsched_xl format"
_CHUNK = 30_000
_MOST_BYTES = 100_000_000

# An input sheet's rows by key, each as its texts by heading.
Entries = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Footprint:
    """Enough about a generated sheet to tell our cells from the user's."""

    rows: int
    columns: int
    marks: tuple[int, ...]
    charts: int = 0


@dataclass(frozen=True)
class State:
    schedule: Schedule
    solved: Solved
    changes: Changes
    weekly_cost: float
    # The people on the Staff sheet, each with a digest of what decides their place.
    staff: Mapping[str, str]
    # The plain input at its last build, for telling its changes from those made in the schedule.
    base: Mapping[str, Entries] = field(default_factory=dict)
    footprints: Mapping[str, Footprint] = field(default_factory=dict)


def mark(value: Value) -> int:
    """A short digest of a cell's value that survives saving in another program."""
    if isinstance(value, date):
        value = f"{value:%Y-%m-%d}"
    elif isinstance(value, int | float):
        value = f"{value + 0:.10g}"
    elif isinstance(value, timedelta):
        value = f"{value.days}"
    return zlib.crc32(text(value).encode(errors="replace"))


def state_rows(state: State) -> list[list[Value]]:
    packed = base64.b64encode(zlib.compress(json.dumps(state, default=_plain).encode())).decode()
    chunks: list[list[Value]] = [[f":{packed[at : at + _CHUNK]}"] for at in range(0, len(packed), _CHUNK)]
    return [[_LABEL, FORMAT_VERSION], *chunks]


def is_schedule(book: Book) -> bool:
    return (sheet := book.sheet(PLAN)) is not None and sheet[0, 0].value == _LABEL


def read_state(book: Book) -> State:
    sheet = book.sheet(PLAN)
    assert sheet
    version = text(sheet[0, 1].value)
    if version.isdecimal() and int(version) > FORMAT_VERSION:
        raise refuse(
            book.name,
            f"this workbook has format {version}, newer than the format {FORMAT_VERSION} that this program knows",
            "Upgrade vlsched_xl. The file was not changed.",
        )
    packed = "".join(text(sheet[row, 0].value)[1:] for row in range(1, sheet.size[0]))
    try:
        state: State = _typed(State, json.loads(zlib.decompressobj().decompress(base64.b64decode(packed), _MOST_BYTES)))
    except (binascii.Error, zlib.error, ValueError, TypeError, KeyError, AttributeError):
        raise refuse(
            f"{book.name}, hidden sheet {PLAN}", "the plan as issued is damaged", "Go back to the latest backup."
        ) from None
    return state


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    return {entry.name: getattr(value, entry.name) for entry in fields(value)}


_hints = cache(get_type_hints)


def _typed(kind: Any, data: Any) -> Any:
    if data is None or kind in (str, int, float, bool):
        return data
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return _typed(arguments[0], data)
    if origin is tuple:
        if arguments[0] in (str, int):
            return tuple(data)
        kinds = [arguments[0]] * len(data) if arguments[-1] is ... else arguments
        return tuple(map(_typed, kinds, data))
    if origin is Mapping:
        return {key: _typed(arguments[1], value) for key, value in data.items()}
    if is_dataclass(kind) and isinstance(kind, type):
        return kind(**{name: _typed(hint, data[name]) for name, hint in _hints(kind).items() if name in data})
    return date.fromisoformat(data)
