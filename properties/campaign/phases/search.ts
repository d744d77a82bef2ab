import { ratioHistogram, spendHistogram } from '../../formats/histogram.js';
import { Dice } from '../../generators/dice.js';
import { Explorer } from '../../search/explorer.js';
import { nthSearch, OPENING_SEARCHES, propertyOf, runSearch, searchesFor } from '../../search/search.js';
import { type Plan, SEARCHES } from '../plan.js';
import { type Bench, type Phase, rotatingSeat, type Shown } from './phase.js';

/** Searches take turns with the first half of each stretch of instances. Most of the queries then go to them. */
const STRETCH = 420;
const SEARCH_EVERY = 6;
const FIRST_IN_STRETCH = 2;
const SEARCHES_A_STRETCH: number = STRETCH / 2 / SEARCH_EVERY;

/** Markets that the subject's own replies choose: a few short searches right after the opening, and then full ones. */
export function searchPhase(plan: Plan): Phase {
  const { campaign } = plan;
  const opening = 2 * plan.round;
  const deep = campaign.runs - opening;
  const inLastStretch = Math.min(
    SEARCHES_A_STRETCH,
    Math.ceil(((deep % STRETCH) - FIRST_IN_STRETCH) / SEARCH_EVERY),
  );
  const count = OPENING_SEARCHES + SEARCHES_A_STRETCH * Math.floor(deep / STRETCH) + inLastStretch;
  const instanceAfter = (full: number): number =>
    STRETCH * Math.floor(full / SEARCHES_A_STRETCH) + SEARCH_EVERY * (full % SEARCHES_A_STRETCH) + FIRST_IN_STRETCH;
  return {
    name: 'search',
    count: campaign.regimes.includes(SEARCHES) && deep >= 0 ? count : 0,
    caseAt: (index) => ({
      due: opening - 0.1 + (index < OPENING_SEARCHES ? 0 : instanceAfter(index - OPENING_SEARCHES)),
      seat: rotatingSeat(index, searchesFor(campaign).length),
      ask: (bench) => ask(plan, index, bench),
    }),
  };
}

async function ask(
  { campaign, seed }: Plan,
  index: number,
  { session, subject, log, scope }: Bench,
): Promise<Shown> {
  const search = nthSearch(searchesFor(campaign), index);
  const isOver = (): boolean => (campaign.bail ? log.violations.size > 0 : log.violations.has(propertyOf(search)));
  const limits = { ...search, mostAgents: Math.min(search.mostAgents, scope.mostAgents), isOver };
  const dice = Dice.seeded('search', seed, index);
  const explorer = new Explorer(session.with({ landmarks: undefined }), subject, dice, limits);
  const best = await runSearch(explorer, search, index);
  return {
    regimes: { [SEARCHES]: 1 },
    ratios: ratioHistogram(search.target === 'ratio' ? best?.score : undefined),
    spend: spendHistogram(search.target === 'spend' ? best?.score : undefined),
  };
}
