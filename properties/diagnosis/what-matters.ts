import { withBid } from '../../src/model/instance.js';
import type { PlainInstance } from '../formats/plain-instance.js';
import { type Trait, traitsOf } from '../generators/traits.js';
import { lawNamed } from '../laws/catalogue.js';
import type { Violation } from '../laws/law.js';
import type { Session } from '../probing/session.js';
import type { Subject } from '../subjects/source.js';

/** The traits of a case without which its violation does not show. */
export async function neededTraits(
  session: Session,
  subject: Subject,
  { property, probes, agent }: Violation,
): Promise<Trait[]> {
  const isGone = async (instance: PlainInstance, other?: PlainInstance): Promise<boolean> => {
    const script = other ? [instance, other] : [instance];
    const evidence = await session.probe(instance, subject, (prober) =>
      prober.askAll(script.map((asked) => ({ instance: asked }))),
    );
    return (
      evidence.observations.length === script.length &&
      lawNamed(property).judge(evidence, session.claims).violation === undefined
    );
  };
  const needed: Trait[] = [];
  for (const [k, { instance }] of probes.entries()) {
    // For a property about two bids, the other probe is the same change with her other bid.
    const other = agent === undefined ? undefined : probes[1 - k]?.instance;
    for (const trait of traitsOf(instance, session.claims.value)) {
      let matters = !needed.some(({ regime }) => regime === trait.regime);
      for (const changed of trait.without) {
        matters &&= await isGone(changed, other && withBid(changed, agent as number, other.costs[agent as number]));
      }
      if (matters) needed.push(trait);
    }
  }
  // Equal features tie for i* too, and the plainer name says more.
  return needed.some(({ regime }) => regime === 'duplicate-vectors')
    ? needed.filter(({ regime }) => regime !== 'tied-star')
    : needed;
}
