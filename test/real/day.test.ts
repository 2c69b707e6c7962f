import { expect, test } from 'vitest';
import { inBackground, subagent, untilFile } from '../rig/directives.ts';
import { attach } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';
import { realHub } from '../rig/real.ts';

test('through a server, a subagent, a limit and a push, each message is answered once and each file is its author’s', async () => {
  const box = await realHub({ clis: ['claude', 'codex'] });
  const human = await Operator.join(box);
  const colab = attach(box, { width: 160, height: 45 });
  const ids = [];
  const send = async (text) => ids.push(await human.send(text));
  const write = (name) => `[[write: ${box.path(name)} x]]`;

  await send(`@claude ${inBackground('claude', 'sleep 600')} [[say: serving]]`);
  await colab.sees('1 background job: sleep 600');
  await send(`@codex [[run: touch .git/codex-began; ${untilFile('codex')}]] ${write('by-codex.txt')} [[say: worked]]`);
  await expect.poll(() => box.read('.git/codex-began')).toBe('');
  await send(
    `@claude ${subagent('claude', `[[run: ${untilFile('subagent')}]] ${write('by-subagent.txt')}`)} [[say: sent off]]`,
  );
  await colab.sees('waiting for 1 subagent');
  box.write('.git/subagent', '');
  await human.answerTo(ids[2]);
  box.write('.git/codex', '');

  box.model.outages.set('claude', { cause: 'limit' });
  await send(`@claude ${write('after-limit.txt')} [[say: one]]`);
  await send('@claude [[say: two]]');
  await send('@claude [[run: git push origin main]] [[say: three]]');
  await colab.sees('3 messages wait');
  box.model.outages.clear();
  await box.run('approve', (await human.held()).id);
  await box.run('wait', '--timeout', '60');

  const replies = await Promise.all(ids.map((id) => human.repliesTo(id)));
  expect(replies).toEqual([['serving'], ['worked'], ['ok'], ['one'], ['two'], ['three']]);
  await human.authorsOf('by-codex.txt').toEqual(['codex']);
  for (const file of ['by-subagent.txt', 'after-limit.txt']) await human.authorsOf(file).toEqual(['claude']);
  expect(box.remoteBranches()).toEqual(['main']);
  await human.needs().toEqual([]);
});
