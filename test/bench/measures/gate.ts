import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAction } from '../../../src/policy/action.ts';
import { judge } from '../../../src/policy/judge.ts';
import { policyFor } from '../../../src/policy/policy.ts';
import { loadSettings } from '../../../src/settings/load.ts';
import { PROJECT } from '../../rig/tools.ts';
import { sandbox } from '../support/cleanup.ts';
import { median, timed } from '../support/timing.ts';

/** Judges each case once. None is run. */
export async function gate() {
  const { repo, env } = sandbox();
  const policy = policyFor(loadSettings(repo, env), repo, { name: 'ann', role: 'collaborator', tree: repo });
  const times: number[] = [];
  for (const line of readFileSync(join(PROJECT, 'test/policy/cases.jsonl'), 'utf8').split('\n').filter(Boolean)) {
    const { command } = JSON.parse(line);
    times.push(await timed(() => judge(parseAction({ kind: 'command', command, cwd: repo }), policy)));
  }
  return [{ measure: "The gate's verdict, median", unit: 'ms', colab: median(times), most: 1 }];
}
