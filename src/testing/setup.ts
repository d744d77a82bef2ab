import fc from 'fast-check';

// Seeded, so that CI is repeatable. Set SEED to explore.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), endOnFailure: true });
