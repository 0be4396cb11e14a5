"""Inputs with skills, and a matching of people to posts that uses none of the product's code."""

import csv
from datetime import date

import vlsched_xl

from .helpers import NO_ALLOWANCE, START, THREE_SHIFTS, minutes_of, on, settings, write_book

POSTS = ["Post", "Days", "From", "To", "Guards", "Skill", "Relief"]
GATE, ARMOURY = ["Gate", "Daily", "06:00", "06:00", 1], ["Armoury", "Daily", "06:00", "06:00", 1, "armed"]
DAY_POSTS = [["Gate", "Daily", "06:00", "14:00", 1], ["Armoury", "Daily", "06:00", "14:00", 1, "armed"]]


def skills_input(path, skills, posts=(GATE, ARMOURY), values=(), **sheets):
    """`skills` has a cell for each guard."""
    usual = {"Start date": START, "Scheme": "Three", "Training days": 0, **NO_ALLOWANCE, **dict(values)}
    staff = [["Name", "Skills", "Last day"], *([f"Guard {n}", cell] for n, cell in enumerate(skills, 1))]
    tables = {"Posts": [POSTS, *posts], "Shifts": THREE_SHIFTS, "Settings": settings(usual), "Staff": staff}
    return write_book(path, tables | sheets)


def held(cell, day):
    """The skills in a cell of Staff, on a day of the period."""
    found = set()
    for item in (cell or "").split(", "):
        skill, _, until = item.partition(" until ")
        if skill and (not until or on(day) <= date.fromisoformat(until)):
            found.add(skill)
    return found


def open_posts(posts, minute):
    """The name and the skill of each place. All the posts are daily."""
    found = []
    for name, _, opens, closes, guards, *more in posts:
        start, end = int(opens[:2]) * 60, int(closes[:2]) * 60
        if (minute - start) % 1440 < ((end - start) % 1440 or 1440):
            found += [(name, more[0] if more else None)] * guards
    return found


def posts_filled(needs, people):
    """The size of a largest matching. A need is a skill or None, and a person a set of skills."""
    standing = {}

    def fill(post, seen):
        for person, skills in enumerate(people):
            if person not in seen and (not needs[post] or needs[post] in skills):
                seen.add(person)
                if person not in standing or fill(standing[person], seen):
                    standing[person] = post
                    return True
        return False

    return sum(fill(post, set()) for post in range(len(needs)))


def on_duty(lines, minute):
    """The names of those who are on post for the hour from this minute."""

    def covers(day, code):
        times = minutes_of(code)
        return times and day * 1440 + times[0] <= minute and minute + 60 <= day * 1440 + times[1]

    return [name for name, line in lines.items() if any(covers(day, code) for day, code in enumerate(line))]


def empty_posts(lines, skills, posts, hours):
    """By hour. `skills` has each name's cell."""
    found = {}
    for hour in hours:
        needs = [skill for _, skill in open_posts(posts, hour * 60)]
        people = [held(skills.get(name), hour // 24) for name in on_duty(lines, hour * 60)]
        found[hour] = len(needs) - posts_filled(needs, people)
    return found


def by_name(skills):
    return {f"Guard {number}": cell for number, cell in enumerate(skills, 1)}


def random_skills(dice, people, names, share=0.5):
    def cell():
        own = [name for name in names if dice.random() < share]
        return ", ".join(f"{name} until {on(dice.randrange(14))}" if dice.random() < 0.1 else name for name in own)

    return [cell() or None for _ in range(people)]


def stands(path):
    """The exported post plan, with `start` and `end` in minutes from the period's first midnight."""
    table = vlsched_xl.export(path, posts=path.with_name("posts.csv")).files[0]
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    for row in rows:
        start, end = (int(row[key][:2]) * 60 + int(row[key][3:]) for key in ("from", "to"))
        row["start"] = (date.fromisoformat(row["date"]) - START).days * 1440 + start
        row["end"] = row["start"] + ((end - start) % 1440 or 1440)
    return rows
