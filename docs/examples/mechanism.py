"""The mechanism in plain Python, on the line protocol.

    npx edp-verify check --exec "python3 docs/examples/mechanism.py"
"""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterator
from copy import copy
from operator import mul

Vector = list[float]

E = math.e
C = (8 * E - 1 + math.sqrt(64 * E * E - 24 * E + 9)) / (2 * (E - 1))


def dot(a: Vector, b: Vector) -> float:
    return sum(map(mul, a, b))


class Design:
    """Weights on the agents, with ln det A and each x'A⁻¹x kept current by rank-one updates."""

    def __init__(self, features: list[Vector]) -> None:
        size = len(features[0])
        self.features = features
        self.inverse = [[float(r == c) for c in range(size)] for r in range(size)]
        self.leverages = [dot(x, x) for x in features]
        self.weights = [0.0] * len(features)
        self.value = 0.0

    def solve(self, agent: int) -> Vector:
        return [dot(row, self.features[agent]) for row in self.inverse]

    def gain(self, agent: int) -> float:
        return math.log1p(self.leverages[agent])

    def set(self, agent: int, weight: float) -> None:
        """Replaces its lists and never edits them, so a shallow copy is a snapshot."""
        change = weight - self.weights[agent]
        y = self.solve(agent)
        scale = change / (1 + change * self.leverages[agent])
        self.value += math.log1p(change * self.leverages[agent])
        self.leverages = [q - scale * dot(x, y) ** 2 for q, x in zip(self.leverages, self.features)]
        self.inverse = [[a - scale * u * v for a, v in zip(row, y)] for row, u in zip(self.inverse, y)]
        self.weights = self.weights[:agent] + [weight] + self.weights[agent + 1 :]


def reaches(design: Design, agents: list[int], costs: Vector, budget: float, target: float, accuracy: float) -> bool:
    """Whether L* reaches the target. Improves the design in place, trading between two agents at a time."""

    def ranked() -> list[int]:
        return sorted(agents, key=lambda i: costs[i] / design.leverages[i])

    for i in ranked() if dot(design.weights, costs) < budget else reversed(ranked()):
        spare = budget - dot(design.weights, costs)
        weight = min(1.0, max(0.0, design.weights[i] + spare / costs[i])) if costs[i] else 1.0
        if abs(weight - design.weights[i]) > 1e-15:
            design.set(i, weight)

    while design.value < target:
        q, weights, order = design.leverages, design.weights, ranked()
        gap, left = -dot(q, weights), budget
        for i in order:
            gap += q[i] * (1 if costs[i] <= left else left / costs[i])
            left = max(0.0, left - costs[i])
        if design.value + gap < target or gap < accuracy:
            return False
        up = next(i for i in order if weights[i] < 1)
        down = next(i for i in reversed(order) if weights[i] > 0)
        a, b = q[up] / costs[up], q[down] / costs[down]
        bend = a * b - dot(design.features[down], design.solve(up)) ** 2 / (costs[up] * costs[down])
        room, stock = (1 - weights[up]) * costs[up], weights[down] * costs[down]
        money = min(room, stock, (a - b) / (2 * bend) if bend > 0 else math.inf)
        design.set(up, 1.0 if money == room else weights[up] + money / costs[up])
        design.set(down, 0.0 if money == stock else weights[down] - money / costs[down])
    return True


def greedy(design: Design, left: list[int], costs: Vector, budget: float) -> Iterator[tuple[Design, int | None, bool]]:
    """Yields each set on the way, the agent considered there (None if nobody is left), and whether she joins."""
    while left:
        best = min(left, key=lambda i: costs[i] / design.gain(i))
        joins = costs[best] <= limit(design, best, budget)
        yield design, best, joins
        if not joins:
            return
        design, left = copy(design), [i for i in left if i != best]
        design.set(best, 1.0)
    yield design, None, False


def limit(design: Design, agent: int, budget: float) -> float:
    return budget / 2 * design.gain(agent) / (design.value + design.gain(agent))


def mechanism(budget: float, costs: Vector, features: list[Vector], delta: float, epsilon: float) -> dict:
    payments = [0.0] * len(costs)
    agents = [i for i, cost in enumerate(costs) if cost <= budget and any(features[i])]
    if not agents:
        return {"winners": [], "payments": payments}

    relaxed = Design(features)
    star = max(agents, key=relaxed.gain)
    rivals = [i for i in agents if i != star]
    target = C * relaxed.gain(star)
    # Within epsilon, and fine enough that a change of delta in one bid stands out.
    accuracy = max(1e-12 * target, min(epsilon, 1e-3 * target * delta / budget))
    if len(rivals) < C or not reaches(relaxed, rivals, costs, budget, target, accuracy):
        payments[star] = budget
        return {"winners": [star], "payments": payments}

    winners: list[int] = []
    for before, i, joins in greedy(Design(features), agents, costs, budget):
        if not joins:
            break
        winners.append(i)
        low, high = costs[i], 0.0
        for design, rival, _ in greedy(before, [j for j in agents if j not in winners], costs, budget):
            cut_in = math.inf if rival is None else design.gain(i) * costs[rival] / design.gain(rival)
            high = max(high, min(cut_in, limit(design, i, budget)))

        # A bid that flips the switch loses too, so the payment may have to stop short of that.
        trial, bid = copy(relaxed), high
        while True:
            if i == star or reaches(trial, rivals, costs[:i] + [bid] + costs[i + 1 :], budget, target, accuracy):
                low = bid
            else:
                high = bid
            if high - low <= max(delta / 4, 1e-12 * budget):
                break
            bid = (low + high) / 2
        payments[i] = low
    return {"winners": winners, "payments": payments}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(mechanism(**json.loads(line))), flush=True)
