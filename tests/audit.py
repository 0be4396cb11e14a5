"""Judge a built workbook's squad tabs by the default rules, with none of the product's code."""

import math
import re
from collections import defaultdict
from itertools import groupby, pairwise

from .helpers import Workbook, count_spare, minutes_of


def faults(path, need, slot, sizes=None, first_weekday=0, steady=0.75, reserve=0.0):
    """With `sizes`, each tab must be a true squad. A `steady` of None lifts both rules of Steady shifts."""
    book = Workbook(path)
    codes, found, tabs = book.codes(), set(), defaultdict(list)
    for guard, line in codes.items():
        tabs[book.squads()[guard]].append(line)
        found |= _line_faults(line, first_weekday)
    if sizes:
        found |= {fault for lines in tabs.values() for fault in _squad_faults(lines, sizes)}

    def with_reserve(weekday, minute):
        return math.ceil(need(weekday, minute) * (1 + reserve) - 1e-9)

    is_short = min(count_spare(codes, codes, need, slot, first_weekday)) < 0
    broken = {
        "tabs": len(tabs) > max(3, len(codes) / 8),
        "short": is_short,
        "reserve": not is_short and min(count_spare(codes, codes, with_reserve, slot, first_weekday)) < 0,
        "steady": steady is not None and sum(map(is_steady, codes.values())) < steady * len(codes),
        "change in a run": steady is not None and any(map(changes_in_a_run, codes.values())),
    }
    return found | {name for name, yes in broken.items() if yes}


def promised_steadiness(result):
    """The usual share, or the gentler one that the build owned up to."""
    notice = next((note for note in result.notes if "Steady shifts of 75% is impossible" in note), None)
    if notice is None:
        return 0.75
    planned = re.search(r"planned for (\d+)%", notice)
    return int(planned[1]) / 100 if planned else None


def starts_of(line):
    return [times[0] for code in line if (times := minutes_of(code))]


def is_steady(line):
    starts = set(starts_of(line))
    return all(min((one - other) % 1440, (other - one) % 1440) <= 120 for one in starts for other in starts)


def changes_in_a_run(line):
    return not all(is_steady(list(run)) for _, run in groupby(line * 2, lambda code: code == "OFF"))


def _squad_faults(lines, sizes):
    if not sizes[0] <= len(lines) <= sizes[1]:
        yield "size"
    for day in zip(*lines, strict=True):
        starts = starts_of(day)
        if len(set(day)) > 1 and (len(starts) < len(day) or max(starts) - min(starts) > 120):
            yield "squad split"


def _line_faults(line, first_weekday):
    lengths = [times[1] - times[0] for code in line if (times := minutes_of(code.partition("+")[0]))]
    training = min(max(lengths), 720)
    times = [(480, 480 + training) if code == "TRG" else minutes_of(code) for code in line]
    spells = [(day * 1440 + t[0], day * 1440 + t[1]) for day, t in enumerate(times * 2) if t]
    runs = [(off, len(list(run))) for off, run in groupby(code == "OFF" for code in line * 3)][1:-1]
    broken = {
        "hours": max(lengths) > 300 and sum(lengths) + training < 4800,
        "rest": any(b[0] - a[1] < 600 for a, b in pairwise(spells)),
        "days a week": min(line[:7].count("OFF"), line[7:].count("OFF")) < 2,
        "runs": any(length < 2 if off else length > 6 for off, length in runs),
        "training": line.count("TRG") != 1 or (first_weekday + line.index("TRG")) % 7 > 4,
    }
    return {name for name, yes in broken.items() if yes}
