import { exactSum } from '../../src/numeric/decimal.js';
import { difference, exceeds, show } from './amounts.js';
import { type Law, outcomeLaw } from './law.js';

export const budgetFeasibility: Law = outcomeLaw(
  { name: 'budget-feasibility', statement: 'The payments add up to at most B.', needsPayments: true },
  ({ instance: { budget }, outcome: { payments = [] }, market }, { tolerance }) => {
    if (!exceeds(payments, [budget], { market, tolerance })) return [];
    const total = exactSum(payments);
    const amount = difference(total, budget);
    return [
      {
        message: `The payments add up to ${show(total)}, which is ${show(amount, 6)} over the budget of ${show(budget)}.`,
        amount,
      },
    ];
  },
);
