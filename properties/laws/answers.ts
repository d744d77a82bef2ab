import type { Law } from './law.js';

export const answers: Law = {
  name: 'answers',
  statement: 'Every valid instance gets a well-formed outcome: no crash, hang or error.',
  judge({ failure }) {
    if (failure === undefined) return { applied: true };
    const message = `On a valid instance, the subject ${failure.fault.cause}.`;
    return { applied: true, violation: { property: 'answers', message, probes: [failure] } };
  },
};
