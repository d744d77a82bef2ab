import { Decimal } from 'decimal.js';
import type { Auction } from '../mechanism/auction.js';
import type { Payment } from '../mechanism/payments.js';
import type { Switch } from '../mechanism/switch.js';
import { Enclosure } from '../numeric/enclosure.js';
import type { Rational } from '../numeric/rational.js';
import { compare, escalate, type Real, toDigits } from '../numeric/real.js';
import { PaperRelaxation } from '../relaxation/paper.js';
import type { Market } from '../value/market.js';

/** Enough for a person to follow. The switch gets more where it is closer than this. */
const DIGITS = 10;

/** Why the mechanism decided as it did. Amounts have 10 digits. */
export interface Explanation {
  /** Those who bid above the budget or have a zero vector. */
  readonly leftOut: readonly number[];
  /** Absent where nobody is eligible. */
  readonly switch?: SwitchExplanation;
  /** Each agent that the greedy considered: her gain, and the most she could bid and be accepted. */
  readonly steps: readonly { agent: number; gain: Decimal; limit: Decimal; accepted: boolean }[];
  readonly thresholds: readonly ThresholdExplanation[];
}

export interface SwitchExplanation {
  /** i*. */
  readonly star: number;
  /** V({i*}). */
  readonly starValue: Decimal;
  /** Bounds on C·V({i*}). */
  readonly target: { lower: Decimal; upper: Decimal };
  /** Bounds on L* without i*, which do not overlap those of the target. */
  readonly relaxation: { lower: Decimal; upper: Decimal };
  /** With the paper's solver: its floor α and its accuracy ε′. */
  readonly paper?: { alpha: Decimal; accuracy: Decimal };
}

export interface ThresholdExplanation {
  readonly agent: number;
  /** What set the payment. A lone i* is paid the `budget`. */
  readonly setBy: 'budget' | 'greedy' | 'switch';
  readonly greedyThreshold?: Decimal;
}

export function isCappedBySwitch({ agent, greedyThreshold, switchThreshold }: Payment): boolean {
  if (greedyThreshold === undefined || switchThreshold === undefined) return false;
  return compare(switchThreshold, greedyThreshold, `which threshold sets the payment of agent ${agent}`) < 0;
}

export function explain(market: Market, auction: Auction): Explanation {
  const eligible = new Set(market.eligible);
  return {
    leftOut: [...market.costs.keys()].filter((agent) => !eligible.has(agent)),
    switch: auction.switch && explainSwitch(auction.switch),
    steps: auction.steps.map(({ agent, gain, limit, accepted }) => ({
      agent,
      gain: shown(gain),
      limit: shown(limit),
      accepted,
    })),
    thresholds: auction.payments.map((payment) => {
      const { agent, greedyThreshold } = payment;
      if (greedyThreshold === undefined) return { agent, setBy: 'budget' };
      return {
        agent,
        setBy: isCappedBySwitch(payment) ? 'switch' : 'greedy',
        greedyThreshold: shown(greedyThreshold),
      };
    }),
  };
}

function shown(value: Real): Decimal {
  return toDigits(value, DIGITS, 'the explanation');
}

function shownRational({ num, den }: Rational): Decimal {
  return new Decimal(Enclosure.of(String(num), DIGITS).over(String(den)).lo);
}

function explainSwitch({ star, starValue, target, relaxation }: Switch): SwitchExplanation {
  const sides = escalate('the bounds on the switch', DIGITS, (digits) => {
    const [found, goal] = [relaxation.enclose(digits), target.enclose(digits)];
    const areApart = found.lo.gt(goal.hi) || found.hi.lt(goal.lo);
    return areApart ? { relaxation: shownBounds(found, digits), target: shownBounds(goal, digits) } : undefined;
  });
  const explanation = { star, starValue: shown(starValue), ...sides };
  if (!(relaxation instanceof PaperRelaxation)) return explanation;
  return {
    ...explanation,
    paper: { alpha: shownRational(relaxation.alpha), accuracy: shownRational(relaxation.accuracy) },
  };
}

function shownBounds(bounds: Enclosure, digits: number): { lower: Decimal; upper: Decimal } {
  const { lo, hi } = new Enclosure(bounds.lo.isNegative() ? 0 : bounds.lo, bounds.hi, digits + 2);
  return { lower: new Decimal(lo), upper: new Decimal(hi) };
}
