"""All legal steps as a network, in which states that have the same future are one node."""

from collections.abc import Hashable
from typing import NamedTuple

from .problem import Cell
from .steps import State, Steps, works_the_weekend


class Arc(NamedTuple):
    source: int
    target: int
    cell: Cell
    price: float
    works_the_weekend: bool
    # The days worked in a row before it; after days off, less than 0.
    phase: int


def network_of(steps: Steps) -> list[Arc]:
    """A ring is a closed walk along these."""
    return _merged(_on_cycles(_reachable(steps)))


def _reachable(steps: Steps) -> list[Arc]:
    states = steps.rested()
    numbers: dict[State, int] = {state: number for number, state in enumerate(states)}
    arcs = []
    for source, state in enumerate(states):  # the list grows as it is read
        for task in range(len(steps.rules.tasks)):
            if not (following := steps.after(state, task)):
                continue
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            cell, price = Cell(state.weekday, task), steps.price(state, task)
            phase = state.work or -state.run
            arcs.append(Arc(source, numbers[following], cell, price, works_the_weekend(state, task), phase))
    return arcs


def _on_cycles(arcs: list[Arc]) -> list[Arc]:
    """Without dead ends, and without the nodes to which nothing comes back."""
    while True:
        sources, targets = {arc.source for arc in arcs}, {arc.target for arc in arcs}
        if sources == targets:
            return arcs
        arcs = [arc for arc in arcs if arc.source in targets and arc.target in sources]


def _merged(arcs: list[Arc]) -> list[Arc]:
    """Moore's method: split groups of nodes until all in a group have like arcs into like groups."""
    leaving: dict[int, list[Arc]] = {}
    for arc in arcs:
        leaving.setdefault(arc.source, []).append(arc)
    group = _numbered({node: _apart_from_their_ends(own) for node, own in leaving.items()})
    while True:
        finer = _numbered({node: (group[node], *[group[arc.target] for arc in own]) for node, own in leaving.items()})
        if finer == group:
            break
        group = finer
    one_of_each = {group[node]: own for node, own in leaving.items()}
    return [arc._replace(source=node, target=group[arc.target]) for node, own in one_of_each.items() for arc in own]


def _apart_from_their_ends(arcs: list[Arc]) -> Hashable:
    return tuple((arc.cell, arc.price, arc.works_the_weekend) for arc in arcs)


def _numbered(marks: dict[int, Hashable]) -> dict[int, int]:
    """Nodes with equal marks get one number."""
    numbers: dict[Hashable, int] = {}
    return {node: numbers.setdefault(mark, len(numbers)) for node, mark in marks.items()}
