import { isCappedBySwitch } from '../../../src/api/explanation.js';
import type { Payment } from '../../../src/mechanism/payments.js';
import type { Switch } from '../../../src/mechanism/switch.js';
import type { Instance } from '../../../src/model/instance.js';
import { compareDecimals, exact } from '../../../src/numeric/decimal.js';
import { midpoint } from '../../../src/numeric/interval.js';
import { minimum, minus, plus, type Real, realOf } from '../../../src/numeric/real.js';
import type { Market } from '../../../src/value/market.js';
import { auctionOf } from '../../generators/profile.js';
import { difference, exceeds, nameOf, show, showSet } from '../amounts.js';
import type { Observation } from '../evidence.js';
import { type Breach, type Law, outcomeLaw } from '../law.js';
import { Leeway, type Range } from './leeway.js';
import { LooseGreedy, TooManyTies } from './loose-greedy.js';
import { LooseSwitch } from './loose-switch.js';

type Seen = Observation<Instance>;

/** Following every tie costs about winners² × agents steps for all payments. Beyond this, a few stand for all. */
const MOST_STEPS = 1e8;

export const conformance: Law = outcomeLaw(
  { name: 'conformance', statement: "The outcome is one that the paper's algorithm allows." },
  (seen, { tolerance }, enough) => {
    const { market, outcome } = seen;
    const leeway = new Leeway(market, tolerance);
    const unpaid = paidLosers(seen, tolerance);
    const suspects = differences(seen, leeway);
    if (suspects?.length === 0) return unpaid;
    if (hasBidAtEdgeOfBudget(seen, tolerance)) return undefined;
    const most = enough ?? (outcome.winners.length ** 2 * market.eligible.length > MOST_STEPS ? 10 : Infinity);
    try {
      return [...departures(seen, leeway, suspects ?? [], most), ...unpaid];
    } catch (thrown) {
      if (thrown instanceof TooManyTies) return { reason: 'too-many-ties' };
      throw thrown;
    }
  },
);

function paidLosers(seen: Seen, tolerance: number): Breach[] {
  const allowance = { market: seen.market, tolerance };
  return (seen.outcome.payments ?? []).flatMap((payment, agent) => {
    if (
      payment === 0 ||
      seen.wins(agent) ||
      !(exceeds([payment], [], allowance) || exceeds([], [payment], allowance))
    )
      return [];
    const message = `The losing ${nameOf(seen.market, agent)} is paid ${show(payment)}, where the mechanism pays 0.`;
    return [{ message, agent, amount: Math.abs(Number(payment)) }];
  });
}

/** The winners whose payment the reference's own run does not allow; nothing if the winners themselves differ. */
function differences(seen: Seen, leeway: Leeway): number[] | undefined {
  const { payments } = auctionOf(seen.market);
  if (payments.length !== seen.outcome.winners.length || !payments.every(({ agent }) => seen.wins(agent)))
    return undefined;
  if (seen.outcome.payments === undefined) return [];
  const delta = realOf(seen.market.delta);
  return payments.flatMap(({ agent, amount, greedyThreshold = amount, switchThreshold }) => {
    // Most implementations find the switch threshold to δ, which is allowed without solving anything again.
    const capped = (move: typeof plus): Real =>
      switchThreshold ? minimum(greedyThreshold, move(switchThreshold, delta)) : amount;
    return leeway.isOutside(seen.payment(agent), { least: capped(minus), most: capped(plus) }) ? agent : [];
  });
}

/** A bid of exactly B is in, in any arithmetic. One that only nearly is may round either way. */
function hasBidAtEdgeOfBudget({ market, instance: { costs, budget } }: Seen, tolerance: number): boolean {
  const allowance = { market, tolerance };
  return costs.some(
    (cost) =>
      !exceeds([budget], [cost], allowance) &&
      !exceeds([cost], [budget], allowance) &&
      compareDecimals(cost, budget) !== 0,
  );
}

/** Nothing if some choice of i*, of branch and of tie-breaks gives this outcome. `suspects` are looked at first. */
function departures(seen: Seen, leeway: Leeway, suspects: readonly number[], most: number): Breach[] {
  const { market, outcome } = seen;
  const { winners, payments } = outcome;
  const stars = LooseSwitch.stars(market, leeway);
  const readings: Breach[][] = [];

  if (
    winners.length === 1 &&
    stars.includes(winners[0]) &&
    new LooseSwitch(market, winners[0], leeway).mayPickStar()
  ) {
    const budget = realOf(market.instance.budget);
    const range = { least: budget, most: budget };
    if (payments === undefined || !leeway.isOutside(payments[winners[0]], range)) return [];
    readings.push([wrongPayment(seen, winners[0], range)]);
  }
  const greedy = new LooseGreedy(market, leeway);
  const thresholds = new Map<number, Range>();
  for (const star of greedy.canChoose(winners) ? stars : []) {
    const choice = new LooseSwitch(market, star, leeway);
    if (!choice.mayPickGreedy()) continue;
    // With the reference's own i* and branch, a payment that equals the reference's is allowed.
    const { branch, switch: own } = auctionOf(market);
    const isSameRun = suspects.length > 0 && branch === 'greedy' && own?.star === star;
    const breaches: Breach[] = [];
    for (const agent of payments === undefined ? [] : isSameRun ? suspects : new Set([...suspects, ...winners])) {
      if (!thresholds.has(agent)) thresholds.set(agent, greedy.threshold(agent));
      const range = choice.cap(agent, thresholds.get(agent) as Range);
      if (leeway.isOutside(seen.payment(agent), range) && breaches.push(wrongPayment(seen, agent, range)) >= most)
        break;
    }
    if (breaches.length === 0) return [];
    readings.push(breaches.sort((a, b) => (a.agent as number) - (b.agent as number)));
  }
  return readings.length === 0 ? wrongWinners(seen) : readings.reduce((a, b) => (b.length < a.length ? b : a));
}

function describeThreshold(payment: Payment): string {
  if (payment.greedyThreshold === undefined) return 'the whole budget, as i* wins alone';
  if (!isCappedBySwitch(payment)) return 'her threshold in the greedy';
  return 'since any higher bid flips the switch and hands the auction to i*';
}

function wrongPayment(seen: Seen, agent: number, { least, most }: Range): Breach {
  const paid = seen.payment(agent);
  const own = auctionOf(seen.market).payments.find((payment) => payment.agent === agent);
  // The reference's figure explains more, unless the subject rightly took another branch or tie-break.
  const isSameRun = own !== undefined && own.amount.hi >= least.lo && own.amount.lo <= most.hi;
  const allowed = isSameRun ? own.amount : Number(paid) < midpoint(least) ? least : most;
  const isClose = Math.abs(Number(paid) - midpoint(allowed)) < 1e-8 * allowed.hi;
  const digits = isClose ? Math.min(120, Math.max(12, exact(paid).precision()) + 6) : 10;
  const due = allowed.enclose(isClose ? 130 : 16).hi;
  const reason = isSameRun ? describeThreshold(own) : 'at the nearest, however ties and ε are resolved';
  const excess = difference(paid, due);
  const error = `${show(Math.abs(excess), 6)} too ${excess > 0 ? 'much' : 'little'}`;
  const message = `The winning ${nameOf(seen.market, agent)} is paid ${show(paid, digits)}, which is ${error}. She is due ${show(due, digits)}, ${reason}.`;
  const isCoarseSearch = isSameRun && Math.abs(excess) <= Number(seen.market.delta) && !isCappedBySwitch(own);
  const hint = isCoarseSearch ? ' That is within δ, but only a switch threshold may be off by δ.' : '';
  return { message: message + hint, agent, amount: Math.abs(excess) };
}

export function describeSwitch(market: Market): string {
  const auction = auctionOf(market);
  if (auction.switch === undefined) return 'nobody is eligible';
  const { star, target, relaxation, rivals }: Switch = auction.switch;
  const value = rivals.length === 0 ? 0 : relaxation.bounds().lo;
  const sides = `i* is ${nameOf(market, star)}, and L* = ${show(value, 8)} against C·V({i*}) = ${show(midpoint(target), 8)}`;
  return `${sides}, so ${auction.branch === 'greedy' ? 'the greedy runs' : 'i* wins alone'}`;
}

function wrongWinners(seen: Seen): Breach[] {
  const { market, outcome } = seen;
  const auction = auctionOf(market);
  const due = auction.payments.map(({ agent }) => agent).sort((a, b) => a - b);
  const missing = auction.payments
    .filter(({ agent }) => !seen.wins(agent))
    .map(({ agent, amount }) => ({
      message: `The losing ${nameOf(market, agent)} should win and be paid ${show(midpoint(amount))}.`,
      agent,
      amount: midpoint(amount),
    }));
  const extra = outcome.winners
    .filter((agent) => !due.includes(agent))
    .map((agent) => {
      const why = market.eligible.includes(agent) ? '' : ': she bids above the budget or has a zero vector';
      return {
        message: `The winning ${nameOf(market, agent)} should lose${why}.`,
        agent,
        amount: Number(outcome.payments?.[agent] ?? 0),
      };
    });
  const [lead, ...rest] = [...missing, ...extra];
  const summary = `The winners are ${showSet(outcome.winners)}, but should be ${showSet(due)}: ${describeSwitch(market)}.`;
  return [{ ...lead, message: `${summary} ${lead.message}` }, ...rest];
}
