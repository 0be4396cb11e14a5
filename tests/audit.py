"""Judge a built workbook's squad tabs by the default rules, with none of the product's code."""

from collections import defaultdict
from itertools import groupby, pairwise

from .helpers import Workbook, count_spare, minutes_of


def faults(path, need, slot, sizes=(1, 14), first_weekday=0):
    book = Workbook(path)
    codes, found, squads = book.codes(), set(), defaultdict(list)
    for guard, line in codes.items():
        squads[book.squads()[guard]].append(line)
        found |= _line_faults(line, first_weekday)
    for lines in squads.values():
        found |= {"size"} if not sizes[0] <= len(lines) <= sizes[1] else set()
        for day in zip(*lines, strict=True):
            starts = [times[0] for code in day if (times := minutes_of(code))]
            if len(set(day)) > 1 and (len(starts) < len(day) or max(starts) - min(starts) > 120):
                found.add("squad split")
    return found | ({"short"} if min(count_spare(codes, codes, need, slot, first_weekday)) < 0 else set())


def _line_faults(line, first_weekday):
    lengths = [times[1] - times[0] for code in line if (times := minutes_of(code.partition("+")[0]))]
    times = [(480, 480 + max(lengths)) if code == "TRG" else minutes_of(code) for code in line]
    spells = [(day * 1440 + t[0], day * 1440 + t[1]) for day, t in enumerate(times * 2) if t]
    runs = [(off, len(list(run))) for off, run in groupby(code == "OFF" for code in line * 3)][1:-1]
    broken = {
        "hours": max(lengths) > 300 and sum(lengths) + max(lengths) < 4800,
        "rest": any(b[0] - a[1] < 600 for a, b in pairwise(spells)),
        "days a week": min(line[:7].count("OFF"), line[7:].count("OFF")) < 2,
        "runs": any(length < 2 if off else length > 6 for off, length in runs),
        "training": line.count("TRG") != 1 or (first_weekday + line.index("TRG")) % 7 > 4,
    }
    return {name for name, yes in broken.items() if yes}
