"""Every setting, declared once. The template, the reader, `--set` and the docs' test draw on this."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from functools import partial
from typing import Any, Literal, NamedTuple
from zoneinfo import ZoneInfo

from . import spelling
from .clock import DAY, DAY_NAMES, HOUR, WEEK_DAYS, hours
from .codes import LONGEST_HOLD
from .errors import Unreadable, did_you_mean
from .holidays import Holidays, parse_holidays
from .named_patterns import DESIGNED_RING, NAMED_PATTERNS, pattern_as_typed
from .period import LONGEST_PERIOD, SHORTEST_PERIOD
from .spelling import Value, duration, folded, quarter_hours, quoted, share, whole
from .spelling.days import calendar_date, weekdays
from .spelling.times import time_of_day
from .time_zones import parse_time_zone

BEST = "best"
AUTO = "auto"
BY_SQUADS, BY_STAFF, BY_PATTERN, TYPED = WAYS_TO_PLAN = ("squads", "staff", "pattern", "typed")
LEAVE_ALONE, WHOLE_ALLOWANCE, NO_RESERVE = "leave", "all", "none"
MOST_TEAMS = 52
Parser = Callable[[Value], Any]
# What must be solved again when the setting changes: "pay" bears on every model but relief. The scheme's name
# and the period's dates are watched where they are used.
Shapes = Literal["pay", "roster", "design", "relief", "staff", "nothing"]


@dataclass(frozen=True)
class Setting:
    name: str
    default: str
    parse: Parser
    help: str
    shapes: Shapes
    choices: tuple[str, ...] = ()


def _setting(name: str, default: str, parse: Parser, help: str, shapes: Shapes = "pay", choices: str = "") -> Any:
    declared = Setting(name, default, parse, help, shapes, tuple(choices.split("|")) if choices else ())
    return field(default=parse(default), metadata={"setting": declared})


def _unless(word: str, parse: Parser) -> Parser:
    """None for the keyword, else the parsed value."""

    def read(value: Value) -> Any:
        if folded(value) == word or (word == "none" and spelling.means_none(value)):
            return None
        try:
            return parse(value)
        except Unreadable as error:
            raise Unreadable(error.cause, f"{error.remedy} Or type {word}.") from None

    return read


def _zero_if_none(parse: Parser) -> Parser:
    return lambda value: 0 if spelling.means_none(value) else parse(value)


def _one_if_none(parse: Parser) -> Parser:
    return lambda value: 1 if spelling.means_none(value) else parse(value)


def _list_of(parse: Parser) -> Parser:
    return lambda value: (
        () if spelling.means_none(value) else tuple(sorted({parse(item) for item in spelling.listed(value)}))
    )


def _count(low: int, high: int) -> Parser:
    return partial(whole, low=low, high=high)


def _days(low: int, high: int) -> Parser:
    def read(value: Value) -> int:
        with_unit = re.fullmatch(r"([0-9]{1,3}) ?(days?|weeks?)", folded(value))
        if not with_unit:
            return whole(value, low, high)
        days = int(with_unit[1]) * (WEEK_DAYS if with_unit[2].startswith("week") else 1)
        return round(spelling.within(value, days, low, high))

    return read


def _one_weekday(value: Value) -> int:
    named = weekdays(value)
    if len(named) != 1:
        raise Unreadable(f"{quoted(value)} is more than one day", "Type one, such as Mon.")
    return named[0]


def _hours(low: float, high: float) -> Parser:
    return partial(quarter_hours, low=low, high=high)


def _five_minutes(value: Value) -> int:
    minutes = duration(value, 0, 120, unit=1)
    if minutes % 5:
        raise Unreadable(f"{quoted(value)} is not a multiple of 5 minutes", "Round it up, to 10 or 15, say.")
    return minutes


def _whole_hours(value: Value) -> int:
    return whole(duration(value, 0, LONGEST_HOLD / HOUR) / HOUR, 0, LONGEST_HOLD // HOUR)


def _window(value: Value) -> tuple[int, int]:
    ends = re.split(r" ?- ?| to ", folded(value)) if isinstance(value, str) else []
    if len(ends) == 2 and (first := quarter_hours(ends[0], 0, 8)) < (last := quarter_hours(ends[1], 0, 8)):
        return first, last
    raise Unreadable(f"{quoted(value)} is not a range of hours", "Type hours into the tour, such as 3 to 5.")


def _overtime_rate(value: Value) -> float:
    typed = folded(value).rstrip("x× ")
    rate = spelling.number(typed[:-1].strip()) / 100 if typed.endswith("%") else spelling.number(typed)
    return spelling.within(value, rate, 1, 10)


def _seconds(value: Value) -> float:
    match = re.fullmatch(r"(.+?) ?(s|secs?|seconds?|mins?|minutes?)?", folded(value))
    unit = 60 if match and (match[2] or "").startswith("m") else 1
    return spelling.within(value, spelling.number(match[1] if match else value) * unit, 0.1, 86_400)


def _allowance(value: Value) -> float:
    if (found := share(value)) >= 1:
        raise Unreadable(f"{quoted(value)} means 100%", "Type a smaller share with its sign, such as 1%.")
    return found


def _holiday_share(value: Value) -> float:
    """Triple time is not unheard of."""
    typed = folded(value)
    if typed.endswith("%"):
        return spelling.within(value, spelling.number(typed[:-1].strip()), 0, 300) / 100
    return share(value)


def _reserve(value: Value) -> str:
    word = NO_RESERVE if spelling.means_none(value) else folded(value)
    if word not in (LEAVE_ALONE, WHOLE_ALLOWANCE, NO_RESERVE):
        raise Unreadable(f"{quoted(value)} is not a kind of reserve", "Type leave, all or none.")
    return word


def _planner(value: Value) -> str:
    word = folded(value)
    if word not in (AUTO, *WAYS_TO_PLAN):
        hint = did_you_mean(word, WAYS_TO_PLAN)
        raise Unreadable(f"{quoted(value)} is not a way to plan", f"{hint}Type auto, squads, staff, pattern or typed.")
    return word


class TrainingLength(NamedTuple):
    """A training day lasts as long as the guard's longest shift, within these minutes."""

    least: int
    most: int

    def beside(self, longest_shift: int) -> int:
        """Minutes of training for someone with this shift."""
        return min(max(longest_shift, self.least), self.most)


def _training_length(value: Value) -> TrainingLength:
    if folded(value) in ("auto", "shift"):
        return TrainingLength(0, 12 * HOUR if folded(value) == "auto" else DAY)
    try:
        minutes = quarter_hours(value, 1, 12)
    except Unreadable as error:
        raise Unreadable(error.cause, f"{error.remedy} Or type auto.") from None
    return TrainingLength(minutes, minutes)


_share = _zero_if_none(share)


@dataclass(frozen=True)
class Settings:
    """Times and lengths are minutes, except `max_hold` in hours. None stands for a setting's keyword."""

    site: str = _setting("Site", "", spelling.text, "A name for titles and calendars.", "nothing")
    start: date | None = _setting(
        "Start date",
        "next Monday",
        _unless("next monday", calendar_date),
        "First day of the period. Any weekday works.",
        "nothing",
    )
    period_days: int | None = _setting(
        "Period days",
        "14",
        _unless("month", _days(SHORTEST_PERIOD, LONGEST_PERIOD)),
        "Days in one schedule, from 7 to 56, or month. Hours per period and Training days stay per 14 days.",
        "nothing",
        choices="7|14|21|28|42|56|month",
    )
    plan_by: str = _setting(
        "Plan by",
        AUTO,
        _planner,
        "squads sizes a force; staff rosters your Staff; pattern works a rotation; typed takes your Roster. Or auto.",
        "nothing",
        choices="auto|squads|staff|pattern|typed",
    )
    pattern: str | None = _setting(
        "Pattern",
        "none",
        _unless("none", pattern_as_typed),
        "A rotation: a name such as Pitman, your own sequence such as DDNN----, or designed.",
        "nothing",
        choices="|".join(["none", DESIGNED_RING, *(pattern.name for pattern in NAMED_PATTERNS)]),
    )
    teams: int | None = _setting(
        "Teams",
        "auto",
        _unless("auto", _count(1, MOST_TEAMS)),
        "The teams that work the Pattern in turn. auto takes as many as it needs.",
        "nothing",
        choices="auto|2|3|4|5|6",
    )
    pattern_start: date | None = _setting(
        "Pattern start",
        "Start date",
        _unless("start date", calendar_date),
        "A day on which the first team begins the Pattern. It runs on from there through every period.",
        "nothing",
    )
    pay_weekday: int | None = _setting(
        "Pay week starts",
        "auto",
        _unless("auto", _one_weekday),
        "The weekday from which weekly hours are counted. auto means that of the first period's Start date.",
        "nothing",
        choices="|".join(["auto", *DAY_NAMES]),
    )
    scheme: str = _setting(
        "Scheme",
        BEST,
        spelling.text,
        "best picks the lowest weekly cost. Or name Designed, Heuristic or a scheme on the Shifts sheet.",
        "nothing",
    )
    scheme_in_use: str | None = _setting(
        "Scheme in use",
        "first",
        _unless("first", spelling.text),
        "The scheme that savings are measured against; first means the first one listed.",
        "nothing",
    )
    wage: float = _setting("Hourly wage", "12.15", spelling.money, "Average pay for an ordinary hour.", "nothing")
    night_extra: float = _setting("Night differential", "10%", _share, "Extra pay at night.")
    night_from: int = _setting("Night from", "18:00", time_of_day, "When night pay begins.")
    night_until: int = _setting("Night until", "06:00", time_of_day, "When night pay ends.")
    saturday_extra: float = _setting("Saturday differential", "10%", _share, "Extra pay on Saturday.")
    sunday_extra: float = _setting(
        "Sunday differential", "25%", _share, "Extra pay on Sunday. Only the highest differential applies."
    )
    holiday_extra: float = _setting(
        "Holiday differential",
        "0%",
        _zero_if_none(_holiday_share),
        "Extra pay for work on a holiday itself, from midnight to midnight. 100% is double time.",
        "nothing",
    )
    overtime_rate: float = _setting("Overtime rate", "1.5", _overtime_rate, "Multiplies pay in overtime.")
    overtime_cap: float = _setting(
        "Overtime differential cap", "10%", _share, "The most differential that is paid on overtime."
    )
    daily_overtime: int | None = _setting(
        "Daily overtime after",
        "8",
        _unless("none", _hours(1, 24)),
        "Hours in a shift before overtime begins, or none.",
        choices="8|10|12|none",
    )
    weekly_overtime: int | None = _setting(
        "Weekly overtime after",
        "40",
        _unless("none", _hours(1, 168)),
        "Hours in a pay week before overtime begins, or none.",
        choices="40|48|none",
    )
    max_hold: int = _setting(
        "Max hold-over",
        "2",
        _zero_if_none(_whole_hours),
        "Whole hours that someone may be kept on after a shift.",
        choices="0|1|2|3|4",
    )
    hold_share: float | None = _setting(
        "Max hold-over share",
        "2%",
        _unless("none", share),
        "Most of the roster's paid hours that may be hold-overs; none lifts the limit.",
        "roster",
    )
    leave_allowance: float = _setting(
        "Leave allowance",
        "12.5%",
        _zero_if_none(_allowance),
        "Extra people on top of the minimum, for leave.",
        "roster",
    )
    sick_allowance: float | None = _setting(
        "Sick allowance",
        "6%",
        _unless("history", _zero_if_none(_allowance)),
        "Extra people for sickness. history works it out from the Sick history sheet.",
        "roster",
        choices="6%|history",
    )
    reserve: str = _setting(
        "Reserve",
        LEAVE_ALONE,
        _reserve,
        "The allowance that the shifts hold with no hold-over: leave, all or none. Standby holds the rest.",
        "roster",
        choices="leave|all|none",
    )
    steady_share: float | None = _setting(
        "Steady shifts",
        "75%",
        _unless("none", share),
        "Least share of guards whose starts all lie within 2 hours. The others change only across days off. Or none.",
        "roster",
        choices="75%|50%|100%|0%|none",
    )
    period_minutes: int = _setting(
        "Hours per period",
        "80",
        _zero_if_none(_hours(0, 160)),
        "Least hours that a full-timer works in 14 days, training included.",
    )
    min_rest: int = _setting(
        "Min rest", "10", _zero_if_none(_hours(0, 24)), "Least hours from the end of a duty to the next.", "roster"
    )
    max_days_in_a_row: int = _setting(
        "Max days in a row", "6", _count(1, 14), "Most days worked without a day off, call-ins included.", "roster"
    )
    min_days_in_a_row: int = _setting(
        "Min days in a row",
        "1",
        _one_if_none(_days(1, 5)),
        "Fewest days in a run of work that is planned. Call-ins and absences are free of it.",
        "roster",
    )
    min_days_off: int = _setting(
        "Min days off",
        "2",
        _one_if_none(_days(1, 7)),
        "Fewest days off together that are planned. Call-ins are free of it.",
        "roster",
    )
    max_nights_in_a_row: int | None = _setting(
        "Max nights in a row",
        "none",
        _unless("none", _count(1, 14)),
        "Most nights one after another. A night is a shift with 3 hours or more between 23:00 and 06:00.",
        "roster",
    )
    max_week_minutes: int | None = _setting(
        "Max hours a week",
        "none",
        _unless("none", _hours(1, 168)),
        "Most hours worked in a pay week, hold-overs and training included.",
        "roster",
        choices="none|40|48|60",
    )
    max_weekends: int | None = _setting(
        "Max weekends",
        "none",
        _unless("none", _count(0, 4)),
        "Of any 4 weekends in a row, the most with a duty that starts on Saturday or Sunday.",
        "roster",
        choices="none|2|3",
    )
    max_extra_minutes: int = _setting(
        "Max extra hours",
        "12",
        _zero_if_none(_hours(0, 84)),
        "By staff, or in a designed rotation: most hours a week beyond a contract, planned only where they are needed.",
        "staff",
        choices="0|8|12|24",
    )
    training_days: int = _setting(
        "Training days",
        "1",
        _zero_if_none(_count(0, 2)),
        "Training days per guard in 14 days: on a weekday, and Monday where possible.",
        "roster",
        choices="0|1|2",
    )
    training_start: int = _setting("Training start", "08:00", time_of_day, "When training begins.", "roster")
    training_length: TrainingLength = _setting(
        "Training hours",
        "auto",
        _training_length,
        "auto means the guard's longest shift, up to 12 hours; shift means that shift, however long.",
        "roster",
        choices="auto|4|8|12|shift",
    )
    squad_min: int | None = _setting(
        "Squad size min",
        "auto",
        _unless("auto", _count(1, 100)),
        "auto means 10, or fewer where squads that big would waste over 5%.",
        "roster",
        choices="auto|1|4|8|10|12",
    )
    squad_max: int | None = _setting(
        "Squad size max", "auto", _unless("auto", _count(1, 100)), "auto means 14.", "roster", choices="auto|8|12|14|16"
    )
    max_starts: int = _setting(
        "Max start times",
        "5",
        _count(1, 96),
        "Most shifts in the scheme named Designed.",
        "design",
        choices="3|4|5|6|8",
    )
    shift_lengths: tuple[int, ...] = _setting(
        "Shift lengths", "8", _list_of(_hours(2, 16)), "Hours that Designed may use, such as 8, 10, 12.", "design"
    )
    keep_starts: tuple[int, ...] = _setting(
        "Keep starts",
        "none",
        _list_of(time_of_day),
        "Start times that Designed must keep, such as 0600, 1400, 2200.",
        "design",
    )
    baseline_starts: tuple[int, ...] = _setting(
        "Baseline starts",
        "0600, 1400, 2200",
        _list_of(time_of_day),
        "The daily 8-hour shifts that the schemes Baseline and Heuristic begin with.",
        "design",
    )
    part_time_premium: float | None = _setting(
        "Part-time premium",
        "none",
        _unless("none", share),
        "Extra pay for shifts of 2 to 5 hours in Heuristic and Designed; none if you have no part-timers.",
        "design",
        choices="none|0%|25%|50%",
    )
    guards_available: int | None = _setting(
        "Guards available",
        "no limit",
        _unless("none", _count(1, 100_000)),
        "In a hiring freeze: the most guards that the roster may use.",
        "roster",
    )
    replan_from: date | None = _setting(
        "Replan from",
        "today",
        _unless("today", calendar_date),
        "Earlier days are past: their plan, people and minimum stay, and no cover is proposed for them.",
        "nothing",
    )
    holidays: Holidays = _setting(
        "Holidays",
        "none",
        parse_holidays,
        "A country code such as US or DE-BY, dates such as 2027-12-24, or both, with commas between.",
        "nothing",
    )
    time_zone: ZoneInfo | None = _setting(
        "Time zone",
        "none",
        _unless("none", parse_time_zone),
        "Such as Europe/London. Calendars then carry it, and pay counts the real hours when the clocks change.",
        "nothing",
    )
    meal_minutes: int = _setting(
        "Meal break", "30", _five_minutes, "Minutes of a meal break at posts marked Relief.", "relief"
    )
    meals: int = _setting("Meal breaks", "1", _count(0, 2), "Meal breaks in a tour of 8 hours.", "relief")
    meal_window: tuple[int, int] = _setting(
        "Meal window", "3 to 5.5", _window, "Hours into the tour in which meals are taken.", "relief"
    )
    personal_minutes: int = _setting("Personal break", "10", _five_minutes, "Minutes of a personal break.", "relief")
    personal_breaks: int = _setting(
        "Personal breaks", "2", _count(0, 6), "Personal breaks in a tour of 8 hours.", "relief"
    )
    personal_window: tuple[int, int] = _setting(
        "Personal window",
        "1 to 7.5",
        _window,
        "Hours into the tour for personal breaks; they fall before and after the meal window.",
        "relief",
    )
    walk_minutes: int = _setting(
        "Walking time", "10", _five_minutes, "Minutes that a relief guard needs between breaks.", "relief"
    )
    time_limit: float = _setting(
        "Time limit", "60", _seconds, "Seconds for all solving; the best roster so far is then used.",
        "nothing",
    )  # fmt: skip

    def shaping(self, *what: Shapes) -> dict[str, Any]:
        """The values of the settings that bear on these models, by key."""
        return {key: getattr(self, key) for key, setting in DECLARED.items() if setting.shapes in what}

    def contradictions(self) -> Mapping[str, Unreadable]:
        """Settings that cannot hold together, by the key of the one to change."""
        found = {}
        if self.squad_min and self.squad_max and self.squad_min > self.squad_max:
            found["squad_min"] = Unreadable(
                f"Squad size min ({self.squad_min}) is above Squad size max ({self.squad_max})",
                f"Set Squad size min to {self.squad_max} or less.",
            )
        if len(self.keep_starts) > self.max_starts:
            found["max_starts"] = Unreadable(
                f"Keep starts lists more shifts than Max start times ({self.max_starts}) allows",
                f"Set Max start times to {len(self.keep_starts)} or more.",
            )
        if self.min_days_in_a_row > self.max_days_in_a_row:
            found["min_days_in_a_row"] = Unreadable(
                f"Min days in a row ({self.min_days_in_a_row}) is above Max days in a row ({self.max_days_in_a_row})",
                f"Set Min days in a row to {self.max_days_in_a_row} or less.",
            )
        for key in ("shift_lengths", "baseline_starts"):
            if not getattr(self, key):
                found[key] = Unreadable("the list is empty", f"Type {DECLARED[key].default}, say.")
        if self.meals * self.meal_minutes > self.meal_window[1] - self.meal_window[0]:
            found["meal_window"] = Unreadable(
                "Meal window is shorter than the Meal breaks in it",
                f"Make it at least {hours(self.meals * self.meal_minutes)} hours long.",
            )
        return found


DECLARED: dict[str, Setting] = {entry.name: entry.metadata["setting"] for entry in fields(Settings)}


def _letters(name: Value) -> str:
    return re.sub("[^a-z]", "", folded(name))


_KEYS_BY_LETTERS = {_letters(setting.name): key for key, setting in DECLARED.items()}


def setting_key(name: Value) -> str:
    """The field of `Settings` that a typed name stands for."""
    if key := _KEYS_BY_LETTERS.get(_letters(name)):
        return key
    hint = did_you_mean(spelling.text(name), (setting.name for setting in DECLARED.values()))
    raise Unreadable(f"{quoted(name)} is not a setting", f"{hint}A new template lists them all.")
