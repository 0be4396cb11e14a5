"""Where posts have skills: helper formulas that say which are wanted, for the flags and for whom to call in."""

from collections.abc import Sequence
from functools import cache, reduce
from operator import or_

from ...model.skills import places_in
from ..sheet import address
from .calc_skills import SkillFormulas
from .page import Live, area

_COLUMNS = (
    "heads",  # the spare, whatever the skills
    "skilled",  # the least spare of any combination of skills; empty where no post has one
    "wanted",  # the skills that would fill a post, and a further bit where anyone would
)
_YES, _NO = "y", "n"


class SkillGaps:
    """A row for each slot."""

    def __init__(self, skills: SkillFormulas) -> None:
        self.skills = skills
        self.calc = skills.calc
        self.coverage = skills.coverage
        self._anyone = skills.all_skills + 1
        self._column = {name: column for column, name in enumerate(_COLUMNS, self.calc.region(len(_COLUMNS)))}
        self._labels = self.calc.constants(["-", *map(skills.label, range(1, self._anyone))])
        self._wanted_in_slot: list[int] = []
        self.wanted = cache(self._write_wanted)

    def cells(self, name: str, slots: range) -> str:
        """A column's range for these slots."""
        return area(slots[0] + 1, self._column[name], slots[-1] + 1, self._column[name])

    def write(self, slot: int, heads: str) -> str:
        """`heads` is a formula for the people on post less the minimum. Returns what a MIN must take in beside it."""
        row, spare_heads = slot + 1, self.coverage.spare_heads[slot]
        own = {name: address((row, column)) for name, column in self._column.items()}
        self.calc.formula(row, self._column["heads"], heads, spare_heads)
        wanted, value = f"IF({own['heads']}<0,{self._anyone},0)", self._anyone * (spare_heads < 0)
        tightest = self.skills.tightest(slot)
        if tightest:
            spare, skills = tightest
            self.calc.formula(row, self._column["skilled"], spare.formula, spare.value)
            wanted = f"IF({own['skilled']}<0,{skills},0)+IF({own['heads']}<MIN({own['skilled']},0),{self._anyone},0)"
            least = min(int(spare.value), 0)
            value = int(skills.value) * (least < 0) + self._anyone * (spare_heads < least)
        self.calc.formula(row, self._column["wanted"], wanted, value)
        self._wanted_in_slot.append(value)
        return own["skilled"] if tightest else ""

    def _write_wanted(self, slots: range) -> Live:
        """All that is wanted in any of these slots."""
        cells = self.cells("wanted", slots)
        bits = [1 << place for place in places_in(self.skills.all_skills + self._anyone)]
        each = "+".join(f"IF(SUMPRODUCT(INT({cells}/{bit})-2*INT({cells}/{2 * bit}))>0,{bit},0)" for bit in bits)
        value = reduce(or_, (self._wanted_in_slot[slot] for slot in slots))
        return self.calc.cell(f"IF(MAX({cells})=0,0,{each})", value)

    def _label(self, wanted: Live) -> Live:
        formula = f"INDEX({self._labels},MOD({wanted},{self._anyone})+1)"
        return Live(formula, self.skills.label(int(wanted.value) % self._anyone))

    def after_short(self, slots: range, least_spare: Live) -> Live:
        """What follows `SHORT 2` in a flag: ` armed`, or ` (1 armed)` where others are missing too."""
        spares = [tightest.spare for slot in slots if (tightest := self.coverage.by_skill[slot].tightest)]
        if not spares:
            return Live('""', "")
        least, label = f"MIN({self.cells('skilled', slots)})", self._label(self.wanted(slots))
        formula = f'IF({least}>=0,"",IF({least}={least_spare}," "&{label}," ("&(0-{least})&" "&{label}&")"))'
        if min(spares) >= 0:
            return Live(formula, "")
        return Live(
            formula, f" {label.value}" if min(spares) == least_spare.value else f" ({-min(spares)} {label.value})"
        )

    def after_a_time(self, row: str, slot: int | None) -> Live:
        """What follows a slot's time in the headline. `row` is a formula for its row, and `slot` is it as built."""
        cells = self.cells("wanted", range(len(self._wanted_in_slot)))
        wanted = Live(f"INDEX({cells},{row})", 0 if slot is None else self._wanted_in_slot[slot])
        label = self._label(wanted)
        formula = f'IF(MOD({wanted},{self._anyone})=0,""," ("&{label}&")")'
        return Live(formula, f" ({label.value})" if label.value else "")


class CallIns:
    """Whether someone who is off would fill a post that is empty. `wanted` is by tab and day."""

    def __init__(self, gaps: SkillGaps, wanted: Sequence[Sequence[Live]]) -> None:
        calc, skills = gaps.calc, gaps.skills
        self._anyone = skills.all_skills + 1
        left = calc.region(len(wanted[0]))
        for tab, days in enumerate(wanted, 1):
            for column, live in enumerate(days, left):
                calc.formula(tab, column, live.formula, live.value)
        self._wanted = calc.define("wanted", area(1, left, len(wanted), left + len(wanted[0]) - 1))
        self._held = calc.define("skills", skills.table)
        self._holders = skills.guards.defined("holder")
        sets = range(self._anyone)
        shared = ["".join(_YES if held & needed else _NO for needed in sets) for held in sets]
        self._shared = calc.define("shared_skills", calc.constants(shared))

    def would_help(self, tab: int, row: str, day: str) -> str:
        """A condition for a cell of a tab, given the tab's number, and formulas for its helper row and its day."""
        wanted = f"INDEX({self._wanted},{tab + 1},{day}+1)"
        held = f"INDEX({self._held},INDEX({self._holders},{row})+1,{day}+2)"
        return f'OR({wanted}>={self._anyone},MID(INDEX({self._shared},{held}+1),{wanted}+1,1)="{_YES}")'
