"""A crowdsensing auction by TripleEagle's posted prices. Each agent has a sensor of some quality for one task."""

import json
import math
import sys


def auction(budget: float, costs: list[float], sensors: list[list[float]]) -> dict[int, float]:
    alone = [quality for quality, _ in sensors]
    agents = [i for i, cost in enumerate(costs) if cost <= budget and alone[i] > 0]
    if not agents:
        return {}
    star = max(agents, key=alone.__getitem__)
    unit = math.sqrt(6) * alone[star]
    prices: dict[int, float] = {}
    covered: dict[float, float] = {}

    def offer(agent: int, divisor: float) -> None:
        quality, task = sensors[agent]
        gain = min(quality, 2 - covered.get(task, 0))
        if costs[agent] <= budget * gain / divisor:
            prices[agent] = budget * gain / divisor
            covered[task] = min(2, covered.get(task, 0) + gain)

    waiting = [i for i in agents if i != star]
    while sum(covered.values()) < alone[star] and waiting:
        offer(waiting.pop(0), unit)
    if sum(covered.values()) < alone[star]:
        return {star: budget}
    for agent in sorted([*waiting, star]):
        offer(agent, sum(covered.values()) + unit)
    while sum(prices.values()) > budget:
        del prices[next(iter(prices))]
    return prices


for line in sys.stdin:
    instance = json.loads(line)
    paid = auction(instance["budget"], instance["costs"], instance["features"])
    payments = [paid.get(i, 0) for i in range(len(instance["costs"]))]
    print(json.dumps({"winners": list(paid), "payments": payments}), flush=True)
