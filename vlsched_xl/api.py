"""The public functions. Each imports its pipeline when called, so that importing the package is quick."""

from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from .model.spelling.values import Value
from .results import BuildResult, CheckResult, CompareResult, ExportResult, ReadResult, RosterResult

if TYPE_CHECKING:
    from pandas import DataFrame

    from .pipeline.sources import Source

AnyPath = str | PathLike[str]


def _quiet(step: str) -> None:
    pass


def _path(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path)


def _source(path: "AnyPath | DataFrame") -> "Source":
    if isinstance(path, str | PathLike):
        return Path(path)
    from .workbook.read.frames import book_of

    return book_of(path)


def new(path: AnyPath, *, example: str | None = None) -> Path:
    """Write a blank template, or the example `zone1`, `harbour`, `ward` or `dispatch`. Never replaces a file."""
    from .pipeline.new import new as run

    run(Path(path), example)
    return Path(path)


def new_from_roster(path: AnyPath, roster: AnyPath) -> RosterResult:
    """Write an input workbook that is filled in from a roster of any layout. Never changes or replaces a file."""
    from .pipeline.bring import bring as run

    return run(Path(path), Path(roster))


def build(
    path: "AnyPath | DataFrame",
    output: AnyPath | None = None,
    *,
    settings: Mapping[str, Value] | None = None,
    settings_file: AnyPath | None = None,
    fresh: bool = False,
    next_period: bool = False,
    progress: Callable[[str], None] | None = None,
) -> BuildResult:
    """Build a schedule from an input, or build a schedule again.

    The input may be a DataFrame of minimums, which needs an `output`. If that is a schedule already, only its
    Requirements are replaced. `settings` maps names to values, as on the Settings sheet.
    `progress` is told each step as it begins. No file changes before the last, which starts with "Saving".
    """
    from .pipeline.build import build as run
    from .pipeline.sources import overrides_from

    overrides = overrides_from(settings, _path(settings_file))
    return run(
        _source(path), _path(output), overrides, fresh=fresh, next_period=next_period, progress=progress or _quiet
    )


def compare(
    path: "AnyPath | DataFrame",
    *,
    settings: Mapping[str, Value] | None = None,
    settings_file: AnyPath | None = None,
    progress: Callable[[str], None] | None = None,
) -> CompareResult:
    """Price every scheme, for a file or a DataFrame of minimums. Writes nothing."""
    from .pipeline.compare import compare as run
    from .pipeline.sources import overrides_from

    return run(_source(path), overrides_from(settings, _path(settings_file)), progress or _quiet)


def check(path: AnyPath) -> CheckResult:
    """Find a schedule's shortages and broken rules, and propose cover. Writes nothing."""
    from .pipeline.check import check as run

    return run(Path(path))


def read(path: AnyPath) -> ReadResult:
    """A schedule's duties and its coverage as pandas DataFrames, with all that has been typed. Writes nothing."""
    from .pipeline.read import read as run

    return run(Path(path))


def export(
    path: AnyPath,
    *,
    ics: AnyPath | None = None,
    csv: AnyPath | None = None,
    absences: bool = False,
    posts: AnyPath | None = None,
    progress: Callable[[str], None] | None = None,
) -> ExportResult:
    """Write a calendar for each guard into the folder `ics`, duties and pay to `csv`, or the post plan to `posts`.

    With `absences`, the table of pay also has a row for each planned duty that sickness or leave replaced.
    `progress` is as for `build`.
    """
    from .pipeline.export import export as run

    return run(
        Path(path), ics=_path(ics), csv=_path(csv), absences=absences, posts=_path(posts), progress=progress or _quiet
    )
