"""Helper formulas that count the people on post in every slot, and the flags drawn from that."""

from functools import cache

from ...model.clock import DAY, clock, day_label, end_clock, span
from ...model.report import Report
from ..sheet import address
from .calc import HERE, NEVER, Calc
from .calc_guards import Guards
from .calc_inputs import Watch
from .calc_skill_gaps import SkillGaps
from .calc_skills import SkillFormulas
from .page import BLANK, Live, area, fixed

_COLUMNS = (
    "day",
    "from",
    "to",
    "minute",
    "typed",  # on Requirements; -1 if unreadable
    "minimum",
    "on post",
    "spare",
    "slack",  # the spare, but very large where nobody is needed
    "short",  # the row's number if the slot is short, or else 0
    "filled",  # where Staff has names: the spare with someone on every open line
    "open",  # and like "short", for a slot that only open lines cover
)
SHORT, OPEN, NO_SPARE, REBUILD = "SHORT", "OPEN", "No spare", "Build again"


class Slots:
    """A row for each slot."""

    def __init__(self, calc: Calc, report: Report, guards: Guards, watch: Watch) -> None:
        self.calc = calc
        self.guards = guards
        self.watch = watch
        self.period = report.period
        self.calls = report.inputs.calls
        self.schedule = report.schedule
        self.coverage = coverage = report.coverage
        self.grid = coverage.grid
        self.size = len(coverage.minimum)
        self.spare = coverage.spare
        self.filled = coverage.spare_once_filled
        self.slack = [spare if need else NEVER for spare, need in zip(self.spare, coverage.minimum, strict=True)]
        self._marked = {
            "short": [filled < 0 for filled in self.filled],
            "open": [spare < 0 <= filled for spare, filled in zip(self.spare, self.filled, strict=True)],
        }
        self.column = {name: column for column, name in enumerate(_COLUMNS, calc.region(len(_COLUMNS)))}
        if not self.schedule.is_named:
            self.column["filled"] = self.column["spare"]
        self.skill_gaps = SkillGaps(SkillFormulas(coverage, guards)) if coverage.skills else None

        for slot in range(self.size):
            self._write(slot)
        self.short_slots = calc.cell(f'COUNTIF({self.cells("short")},">0")', coverage.short_slots)
        self.open_slots = calc.cell(f'COUNTIF({self.cells("open")},">0")', coverage.open_slots)
        self.unreadable = calc.cell(f'COUNTIF({self.cells("typed")},"<0")', 0)
        self.flag = cache(self._flag)
        self.when = cache(self._when)

    def cells(self, name: str, slots: range | None = None) -> str:
        """A column's range: for these slots, or for all."""
        slots = slots or range(self.size)
        return area(slots[0] + 1, self.column[name], slots[-1] + 1, self.column[name])

    def reference(self, name: str, slot: int) -> str:
        """To one slot's cell, from another sheet."""
        return HERE + fixed(slot + 1, self.column[name])

    def _day_label(self, slot: int) -> str:
        return day_label(self.period.on(slot // self.grid.per_day))

    def _write(self, slot: int) -> None:
        coverage, row = self.coverage, slot + 1
        start, end = slot * self.grid.slot, (slot + 1) * self.grid.slot
        labels = {"day": self._day_label(slot), "from": clock(start), "to": end_clock(end)}
        for name, label in labels.items():
            self.calc.page.put(row, self.column[name], label, None)
        self.calc.page.put(row, self.column["minute"], start, None)

        def own(name: str) -> str:
            return address((row, self.column[name]))

        typed, minimum, spare, filled = own("typed"), own("minimum"), own("spare"), own("filled")
        required = self.schedule.minimum.required.people[slot]
        required -= self._agents(start)
        posts = coverage.minimum[slot] - required
        people = self._rows_on_post(start, end, manned_only=True)
        heads = f"{own('on post')}-{minimum}"
        skilled = self.skill_gaps.write(slot, heads) if self.skill_gaps else ""

        def heeding_skills(spare_heads: str) -> str:
            return f"IF({typed}<0,-1,MIN({spare_heads},{skilled}))" if skilled else f"IF({typed}<0,-1,{spare_heads})"

        formulas = {
            "typed": self._required(start, required),
            "minimum": Live(f"ROUNDUP(ROUND(MAX({typed},0),8),0)+{posts}", coverage.minimum[slot]),
            "on post": Live(f"{coverage.carried[slot]}{people}", coverage.on_post[slot]),
            "spare": Live(heeding_skills(heads), self.spare[slot]),
            "slack": Live(f"IF(AND({typed}>=0,{minimum}=0),{NEVER},{spare})", self.slack[slot]),
            "short": Live(f"IF({filled}<0,{row},0)", row if self._marked["short"][slot] else 0),
        }
        if self.schedule.is_named:
            carried = coverage.carried[slot] + coverage.carried_open[slot]
            lines = f"{carried}{self._rows_on_post(start, end, manned_only=False)}"
            formulas["filled"] = Live(heeding_skills(f"{lines}-{minimum}"), self.filled[slot])
            formulas["open"] = Live(f"IF(AND({spare}<0,{filled}>=0),{row},0)", row if self._marked["open"][slot] else 0)
        for name, live in formulas.items():
            self.calc.formula(row, self.column[name], live.formula, live.value)

    def _agents(self, minute: int) -> int:
        """Those for the sheet Calls are not live, and count like posts. A day that is past has them in its record."""
        day = minute // DAY
        if not self.calls or day < self.schedule.first_open_day:
            return 0
        return self.calls.agents.day(self.period.fortnight_day(day))[minute % DAY // self.calls.agents.slot]

    def _required(self, minute: int, as_built: int) -> Live:
        """Live from Requirements, except on a day that is past."""
        day = minute // DAY
        if day < self.schedule.first_open_day:
            return Live(str(as_built), as_built)
        return self.watch.requirements.minimum(self.period.fortnight_day(day), minute % DAY)

    def _rows_on_post(self, start: int, end: int, *, manned_only: bool) -> str:
        """Terms to add to those carried. Whoever covers the slot from both yesterday's duty and today's counts once."""
        guards, today = self.guards, start // DAY

        def covering(day: int) -> str:
            starts, ends, lengths = (guards.day(block, day) for block in ("start", "end", "length"))
            manned = guards.manned_on(day) if manned_only else ""
            return f'{starts},"<={start}",{ends},">={end}",{lengths},">0"{manned}'

        terms = [f"+COUNTIFS({covering(day)})" for day in (today - 1, today) if 0 <= day < self.period.days]
        return "".join(terms) + f"-COUNTIFS({covering(today - 1)},{covering(today)})"

    def between(self, start: int, end: int) -> range:
        """The slots that these times touch."""
        return range(max(start // self.grid.slot, 0), min(-(-end // self.grid.slot), self.size))

    def of_day(self, day: int, until: int = 0) -> range:
        """A day's slots, on to `until` for a night that starts on it. The last day takes in the morning after."""
        if day == self.period.days - 1:
            return self.between(day * DAY, self.coverage.end)
        return self.between(day * DAY, day * DAY + max(DAY, until))

    def _flag(self, slots: range) -> Live:
        least = self.calc.cell(f"MIN({self.cells('slack', slots)})", min(self.slack[slot] for slot in slots))
        fine = f'IF({least}=0,"{NO_SPARE}",IF({least}={NEVER},"OK","OK +"&{least}))'
        least_filled = least
        if self.schedule.is_named:
            fine = f'IF({least}<0,"{OPEN} "&(0-{least}),{fine})'
            filled = min(self.filled[slot] for slot in slots)
            least_filled = self.calc.cell(f"MIN({self.cells('filled', slots)})", filled)
        short, words = f'"{SHORT} "&(0-{least_filled})', _flag_words(int(least.value), int(least_filled.value))
        if self.skill_gaps:
            skills = self.skill_gaps.after_short(slots, least_filled)
            short, words = f"{short}&{skills}", f"{words}{skills.value}"
        return self.calc.cell(f'IF({least_filled}<0,{short},IF({self.watch.stale}>0,"{REBUILD}",{fine}))', words)

    def _first_row(self, mark: str, slots: range) -> str:
        """Of the slots that are short, or open, the lowest row has the highest (NEVER - row)."""
        rows = self.cells(mark, slots)
        return f"{NEVER}-SUMPRODUCT(MAX(({rows}>0)*({NEVER}-{rows})))"

    def _first(self, mark: str, label: str, slots: range) -> str:
        return f"INDEX({self.cells(label)},{self._first_row(mark, slots)})"

    def _when(self, slots: range) -> Live:
        """From the first short slot to the end of the last. Failing those, of the open ones, or those with no spare."""
        tight = self._without_spare(slots)
        formula, words = tight.formula, tight.value
        for mark in ("open", "short") if self.schedule.is_named else ("short",):
            last = f"MAX({self.cells(mark, slots)})"
            times = f'{self._first(mark, "from", slots)}&"–"&INDEX({self.cells("to")},{last})'
            times += self._next_day(self._first(mark, "minute", slots), f"INDEX({self.cells('minute')},{last})", slots)
            formula = f"IF({last}=0,{formula},{times})"
            if marked := [slot for slot in slots if self._marked[mark][slot]]:
                words = self._span(marked)
        return self.calc.cell(formula, words)

    def _without_spare(self, slots: range) -> Live:
        is_tight, minutes = f"({self.cells('slack', slots)}=0)", self.cells("minute", slots)
        first = f"{NEVER}-SUMPRODUCT(MAX({is_tight}*({NEVER}-{minutes})))"
        last = f"SUMPRODUCT(MAX({is_tight}*{minutes}))"
        times = [
            f"INDEX({self.cells(label)},({at})/{self.grid.slot}+1)" for label, at in (("from", first), ("to", last))
        ]
        tight = [slot for slot in slots if self.slack[slot] == 0]
        words = self._span(tight) if self.flag(slots).value == NO_SPARE else BLANK
        when = f'{times[0]}&"–"&{times[1]}{self._next_day(first, last, slots)}'
        return Live(f'IF({self.flag(slots)}="{NO_SPARE}",{when},"{BLANK}")', words)

    def _next_day(self, first: str, last: str, slots: range) -> str:
        """What `_span` adds, given formulas for the minutes at which the first and the last slot begin."""
        if len(slots) <= self.grid.per_day:
            return ""
        return f'&IF(AND({last}-({first})>={DAY - self.grid.slot},MOD({last},{DAY})<{DAY - self.grid.slot}),"+1","")'

    def _span(self, slots: list[int]) -> str:
        """From midnight to 07:00 the day after must not read as seven hours."""
        start, end = slots[0] * self.grid.slot, (slots[-1] + 1) * self.grid.slot
        return span(start, end) + ("+1" if end - start >= DAY and end % DAY else "")

    def first_gap(self, mark: str) -> Live:
        """The day and time of the first slot that is "short", or "open"."""
        everything = range(self.size)
        when = f'{self._first(mark, "day", everything)}&" at "&{self._first(mark, "from", everything)}'
        slot = next((slot for slot in everything if self._marked[mark][slot]), None)
        words = BLANK if slot is None else f"{self._day_label(slot)} at {clock(slot * self.grid.slot)}"
        if self.skill_gaps:
            skills = self.skill_gaps.after_a_time(self._first_row(mark, everything), slot)
            when, words = f"{when}&{skills}", f"{words}{skills.value}"
        return self.calc.cell(f'IF(MAX({self.cells(mark)})=0,"{BLANK}",{when})', words)

    def leave_room(self, squad: str, day: int, on_post: Live) -> Live:
        """How many more of a squad could be away: the least spare while any of it is on duty.

        The spare of the skills counts only if one of them has a skill.
        """
        guards, slots = self.guards, self.between(day * DAY, (day + 2) * DAY)
        duties = [guards.times(row, day) for row in guards.squads[squad]]
        first = min((times.start for times in duties), default=NEVER)
        last = max((times.end for times in duties), default=0)
        minutes = self.cells("minute", slots)
        starts, ends = guards.day("start", day, squad), guards.day("end", day, squad)
        during = f"({minutes}>MIN({starts})-{self.grid.slot})*({minutes}<MAX({ends}))"

        def least_of(cells: str) -> str:
            return f"{NEVER}-SUMPRODUCT(MAX({during}*({NEVER}-{cells})))"

        room, spare = least_of(self.cells("spare", slots)), self.spare
        if self.skill_gaps:
            with_skills = self.skill_gaps.skills.count_on_duty(squad, day)
            room = f"IF({with_skills}>0,{room},{least_of(self.skill_gaps.cells('heads', slots))})"
            spare = spare if with_skills.value else self.coverage.spare_heads
        least = min((spare[slot] for slot in self.between(first, last)), default=NEVER)
        value = max(0, min(int(on_post.value), least)) if on_post.value else "–"
        return self.calc.cell(f'IF({on_post}=0,"–",MAX(0,MIN({on_post},{room})))', value)


def _flag_words(slack: int, spare_once_filled: int) -> str:
    if spare_once_filled < 0:
        return f"{SHORT} {-spare_once_filled}"
    if slack < 0:
        return f"{OPEN} {-slack}"
    if slack == 0:
        return NO_SPARE
    return "OK" if slack == NEVER else f"OK +{slack}"
