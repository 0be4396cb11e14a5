"""Step 9: put people on lines at the least wage-weighted cost."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from ..model.codes import parse_duty
from ..model.pay import Tariff
from ..model.people import Person, time_of_day_of
from ..model.roster import Line
from ..model.shifts import Scheme
from .solver import Program

# Rewards in billable hours, each outweighing all below it; a line costs about 85.
_PLACED = 100_000.0
_OWN_SQUAD = 20_000.0
_SUPERVISED = 4_000.0
_STAYING = 1_000.0
_PREFERENCE = 300.0
_MOST_PAIRS = 60_000


def assign(
    people: Sequence[Person], lines: Sequence[Line], held: Mapping[str, str], tariff: Tariff, scheme: Scheme
) -> dict[str, str]:
    """Names by line ID. `held` gives the line that a name has now; people move only for a squad or supervisor."""
    if not people or not lines:
        return {}
    if len(people) > len(lines) and any(person.prefers for person in people):
        # Having a preference must not be what leaves someone over.
        placed = assign([replace(person, prefers="") for person in people], lines, held, tariff, scheme).values()
        people = [person for person in people if person.name in placed]
    average = tariff.settings.wage
    line_costs = {codes: tariff.line(codes, scheme) for codes in {line.codes for line in lines}}
    # Alike lines and alike people are counted rather than named. Large forces are grouped more coarsely.
    coarse = len(people) * len({(line.squad, line.codes) for line in lines}) > _MOST_PAIRS
    groups = defaultdict(list)
    for line in sorted(lines, key=lambda line: line_costs[line.codes]):
        groups[line.squad, () if coarse else line.codes].append(line)
    group_of = {line.id: key for key, members in groups.items() for line in members}
    kinds = defaultdict(list)
    ranked = sorted(people, key=lambda person: -(person.wage or average))
    for rank, person in enumerate(ranked):
        pay = rank * 20 // len(ranked) if coarse else person.wage
        kinds[replace(person, name="", wage=None), pay, group_of.get(held.get(person.name, ""))].append(person)

    program = Program()
    places = {key: program.row(high=len(members)) for key, members in groups.items()}
    supervised = {squad: program.row(0) for squad, _ in groups}
    for row in supervised.values():
        program.column(-_SUPERVISED, {row: -1}, 0, 1)
    costs = {key: fmean(line_costs[line.codes] for line in members) for key, members in groups.items()}
    times = {key: _times_of_day(members) for key, members in groups.items()}
    scale = fmean(person.wage or average for person in people)
    pairs = {}
    for (traits, _, now), members in kinds.items():
        available, wage = program.row(high=len(members)), fmean(p.wage or average for p in members) / scale
        settled = coarse and now and not traits.supervisor and traits.squad in ("", now[0])
        for key in [now] if settled and now else groups:
            cost = wage * costs[key] - _PLACED - _OWN_SQUAD * (traits.squad == key[0]) - _STAYING * (key == now)
            cost += _PREFERENCE * (1 - times[key].get(traits.prefers, 0)) if traits.prefers else 0
            rows = {available: 1, places[key]: 1} | ({supervised[key[0]]: 1} if traits.supervisor else {})
            pairs[program.column(cost, rows)] = members, key, now
    program.dive(list(pairs))

    arrivals: dict[tuple[str, tuple[str, ...]], list[Person]] = defaultdict(list)
    for column, (members, key, _) in sorted(
        pairs.items(), key=lambda pair: (pair[1][1] != pair[1][2], costs[pair[1][1]])
    ):
        arrivals[key] += [members.pop(0) for _ in range(round(program.values[column]))]
    names: dict[str, str] = {}
    for key, members in arrivals.items():
        staying = {held[p.name]: p.name for p in members if group_of.get(held.get(p.name, "")) == key}
        newcomers = sorted((p for p in members if p.name not in staying.values()), key=ranked.index)
        free = (line.id for line in groups[key] if line.id not in staying)
        names |= staying | {next(free): person.name for person in newcomers}
    return names


def _times_of_day(lines: list[Line]) -> dict[str, float]:
    """The share of these lines' shifts that are days, evenings and nights."""
    times = [time_of_day_of(duty.start) for line in lines for code in line.codes if (duty := parse_duty(code))]
    return {time: times.count(time) / len(times) for time in set(times)}
