// `npm run demo`: checks the reference, then catches a faulty implementation and shrinks the case.
import { spawnSync } from 'node:child_process';

/** The build that runs first empties it. */
const CORPUS = 'dist/demo';

function check(title: string, expectedStatus: number, ...flags: string[]): void {
  const args = ['check', ...flags, '--seed', '1', '--corpus', CORPUS];
  console.log(`\n# ${title}\n$ npx edp-verify ${args.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, ['dist/bin/main.js', ...args], { stdio: 'inherit' });
  if (status === expectedStatus) return;
  console.error(`The demo expected the exit status ${expectedStatus}, but got ${status}.`);
  process.exit(1);
}

check('The reference passes.', 0);
check(
  "An implementation that pays by Singer's formula is caught, and the bug is placed.",
  1,
  ...['--impl', 'docs/examples/singer-formula.ts', '--only', 'conformance', '--bail'],
);
console.log('\nThat failure was the point: the demo is done. To check your own code, see docs/checking.md.');
