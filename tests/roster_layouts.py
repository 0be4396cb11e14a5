"""Random rosters, and the many ways in which a scheduler might lay one out. All names and duties are invented."""

import csv
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby, pairwise

import openpyxl

_ALPHABET = "Alfa Bravo Delta Echo Foxtrot Golf Hotel India Kilo Lima Papa Québec Sierra Tango Whiskey Yankee Zulu"
_WORDS = _ALPHABET.split()
# Each with its code, and its hours from midnight.
_SHIFT_SETS = (
    {"E": (6, 14), "L": (14, 22), "N": (22, 30)},
    {"D12": (7, 19), "N12": (19, 31)},
    {"F": (6.5, 14.25), "S": (13.5, 21), "Z": (9, 17), "N": (20.75, 31)},
    {"M": (8, 15), "T": (15, 22), "N": (22, 32)},
    {"Early": (7, 15), "Late": (13, 21), "Night": (21, 31)},
)
_ABSENCES = {"LEAVE": "AL", "SICK": "SL", "OFF": "X"}


@dataclass(frozen=True)
class Language:
    months: str
    weekdays: str
    words: dict
    headings: dict


def _language(months, weekdays, words, headings):
    meanings = dict(zip(("LEAVE", "SICK", "OFF"), words.split(","), strict=True))
    keys = ("name", "date", "shift", "start", "end", "total", "team", "legend", "hours", "title")
    return Language(months.split(), weekdays.split(), meanings, dict(zip(keys, headings.split(","), strict=True)))


LANGUAGES = (
    _language(
        "January February March April May June July August September October November December",
        "Mon Tue Wed Thu Fri Sat Sun",
        "Annual leave,Sick,Day off",
        "Name,Date,Shift,Start,End,Total,Team,Key,Hours,Duty roster",
    ),
    _language(
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
        "Mo Di Mi Do Fr Sa So",
        "Urlaub,Krank,Frei",
        "Mitarbeiter,Datum,Dienst,Beginn,Ende,Summe,Gruppe,Legende,Stunden,Dienstplan",
    ),
    _language(
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "lun mar mié jue vie sáb dom",
        "Vacaciones,Enfermedad,Libre",
        "Nombre,Fecha,Turno,Inicio,Fin,Total,Equipo,Leyenda,Horas,Cuadrante",
    ),
    _language(
        "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
        "Lu Ma Me Je Ve Sa Di",
        "Congé,Maladie,Repos",
        "Nom,Date,Service,Début,Fin,Total,Équipe,Légende,Heures,Planning",
    ),
)


@dataclass
class Rota:
    names: list
    dates: list
    shifts: dict
    # By name and date: a shift's code, LEAVE or SICK. Whatever is missing is a day off.
    cells: dict

    def expected(self):
        """By name and date: the minutes of a duty, or a word."""
        return {
            at: tuple(round(hour * 60) for hour in self.shifts[code]) if code in self.shifts else code
            for at, code in self.cells.items()
        }


def random_rota(rng):
    first = date(2044, 1, 1) + timedelta(rng.randrange(1500))
    days = rng.choice([7, 14, 21, 28, 45])
    if rng.random() < 0.6:
        first = first.replace(day=1)
        days = ((first + timedelta(31 * rng.choice([1, 1, 2, 3]))).replace(day=1) - first).days
    pairs = [f"{one} {other}" for one in _WORDS for other in _WORDS if one != other]
    names = rng.sample(rng.choice([_WORDS, pairs]), rng.randint(3, 14))
    shifts, dates = rng.choice(_SHIFT_SETS), [first + timedelta(day) for day in range(days)]
    options = [*shifts, *shifts, *shifts, None, None, None, None, "LEAVE", "SICK"]
    cells = {(name, on): code for name in names for on in dates if (code := rng.choice(options))}
    # Everyone works in each week and each month, or a row could as well be a heading.
    for name in names:
        for on in (on for on in dates if on.day == 1 or not (on - first).days % 7):
            cells[name, on] = rng.choice(list(shifts))
    return Rota(names, dates, shifts, cells)


def _clock(hour):
    return f"{int(hour) % 24:02}:{round(hour % 1 * 60):02}"


def _twelve_hour(hour):
    minutes = f":{round(hour % 1 * 60):02}" if hour % 1 else ""
    return f"{(int(hour) - 1) % 12 + 1}{minutes}{'am' if hour % 24 < 12 else 'pm'}"


_TIME_SPELLINGS = (
    lambda start, end: f"{_clock(start)}-{_clock(end)}",
    lambda start, end: f"{_clock(start)} – {_clock(end)}",
    lambda start, end: f"{_clock(start)}-{_clock(end)}".replace(":", ""),
    lambda start, end: f"{_clock(start)}-{_clock(end)}".replace(":", "."),
    lambda start, end: f"{_clock(start)}-{_clock(end)}".replace(":", "h"),
    lambda start, end: f"{_twelve_hour(start)}-{_twelve_hour(end)}",
    lambda start, end: f"{_twelve_hour(start)} to {_twelve_hour(end)}".upper(),
    lambda start, end: f"{_clock(start).removeprefix('0')}-{_clock(end)} Gate",
)


class Writer:
    """One random layout of a roster. `sheets` gives its rows by the name of each sheet."""

    def __init__(self, rota, rng):
        self.rota, self.rng = rota, rng
        self.language = rng.choice(LANGUAGES)
        self.heading = self.language.headings
        self.layout = rng.choice(["names down", "names down", "names across", "duties across", "list"])
        self.is_text = self._maybe(0.3)
        self.has_codes = self._maybe()
        self.spell = rng.choice(_TIME_SPELLINGS)
        self.date_style = rng.choice(["date", "iso", "dots", "slashes", "american", "words", "bare", "weekday"])
        if self.layout == "list" and self.date_style in ("bare", "weekday"):
            self.date_style = "date"
        self.off = rng.choice(["", "", "-", "OFF", "X" if self.has_codes else self.language.words["OFF"]])
        self.parts = rng.choice(["whole", "months", "weeks"] if len(rota.dates) % 7 == 0 else ["whole", "months"])
        if self.date_style in ("bare", "weekday") and len(rota.dates) > 31 and self.parts == "whole":
            self.parts = "months"
        self.days_of_first_block = self.days_of_a_block = 7
        self.extras = {
            extra
            for extra in (
                "weekdays", "blank rows", "hours rows", "teams", "totals", "balance", "numbers", "padding",
                "repeats", "title", "footer", "margin", "sheets", "no corner", "names again",
            )
            if self._maybe(0.3)
        }  # fmt: skip

    def _maybe(self, chance=0.5):
        return self.rng.random() < chance

    def __repr__(self):
        return f"{self.layout}, {self.date_style}, {self.parts}, codes={self.has_codes}, {sorted(self.extras)}"

    def sheets(self):
        found = {}
        for dates in self._parts():
            is_own_sheet = "sheets" in self.extras and self.parts == "months" and not self.is_text
            name = f"{self._month(dates[0])}" if is_own_sheet else "Sheet1"
            rows = found.setdefault(name, [])
            if self.layout != "list" and ("title" in self.extras or self.date_style in ("bare", "weekday")):
                months = " - ".join(dict.fromkeys(map(self._month, dates)))
                rows += [[f"{self.heading['title']} {months}"], *([[]] if self._maybe() else [])]
            rows += [*self._table(dates, has_headings=not rows), []]
        if "footer" in self.extras:
            rows.append(["Note: swaps must be agreed with the supervisor first."])
        if self.has_codes:
            legend_rows = rows if self.is_text or self._maybe() else found.setdefault("Info", [])
            legend_rows += [[], *self._legend()]
        margin = [None] * ("margin" in self.extras)
        return {name: [[*margin, *map(self._padded, row)] for row in rows] for name, rows in found.items()}

    def _parts(self):
        dates = self.rota.dates
        if self.parts == "weeks":
            starts = sorted({0, *range(self.days_of_first_block, len(dates), self.days_of_a_block)})
            return [dates[first:end] for first, end in pairwise([*starts, len(dates)])]
        months = [list(part) for _, part in groupby(dates, lambda on: on.month)]
        return months if self.parts == "months" and min(map(len, months)) >= 7 else [dates]

    def _padded(self, value):
        return f" {value}\u00a0 " if "padding" in self.extras and isinstance(value, str) else value

    def _month(self, on):
        return f"{self.language.months[on.month - 1]} {on.year}"

    def _weekday(self, on):
        return self.language.weekdays[on.weekday()]

    def _date(self, on):
        return {
            "date": on if not self.is_text else on.isoformat(),
            "iso": on.isoformat(),
            "dots": f"{on:%d.%m.%Y}",
            "slashes": f"{self._weekday(on)} {on:%d/%m/%y}",
            "american": f"{on.month}/{on.day}/{on.year}",
            "words": f"{on.day} {self._month(on)}",
            "bare": on.day,
            "weekday": f"{self._weekday(on).upper()} {on.day:02}",
        }[self.date_style]

    def _spelt(self, code):
        if code in self.rota.shifts:
            return code if self.has_codes else self.spell(*self.rota.shifts[code])
        return _ABSENCES[code] if self.has_codes else self.language.words[code]

    def _cell(self, name, on):
        code = self.rota.cells.get((name, on))
        return self._spelt(code) if code else self.off

    def _hours(self, name, on):
        start, end = self.rota.shifts.get(self.rota.cells.get((name, on)), (0, 0))
        return end - start

    def _table(self, dates, has_headings):
        if self.layout == "list":
            return self._list(dates, has_headings or "repeats" in self.extras)
        rows = self._by_duty(dates) if self.layout == "duties across" else self._by_person(dates)
        if self.layout == "names down":
            return rows
        width = max(map(len, rows))
        return [list(row) for row in zip(*([*row, *[None] * (width - len(row))] for row in rows), strict=True)]

    def _head(self, dates, corner, before=(), after=()):
        corner = None if "no corner" in self.extras else corner
        rows = [[*before, corner, *map(self._date, dates), *after]]
        if "weekdays" in self.extras:
            rows.insert(len(self.rota.names) % 2, [*[None] * (len(before) + 1), *map(self._weekday, dates)])
        return rows

    def _by_person(self, dates):
        extras, names = self.extras, self.rota.names
        before = ["No."] * ("numbers" in extras) + ["Saldo"] * ("balance" in extras)
        after = [self.heading["name"]] * ("names again" in extras) + [self.heading["total"]] * ("totals" in extras)
        rows = self._head(dates, self.heading["name"], before, after)
        for place, name in enumerate(names):
            if "repeats" in extras and place == 2:
                rows += self._head(dates, self.heading["name"], before, after)
            if "teams" in extras and place % 3 == 0:
                rows.append([*[None] * len(before), f"{self.heading['team']} {place // 3 + 1}"])
            hours = [self._hours(name, on) for on in dates]
            left = [place + 1] * ("numbers" in extras) + [self.rng.randint(-30, 30) / 2] * ("balance" in extras)
            right = [name] * ("names again" in extras) + [sum(hours)] * ("totals" in extras)
            rows.append([*left, name, *(self._cell(name, on) for on in dates), *right])
            rows += [[*[None] * (len(before) + 1), *hours]] * ("hours rows" in extras)
            rows += [[]] * ("blank rows" in extras)
        if "totals" in extras:
            on_duty = [sum(self._hours(name, on) > 0 for name in names) for on in dates]
            rows.append([*[None] * len(before), self.heading["total"], *on_duty])
        return rows

    def _by_duty(self, dates):
        rows, between = self._head(dates, self.heading["date"]), self.rng.choice([", ", " / ", "\n", "; "])
        for code in [*self.rota.shifts, "LEAVE", "SICK"]:
            people = [[name for name in self.rota.names if self.rota.cells.get((name, on)) == code] for on in dates]
            rows.append([self._spelt(code), *map(between.join, people)])
        return rows

    def _list(self, dates, has_headings):
        has_two_times = not self.has_codes and "totals" in self.extras
        keys = ["date", "name", "shift", *["start", "end", "hours"] * has_two_times]
        if "numbers" in self.extras:
            keys[:2] = "name", "date"
        rows = [[self.heading[key] for key in keys]] * has_headings
        cells = [at for at in self.rota.cells if at[1] in dates]
        for name, on in sorted(cells, key=lambda at: at[keys[0] == "date"]):
            code = self.rota.cells[name, on]
            values = {"date": self._date(on), "name": name, "shift": self._spelt(code)}
            if has_two_times and code in self.rota.shifts:
                start, end = (time.fromisoformat(_clock(hour)) for hour in self.rota.shifts[code])
                values |= {"shift": None, "start": start, "end": end, "hours": self._hours(name, on)}
            rows.append([values.get(key) for key in keys])
        return rows

    def _legend(self):
        meanings = {code: self.spell(*hours) for code, hours in self.rota.shifts.items()}
        meanings |= {code: self.language.words[word] for word, code in _ABSENCES.items()}
        form = self.rng.choice(["cells", "equals", "one cell", "columns", "across"])
        rows = [[self.heading["legend"]]] if self._maybe() else []
        if form == "cells":
            return rows + [list(pair) for pair in meanings.items()]
        if form == "equals":
            return rows + [[f"{code} = {words}"] for code, words in meanings.items()]
        if form == "one cell":
            return [*rows, [", ".join(f"{code} = {words}" for code, words in meanings.items())]]
        if form == "across":
            return [*rows, [value for pair in meanings.items() for value in pair]]
        rows.append(["Code", self.heading["start"], self.heading["end"]])
        rows += [[code, *map(_clock, hours)] for code, hours in self.rota.shifts.items()]
        return rows + [[code, meanings[code]] for code in _ABSENCES.values()]

    def save(self, folder):
        if self.is_text:
            return write_csv(folder / "rota.csv", self.sheets()["Sheet1"], self.rng.choice(",;\t"))
        return write_sheets(folder / "rota.xlsx", self.sheets())


def write_csv(path, rows, delimiter=","):
    width = max(map(len, rows))
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter).writerows([*row, *[None] * (width - len(row))] for row in rows)
    return path


def write_sheets(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([datetime.combine(value, time()) if type(value) is date else value for value in row])
    book.save(path)
    return path
