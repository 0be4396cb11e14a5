"""Every setting, declared once, in its group. The template, the reader, `--set` and the docs' test draw on this."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from enum import StrEnum
from typing import Any, Literal
from zoneinfo import ZoneInfo

from . import setting_parsers as read
from .calls import ServiceLevel
from .clock import DAY_NAMES, hours
from .errors import Unreadable, did_you_mean
from .holidays import Holidays, parse_holidays
from .named_patterns import DESIGNED_RING, NAMED_PATTERNS, pattern_as_typed
from .period import LONGEST_PERIOD, SHORTEST_PERIOD
from .setting_parsers import Parser, TrainingLength
from .spelling.amounts import money, share
from .spelling.days import calendar_date
from .spelling.times import time_of_day
from .spelling.values import Value, folded, means_none, text
from .spelling.wording import quoted
from .time_zones import parse_time_zone

BEST = "best"
AUTO = "auto"
BY_SQUADS, BY_STAFF, BY_PATTERN, TYPED = WAYS_TO_PLAN = ("squads", "staff", "pattern", "typed")
LEAVE_ALONE, WHOLE_ALLOWANCE, NO_RESERVE = "leave", "all", "none"
MOST_TEAMS = 52
# What must be solved again when the setting changes: "pay" bears on every model but relief. The scheme's name
# and the period's dates are watched where they are used.
Shapes = Literal["pay", "roster", "design", "relief", "staff", "nothing"]


class Group(StrEnum):
    """The headings of the Settings sheet. Workbooks hold them, and would take a reworded one for a setting."""

    BASICS = "The basics"
    WORKING_TIME = "Working time"
    PAY = "Pay"
    ALLOWANCES = "Leave and sickness"
    TRAINING = "Training"
    SQUADS = "Squads"
    ROTATION = "Rotation"
    DESIGN = "Designing shifts"
    RELIEF = "Breaks and relief"
    CALLS = "Answering calls"
    BUILDING = "Building and exporting"


@dataclass(frozen=True)
class Setting:
    name: str
    default: str
    parse: Parser
    help: str
    shapes: Shapes
    choices: tuple[str, ...] = ()


def _setting(name: str, default: str, parse: Parser, help: str, *, shapes: Shapes, choices: str = "") -> Any:
    declared = Setting(name, default, parse, help, shapes, tuple(choices.split("|")) if choices else ())
    return field(default=parse(default), metadata={"setting": declared})


def _reserve(value: Value) -> str:
    word = NO_RESERVE if means_none(value) else folded(value)
    if word not in (LEAVE_ALONE, WHOLE_ALLOWANCE, NO_RESERVE):
        raise Unreadable(f"{quoted(value)} is not a kind of reserve", "Type leave, all or none.")
    return word


def _planner(value: Value) -> str:
    word = folded(value)
    if word not in (AUTO, *WAYS_TO_PLAN):
        hint = did_you_mean(word, WAYS_TO_PLAN)
        raise Unreadable(f"{quoted(value)} is not a way to plan", f"{hint}Type auto, squads, staff, pattern or typed.")
    return word


_share = read.zero_if_none(share)


@dataclass(frozen=True)
class _Basics:
    site: str = _setting("Site", "", text, "A name for titles and calendars.", shapes="nothing")
    start: date | None = _setting(
        "Start date",
        "next Monday",
        read.unless("next monday", calendar_date),
        "First day of the period. Any weekday works.",
        shapes="nothing",
    )
    period_days: int | None = _setting(
        "Period days",
        "14",
        read.unless("month", read.days(SHORTEST_PERIOD, LONGEST_PERIOD)),
        "Days in one schedule, from 7 to 56, or month. Hours per period and Training days stay per 14 days.",
        shapes="nothing",
        choices="7|14|21|28|42|56|month",
    )
    plan_by: str = _setting(
        "Plan by",
        AUTO,
        _planner,
        "squads sizes a force; staff rosters your Staff; pattern works a rotation; typed takes your Roster. Or auto.",
        shapes="nothing",
        choices="auto|squads|staff|pattern|typed",
    )
    scheme: str = _setting(
        "Scheme",
        BEST,
        text,
        "best picks the lowest weekly cost. Or name Designed, Heuristic or a scheme on the Shifts sheet.",
        shapes="nothing",
    )
    wage: float = _setting("Hourly wage", "12.15", money, "Average pay for an ordinary hour.", shapes="nothing")
    currency: str | None = _setting(
        "Currency",
        "none",
        read.unless("none", read.currency),
        "A sign or a code to show with money, such as $ or EUR. Nothing is converted.",
        shapes="nothing",
        choices="none|$|€|£|USD|EUR|CHF",
    )
    holidays: Holidays = _setting(
        "Holidays",
        "none",
        parse_holidays,
        "A country code such as US or DE-BY, dates such as 2027-12-24, or both, with commas between.",
        shapes="nothing",
    )


@dataclass(frozen=True)
class _WorkingTime:
    period_minutes: int = _setting(
        "Hours per period",
        "80",
        read.zero_if_none(read.hours(0, 160)),
        "Least hours that a full-timer works in 14 days, training included.",
        shapes="pay",
    )
    min_rest: int = _setting(
        "Min rest",
        "10",
        read.zero_if_none(read.hours(0, 24)),
        "Least hours from the end of a duty to the next.",
        shapes="roster",
    )
    max_days_in_a_row: int = _setting(
        "Max days in a row",
        "6",
        read.count(1, 14),
        "Most days worked without a day off, call-ins included.",
        shapes="roster",
    )
    min_days_in_a_row: int = _setting(
        "Min days in a row",
        "1",
        read.one_if_none(read.days(1, 5)),
        "Fewest days in a run of work that is planned. Call-ins and absences are free of it.",
        shapes="roster",
    )
    min_days_off: int = _setting(
        "Min days off",
        "2",
        read.one_if_none(read.days(1, 7)),
        "Fewest days off together that are planned. Call-ins are free of it.",
        shapes="roster",
    )
    max_nights_in_a_row: int | None = _setting(
        "Max nights in a row",
        "none",
        read.unless("none", read.count(1, 14)),
        "Most nights one after another. A night is a shift with 3 hours or more between 23:00 and 06:00.",
        shapes="roster",
    )
    max_week_minutes: int | None = _setting(
        "Max hours a week",
        "none",
        read.unless("none", read.hours(1, 168)),
        "Most hours worked in a pay week, hold-overs and training included.",
        shapes="roster",
        choices="none|40|48|60",
    )
    max_weekends: int | None = _setting(
        "Max weekends",
        "none",
        read.unless("none", read.count(0, 4)),
        "Of any 4 weekends in a row, the most with a duty that starts on Saturday or Sunday.",
        shapes="roster",
        choices="none|2|3",
    )
    max_hold: int = _setting(
        "Max hold-over",
        "2",
        read.zero_if_none(read.hold_over),
        "Whole hours that someone may be kept on after a shift.",
        shapes="pay",
        choices="0|1|2|3|4",
    )
    max_extra_minutes: int = _setting(
        "Max extra hours",
        "12",
        read.zero_if_none(read.hours(0, 84)),
        "By staff, or in a designed rotation: most hours a week beyond a contract, planned only where they are needed.",
        shapes="staff",
        choices="0|8|12|24",
    )


@dataclass(frozen=True)
class _Pay:
    night_extra: float = _setting("Night differential", "10%", _share, "Extra pay at night.", shapes="pay")
    night_from: int = _setting("Night from", "18:00", time_of_day, "When night pay begins.", shapes="pay")
    night_until: int = _setting("Night until", "06:00", time_of_day, "When night pay ends.", shapes="pay")
    saturday_extra: float = _setting("Saturday differential", "10%", _share, "Extra pay on Saturday.", shapes="pay")
    sunday_extra: float = _setting(
        "Sunday differential",
        "25%",
        _share,
        "Extra pay on Sunday. Only the highest differential applies.",
        shapes="pay",
    )
    holiday_extra: float = _setting(
        "Holiday differential",
        "0%",
        read.zero_if_none(read.holiday_share),
        "Extra pay for work on a holiday itself, from midnight to midnight. 100% is double time.",
        shapes="nothing",
    )
    overtime_rate: float = _setting(
        "Overtime rate", "1.5", read.overtime_rate, "Multiplies pay in overtime.", shapes="pay"
    )
    overtime_cap: float = _setting(
        "Overtime differential cap", "10%", _share, "The most differential that is paid on overtime.", shapes="pay"
    )
    daily_overtime: int | None = _setting(
        "Daily overtime after",
        "8",
        read.unless("none", read.hours(1, 24)),
        "Hours in a shift before overtime begins, or none.",
        shapes="pay",
        choices="8|10|12|none",
    )
    weekly_overtime: int | None = _setting(
        "Weekly overtime after",
        "40",
        read.unless("none", read.hours(1, 168)),
        "Hours in a pay week before overtime begins, or none.",
        shapes="pay",
        choices="40|48|none",
    )
    pay_weekday: int | None = _setting(
        "Pay week starts",
        "auto",
        read.unless("auto", read.one_weekday),
        "The weekday from which weekly hours are counted. auto means that of the first period's Start date.",
        shapes="nothing",
        choices="|".join(["auto", *DAY_NAMES]),
    )


@dataclass(frozen=True)
class _Allowances:
    leave_allowance: float = _setting(
        "Leave allowance",
        "12.5%",
        read.zero_if_none(read.allowance),
        "Extra people on top of the minimum, for leave.",
        shapes="roster",
    )
    sick_allowance: float | None = _setting(
        "Sick allowance",
        "6%",
        read.unless("history", read.zero_if_none(read.allowance)),
        "Extra people for sickness. history works it out from the Sick history sheet.",
        shapes="roster",
        choices="6%|history",
    )
    reserve: str = _setting(
        "Reserve",
        LEAVE_ALONE,
        _reserve,
        "The allowance that the shifts hold with no hold-over: leave, all or none. Standby holds the rest.",
        shapes="roster",
        choices="leave|all|none",
    )
    guards_available: int | None = _setting(
        "Guards available",
        "no limit",
        read.unless("none", read.count(1, 100_000)),
        "In a hiring freeze: the most guards that the roster may use.",
        shapes="roster",
    )


@dataclass(frozen=True)
class _Training:
    training_days: int = _setting(
        "Training days",
        "1",
        read.zero_if_none(read.count(0, 2)),
        "Training days per guard in 14 days: on a weekday, and Monday where possible.",
        shapes="roster",
        choices="0|1|2",
    )
    training_start: int = _setting("Training start", "08:00", time_of_day, "When training begins.", shapes="roster")
    training_length: TrainingLength = _setting(
        "Training hours",
        "auto",
        read.training_length,
        "auto means the guard's longest shift, up to 12 hours; shift means that shift, however long.",
        shapes="roster",
        choices="auto|4|8|12|shift",
    )


@dataclass(frozen=True)
class _Squads:
    steady_share: float | None = _setting(
        "Steady shifts",
        "75%",
        read.unless("none", share),
        "Least share of guards whose starts all lie within 2 hours. The others change only across days off. Or none.",
        shapes="roster",
        choices="75%|50%|100%|0%|none",
    )
    squad_min: int | None = _setting(
        "Squad size min",
        "auto",
        read.unless("auto", read.count(1, 100)),
        "auto means 10, or fewer where squads that big would waste over 5%.",
        shapes="roster",
        choices="auto|1|4|8|10|12",
    )
    squad_max: int | None = _setting(
        "Squad size max",
        "auto",
        read.unless("auto", read.count(1, 100)),
        "auto means 14.",
        shapes="roster",
        choices="auto|8|12|14|16",
    )
    hold_share: float | None = _setting(
        "Max hold-over share",
        "2%",
        read.unless("none", share),
        "Most of the roster's paid hours that may be hold-overs; none lifts the limit.",
        shapes="roster",
    )


@dataclass(frozen=True)
class _Rotation:
    pattern: str | None = _setting(
        "Pattern",
        "none",
        read.unless("none", pattern_as_typed),
        "A rotation: a name such as Pitman, your own sequence such as DDNN----, or designed.",
        shapes="nothing",
        choices="|".join(["none", DESIGNED_RING, *(pattern.name for pattern in NAMED_PATTERNS)]),
    )
    teams: int | None = _setting(
        "Teams",
        "auto",
        read.unless("auto", read.count(1, MOST_TEAMS)),
        "The teams that work the Pattern in turn. auto takes as many as it needs.",
        shapes="nothing",
        choices="auto|2|3|4|5|6",
    )
    pattern_start: date | None = _setting(
        "Pattern start",
        "Start date",
        read.unless("start date", calendar_date),
        "A day on which the first team begins the Pattern. It runs on from there through every period.",
        shapes="nothing",
    )


@dataclass(frozen=True)
class _Design:
    scheme_in_use: str | None = _setting(
        "Scheme in use",
        "first",
        read.unless("first", text),
        "The scheme that savings are measured against; first means the first one listed.",
        shapes="nothing",
    )
    max_starts: int = _setting(
        "Max start times",
        "5",
        read.count(1, 96),
        "Most shifts in the scheme named Designed.",
        shapes="design",
        choices="3|4|5|6|8",
    )
    shift_lengths: tuple[int, ...] = _setting(
        "Shift lengths",
        "8",
        read.list_of(read.hours(2, 16)),
        "Hours that Designed may use, such as 8, 10, 12.",
        shapes="design",
    )
    keep_starts: tuple[int, ...] = _setting(
        "Keep starts",
        "none",
        read.list_of(time_of_day),
        "Start times that Designed must keep, such as 0600, 1400, 2200.",
        shapes="design",
    )
    baseline_starts: tuple[int, ...] = _setting(
        "Baseline starts",
        "0600, 1400, 2200",
        read.list_of(time_of_day),
        "The daily 8-hour shifts that the schemes Baseline and Heuristic begin with.",
        shapes="design",
    )
    part_time_premium: float | None = _setting(
        "Part-time premium",
        "none",
        read.unless("none", share),
        "Extra pay for shifts of 2 to 5 hours in Heuristic and Designed; none if you have no part-timers.",
        shapes="design",
        choices="none|0%|25%|50%",
    )


@dataclass(frozen=True)
class _Relief:
    meal_minutes: int = _setting(
        "Meal break", "30", read.five_minutes, "Minutes of a meal break at posts marked Relief.", shapes="relief"
    )
    meals: int = _setting("Meal breaks", "1", read.count(0, 2), "Meal breaks in a tour of 8 hours.", shapes="relief")
    meal_window: tuple[int, int] = _setting(
        "Meal window", "3 to 5.5", read.window, "Hours into the tour in which meals are taken.", shapes="relief"
    )
    personal_minutes: int = _setting(
        "Personal break", "10", read.five_minutes, "Minutes of a personal break.", shapes="relief"
    )
    personal_breaks: int = _setting(
        "Personal breaks", "2", read.count(0, 6), "Personal breaks in a tour of 8 hours.", shapes="relief"
    )
    personal_window: tuple[int, int] = _setting(
        "Personal window",
        "1 to 7.5",
        read.window,
        "Hours into the tour for personal breaks; they fall before and after the meal window.",
        shapes="relief",
    )
    walk_minutes: int = _setting(
        "Walking time", "10", read.five_minutes, "Minutes that a relief guard needs between breaks.", shapes="relief"
    )


@dataclass(frozen=True)
class _Calls:
    handle_time: float = _setting(
        "Handle time",
        "180",
        read.handle_time,
        "Seconds that a call takes on average, with the work after it. For the sheet Calls.",
        shapes="nothing",
    )
    service_level: ServiceLevel = _setting(
        "Service level",
        "80% in 20",
        read.service_level,
        "The share of calls to be answered within so many seconds. For the sheet Calls.",
        shapes="nothing",
    )


@dataclass(frozen=True)
class _Building:
    replan_from: date | None = _setting(
        "Replan from",
        "today",
        read.unless("today", calendar_date),
        "Earlier days are past: their plan, people and minimum stay, and no cover is proposed for them.",
        shapes="nothing",
    )
    time_limit: float = _setting(
        "Time limit",
        "60",
        read.seconds,
        "Seconds for all solving; the best roster so far is then used.",
        shapes="nothing",
    )
    time_zone: ZoneInfo | None = _setting(
        "Time zone",
        "none",
        read.unless("none", parse_time_zone),
        "Such as Europe/London. Calendars then carry it, and pay counts the real hours when the clocks change.",
        shapes="nothing",
    )


@dataclass(frozen=True)
class Settings(
    _Basics, _WorkingTime, _Pay, _Allowances, _Training, _Squads, _Rotation, _Design, _Relief, _Calls, _Building
):
    """Times and lengths are minutes, except `max_hold` in hours. None stands for a setting's keyword."""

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


_FIELDS_BY_GROUP = {
    Group.BASICS: fields(_Basics),
    Group.WORKING_TIME: fields(_WorkingTime),
    Group.PAY: fields(_Pay),
    Group.ALLOWANCES: fields(_Allowances),
    Group.TRAINING: fields(_Training),
    Group.SQUADS: fields(_Squads),
    Group.ROTATION: fields(_Rotation),
    Group.DESIGN: fields(_Design),
    Group.RELIEF: fields(_Relief),
    Group.CALLS: fields(_Calls),
    Group.BUILDING: fields(_Building),
}
# Both in the order of the Settings sheet.
KEYS_BY_GROUP = {group: tuple(entry.name for entry in entries) for group, entries in _FIELDS_BY_GROUP.items()}
DECLARED: dict[str, Setting] = {
    entry.name: entry.metadata["setting"] for entries in _FIELDS_BY_GROUP.values() for entry in entries
}


def _letters(name: Value) -> str:
    return re.sub("[^a-z]", "", folded(name))


_KEYS_BY_LETTERS = {_letters(setting.name): key for key, setting in DECLARED.items()}


def setting_key(name: Value) -> str:
    """The field of `Settings` that a typed name stands for."""
    if key := _KEYS_BY_LETTERS.get(_letters(name)):
        return key
    hint = did_you_mean(text(name), (setting.name for setting in DECLARED.values()))
    raise Unreadable(f"{quoted(name)} is not a setting", f"{hint}A new template lists them all.")
