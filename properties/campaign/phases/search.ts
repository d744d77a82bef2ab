import { ratioHistogram, spendHistogram } from '../../formats/histogram.js';
import { Dice } from '../../generators/dice.js';
import { Explorer } from '../../search/explorer.js';
import {
  nthSearch,
  OPENING_SEARCHES,
  propertyOf,
  runSearch,
  type Search,
  searchesFor,
} from '../../search/search.js';
import type { Pace } from '../../subjects/pace.js';
import { type Plan, SEARCHES } from '../plan.js';
import type { Scope } from '../scope.js';
import { type Bench, type Load, type Phase, rotatingSeat, type Shown } from './phase.js';

/** Searches take turns with the first half of each stretch of instances. Most of the queries then go to them. */
const STRETCH = 420;
const SEARCH_EVERY = 6;
const FIRST_IN_STRETCH = 2;
const SEARCHES_A_STRETCH: number = STRETCH / 2 / SEARCH_EVERY;

/** Under `--time`, one search takes at most this share of it, so that every kind gets a turn. */
const MOST_TIME_SHARE = 1 / 12;
/** Fewer leave no room for a race among winners and a loser. */
const FEWEST_AGENTS = 4;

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
    share: 0.55,
    count: campaign.regimes.includes(SEARCHES) && deep >= 0 ? count : 0,
    caseAt: (index) => ({
      due: opening - 0.1 + (index < OPENING_SEARCHES ? 0 : instanceAfter(index - OPENING_SEARCHES)),
      seat: rotatingSeat(index, searchesFor(campaign).length),
      load: plan.time === undefined ? (scope) => loadOf(searchAt(plan, index, scope)) : undefined,
      ask: (bench) => ask(plan, index, bench),
    }),
  };
}

function searchAt({ campaign }: Plan, index: number, scope: Scope): Search {
  const search = nthSearch(searchesFor(campaign), index);
  return { ...search, mostAgents: Math.min(search.mostAgents, scope.mostAgents) };
}

function loadOf({ mostAgents, effort }: Search): Load {
  return { agents: 0.7 * mostAgents, queries: effort };
}

/** Under `--time`, a slow subject is searched on smaller markets, and then for less long. */
function fitted(search: Search, seconds: number, pace: Pace): Search {
  const cost = pace.forecast(loadOf(search).agents) * search.effort;
  if (cost <= seconds) return search;
  if (search.mostAgents > FEWEST_AGENTS)
    return fitted({ ...search, mostAgents: search.mostAgents - 1 }, seconds, pace);
  return { ...search, effort: Math.ceil((search.effort * seconds) / cost) };
}

async function ask(plan: Plan, index: number, { session, subject, log, scope }: Bench): Promise<Shown> {
  const { campaign, seed, time = Infinity } = plan;
  const search = fitted(searchAt(plan, index, scope), MOST_TIME_SHARE * time, session.source.pace);
  const isOver = (): boolean => (campaign.bail ? log.violations.size > 0 : log.violations.has(propertyOf(search)));
  const limits = { ...search, isOver };
  const dice = Dice.seeded('search', seed, index);
  const explorer = new Explorer(session.with({ landmarks: undefined }), subject, dice, limits);
  const best = await runSearch(explorer, search, index);
  return {
    regimes: { [SEARCHES]: 1 },
    ratios: ratioHistogram(search.target === 'ratio' ? best?.score : undefined),
    spend: spendHistogram(search.target === 'spend' ? best?.score : undefined),
  };
}
