"""Carries loads down a network, keeping the share of each load that passes each node."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

Edges: TypeAlias = Sequence[Sequence[tuple[int, float]]]

_LARGEST_RING = 400
"""Every load on a ring reaches all its nodes, so the trace grows with the square of its size."""
_WORST_CONDITION = 1e6


@dataclass(frozen=True)
class Flow:
    carried: list[dict[int, float]]
    """For each node, the share of each load that passes it."""
    rings: list[list[int]]
    unsolved: list[list[int]]


def carry(edges: Edges, entries: Edges) -> Flow:
    """``edges`` lead from each node to others, and ``entries`` from each load to the nodes that it lands on."""
    flow = Flow([{} for _ in edges], [], [])
    carried = flow.carried
    for load, shares in enumerate(entries):
        for node, share in shares:
            carried[node][load] = carried[node].get(load, 0.0) + share
    for group in _in_order(edges):
        if len(group) > 1:
            (flow.rings if _solve_ring(group, edges, carried) else flow.unsolved).append(group)
        inside = set(group)
        for node in group:
            for target, part in edges[node]:
                if target not in inside:
                    below = carried[target]
                    for load, share in carried[node].items():
                        below[load] = below.get(load, 0.0) + share * part
    return flow


def _solve_ring(ring: list[int], edges: Edges, carried: list[dict[int, float]]) -> bool:
    """What passes each node is what enters there, plus its shares of what passes the others."""
    if len(ring) > _LARGEST_RING:
        return False
    number = {node: index for index, node in enumerate(ring)}
    matrix = np.eye(len(ring))
    for node in ring:
        for target, part in edges[node]:
            if target in number:
                matrix[number[target], number[node]] -= part
    # A ring that passes round as much as it receives, or more, is a mechanism.
    if np.linalg.det(matrix) <= 0 or np.linalg.cond(matrix) > _WORST_CONDITION:
        return False
    loads = sorted({load for node in ring for load in carried[node]})
    entering = np.array([[carried[node].get(load, 0.0) for load in loads] for node in ring])
    for node, shares in zip(ring, np.linalg.solve(matrix, entering).tolist(), strict=True):
        carried[node] = dict(zip(loads, shares, strict=True))
    return True


def _in_order(edges: Edges) -> Iterator[list[int]]:
    """Single nodes and rings, each after all that send it load (Kosaraju's algorithm)."""
    finished: list[int] = []
    seen = [False] * len(edges)
    stack = [(node, False) for node in range(len(edges))]
    while stack:
        node, is_done = stack.pop()
        if is_done:
            finished.append(node)
        elif not seen[node]:
            seen[node] = True
            stack += [(node, True), *((target, False) for target, _ in edges[node])]
    senders: list[list[int]] = [[] for _ in edges]
    for node, shares in enumerate(edges):
        for target, _ in shares:
            senders[target].append(node)
    for first in reversed(finished):
        if seen[first]:
            group, seen[first] = [first], False
            for node in group:
                for sender in senders[node]:
                    if seen[sender]:
                        seen[sender] = False
                        group.append(sender)
            yield group
