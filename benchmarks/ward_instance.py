"""Read an instance of Curtois and Qu's shift scheduling benchmark. This imports no solver, so that peers can use it."""

from pathlib import Path
from typing import NamedTuple


class Shift(NamedTuple):
    minutes: int
    barred_next: tuple[str, ...]


class Nurse(NamedTuple):
    most_shifts: dict[str, int]
    most_minutes: int
    least_minutes: int
    longest_run: int
    shortest_run: int
    shortest_break: int
    most_weekends: int


class Request(NamedTuple):
    nurse: str
    day: int
    shift: str
    weight: int


class Demand(NamedTuple):
    day: int
    shift: str
    nurses: int
    under: int
    over: int


class Instance(NamedTuple):
    """Day 0 is a Monday."""

    days: int
    shifts: dict[str, Shift]
    nurses: dict[str, Nurse]
    days_off: dict[str, list[int]]
    on_requests: list[Request]
    off_requests: list[Request]
    demands: list[Demand]


def read_instance(path: Path) -> Instance:
    """From the benchmark's plain text format."""
    sections = _sections(path)
    shifts = {}
    for name, minutes, barred in sections["SHIFTS"]:
        shifts[name] = Shift(int(minutes), tuple(filter(None, barred.split("|"))))
    nurses = {}
    for name, caps, *limits in sections["STAFF"]:
        pairs = [cap.split("=") for cap in caps.split("|") if cap]
        nurses[name] = Nurse({shift: int(most) for shift, most in pairs}, *map(int, limits))
    return Instance(
        days=int(sections["HORIZON"][0][0]),
        shifts=shifts,
        nurses=nurses,
        days_off={name: [int(day) for day in days if day] for name, *days in sections.get("DAYS_OFF", [])},
        on_requests=_requests(sections.get("SHIFT_ON_REQUESTS", [])),
        off_requests=_requests(sections.get("SHIFT_OFF_REQUESTS", [])),
        demands=[Demand(int(day), shift, *map(int, numbers)) for day, shift, *numbers in sections["COVER"]],
    )


def _sections(path: Path) -> dict[str, list[list[str]]]:
    sections: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    for line in map(str.strip, path.read_text(encoding="utf-8-sig").splitlines()):
        if line.startswith("SECTION_"):
            rows = sections.setdefault(line.removeprefix("SECTION_"), [])
        elif line and not line.startswith("#"):
            rows.append(line.split(","))
    return sections


def _requests(rows: list[list[str]]) -> list[Request]:
    return [Request(nurse, int(day), shift, int(weight)) for nurse, day, shift, weight in rows]
