"""Run the command line as a user would, and measure the whole process."""

import csv
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl

from vlsched_xl.cli import DONE, UNDERSTAFFED
from vlsched_xl.examples import EXAMPLES
from vlsched_xl.model.clock import DAY, DAY_NAMES, clock

from .shapes import Curve

Rows = Iterator[tuple[object, ...]]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    result: dict[str, Any]


def run(*arguments: object, allowing_gaps: bool = False) -> Run:
    """Peak memory comes from wait4, so this needs Linux or macOS."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "vlsched_xl", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert process.stdout
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in ((DONE, UNDERSTAFFED) if allowing_gaps else (DONE,)):
        raise RuntimeError(f"{command} failed: {output.decode()}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(time.perf_counter() - began, megabytes, json.loads(output) if "--json" in arguments else {})


def zone1() -> Curve:
    """The sample's minimums."""
    _, *rows = EXAMPLES["zone1"]()["Requirements"]
    _, *days = zip(*rows, strict=True)
    return [list(day) for day in days]


def write_sheets(path: Path, tables: dict[str, list[Any]]) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_curve(path: Path, curve: Curve) -> Path:
    rows = [[clock(slot * DAY // len(curve[0])), *needs] for slot, needs in enumerate(zip(*curve, strict=True))]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([["Time", *DAY_NAMES], *rows])
    return path


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n## {title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def formulas_in(path: str) -> int:
    """In all sheets of a workbook."""
    sheets = openpyxl.load_workbook(path, read_only=True)
    return sum(str(value).startswith("=") for sheet in sheets for row in sheet.values for value in row)
