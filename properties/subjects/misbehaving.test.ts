import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { finished, Workspace } from '../testing/cli.js';

/** Right wherever i* wins alone, which is all that the first few instances of these tests need. */
const STAR = `({ budget, costs, features }) => {
  const norms = features.map((x, i) => (costs[i] <= budget ? x.reduce((sum, entry) => sum + entry * entry, 0) : 0));
  const star = Math.max(0, ...norms) > 0 ? norms.indexOf(Math.max(...norms)) : -1;
  return { winners: star < 0 ? [] : [star], payments: costs.map((_, i) => (i === star ? budget : 0)) };
}`;
const NOTE_PID = `require('node:fs').appendFileSync('pids', process.pid + '\\n');`;
const ARGS = ['check', '--seed=1', '--runs=6', '--no-shipped', '--only=answers'];

function program(workspace, onLine) {
  const source = `${NOTE_PID} const star = ${STAR}; let calls = 0;
    require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
      const instance = JSON.parse(line); const reply = JSON.stringify(star(instance)); calls++; ${onLine} });`;
  return ['--exec', `node ${workspace.write('subject.cjs', source)}`];
}

function module(workspace, body) {
  return [
    '--impl',
    workspace.write('subject.cjs', `${NOTE_PID} const star = ${STAR}; module.exports = (instance) => { ${body} };`),
  ];
}

async function expectNoneLeft(workspace) {
  const pids = readFileSync(workspace.path('pids'), 'utf8').trim().split('\n');
  // A killed process may linger as a zombie until something reaps it.
  const running = () =>
    spawnSync('ps', ['-o', 'stat=', '-p', pids.join(',')], { encoding: 'utf8' })
      .stdout.replace(/Z\S*/g, '')
      .trim();
  await vi.waitFor(() => expect(running()).toBe(''), { timeout: 5000 });
}

describe.concurrent('a violation of answers names the cause', () => {
  test.for([
    [
      'an endless loop in a module',
      module,
      'if (instance.costs.length > 1) for (;;); return star(instance);',
      /no answer within [\d.]+ s\. It hangs/,
      2,
    ],
    [
      'a module that exits',
      module,
      'console.log("last words"); process.exit(7);',
      /exited with status 7.*last words/s,
      0,
    ],
    [
      'a module that throws',
      module,
      'if (instance.costs.length > 2) throw new TypeError("oops"); return star(instance);',
      /TypeError: oops \(at subject.cjs:\d+\)/,
      3,
    ],
    ['a module that returns nothing', module, '', /returned undefined/, 0],
    [
      'NaN from a module',
      module,
      'return { winners: [], payments: instance.costs.map(() => NaN) };',
      /payments\[0\]: must be a finite number, but is \\"NaN/,
      1,
    ],
    ['NaN from a program', program, 'console.log(reply.replace(/0]}/, "NaN]}"));', /answered NaN/, undefined],
    [
      'a winner out of range',
      program,
      'console.log(JSON.stringify({ winners: [instance.costs.length] }));',
      /winners\[0\]: must be a zero-based index/,
      0,
    ],
    [
      'an error reply',
      program,
      'console.log(JSON.stringify({ error: "no luck" }));',
      /reported an error: no luck/,
      0,
    ],
    [
      'debug lines',
      program,
      'console.log("solving..."); console.log(reply);',
      /solving\.\.\..*print debug text to standard error/,
      0,
    ],
    [
      'no flush',
      program,
      'process.on("beforeExit", () => calls-- > 0 && console.log(reply));',
      /answered once its input was closed.*flush/,
      0,
    ],
    ['no newline', program, 'process.stdout.write(reply);', /but no newline/, 0],
    ['a flood of output', program, 'process.stdout.write("x".repeat(5e6));', /flooded its output/, 0],
    [
      'a crash after a flood of standard error',
      program,
      'process.stderr.write("x".repeat(5e6) + "the end", () => process.exit(1));',
      /exited with status 1.*x{100}the end/s,
      0,
    ],
    [
      'an exit after one answer',
      program,
      'console.log(reply); process.exit(0);',
      /exited with status 0.*must stay alive/,
      undefined,
    ],
  ])('%s', async ([_, kind, code, cause, agents], { expect, onTestFinished }) => {
    const workspace = new Workspace(onTestFinished);
    const { status, counterexamples } = await workspace.json(
      ...ARGS,
      ...kind(workspace, code),
      '--bail',
      '--timeout=1.5',
    );
    expect(status).toBe(1);
    expect(JSON.stringify(counterexamples[0].probes.at(-1).fault)).toMatch(cause);
    expect(counterexamples[0].instance.costs.length).toBeLessThanOrEqual(agents ?? 2);
    await expectNoneLeft(workspace);
  });
});

test.each([
  ['a program that floods standard error', program, 'process.stderr.write("x".repeat(2e5)); console.log(reply);'],
  ['a module that logs', module, 'console.log("thinking"); return star(instance);'],
  [
    'a module with a promise of typed arrays',
    module,
    'const { winners, payments } = star(instance); return Promise.resolve({ winners: new Set(winners), payments: Float64Array.from(payments) });',
  ],
])('%s is no violation', async (_, kind, code) => {
  const workspace = new Workspace();
  expect(await workspace.json(...ARGS, ...kind(workspace, code))).toMatchObject({
    instances: 6,
    counterexamples: [],
  });
});

test.each([
  ['an unknown command', () => ['--exec', 'no-such-program-edp'], /cannot start.*not found/s],
  [
    'a program that dies at once',
    (workspace) => ['--exec', `node ${workspace.write('s.js', 'console.log("usage"); process.exit(1)')}`],
    /cannot start.*usage/s,
  ],
  ['a missing module', () => ['--impl', 'absent.js'], /no file absent\.js/],
  [
    'a module with a syntax error',
    (workspace) => ['--impl', workspace.write('s.mjs', 'export default (')],
    /cannot start.*SyntaxError.*at s.mjs:1/s,
  ],
  [
    'a module that throws at import',
    (workspace) => ['--impl', workspace.write('s.ts', 'const x: number = 1;\nthrow new Error("no");')],
    /Error: no \(at s.ts:2\)/,
  ],
  [
    'an ambiguous module',
    (workspace) => ['--impl', workspace.write('s.mjs', 'export function a() {} export function b() {}')],
    /FILE#NAME.*exports are: a, b/,
  ],
  ['a class', (workspace) => ['--impl', workspace.write('s.mjs', 'export default class Auction {}')], /is a class/],
  [
    'a module with no function',
    (workspace) => ['--impl', workspace.write('s.mjs', 'export const x = 1'), '--jobs=2'],
    /must export a function/,
  ],
])('%s cannot start: status 2', async (_, subject, cause) => {
  const workspace = new Workspace();
  expect(await workspace.run(...ARGS, ...subject(workspace))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(cause),
  });
});

test('a fault of state reproduces from its file', async () => {
  const workspace = new Workspace();
  const subject = program(
    workspace,
    'globalThis.first ??= instance.budget; console.log(JSON.stringify(star({ ...instance, budget: first })));',
  );
  const { counterexamples } = await workspace.json(...ARGS.slice(0, 4), '--only=determinism', ...subject);
  expect(counterexamples).toMatchObject([{ property: 'determinism', probes: { length: 3 } }]);
  expect((await workspace.run('replay', counterexamples[0].file, ...subject)).status).toBe(1);
});

describe('a run that is cut short', () => {
  const STALL = 'if (instance.costs.length > 60) { require("node:fs").writeFileSync("stalled", ""); for (;;); }';
  const LONG = ['check', '--seed=1', '--no-shipped', '--timeout=600', '--json'];

  test.each([
    ['SIGINT', '--jobs=1'],
    ['SIGTERM', '--jobs=2'],
  ])('by %s keeps what it found, and leaves no process (%s)', async (signal, jobs) => {
    const workspace = new Workspace();
    const subject = module(
      workspace,
      `${STALL} return { ...star(instance), payments: instance.costs.map(() => -1) };`,
    );
    const child = workspace.start(...LONG, '--only=normalization', jobs, ...subject);
    await vi.waitFor(
      () =>
        expect(existsSync(workspace.path('stalled')) && existsSync(workspace.path('counterexamples'))).toBe(true),
      { timeout: 60_000 },
    );
    child.kill(signal);
    const { status, stdout } = await finished(child);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { stopped: 'interrupt', counterexamples: [{ property: 'normalization' }] },
    ]);
    await expectNoneLeft(workspace);
  });

  test('by --time is no pass', async () => {
    const workspace = new Workspace();
    const { status, stdout } = await workspace.run(
      ...LONG,
      '--time=2',
      ...module(workspace, `${STALL} return star(instance);`),
    );
    expect([status, JSON.parse(stdout).stopped]).toEqual([3, 'time']);
    await expectNoneLeft(workspace);
  });
});

test('--impl picks an export, and follows the path aliases of its own tsconfig', async () => {
  const workspace = new Workspace();
  workspace.write('app/tsconfig.json', { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } });
  workspace.write('app/lib/star.ts', `export const star = ${STAR};`);
  const file = workspace.write(
    'app/src/all.ts',
    `export { star as mine } from '@lib/star'; export default () => null;`,
  );
  expect(await workspace.json(...ARGS, '--impl', `${file}#mine`)).toMatchObject({
    instances: 6,
    counterexamples: [],
  });
});

test('--one-shot runs a program that reads all its input and exits', async () => {
  const workspace = new Workspace();
  const source = `console.log(JSON.stringify((${STAR})(JSON.parse(require('node:fs').readFileSync(0, 'utf8'))), null, 1))`;
  const report = await workspace.json(
    ...ARGS,
    '--runs=2',
    '--exec',
    `node ${workspace.write('s.cjs', source)}`,
    '--one-shot',
  );
  expect(report).toMatchObject({ instances: 2, counterexamples: [], replies: { paid: 3 } });
});

describe.concurrent('slowness is no violation:', () => {
  const PAUSE = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500);';

  test('a start that takes longer than a reply may', async ({ expect, onTestFinished }) => {
    const workspace = new Workspace(onTestFinished);
    const subject = workspace.write('s.cjs', `${PAUSE} module.exports = ${STAR};`);
    const report = await workspace.json(...ARGS, '--impl', subject, '--timeout=1');
    expect([report.instances, report.counterexamples, report.flaky]).toEqual([6, [], undefined]);
  });

  test('a stall that does not come again is flaky, and is not saved', async ({ expect, onTestFinished }) => {
    const workspace = new Workspace(onTestFinished);
    const once = `if (calls === 4 && !fs.existsSync('once')) { fs.writeFileSync('once', ''); ${PAUSE} }`;
    const subject = program(workspace, `const fs = require('node:fs'); ${once} console.log(reply);`);
    const report = await workspace.json(...ARGS, ...subject, '--timeout=1');
    expect(report).toMatchObject({
      status: 3,
      instances: 6,
      flaky: [expect.stringContaining('no answer within 1 s')],
    });
    expect(existsSync(workspace.path('counterexamples'))).toBe(false);
  });
});

test('after a crash on one kind of instance the campaign goes on without it, alike for any number of jobs', async () => {
  const reports = [];
  for (const jobs of [1, 2]) {
    const workspace = new Workspace();
    const subject = module(workspace, 'if (instance.costs.includes(0)) process.exit(1); return star(instance);');
    reports.push(await workspace.json(...ARGS, '--runs=34', '--value=additive', `--jobs=${jobs}`, ...subject));
  }
  expect(reports[0]).toMatchObject({
    status: 1,
    narrowed: [expect.stringContaining('zero-bid')],
    regimes: { 'large-market': 2 },
  });
  expect(reports[1]).toEqual(reports[0]);
});

test("a saved case is shown with today's standard error, and a subject that always crashes is not told to raise --runs", async () => {
  const workspace = new Workspace();
  const crashing = (words) =>
    workspace.run(...ARGS, ...module(workspace, `console.error('${words}'); process.exit(1);`));
  expect((await crashing('yesterday')).stdout).not.toContain('Raise --runs');
  const { stdout } = await crashing('today');
  expect([stdout.includes('today'), stdout.includes('yesterday')]).toEqual([true, false]);
});

test('a module in an endless loop ends when the checker is killed', async () => {
  const workspace = new Workspace();
  const child = workspace.start(
    ...ARGS,
    ...module(workspace, 'require("node:fs").writeFileSync("stalled", ""); for (;;);'),
  );
  await vi.waitFor(() => expect(existsSync(workspace.path('stalled'))).toBe(true), { timeout: 60_000 });
  child.kill('SIGKILL');
  await expectNoneLeft(workspace);
});
