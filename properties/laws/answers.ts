import type { Law } from './law.js';

export const answers: Law = {
  name: 'answers',
  statement: 'Every valid instance gets a well-formed outcome: no crash, hang or error.',
  judge({ failure, observations }) {
    if (failure === undefined) return { applied: observations.length > 0 };
    const message = `On a valid instance, the subject ${failure.fault.cause}.`;
    return { applied: true, violation: { property: 'answers', message, probes: [failure] } };
  },
};
