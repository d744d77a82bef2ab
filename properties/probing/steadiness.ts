// Two correct programs may round differently, so an outcome that rounding decides says nothing of either. This tells
// such an outcome from one that follows from a program's rules, by asking instances that differ only in rounding.

import type { Outcome } from '../../src/model/instance.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { Dice } from '../generators/dice.js';
import { inOtherCurrency, isWhole, shaken } from '../generators/variations.js';
import type { Claims } from '../laws/claims.js';
import type { Steadiness } from '../laws/evidence.js';

/** Rounding that favours one outcome by 2 to 1 gives it this often in a row once in 17,000 times. */
const VARIATIONS = 24;
/** Times to ask the instance itself again, before a change is put down to rounding. */
const REPEATS = 2;
/** Instances are shaken by the tolerance, but by no less than float64 feels, and no more than float32 needs. */
const [LEAST_SHAKE, MOST_SHAKE] = [1e-12, 1e-5];
/** A payment that moves this many times as far as the instance did has jumped. */
const JUMP = 100;

export interface SteadinessOptions {
  readonly claims: Claims;
  /** Whether an instance may be sent. */
  admits(instance: PlainInstance): boolean;
  /** Nothing where there is no outcome. */
  ask(instance: PlainInstance): Promise<Outcome | undefined>;
  readonly variations?: number;
}

/** Whether one implementation keeps to its `outcome` on the variations of `instance`. Nothing if it failed on one. */
export async function steadinessOf(
  instance: PlainInstance,
  outcome: Outcome,
  { claims, admits, ask, variations = VARIATIONS }: SteadinessOptions,
): Promise<Steadiness | undefined> {
  const share = Math.min(MOST_SHAKE, Math.max(LEAST_SHAKE, claims.tolerance));
  const isSame = (asked: PlainInstance, { winners, payments }: Outcome): boolean =>
    String(winners) === String(outcome.winners) &&
    (outcome.payments ?? []).every((payment, agent) => {
      const moved = Number(payments?.[agent]) / asked.budget - Number(payment) / instance.budget;
      return Math.abs(moved) <= Math.max(JUMP * share, claims.tolerance);
    });
  const keepsTo = async (count: number, vary: () => PlainInstance): Promise<boolean | undefined> => {
    for (let k = 0; k < count; k++) {
      const asked = claims.domain.fit(vary());
      // What the domain rules out cannot excuse anything.
      if (!admits(asked)) continue;
      const reply = await ask(asked);
      if (reply === undefined || !isSame(asked, reply)) return reply && false;
    }
    return true;
  };

  const dice = Dice.seeded('variations');
  let isSteady = await keepsTo(variations, () => shaken(instance, dice, share));
  const isExact = claims.setting.isRational && claims.bidStep === undefined && isWhole(instance);
  if (isSteady === false && isExact) isSteady = await keepsTo(variations, () => inOtherCurrency(instance, dice));
  if (isSteady !== false) return isSteady && 'steady';
  const repeats = await keepsTo(REPEATS, () => instance);
  if (repeats === undefined) return undefined;
  return repeats ? 'rounding' : 'erratic';
}
