import { isCappedBySwitch } from '../../../src/api/explanation.js';
import type { Payment } from '../../../src/mechanism/payments.js';
import type { Switch } from '../../../src/mechanism/switch.js';
import type { Instance } from '../../../src/model/instance.js';
import { compareDecimals } from '../../../src/numeric/decimal.js';
import { type Interval, midpoint } from '../../../src/numeric/interval.js';
import { toDigits } from '../../../src/numeric/real.js';
import { difference, exceeds, nameOf, show, showSet } from '../amounts.js';
import type { Observation } from '../evidence.js';
import { type Breach, type Law, outcomeLaw } from '../law.js';
import { LooseGreedy, TooManyTies } from './loose-greedy.js';
import { LooseSwitch } from './loose-switch.js';

type Seen = Observation<Instance>;

export const conformance: Law = outcomeLaw(
  { name: 'conformance', statement: "The outcome is one that the paper's algorithm allows." },
  (seen, { tolerance }) => {
    const unpaid = paidLosers(seen, tolerance);
    if (matchesReference(seen, tolerance)) return unpaid;
    if (hasBidAtEdgeOfBudget(seen, tolerance)) return undefined;
    try {
      return [...departures(seen, tolerance), ...unpaid];
    } catch (thrown) {
      if (thrown instanceof TooManyTies) return undefined;
      throw thrown;
    }
  },
);

function isOutside(seen: Seen, agent: number, { lo, hi }: Interval, tolerance: number): boolean {
  if (seen.outcome.payments === undefined) return false;
  const allowance = { market: seen.market, tolerance };
  return exceeds([lo], [seen.payment(agent)], allowance) || exceeds([seen.payment(agent)], [hi], allowance);
}

function paidLosers(seen: Seen, tolerance: number): Breach[] {
  return (seen.outcome.payments ?? []).flatMap((payment, agent) => {
    if (payment === 0 || seen.wins(agent) || !isOutside(seen, agent, { lo: 0, hi: 0 }, tolerance)) return [];
    const message = `The losing ${nameOf(seen.market, agent)} is paid ${show(payment)}, where the mechanism pays 0.`;
    return [{ message, agent, amount: Math.abs(Number(payment)) }];
  });
}

function matchesReference(seen: Seen, tolerance: number): boolean {
  const { payments } = seen.auction;
  if (payments.length !== seen.outcome.winners.length) return false;
  return payments.every(({ agent, amount }) => seen.wins(agent) && !isOutside(seen, agent, amount, tolerance));
}

/** A bid of exactly B is in, in any arithmetic. One that only nearly is may round either way. */
function hasBidAtEdgeOfBudget({ market: { costs, budget }, instance }: Seen, tolerance: number): boolean {
  return costs.some(
    (cost, agent) =>
      Math.abs(cost - budget) <= tolerance * budget &&
      compareDecimals(instance.costs[agent], instance.budget) !== 0,
  );
}

/** Nothing if some choice of i*, of branch and of tie-breaks gives this outcome. */
function departures(seen: Seen, tolerance: number): Breach[] {
  const { market, outcome } = seen;
  const switches = LooseSwitch.forEachStar(market, tolerance);
  const [first, ...others] = outcome.winners;
  const readings: Breach[][] = [];

  if (others.length === 0 && switches.some((choice) => choice.star === first && choice.mayPickStar())) {
    const budget = { lo: market.budget, hi: market.budget };
    if (!isOutside(seen, first, budget, Math.max(tolerance, 1e-15))) return [];
    readings.push([wrongPayment(seen, first, budget)]);
  }
  const greedy = new LooseGreedy(market, tolerance);
  if (greedy.canChoose(outcome.winners)) {
    const thresholds =
      outcome.payments === undefined ? [] : outcome.winners.map((agent) => greedy.threshold(agent));
    for (const choice of switches) {
      if (!choice.mayPickGreedy()) continue;
      const breaches = thresholds.flatMap((inGreedy, k) => {
        const agent = outcome.winners[k];
        const inSwitch = choice.threshold(agent, inGreedy.hi);
        const range = { lo: Math.min(inGreedy.lo, inSwitch.lo), hi: Math.min(inGreedy.hi, inSwitch.hi) };
        return isOutside(seen, agent, range, tolerance) ? [wrongPayment(seen, agent, range)] : [];
      });
      if (breaches.length === 0) return [];
      readings.push(breaches);
    }
  }
  return readings.length === 0 ? wrongWinners(seen) : readings.reduce((a, b) => (b.length < a.length ? b : a));
}

function describeThreshold(payment: Payment): string {
  if (payment.greedyThreshold === undefined) return 'the whole budget, as i* wins alone';
  if (!isCappedBySwitch(payment)) return 'her threshold in the greedy';
  return 'since any higher bid flips the switch and hands the auction to i*';
}

function wrongPayment(seen: Seen, agent: number, allowed: Interval): Breach {
  const paid = seen.payment(agent);
  const own = seen.auction.payments.find((payment) => payment.agent === agent);
  // The reference's figure explains more, unless the subject rightly took another branch or tie-break.
  const isSameRun = own !== undefined && own.amount.hi >= allowed.lo && own.amount.lo <= allowed.hi;
  const due = isSameRun
    ? toDigits(own.amount, 12, 'a payment')
    : Number(paid) < allowed.lo
      ? allowed.lo
      : allowed.hi;
  const reason = isSameRun ? describeThreshold(own) : 'at the nearest, however ties and ε are resolved';
  const excess = difference(paid, due);
  const error = `${show(Math.abs(excess), 6)} too ${excess > 0 ? 'much' : 'little'}`;
  const message = `The winning ${nameOf(seen.market, agent)} is paid ${show(paid)}, which is ${error}. She is due ${show(due)}, ${reason}.`;
  const isCoarseSearch = isSameRun && Math.abs(excess) <= Number(seen.market.delta) && !isCappedBySwitch(own);
  const hint = isCoarseSearch ? ' That is within δ, but only a switch threshold may be off by δ.' : '';
  return { message: message + hint, agent, amount: Math.abs(excess) };
}

function describeSwitch({ market, auction }: Seen): string {
  if (auction.switch === undefined) return 'nobody is eligible';
  const { star, target, relaxation, rivals }: Switch = auction.switch;
  const value = rivals.length === 0 ? 0 : relaxation.bounds().lo;
  const sides = `i* is ${nameOf(market, star)}, and L* = ${show(value, 8)} against C·V({i*}) = ${show(midpoint(target), 8)}`;
  return `${sides}, so ${auction.branch === 'greedy' ? 'the greedy runs' : 'i* wins alone'}`;
}

function wrongWinners(seen: Seen): Breach[] {
  const { market, auction, outcome } = seen;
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
  const summary = `The winners are ${showSet(outcome.winners)}, but should be ${showSet(due)}: ${describeSwitch(seen)}.`;
  return [{ ...lead, message: `${summary} ${lead.message}` }, ...rest];
}
