import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, summary } from './project.ts';

/** `ann` has answered, and has left a job running. */
async function afterAnswer(...named) {
  const rig = project();
  const job = {
    writes: 0,
    endings: 0,
    paths: () => named.map((path) => join(rig.root, path)),
    countActivity: async () => ({ writes: job.writes, endings: job.endings }),
  };
  await rig.diffs.turnBegan('ann', rig.root, 'start it', job);
  await rig.diffs.turnEnded('ann', 'In the background');
  const byJob = (command) => {
    rig.sh(command);
    job.writes += 1;
  };
  return { ...rig, job, byJob };
}

test("a job's change is certain if its command names the file, and uncertain otherwise", async () => {
  const { diffs, byJob } = await afterAnswer('a');
  byJob('echo x >> a; echo y >> b');
  const diff = await diffs.turnEnded('ann');
  expect([diff.prompt, summary(diff)]).toEqual(['In the background', ['modified a', 'modified b?']]);
});

test("the human's edit is nobody's while the job writes nothing", async () => {
  const { diffs, sh } = await afterAnswer('a');
  sh('echo mine >> a; echo mine >> b');
  expect(await diffs.turnEnded('ann')).toBeUndefined();
});

test("a job that writes nothing does not make another agent's diff uncertain", async () => {
  const { diffs, turn } = await afterAnswer();
  expect(summary(await turn('echo x >> a', 'bob'))).toEqual(['modified a']);
  expect(await diffs.turnEnded('ann')).toBeUndefined();
});

test("a job's file is not credited to an agent whose command is running meanwhile", async () => {
  const { diffs, root, byJob, tool } = await afterAnswer('late');
  await diffs.turnBegan('bob', root, 'work');
  const call = { paths: [], shell: true };
  await diffs.toolBegan('bob', call);
  byJob('echo x > late');
  await diffs.toolEnded('bob', call);
  await tool('bob', 'echo y >> a', 'a');
  expect(summary(await diffs.turnEnded('bob'))).toEqual(['modified a']);
  expect(summary(await diffs.turnEnded('ann'))).toEqual(['added late']);
});

test.each([
  ['runs on', 0, undefined],
  ['has ended', 1, ['added new?']],
])("a job that %s shares the credit for another agent's command only once it has ended", async (_, endings, ofJob) => {
  const { diffs, root, job, sh } = await afterAnswer();
  await diffs.turnBegan('bob', root, 'work');
  const call = { paths: [], shell: true };
  await diffs.toolBegan('bob', call);
  sh('echo x > new');
  Object.assign(job, { writes: 1, endings });
  await diffs.toolEnded('bob', call);
  expect(summary(await diffs.turnEnded('bob'))).toEqual(['added new?']);
  expect(summary(await diffs.turnEnded('ann'))).toEqual(ofJob);
});

test("the agent's next turn closes the job's diff, and has one of its own", async () => {
  const { diffs, root, job, byJob, sh } = await afterAnswer('late');
  byJob('echo x > late');
  await diffs.turnBegan('ann', root, 'next', job);
  sh('echo y >> a');
  await diffs.turnEnded('ann');
  expect(diffs.list({ limit: 5 }).map((diff) => [diff.prompt, ...summary(diff)])).toEqual([
    ['In the background', 'added late'],
    ['next', 'modified a'],
  ]);
});

test("after a crash, a job's diff does not take in what changed while there was no hub", async () => {
  const { sh, start, notices } = await afterAnswer();
  sh('echo mine >> a');
  const next = start();
  next.recover();
  await next.whenIdle();
  expect([next.list({ limit: 5 }), notices]).toEqual([[], []]);
});

test('a worktree that the agent moves to has a diff of its own, and one that it removes again has none', async () => {
  const { diffs, root, sh, notices } = project();
  await diffs.turnBegan('ann', root, 'work');
  for (const name of ['kept', 'removed']) {
    sh(`git worktree add -q .trees/${name}`);
    const call = { paths: [], shell: true, trees: [join(root, '.trees', name)] };
    await diffs.toolBegan('ann', call);
    sh(`echo x >> .trees/${name}/a`);
    await diffs.toolEnded('ann', call);
  }
  sh('git worktree remove --force .trees/removed');
  await diffs.turnEnded('ann');
  expect(diffs.list({ limit: 5 }).map((diff) => [diff.tree, ...summary(diff)])).toEqual([
    [join(root, '.trees/kept'), 'modified a'],
  ]);
  expect(notices).toEqual([]);
});
