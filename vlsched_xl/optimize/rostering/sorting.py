"""Sort labels as integers that end in their own index. That is quick, and breaks ties alike on every machine."""

import numpy as np

from .arrays import Floats, Integers

_INDEX_BITS, _MERIT_BITS = 22, 31
_INDEX_MASK = (1 << _INDEX_BITS) - 1
MOST_LABELS, MOST_GROUPS = 1 << _INDEX_BITS, 1 << 9
# Any large odd number would do. Products with it wrap around.
HASH_FACTOR = 0x1E3779B97F4A7C15


def order_of(keys: Integers) -> Integers:
    """A stable sort by keys of up to 41 bits."""
    packed = keys.astype(np.int64) << _INDEX_BITS | np.arange(len(keys))
    packed.sort()
    return packed & _INDEX_MASK


def best_first(merits: Floats, groups: Integers) -> Integers:
    """By group, and then by finite merit, lowest first."""
    lowest = np.full(MOST_GROUPS, np.inf)
    np.minimum.at(lowest, groups, merits)
    # The bits of a positive float sort as the float does.
    excess = (merits - lowest[groups]).astype(np.float32).view(np.int32)
    return order_of(groups << _MERIT_BITS | excess)


def distinct(order: Integers, hashes: Integers, costs: Floats) -> Integers:
    """Drop the labels that have the hash of an earlier one, and are no cheaper."""
    places = order_of(hashes[order] >> _INDEX_BITS)
    hashes, costs = hashes[order[places]], costs[order[places]]
    kept = np.ones(len(order), dtype=bool)
    kept[places[1:]] = (hashes[1:] != hashes[:-1]) | (costs[1:] < costs[:-1])
    return order[kept]


def repeats(hashes: Integers) -> Integers:
    """For each, how many earlier ones are equal to it."""
    places = order_of(hashes >> _INDEX_BITS)
    hashes = hashes[places]
    positions = np.arange(len(places))
    firsts = np.maximum.accumulate(positions * np.append(True, hashes[1:] != hashes[:-1]))
    counts = np.empty_like(positions)
    counts[places] = positions - firsts
    return counts
