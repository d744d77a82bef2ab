import { exceeds, nameOf, show } from './amounts.js';
import { type Law, outcomeLaw } from './law.js';

export const normalization: Law = outcomeLaw(
  { name: 'normalization', statement: 'Losers are paid 0; nobody is paid less than 0.', needsPayments: true },
  ({ outcome: { winners, payments = [] }, market }, { tolerance }) =>
    payments.flatMap((payment, agent) => {
      if (payment === 0) return [];
      const isNegative = exceeds([], [payment], { market, tolerance });
      const isUnearned = !winners.includes(agent) && exceeds([payment], [], { market, tolerance });
      if (!isNegative && !isUnearned) return [];
      const message = `The payment of ${nameOf(market, agent)} is ${show(payment)}, ${isNegative ? 'below 0' : 'though she loses'}.`;
      return [{ message, agent, amount: Math.abs(Number(payment)) }];
    }),
);
