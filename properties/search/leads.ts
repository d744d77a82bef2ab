import { listOf, type PlainInstance, round } from '../formats/plain-instance.js';
import { withFineEpsilon, worthsOf } from '../generators/any-market.js';
import { tidy } from '../generators/geometry.js';
import type { Observation } from '../laws/evidence.js';
import { probeBids } from '../probing/bid-probes.js';
import type { Explorer } from './explorer.js';
import { drawMutation, withinBounds } from './moves.js';

const BISECTIONS = 9;

type Path = (share: number) => PlainInstance;

/**
 * Looks for a winner who loses by bidding less. That happens where her cut tips the subject into another branch, so
 * this finds the edges between its branches, whatever they are, and changes bids there.
 */
export async function searchEdges(explorer: Explorer): Promise<void> {
  const { dice } = explorer;
  const known = new Map<string, Observation>();
  while (!explorer.isSpent) {
    const isNew = known.size === 0 || dice.chance(0.7);
    const instance = isNew ? explorer.randomMarket() : drawMutation(explorer)(dice.pick([...known.values()]));
    const seen = instance && (await withRoomForRival(explorer, await explorer.ask(instance)));
    if (seen === undefined) continue;
    known.set(`${seen.instance.costs.length} ${seen.outcome.winners.length}`, seen);
    await followLeads(explorer, seen);
    if (dice.chance(0.85)) continue;
    const other = drawMutation(explorer, true)(seen);
    if (other !== undefined)
      await probeEdge(explorer, dice.chance(0.4) ? rivalRising(explorer, seen) : between(seen.instance, other));
  }
}

/** Under the information value one agent is worth at most ln 2, so the winners must be worth less for her to rival them. */
async function withRoomForRival(explorer: Explorer, seen?: Observation): Promise<Observation | undefined> {
  const { geometry, dice } = explorer;
  if (
    seen === undefined ||
    seen.outcome.winners.length < 2 ||
    seen.worth.hi < geometry.mostWorth ||
    dice.chance(0.2)
  )
    return seen;
  const { instance } = seen;
  const features = geometry.resize(
    instance.features,
    [...instance.costs.keys()],
    (0.8 * geometry.mostWorth) / seen.worth.hi,
  );
  return explorer.ask(withFineEpsilon({ ...instance, features }, geometry));
}

/** A cut that lowers the value bought is no violation, but any rule that weighs that value against a rival has one near. */
async function followLeads(explorer: Explorer, seen: Observation): Promise<void> {
  const { dice } = explorer;
  const { instance, outcome } = seen;
  if (outcome.winners.length < 2) return;
  for (const agent of dice.shuffle(outcome.winners).slice(0, 3)) {
    const bid = round(
      instance.costs[agent] * dice.pick([dice.between(0.5, 1), dice.between(0, 1), dice.magnitude(1e-3, 0.3)]),
      4,
    );
    const { observations } = await explorer.probe(instance, async (prober) => {
      prober.evidence.record(instance, { outcome });
      await prober.askBid(agent, bid);
    });
    const isLead = observations.length > 1 && observations[1].worth.hi < seen.worth.lo * (1 - 1e-4);
    if (isLead) return probeEdge(explorer, rivalRising(explorer, seen), { agent, bid });
  }
}

/** An agent joins who bids the whole budget, and whose worth rises until she outweighs all the others. */
function rivalRising(explorer: Explorer, { instance, worth }: Observation): Path | undefined {
  const { geometry, limits } = explorer;
  const n = instance.costs.length;
  const best = Math.max(...worthsOf(instance, geometry));
  const most = Math.min(geometry.mostWorth, Math.max(worth.hi, best) * 12);
  if (n >= limits.mostAgents || best === 0) return undefined;
  return (share) => ({
    ...instance,
    costs: [...instance.costs, instance.budget],
    features: geometry.apart(instance.features, n, most * (best / most / 4) ** (1 - share)),
  });
}

function between(from: PlainInstance, to: PlainInstance): Path {
  return (share) => {
    const mix = (a: number, b: number): number => (a === b ? a : tidy(a + share * (b - a)));
    return {
      ...from,
      costs: from.costs.map((cost, agent) => mix(cost, to.costs[agent])),
      features: from.features.map((row, agent) => row.map((entry, k) => mix(entry, to.features[agent][k]))),
    };
  };
}

/** Bisects a path to where the winners change, and probes those whose fate differs on its two sides. */
async function probeEdge(
  explorer: Explorer,
  path: Path | undefined,
  lead?: { agent: number; bid: number },
): Promise<void> {
  if (path === undefined) return;
  const { dice } = explorer;
  const at = async (share: number): Promise<{ share: number; seen: Observation } | undefined> => {
    const instance = withinBounds(path(share), explorer);
    const seen = instance && (await explorer.ask(instance));
    return seen && { share, seen };
  };
  const changes = (a: Observation, b: Observation): number[] =>
    listOf(a.instance.costs.length, (k) => k).filter((k) => a.wins(k) !== b.wins(k));
  let [low, high] = [await at(0), await at(1)];
  for (let step = 0; step < BISECTIONS + (lead ? 4 : 0); step++) {
    if (low === undefined || high === undefined || changes(low.seen, high.seen).length === 0 || explorer.isSpent)
      return;
    const middle = await at((low.share + high.share) / 2);
    if (middle === undefined) return;
    // Of two changes on the way, the larger is likelier to be a branch.
    const isInFirstHalf =
      lead && low.seen.wins(lead.agent)
        ? !middle.seen.wins(lead.agent)
        : changes(low.seen, middle.seen).length >= changes(middle.seen, high.seen).length;
    [low, high] = isInFirstHalf ? [low, middle] : [middle, high];
  }
  if (low === undefined || high === undefined) return;
  const moved = changes(low.seen, high.seen);
  for (const { seen } of [low, high]) {
    await explorer.probe(seen.instance, async (prober) => {
      prober.evidence.record(seen.instance, { outcome: seen.outcome });
      if (lead !== undefined) await prober.askBid(lead.agent, lead.bid);
      for (const agent of dice.shuffle(moved.filter((other) => seen.wins(other))).slice(0, 2))
        await probeBids(prober, agent, 2, dice);
    });
  }
}
