"""Helper formulas that count the people on post in every slot, and the flags drawn from that."""

from functools import cache

from ...model.clock import DAY, PERIOD_DAYS, clock, day_label, end_clock
from ...model.report import Report
from ..sheet import column_letters
from .calc import HERE, NEVER, Calc
from .calc_guards import Guards
from .calc_inputs import Watch
from .page import BLANK, Live, area, fixed

_COLUMNS = ("day", "from", "to", "minute", "typed", "minimum", "on post", "spare", "slack", "short")
NO_SPARE, REBUILD = "No spare", "Build again"


class Slots:
    """A row for each slot. Slack is the spare, but very large where nobody is needed; short is the row's number."""

    def __init__(self, calc: Calc, report: Report, guards: Guards, watch: Watch) -> None:
        self.calc, self.guards, self.watch, self.coverage = calc, guards, watch, report.coverage
        self.grid, self.size, self.spare = (report.coverage.grid, len(report.coverage.minimum), report.coverage.spare)
        first = calc.region(len(_COLUMNS))
        self.column = {name: first + offset for offset, name in enumerate(_COLUMNS)}
        self.slack = [spare if need else NEVER for spare, need in zip(self.spare, self.coverage.minimum, strict=True)]
        self.days = [day_label(report.schedule.date(slot // self.grid.per_day)) for slot in range(self.size)]
        for slot in range(self.size):
            self._write(slot, report)
        self.short_slots = calc.cell(f'COUNTIF({self.cells("short")},">0")', self.coverage.short_slots)
        self.unreadable = calc.cell(f'COUNTIF({self.cells("typed")},"<0")', 0)
        self.flag = cache(self._flag)
        self.when = cache(self._when)

    def cells(self, name: str, slots: range | None = None) -> str:
        slots = slots or range(self.size)
        return area(slots[0] + 1, self.column[name], slots[-1] + 1, self.column[name])

    def reference(self, name: str, slot: int) -> str:
        return HERE + fixed(slot + 1, self.column[name])

    def _write(self, slot: int, report: Report) -> None:
        calc, coverage, row = self.calc, self.coverage, slot + 1
        start, end = slot * self.grid.slot, (slot + 1) * self.grid.slot
        day = start // DAY
        labels: tuple[str | int, ...] = self.days[slot], clock(start), end_clock(end), start
        for name, value in zip(_COLUMNS, labels, strict=False):
            calc.page.put(row, self.column[name], value, None)
        typed, minimum, on_post, spare = (f"{column_letters(self.column[name])}{row + 1}" for name in _COLUMNS[4:8])

        def covering(day: int) -> str:
            cells = [self.guards.day(block, day) for block in ("start", "end", "length")]
            return f'{cells[0]},"<={start}",{cells[1]},">={end}",{cells[2]},">0"'

        # Whoever covers the slot from both yesterday's duty and today's is one person.
        people = "".join(f"+COUNTIFS({covering(d)})" for d in (day - 1, day) if 0 <= d < PERIOD_DAYS)
        people += f"-COUNTIFS({covering(day - 1)},{covering(day)})"
        wanted = self.watch.minimum(day % PERIOD_DAYS, start % DAY)
        posts = coverage.minimum[slot] - report.inputs.requirements.people[slot % len(self.grid.people)]
        formulas = {
            "typed": (wanted.formula, wanted.value),
            "minimum": (f"ROUNDUP(ROUND(MAX({typed},0),8),0)+{posts}", coverage.minimum[slot]),
            "on post": (f"{coverage.carried[slot]}{people}", coverage.on_post[slot]),
            "spare": (f"IF({typed}<0,-1,{on_post}-{minimum})", self.spare[slot]),
            "slack": (f"IF(AND({typed}>=0,{minimum}=0),{NEVER},{spare})", self.slack[slot]),
            "short": (f"IF({spare}<0,{row},0)", row if self.spare[slot] < 0 else 0),
        }
        for name, (formula, result) in formulas.items():
            calc.formula(row, self.column[name], formula, result)

    def between(self, start: int, end: int) -> range:
        return range(max(start // self.grid.slot, 0), min(-(-end // self.grid.slot), self.size))

    def of_day(self, day: int, until: int = 0) -> range:
        """A day's slots, on to `until` for a night that starts on it. The last day takes in the morning after."""
        return self.between(day * DAY, self.coverage.end if day == PERIOD_DAYS - 1 else day * DAY + max(DAY, until))

    def _flag(self, slots: range) -> Live:
        least = self.calc.cell(f"MIN({self.cells('slack', slots)})", min(self.slack[slot] for slot in slots))
        spare = int(least.value)
        fine = f'IF({least}=0,"{NO_SPARE}",IF({least}={NEVER},"OK","OK +"&{least}))'
        words = (
            f"SHORT {-spare}" if spare < 0 else NO_SPARE if not spare else "OK" if spare == NEVER else f"OK +{spare}"
        )
        return self.calc.cell(f'IF({least}<0,"SHORT "&(0-{least}),IF({self.watch.stale}>0,"{REBUILD}",{fine}))', words)

    def _first_short(self, name: str, slots: range) -> str:
        """Of the short slots, the lowest row has the highest (NEVER - row)."""
        short = self.cells("short", slots)
        return f"INDEX({self.cells(name)},{NEVER}-SUMPRODUCT(MAX(({short}>0)*({NEVER}-{short}))))"

    def _when(self, slots: range) -> Live:
        """From the first short slot to the end of the last."""
        short, last = [slot for slot in slots if self.spare[slot] < 0], f"MAX({self.cells('short', slots)})"
        words = f"{clock(short[0] * self.grid.slot)}–{end_clock((short[-1] + 1) * self.grid.slot)}" if short else BLANK
        formula = f'IF({last}=0,"{BLANK}",{self._first_short("from", slots)}&"–"&INDEX({self.cells("to")},{last}))'
        return self.calc.cell(formula, words)

    def first_shortage(self) -> Live:
        slot, everything = (next((s for s, spare in enumerate(self.spare) if spare < 0), None), range(self.size))
        formula = f'{self._first_short("day", everything)}&" at "&{self._first_short("from", everything)}'
        words = BLANK if slot is None else f"{self.days[slot]} at {clock(slot * self.grid.slot)}"
        return self.calc.cell(f'IF({self.short_slots}=0,"{BLANK}",{formula})', words)

    def leave_room(self, squad: str, day: int, on_post: Live) -> Live:
        """How many more of a squad could be away: the least spare while any of it is on duty."""
        guards, slots = self.guards, self.between(day * DAY, (day + 2) * DAY)
        lines = [guards.timelines[row.id] for row in guards.squads[squad]]
        first = min((line.starts[day + 1] for line in lines), default=NEVER)
        last = max((line.ends[day + 1] for line in lines), default=0)
        least = min((self.spare[slot] for slot in self.between(first, last)), default=NEVER)
        minutes = self.cells("minute", slots)
        starts, ends = guards.day("start", day, squad), guards.day("end", day, squad)
        during = f"({minutes}>MIN({starts})-{self.grid.slot})*({minutes}<MAX({ends}))"
        room = f"{NEVER}-SUMPRODUCT(MAX({during}*({NEVER}-{self.cells('spare', slots)})))"
        value = max(0, min(int(on_post.value), least)) if on_post.value else "–"
        return self.calc.cell(f'IF({on_post}=0,"–",MAX(0,MIN({on_post},{room})))', value)
