import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { bodies, doctor } from '../rig/health.ts';
import { launch, operate } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';
import { COLAB } from '../rig/sandbox.ts';
import { web } from '../rig/web.ts';

const western = (text) => iconv.encode(text, 'Windows-1252');

test('rules in Windows-1252 are read, and a memory that cannot be read shows in the chat and fails doctor', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  box.write('.collab/rules.md', western('Don’t push.\n'));
  await human.ask('@claude hello');
  expect(await bodies(box)).toContainEqual(expect.stringContaining('.collab/rules.md was read as Windows-1252.'));
  expect((await doctor(box)).memory).toMatchObject({ status: 'note', detail: expect.stringContaining('Windows-1252') });

  box.write('.collab/memory.md', '\x01\0\x02\0');
  await human.ask('@claude again');
  const problem = expect.stringContaining('.collab/memory.md: expected text, got binary data.');
  expect(await bodies(box)).toContainEqual(problem);
  expect(await doctor(box)).toMatchObject({ exitCode: 1, memory: { status: 'fail', detail: problem } });
});

test('a piped log is read, and both the sender and the agent are told how', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  const input = western('ERROR 25°C\r\n');
  const { stdout, stderr } = await box.attempt(['send', '--json', '@claude', '-'], { input });
  expect(stderr).toContain('Standard input was read as Windows-1252.');
  await human.answerTo(JSON.parse(stdout).id);
  expect((await human.prompts('claude')).join()).toContain('ERROR 25°C\n\n[The piped text was read as Windows-1252.]');

  await box.attempt(['send', '/decide', '-'], { input });
  expect(box.read('.collab/memory.md')).toMatch(/D-001: ERROR 25°C\n$/);
  expect(await box.attempt(['send', '@claude', '-'], { input: Buffer.from([0x1f, 0x8b, 8, 0]) })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('binary data'),
  });
});

test('a diff in Shift_JIS reads properly on the screen and the web page, and a pipe gets its bytes', async () => {
  const colab = await launch({ agents: ['claude'] });
  const { box } = colab;
  const source = iconv.encode('// 設定を表示する\n', 'Shift_JIS');
  box.write('old.c', source);
  await (await Operator.join(box)).ask('@claude [[run: cp old.c new.c]]');
  await colab.sees('± new.c');
  await colab.press('prefix', 'tab', '5').sees('read as Shift_JIS');
  await colab.sees('設定を表示する');

  const [{ id }] = await box.json('diffs');
  expect(JSON.stringify(await (await web(box)).ask(`/api/diffs/${id}`))).toContain('// 設定を表示する');
  const options = { cwd: box.repo, env: box.env, extendEnv: false, encoding: 'buffer', stripFinalNewline: false };
  expect(Buffer.from((await execa(process.execPath, [COLAB, 'diff', id], options)).stdout).includes(source)).toBe(true);
});

test("what a flow's command prints is read in its encoding", async () => {
  const { box } = await operate({ agents: ['claude'] });
  box.write('build.log', iconv.encode('ошибка: файл не найден\n', 'Windows-1251'));
  box.write('.collab/flows/build.toml', '[[steps]]\nid = "build"\nrun = "cat build.log; false"\n');
  await box.run('trust');
  const { stdout } = await box.attempt(['flow', 'build', 'x', '--wait', '--json']);
  expect(stdout).toContain('Its output was read as Windows-1251.\\nошибка: файл не найден');
});

test('the libraries load only for a file that is not UTF-8', async () => {
  const { box } = await operate({ agents: ['claude'] });
  const loadedBy = async (settings) => {
    const cache = join(box.base, `cache-${settings.length}`);
    box.write('.collab/settings.toml', settings);
    await box.attempt(['check', 'ls'], { env: { XDG_CACHE_HOME: cache } });
    // The code cache has an entry for each file that was loaded.
    return readdirSync(join(cache, 'colab/code')).flatMap((name) => /chardet|iconv-lite/.exec(name) ?? []);
  };
  expect(await loadedBy(Buffer.from('# José\n'))).toEqual([]);
  expect(await loadedBy(western('# José\n'))).toEqual(['chardet', 'iconv-lite']);
  const holders = readdirSync(dirname(COLAB)).filter((name) =>
    readFileSync(join(dirname(COLAB), name)).includes('csshiftjis'),
  );
  expect(holders).toEqual(['iconv-lite.js']);
});
