import type { LowerBound } from '../formats/report.js';
import { Dice, deriveSeed } from '../generators/dice.js';
import { ladderOf } from '../generators/ladder.js';
import { Profile } from '../generators/profile.js';
import type { Regime } from '../generators/regime.js';
import { mayFollowPaper } from '../laws/claims.js';
import type { Probe } from '../laws/evidence.js';
import { adversaryInstance, lowerBoundShown, playAdversary } from '../probing/adversary.js';
import type { Log } from '../probing/log.js';
import { probeCase } from '../probing/probe-case.js';
import type { Session } from '../probing/session.js';
import { Explorer } from '../search/explorer.js';
import { nthSearch, propertyOf, runSearch, searchesFor } from '../search/search.js';
import { ratioOf, spendOf } from '../search/targets.js';
import type { Subject } from '../subjects/source.js';
import { Ladder } from './climb-ladder.js';
import { type Plan, SEARCHES } from './plan.js';
import { replayCase } from './replay.js';
import type { Case } from './schedule.js';
import type { Scope } from './scope.js';

/** A second opinion costs a start of the subject, so only one instance in this many gets one. */
const SECOND_OPINION_EVERY = 139;

/** What a case showed, beside what is in the log. */
export interface Asked {
  /** Those that it counts toward. */
  readonly regimes?: readonly string[];
  readonly ratio?: number;
  readonly spend?: number;
  readonly lowerBound?: LowerBound;
  /** The regime that it was drawn from. */
  readonly origin?: Regime;
  /** For a saved case: all that was asked. */
  readonly script?: readonly Probe[];
}

/** Knows what to ask for each kind of case. */
export class CaseAsker {
  private readonly began: number = performance.now();
  private ladder?: Ladder;

  constructor(
    private readonly plan: Plan,
    private readonly scope: Scope,
    private readonly subject: Subject,
  ) {}

  async ask(item: Case, session: Session, log: Log): Promise<Asked> {
    switch (item.kind) {
      case 'adversary':
        return this.adversary(session, log);
      case 'generated':
        return this.generated(session, item.index, item.isLight);
      case 'search':
        return this.search(session, log, item.index);
      case 'rung':
        return this.rung(session, item.index);
      default: {
        const isLight = item.kind === 'shipped' && item.isLight;
        // The sample is drawn once, for the regression.
        const saved = { ...item.saved.counterexample, ...(item.kind === 'corpus' && { sample: undefined }) };
        return { script: (await replayCase(saved, session, log, { subject: this.subject, isLight })).probes };
      }
    }
  }

  private async adversary(session: Session, log: Log): Promise<Asked> {
    const { randomized } = session.claims;
    const instance = { ...adversaryInstance(session.claims), ...(randomized && { seed: 0 }) };
    const evidence = await session.probe(instance, this.subject, playAdversary);
    // The lower bound is for deterministic mechanisms.
    return {
      lowerBound: randomized
        ? undefined
        : lowerBoundShown(
            evidence,
            log.found.map(({ property }) => property),
          ),
    };
  }

  private async generated(session: Session, index: number, isLight: boolean): Promise<Asked> {
    const { scope } = this;
    const [origin, seed] = [scope.regimeAt(index), deriveSeed(this.plan.seed, index)];
    const instance = scope.draw(origin, seed);
    if (instance === undefined) return {};
    const plan = { dice: Dice.seeded('probes', seed), isLight, secondOpinion: index % SECOND_OPINION_EVERY === 2 };
    const { base, market } = await session.probe(instance, this.subject, (prober) => probeCase(prober, plan));
    const profile = new Profile(instance, market);
    const isMeasured = base !== undefined && market.eligible.length > 0;
    return {
      origin,
      regimes: scope.required.flatMap((regime) => (regime.holds(profile) ? regime.name : [])),
      ratio: isMeasured && !session.claims.randomized ? ratioOf(base) : undefined,
      spend: isMeasured ? spendOf(base) : undefined,
    };
  }

  private async search(session: Session, log: Log, index: number): Promise<Asked> {
    const { campaign, seed } = this.plan;
    const search = nthSearch(searchesFor(campaign), index);
    const isOver = (): boolean =>
      campaign.bail ? log.violations.size > 0 : log.violations.has(propertyOf(search));
    const limits = {
      ...search,
      mostAgents: Math.min(search.mostAgents, this.scope.mostAgents),
      isOver,
    };
    const explorer = new Explorer(
      session.with({ landmarks: undefined }),
      this.subject,
      Dice.seeded('search', seed, index),
      limits,
    );
    const { best, refutation } = await runSearch(explorer, search, index);
    if (search.target === 'ratio' && best !== undefined) log.applied.add('approximation');
    if (refutation !== undefined) log.violations.set('approximation', refutation);
    return {
      regimes: [SEARCHES],
      ...((search.target === 'ratio' || search.target === 'spend') && { [search.target]: best?.score }),
    };
  }

  private async rung(session: Session, index: number): Promise<Asked> {
    const { campaign, jobs, shard, seed } = this.plan;
    this.ladder ??= new Ladder(((performance.now() - this.began) / 1000) * jobs * (shard?.count ?? 1));
    const rung = ladderOf(campaign.value, mayFollowPaper(campaign))[index];
    if (rung.agents <= this.scope.mostAgents)
      await this.ladder.climb(rung, session, this.subject, Dice.seeded('rung', seed, index));
    return {};
  }
}
