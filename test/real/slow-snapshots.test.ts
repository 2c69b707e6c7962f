import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { untilFile } from '../rig/directives.ts';
import { CLIS } from '../rig/real.ts';
import { toolsFolder } from '../rig/tools.ts';
import { PEER, sharedHub } from './shared-hub.ts';

// Well over the time that the hub gives an answer hook once the terminal has said "idle".
const SLOW_GIT = 'sleep 3';

describe.each(CLIS)('%s', (cli) => {
  const hub = sharedHub(cli, {
    settings: `[agents.${cli}]\n${PEER}`,
    prepare(box) {
      const wrap = (name: string, first: string) =>
        box.addProgram(name, ['sh', '-c', `${first}; exec "$0" "$@"`, join(toolsFolder(), name)]);
      // Only a snapshot names its working tree. The first to find `.git/delay` runs it.
      const [delay, delaying] = [box.path('.git/delay'), box.path('.git/delaying')];
      wrap('git', `test -n "$GIT_WORK_TREE" && mv ${delay} ${delaying} 2>/dev/null && (cd ${box.repo}; . ${delaying})`);
      wrap('curl', `echo $$ > ${box.path('.git/hook.pid')}`);
    },
  });
  const release = (name: string) => hub.box.write(`.git/${name}`, '');

  function delayNextSnapshot(command: string) {
    rmSync(hub.box.path('.git/delaying'), { force: true });
    hub.box.write('.git/delay', command);
    return () => expect.poll(() => hub.box.read('.git/delaying')).toBe(command);
  }

  /** Sends a message whose first command runs until `release(name)`, and waits for that command to begin. */
  async function startCommand(agent: string, name: string, rest = '') {
    hub.box.write(`.git/${name}.sh`, `touch .git/${name}-began; ${untilFile(name)}`);
    const id = await hub.human.send(`@${agent} [[run: sh .git/${name}.sh]] ${rest}`);
    await expect.poll(() => hub.box.read(`.git/${name}-began`)).toBe('');
    return id;
  }

  /** Each call waits for a snapshot only while another agent is in a turn. */
  async function keepPeerWorking(name: string) {
    onTestFinished(() => release(name));
    await startCommand('peer', name);
  }

  test('a turn whose answer waits for a snapshot ends once, and the answer is its reply', async () => {
    const { box, human } = hub;
    const id = await startCommand(cli, 'answer', `[[write: ${box.path('slow.txt')} x]] [[say: late]]`);
    const delayed = delayNextSnapshot(SLOW_GIT);
    release('answer');
    await delayed();
    expect(await human.answerTo(id)).toBe('late');
    await human.agent(cli).toMatchObject({ state: 'idle' });
    expect((await human.messages()).filter(({ from }) => from !== 'human')).toMatchObject([{ replyTo: id }]);
    await human.authorsOf('slow.txt').toEqual([cli]);
  });

  test('mail is not lost with a hook that dies during a snapshot', async () => {
    const { box, human } = hub;
    await keepPeerWorking('peer-hook');
    const first = await startCommand(cli, 'hook', '[[run: true]]');
    const { id } = await box.json('send', '--importance', 'urgent', `@${cli} news`);
    const delayed = delayNextSnapshot(untilFile('hook-dead'));
    release('hook');
    await delayed();
    const hook = Number(box.read('.git/hook.pid'));
    process.kill(hook);
    // The next call's hook shows that the turn goes on.
    await expect.poll(() => box.read('.git/hook.pid')).not.toBe(`${hook}\n`);
    release('hook-dead');
    await human.answerTo(first);
    expect(box.model.latest(cli).history.filter(({ text }) => text.includes(id))).toHaveLength(1);
  });

  // Either the hook's reply stops it, or the halt's interrupt does so first.
  test('an approved call does not run if a halt comes during its snapshot', async () => {
    const { box, human } = hub;
    await keepPeerWorking('peer-halt');
    await human.send(`@${cli} [[run: git push origin main]]`);
    const request = await human.held();
    const delayed = delayNextSnapshot(untilFile('halted'));
    await box.run('approve', request.id);
    await delayed();
    await box.run('halt');
    release('halted');
    await human.agent(cli).toMatchObject({ state: 'idle' });
    expect(box.remoteBranches()).toEqual([]);
  });
});
