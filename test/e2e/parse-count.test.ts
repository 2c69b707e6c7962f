import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allIdle, sandbox } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';

/** A built hub in which V8 counts the calls of each function. */
async function countingHub() {
  const box = sandbox({ agents: ['ann', 'bob'] });
  const folder = join(box.base, 'coverage');
  await box.attempt(['up'], { env: { NODE_V8_COVERAGE: folder } });
  await allIdle(box);
  const human = await Operator.join(box);
  const { pid } = (await box.json('status')).hub;
  const parses = () =>
    readdirSync(folder)
      .filter((name) => name.startsWith(`coverage-${pid}-`))
      .flatMap((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')).result)
      .flatMap(({ functions }) => functions)
      .find(({ functionName }) => functionName === 'parseShell')?.ranges[0].count;
  /** V8 writes its counts when the hub exits. */
  const expectParses = async (count: number) => {
    await box.run('down');
    await expect.poll(parses).toBe(count);
  };
  return { box, human, expectParses };
}

test('a command that passes is parsed once, for the hooks before and after it', async () => {
  const { box, human, expectParses } = await countingHub();
  await human.ask('@bob [[run: cp README.md copy.md]]');
  expect(box.read('copy.md')).toBe('# Sample\n');
  await expectParses(1);
});

test('a held command is parsed once, though the reservations and every check of the gate read it', async () => {
  const { box, human, expectParses } = await countingHub();
  await box.run('reserve', '--as', 'cy', 'src/**');
  await human.send('@ann [[run: until test -e go; do sleep 0.05; done]]');
  await human.agent('ann').toMatchObject({ state: 'working' });
  const id = await human.send('@bob [[run: git push origin main && touch go]]');
  await box.run('approve', (await human.held()).id);
  await human.answerTo(id);
  await allIdle(box);
  expect(box.remoteBranches()).toEqual(['main']);
  // One for each agent's call.
  await expectParses(2);
});
