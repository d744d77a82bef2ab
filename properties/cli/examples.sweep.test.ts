import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, test } from 'vitest';
import { CLI } from '../formats/package-files.js';
import { shellWords } from '../formats/shell.js';
import { FEWEST_RUNS } from '../testing/campaigns.js';
import { example, finished, Workspace } from '../testing/cli.js';
import { findTool } from '../testing/tools.js';

const [python, compiler] = [findTool('python3'), findTool('c++')];

describe.concurrent('check passes', () => {
  test.for([
    ['typescript', true],
    ['python', python],
    ['cpp', compiler],
  ])(
    'the %s starter, by the commands that init prints',
    async ([language, tool], { expect, skip, onTestFinished }) => {
      if (!tool) skip();
      const workspace = new Workspace(onTestFinished);
      const commands = (await workspace.run('init', language)).stdout.match(/^ {2}.*/gm).join(' && ');
      const script = `${commands.replace('npx edp-verify', shellWords([process.execPath, CLI]))} --seed 1 --runs 60`;
      const { status, stdout } = await finished(spawn(script, { cwd: workspace.folder, shell: true }));
      expect([status, stdout]).toEqual([0, expect.stringMatching(/^PASS/)]);
    },
  );

  test.for([
    ['--impl', example('float64.ts'), true],
    ['--exec', `python3 '${example('mechanism.py')}'`, python],
  ])('%s %s', async ([flag, subject, tool], { expect, skip, onTestFinished }) => {
    if (!tool) skip();
    const workspace = new Workspace(onTestFinished);
    const report = await workspace.json('check', flag, subject, '--seed=1', `--runs=${FEWEST_RUNS}`);
    expect(report).toMatchObject({ status: 0, verdict: 'pass', instances: FEWEST_RUNS });
    expect(readdirSync(workspace.folder)).toEqual([]);
  });
});

test('the faulty example is caught as the README shows', async ({ expect }) => {
  const { status, stdout } = await new Workspace().run(
    'check',
    '--impl',
    example('singer-formula.ts'),
    '--seed=1',
    '--only=conformance',
    '--bail',
  );
  const [, shown] = /```text\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'));
  expect([status, stdout]).toEqual([1, expect.stringContaining(shown)]);
});
