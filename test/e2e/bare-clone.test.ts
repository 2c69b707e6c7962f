import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { locateRepository } from '../../src/api/location/repository.ts';
import { doctor, shell, titles } from '../rig/health.ts';
import { allIdle, sandbox } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';

const denying = (command) => `[[rules]]\nverdict = "deny"\ncommand = "${command}"\n`;

/** Each makes the git folder, from `../repo`, in `project/`. */
const LAYOUTS = {
  'worktrees beside it': { gitFolder: 'app.git', trees: '.', make: 'git clone -q --bare ../repo app.git' },
  'worktrees inside it': { gitFolder: 'app.git', trees: 'app.git', make: 'git clone -q --bare ../repo app.git' },
  '.bare': { gitFolder: '.bare', trees: '.', make: 'git clone -q --bare ../repo .bare; echo "gitdir: ./.bare" >.git' },
  'a bare .git': { gitFolder: '.git', trees: '.', make: 'git clone -q --bare ../repo .git' },
};

/** A sandbox whose commands run in the worktree `main`, of a clone that has committed a deny rule and rules. */
function bareClone({ gitFolder, trees, make }, options = {}) {
  const box = sandbox(options);
  box.write('.collab/settings.toml', denying('touch forbidden'));
  box.write('.collab/rules.md', 'Use tabs.\n');
  shell(box, 'git add . && git commit -qm Settings && git branch feature');
  const project = box.path('../project');
  const [main, feature] = ['main', 'feature'].map((name) => box.path(`${project}/${trees}/${name}`));
  mkdirSync(project);
  const add = `git -C ${gitFolder} worktree add -q`;
  shell(box, `cd ${project}; ${make}; ${add} ${feature} feature; ${add} ${main} main`);
  box.repo = main;
  return { box, project, main, feature, gitFolder: `${project}/${gitFolder}` };
}

const verdict = async (box, command, cwd) =>
  JSON.parse((await box.attempt(['check', '--json', command], { cwd })).stdout).verdict;
const rootFrom = async (box, cwd, command = 'status') =>
  JSON.parse((await box.attempt([command, '--json'], { cwd })).stdout).hub.root;

test.each(Object.entries(LAYOUTS))('a bare clone with %s works like any repository', async (_, layout) => {
  const { box, main, feature, gitFolder } = bareClone(layout, { agents: ['ann'] });
  await box.run('up');
  await box.run('spawn', 'claude', '--name', 'bob', '--worktree');
  await allIdle(box);
  const human = await Operator.join(box);
  for (const cwd of [feature, gitFolder]) expect(await rootFrom(box, cwd)).toBe(main);
  const [ann, bob] = (await box.json('status')).agents;
  expect(shell(box, `ps -ww -o command= -p ${ann.pid}`)).toContain('Use tabs.');

  await box.run('reserve', '--as', 'eve', 'held.txt');
  await human.ask('@ann [[run: touch forbidden]] [[write: held.txt x]] [[write: a.txt x]]');
  expect(box.git('status', '--short', '-uall')).toBe('?? a.txt');
  await human.ask('@bob [[run: touch forbidden]] [[write: held.txt x]]');
  expect(box.git('-C', bob.cwd, 'status', '--short')).toBe('?? held.txt');
  await human.authorsOf('a.txt').toEqual(['ann']);
  await human.authorsOf('held.txt').toEqual(['bob']);
  await box.run('revert', (await box.json('diffs')).find(({ agent }) => agent === 'ann').id);
  expect(box.read('a.txt')).toBeUndefined();

  expect((await doctor(box)).exitCode).toBe(0);
  box.write('.collab/settings.toml', 'broken');
  expect(await doctor(box)).toMatchObject({ exitCode: 1, settings: { status: 'fail' } });
});

test('each worktree has its own rules, and all have one history that outlasts any of them', async () => {
  const { box, main, feature, gitFolder } = bareClone(LAYOUTS['worktrees beside it']);
  box.write(`${feature}/.collab/settings.toml`, denying('touch other'));
  await box.run('task', 'add', 'one');
  expect(await verdict(box, 'touch other', feature)).toBe('deny');
  expect(await verdict(box, 'touch other', main)).toBe('allow');
  expect(await verdict(box, `rm ${gitFolder}/.collab/session/colab.db`, main)).toBe('ask');
  expect(await rootFrom(box, feature, 'up')).toBe(feature);
  expect(await rootFrom(box, main, 'up')).toBe(feature);

  box.git('worktree', 'remove', '--force', feature);
  expect(await titles(box)).toEqual(['one']);
  expect(await rootFrom(box, main, 'up')).toBe(main);
});

test("what is stored in the clone's own .collab/ stays in use", async () => {
  const { box, project, gitFolder, main } = bareClone(LAYOUTS['.bare']);
  shell(box, 'git rm -rq .collab/rules.md');
  box.write(`${gitFolder}/.collab/settings.toml`, denying('touch other'));
  box.write(`${gitFolder}/.collab/memory.md`, '## D-001: Keep SQLite\n');
  expect((await box.attempt(['up'])).stderr).toContain('settings.toml is not used, but for its deny and ask rules');
  for (const command of ['touch forbidden', 'touch other']) expect(await verdict(box, command, main)).toBe('deny');
  await box.run('send', '/decision D-002 | Keep Ink | It is enough');
  expect(box.read(`${gitFolder}/.collab/memory.md`)).toMatch(/Keep SQLite.*Keep Ink/s);
  expect((await box.json('init')).created).toEqual(['.collab/rules.md', '.collab/scratchpad.md']);

  // A store may also lie in the folder around the clone.
  await box.run('task', 'add', 'one');
  await box.run('down');
  shell(box, `rm -r ${gitFolder}/colab-worktrees`);
  renameSync(`${gitFolder}/.collab`, `${project}/.collab`);
  expect(await titles(box)).toEqual(['one']);
  expect(await rootFrom(box, project, 'up')).toBe(main);
});

test('the worktrees of a separate git folder share the hub of the main one', async () => {
  const box = sandbox();
  shell(box, 'git init -q --separate-git-dir ../separate && git worktree add -q ../linked');
  await box.run('up');
  expect(await rootFrom(box, '../linked')).toBe(box.repo);
  expect(locateRepository(box.path('../linked'))).toMatchObject({ root: box.repo, tree: box.path('../linked') });
  expect(existsSync(box.path('../separate/.collab'))).toBe(false);
});
