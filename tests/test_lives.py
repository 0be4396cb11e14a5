"""Random lives at a small site, against a ledger by person and date that uses none of the product's code."""

import random
from collections import Counter
from datetime import date, timedelta
from itertools import count, groupby, pairwise

import pytest

import vlsched_xl

from .engines import Calculated
from .helpers import DAY_SHIFT, NIGHT_SHIFT, START, Workbook, minutes_of, pay_rows, twelves_input

DAY = timedelta(1)
ABSENCES = ("SICK", "LEAVE")


def times(code):
    return (480, 1200) if code == "TRG" else minutes_of(code)


class Life:
    """A scheduler's doings, and what must hold after them. "Today" is the setting Replan from."""

    def __init__(self, folder, seed):
        self.dice = random.Random(seed)
        values = {"Period days": self.dice.choice([10, 14, 14, 21]), "Daily overtime after": "none", "Time limit": 20}
        self.path = vlsched_xl.build(twelves_input(folder / "gate.xlsx", values, self.dice.choice([9, 10, 11]))).output
        self.book = Workbook(self.path)
        self.today = START
        self.wages = {name: wage for name, wage, *_ in list(self.book.book["Staff"].values)[1:] if name}
        self.first_day, self.last_day = {}, {}
        # By name and date: what was worked on days that are past, and the absences still to come.
        self.worked, self.away = {}, {}
        # The dates on which the second post opened, and whether it is open now.
        self.dock_days, self.dock_is_open = set(), False
        self.numbers = count(20)

    def cells(self):
        return {
            (name, on): code
            for name, codes in self.book.by_name().items()
            for on, code in zip(self.book.dates, codes, strict=True)
            if code != "OFF"
        }

    def days_ahead(self):
        return [on for on in self.book.dates if on >= self.today]

    def someone(self):
        """On a tab, and not on their way out."""
        ahead = {name for (name, on), code in self.cells().items() if on >= self.today and times(code)}
        return self.dice.choice(sorted(ahead - set(self.last_day)) or [None])

    def put(self, name, on, code):
        self.book.cell(self.book.id_of(name), self.book.dates.index(on)).value = code

    def has_come(self, name, on):
        return on >= self.first_day.get(name, date.min)

    # What happens. Each returns whether the workbook must be built before the next thing does.

    def sickness(self):
        name, on = self.someone(), self.dice.choice(self.days_ahead())
        if name and self.has_come(name, on):
            self.away[name, on] = self.dice.choice(ABSENCES)
            self.put(name, on, self.away[name, on])
        return True

    def swap(self):
        one, other, on, cells = self.someone(), self.someone(), self.dice.choice(self.days_ahead()), self.cells()
        codes = [cells.get((name, on), "OFF") for name in (one, other)]
        if (
            one
            and set(codes) <= {"OFF", DAY_SHIFT, NIGHT_SHIFT}
            and self.has_come(one, on)
            and self.has_come(other, on)
        ):
            self.put(one, on, codes[1])
            self.put(other, on, codes[0])
        return False

    def trade(self):
        one, other = self.someone(), self.someone()
        if one != other:
            self.book.trade(one, other)
        return True

    def joiner(self):
        name = f"Guard {next(self.numbers)}"
        self.wages[name] = self.dice.randint(11, 30)
        stated = self.dice.choice([None, self.dice.choice(self.days_ahead())])
        self.first_day[name] = stated or self.today
        self.book.add("Staff", [name, self.wages[name], stated])
        return True

    def leaver(self):
        if not (name := self.someone()):
            return False
        self.book.add("Leave", [name, self.today + 40 * DAY, self.today + 41 * DAY])
        if self.dice.random() < 0.5:
            self.last_day[name] = self.today - DAY
            self.book.delete("Staff", name)
        else:
            self.last_day[name] = max(self.dice.choice(self.days_ahead()), self.first_day.get(name, date.min))
            self.book.entry("Staff", name)["Last day"].value = self.last_day[name]
        self.away = {
            (who, on): code for (who, on), code in self.away.items() if who != name or on <= self.last_day[name]
        }
        return True

    def post_change(self):
        if self.dock_is_open:
            self.book.delete("Posts", "Dock")
        else:
            self.book.add("Posts", ["Dock", "Daily", "19:00", "07:00", 1])
        self.dock_is_open = not self.dock_is_open
        return True

    def pass_days(self, days):
        until = min(self.today + days * DAY, self.book.dates[-1] + DAY)
        self.worked |= {(name, on): code for (name, on), code in self.cells().items() if self.today <= on < until}
        self.dock_days |= {on for on in self.days_ahead() if on < until and self.dock_is_open}
        self.today = until
        self.book.set("Replan from", until)
        self.book.book.save(self.path)
        if not self.days_ahead():
            self.path = vlsched_xl.build(self.path, next_period=True).output
            self.book = Workbook(self.path)
            self.verify()

    def step(self):
        event = self.dice.choice(
            [self.sickness, self.swap, self.trade, self.trade, self.joiner, self.leaver, self.post_change]
        )
        must_build = event()
        self.book.book.save(self.path)
        self.verify_pay()
        if must_build or self.dice.random() < 0.5:
            vlsched_xl.build(self.path)
        self.book = Workbook(self.path)
        self.verify()
        self.pass_days(self.dice.choice([0, 1, 2, 3, 6]))

    # What must hold.

    def verify(self):
        cells, checked = self.cells(), vlsched_xl.check(self.path)
        past = {key: code for key, code in self.worked.items() if key[1] in self.book.dates}
        assert {key: code for key, code in cells.items() if key[1] < self.today} == past
        absent = {key: code for key, code in cells.items() if code in ABSENCES and key[1] >= self.today}
        assert absent == {key: code for key, code in self.away.items() if key[1] >= self.today}
        assert all(self.has_come(name, on) and on <= self.last_day.get(name, date.max) for name, on in cells)
        assert all(proposal.date >= self.today and proposal.name for proposal in checked.cover)
        self.verify_rules(self.worked | cells, checked)
        self.verify_gaps(self.worked | cells, checked)

    def verify_rules(self, ledger, checked):
        """Away from the ends of what the ledger knows, where the product also goes by the repeating lines."""
        dates = self.book.dates
        judged = [on for on in dates[:-1] if on > START + 7 * DAY]
        expected = set()
        for name in self.wages:
            duties = sorted((on, times(code)) for (who, on), code in ledger.items() if who == name and times(code))
            for (earlier, (_, end)), (later, (start, _)) in pairwise(duties):
                if (later - earlier).days * 1440 + start - end < 600:
                    expected.add((name, later, "rest"))
            for _, run in groupby(enumerate(on for on, _ in duties), lambda pair: pair[1] - pair[0] * DAY):
                if len(run := list(run)) > 6:
                    expected.add((name, run[-1][1], "days in a row"))
        found = {
            (p.name, p.date, p.rule) for p in checked.broken_rules if p.name and p.rule in ("rest", "days in a row")
        }
        assert {breach for breach in found if breach[1] in judged} == {b for b in expected if b[1] in judged}

    def verify_gaps(self, ledger, checked):
        present = Counter()
        for (name, on), code in ledger.items():
            start, end = minutes_of(code) or (0, 0)
            present.update((name, on + DAY * (hour // 24), hour % 24) for hour in range(start // 60, end // 60))
        people = Counter((on, hour) for _, on, hour in present)
        expected = Counter()
        for on in (on for on in self.book.dates if on != START):
            for hour in range(24):
                opened = on - DAY * (hour < 7)
                dock = not 7 <= hour < 19 and (opened in self.dock_days or (opened >= self.today and self.dock_is_open))
                expected[on, hour] = 2 + dock - people[on, hour]
        found = Counter()
        for gap in (*checked.shortages, *checked.open_duties):
            if START < gap.date <= self.book.dates[-1]:
                found.update(
                    dict.fromkeys(((gap.date, h) for h in range(int(gap.start[:2]), int(gap.end[:2]))), gap.missing)
                )
        assert found == +expected

    def verify_pay(self):
        """The past is paid to those who worked it, at their own wage, even before a build."""
        hours, expected = Counter(), set()
        for (name, on), code in sorted(self.worked.items(), key=lambda item: item[0][1]):
            if times(code):
                hours[name, (on - START).days // 7] += 12
                overtime = min(12, max(0, hours[name, (on - START).days // 7] - 40))
                if on in self.book.dates:
                    expected.add((name, str(on), code, self.wages[name], overtime))
        rows = [row for row in pay_rows(self.path) if row["name"] and row["date"] < str(self.today)]
        assert {
            (r["name"], r["date"], r["code"], float(r["wage"]), float(r["overtime_hours"])) for r in rows
        } == expected


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_random_life_agrees_with_its_ledger(tmp_path, seed):
    life = Life(tmp_path, seed)
    for step in count():
        life.step()
        if step >= 8 and life.book.dates[0] > START:
            break
    result = vlsched_xl.build(life.path)
    before = Workbook(life.path)
    live = Calculated(life.path)
    assert (live.short_slots, live.named("OpenSlots")) == (result.short_slots, result.open_slots)
    vlsched_xl.build(life.path)
    assert (Workbook(life.path).codes(), Workbook(life.path).names()) == (before.codes(), before.names())
