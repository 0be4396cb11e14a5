"""Seeded, invented demand curves."""

import math
from collections.abc import Callable
from random import Random

Curve = list[list[int]]  # people by weekday and slot


def _bump(hour: float, centre: float, width: float) -> float:
    return math.exp(-(((hour - centre) / width) ** 2))


def _curve(seed: int, slot: int, level: Callable[[int, float], float], noise: float = 0.0) -> Curve:
    dice = Random(seed)
    return [
        [round(level(day, minute / 60) * (1 + dice.uniform(-noise, noise))) for minute in range(0, 1440, slot)]
        for day in range(7)
    ]


def _spiky(seed: int, floor: int, height: int) -> Curve:
    dice = Random(seed)
    spikes = [[(dice.uniform(5, 22), dice.uniform(0.4, 1) * height) for _ in range(3)] for _ in range(7)]
    return _curve(seed, 30, lambda day, hour: floor + sum(size * _bump(hour, at, 0.8) for at, size in spikes[day]))


SHAPES: dict[str, Curve] = {
    "small shop": _curve(1, 30, lambda day, hour: (9 <= hour < 19 and day < 6) * (2 + 2 * _bump(hour, 13, 2))),
    "small gatehouse": _curve(2, 60, lambda day, hour: 2 + (day < 5 and 7 <= hour < 17)),
    "two peaks": _curve(3, 30, lambda day, hour: 10 + (day < 5) * 22 * (_bump(hour, 8, 2) + _bump(hour, 17, 2))),
    "two peaks, large": _curve(4, 30, lambda _, hour: 30 + 45 * (_bump(hour, 9, 2.5) + _bump(hour, 18, 2.5)), 0.04),
    "spiky": _spiky(5, 8, 10),
    "spiky, large": _spiky(6, 35, 25),
    "flat 12": _curve(7, 60, lambda _, hour: 12),
    "flat 40": _curve(8, 60, lambda _, hour: 40),
    "ward": _curve(9, 30, lambda day, hour: 9 + 6 * (7 <= hour < 21) + 4 * (day < 5 and 8 <= hour < 15)),
    "night-heavy": _curve(10, 60, lambda day, hour: 12 + (14 + 10 * (day in (4, 5))) * (hour >= 20 or hour < 3)),
    "call centre, 15 min": _curve(
        11, 15, lambda day, hour: (7 <= hour < 22) * (12 + 45 * _bump(hour, 12, 4)) * (1 if day < 5 else 0.5), 0.08
    ),
    "dispatch, 15 min": _curve(12, 15, lambda _, hour: 10 + 16 * _bump(hour, 16, 5), 0.08),
}
