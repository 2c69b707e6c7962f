import { describe, expect, test } from 'vitest';
import { COMMIT, NUMBERS, others, project, remains, summary } from './project.ts';

const SECRET = 'hunter2-the-secret';
const IGNORING = `printf '.env\\n*.local.json\\nnotes/\\ndata/\\nnode_modules/\\ndist/\\n*.log\\n*.o\\n' > .gitignore; ${NUMBERS}
  printf 'KEY=${SECRET}\\nPORT=3000\\n' > .env; chmod 600 .env; mkdir -p notes/deep app; chmod 700 notes
  echo '{"token": "${SECRET}"}' > app/settings.local.json; echo 'only copy of ${SECRET}' > notes/deep/plan.md`;

describe('small ignored files', () => {
  test.each([
    ['mv .env .env.local', ['renamed .env.local']],
    ['mv .env keys.txt', ['renamed keys.txt']],
    ['mv .env keys.txt; echo MORE=1 >> keys.txt', ['renamed keys.txt']],
    ['mv .env keys.txt; sed -i s/3000/4000/ keys.txt', ['renamed keys.txt']],
    ['mv .env a', ['deleted .env', 'modified a']],
    ['cp .env backup', ['added backup']],
    ['cp .env .env.example', ['added .env.example']],
    ['sed s/3000/80/ .env > production.ini', ['added production.ini']],
    [`sed 's/^/export /' .env > env.sh`, ['added env.sh']],
    ['grep KEY .env > key.txt', ['added key.txt']],
    ['sed s/3000/80/ .env > .env.example', ['added .env.example']],
    ['echo K=hunter2 > app/.env; cp app/.env copy', ['added app/.env', 'added copy']],
    ['cat .env >> a', ['modified a']],
    ['cp notes/deep/plan.md plan.md', ['added plan.md']],
    ['echo KEY=other > .env', ['modified .env']],
    ['echo NEW=hunter2 > app/.env', ['added app/.env']],
    ['chmod 644 .env', ['modified .env']],
    ['rm -r notes', ['deleted notes/deep/plan.md']],
    ['git clean -xdfq', ['deleted .env', 'deleted app/settings.local.json', 'deleted notes/deep/plan.md']],
  ])('are named, kept out of the patch and restored after: %s', async (command, named) => {
    const p = project(IGNORING);
    const [before, folders] = [p.state(), p.sh('stat -c %a notes')];
    const diff = await p.turn(command);
    expect([summary(diff), others(diff)]).toEqual([[], named]);
    expect(JSON.stringify(diff) + p.patch(diff)).not.toContain('hunter2');
    const { undoneBy, remaining } = await p.diffs.revert(diff.id);
    expect([p.state(), p.sh('stat -c %a notes'), remaining]).toEqual([before, folders, []]);
    expect(JSON.stringify(undoneBy) + p.patch(undoneBy)).not.toContain('hunter2');
  });

  test.each([
    ['its rule is removed', ': > .gitignore; echo MORE=1 >> .env; echo more >> notes/deep/plan.md'],
    ['it is committed', `git add -f .env; echo MORE=1 >> .env; ${COMMIT}`],
    ['a checkout overwrites it', 'git checkout -q with-env'],
  ])('stay private in the turn in which %s', async (_, command) => {
    const p = project(`git init -qb with-env; echo theirs > .env; ${COMMIT}; git switch -q --orphan main; ${IGNORING}`);
    const env = p.read('.env');
    const diff = await p.turn(command);
    expect(String(p.patch(diff))).not.toContain('hunter2');
    await p.diffs.revert(diff.id);
    expect(p.read('.env')).toBe(env);
  });

  test.each([
    ['a rule in .gitignore', 'echo keys >> .gitignore; git rm -q --cached keys'],
    ['a rule in info/exclude', 'echo keys >> .git/info/exclude; git rm -q --cached keys'],
  ])('include a file that was tracked until %s', async (_, command) => {
    const p = project(`echo ${SECRET} > keys; ${NUMBERS}`);
    await p.turn('echo x >> a');
    p.sh(command);
    const diff = await p.turn('echo more >> keys');
    expect([summary(diff), others(diff)]).toEqual([[], ['modified keys']]);
  });

  test('do not include what git tracks in spite of a rule, or an example that shares harmless lines', async () => {
    const p = project(`${IGNORING}; mkdir dist; echo 1 > dist/old.js; git add -f dist/old.js; ${COMMIT}`);
    await p.turn('true');
    p.sh('echo 1 > dist/new.js; git add -f dist/new.js');
    const diff = await p.turn(`echo 2 | tee -a dist/*.js; printf 'KEY=\\nPORT=3000\\n' > .env.example`);
    expect([summary(diff), others(diff)]).toEqual([
      ['added .env.example', 'modified dist/new.js', 'modified dist/old.js'],
      [],
    ]);
  });

  test.each(['rm backup', 'echo MORE=1 >> backup', 'mv backup other'])(
    'stay private in a copy from an earlier turn: %s',
    async (command) => {
      const p = project(`${IGNORING}; cp .env backup`);
      const diff = await p.turn(command);
      expect([summary(diff), others(diff).length]).toEqual([[], 1]);
    },
  );

  test('hide no file that merely mentions one of their settings', async () => {
    const p = project(
      `${IGNORING}; printf 'API_KEY=your-key-goes-here-1\\nDB_PASSWORD=postgres\\n' > app/.env; : > app/empty.env`,
    );
    const diff = await p.turn(
      `(seq 30; echo PORT=3000; echo DB_PASSWORD=postgres; echo API_KEY=your-key-goes-here-1) > guide; : > blank`,
    );
    expect(summary(diff)).toEqual(['added blank', 'added guide']);
  });

  test('that are links name what is written through them', async () => {
    const p = project(`${IGNORING}; mv .env ../shared.env; ln -s ../shared.env .env`);
    expect(others(await p.turn('echo KEY=other > .env'))).toEqual(['modified ../shared.env!']);
  });

  test('that have changed again are named, and do not stop the rest', async () => {
    const p = project(IGNORING);
    const diff = await p.turn('mv .env .env.local; echo x >> a');
    p.sh('echo KEY=new > .env');
    expect(remains(await p.diffs.revert(diff.id))).toEqual(['.env']);
    expect([p.read('a'), p.read('.env'), p.read('.env.local')]).toEqual([
      p.read('b'),
      'KEY=new\n',
      expect.stringContaining(SECRET),
    ]);
  });

  test('come back after the hub has died during the turn', async () => {
    const p = project(IGNORING);
    const before = p.state();
    await p.diffs.turnBegan('ann', p.root, 'clean up');
    p.sh('git clean -xdfq');
    const next = p.start();
    next.recover();
    await next.whenIdle();
    const [diff] = next.list({ limit: 1 });
    expect(String(p.patch(diff))).not.toContain('hunter2');
    await next.revert(diff.id);
    expect(p.state()).toBe(before);
  });

  test('leave no copy outside the store once the hub has stopped', async () => {
    const p = project(IGNORING);
    await p.turn('echo x >> .env');
    await p.diffs.close();
    expect(p.sh('ls ..')).not.toContain('snapshots');
  });
});

test('build output and dependencies are neither kept nor named', async () => {
  const p = project(`${IGNORING}; echo 'unusual/' >> .gitignore; mkdir -p dist node_modules/x; echo 1 > dist/old.js`);
  const command = `rm -r dist; mkdir -p dist/a unusual; echo 1 | tee dist/a/b.js node_modules/x/.env app/x.o debug.log
    echo 1 | tee unusual/CACHEDIR.TAG unusual/state`;
  expect(await p.turn(command)).toBeUndefined();
});

test('a folder with the name of build output is not taken for it while it holds sources', async () => {
  const p = project(
    `printf 'keys.dart\\nbin/*\\n' > .gitignore; mkdir lib bin; echo 1 | tee lib/{main,keys}.dart bin/x; ${NUMBERS}`,
  );
  expect(others(await p.turn('echo 2 | tee lib/keys.dart bin/x'))).toEqual(['modified lib/keys.dart']);
});

test('an ignored script or settings file is kept among sources, and output beside a placeholder is not', async () => {
  const p =
    project(`printf 'deploy\\nconfig.json\\nout/*\\n!.gitkeep\\n' > .gitignore; mkdir build out; touch build/make.sh out/.gitkeep
    ${NUMBERS}; (echo '#!/bin/sh'; seq 3000) > deploy; chmod +x deploy; echo 1 | tee build/config.json out/page.html`);
  expect(others(await p.turn('rm deploy build/config.json out/page.html'))).toEqual([
    'deleted build/config.json',
    'deleted deploy',
  ]);
});

test('dependencies that are ignored later in the turn are not named', async () => {
  const diff = await project().besideAnother(
    'mkdir node_modules; echo 1 > node_modules/i.js',
    'echo node_modules > .gitignore',
  );
  expect([summary(diff), others(diff)]).toEqual([['added .gitignore'], []]);
});

test('beyond the files that are kept, others are still named', async () => {
  const p = project(`echo '*.csv' > .gitignore; ${NUMBERS}; for n in $(seq 250); do echo $n > $n.csv; done`);
  expect(others(await p.turn('rm 7.csv'))).toEqual(['deleted 7.csv!']);
});

test('build output that was there before its ignore rule is dropped at the next turn', async () => {
  const p = project(`${NUMBERS}; mkdir dist; echo 1 > dist/a.js`);
  expect(summary(await p.turn('echo dist > .gitignore'))).toEqual(['added .gitignore']);
  expect(await p.turn('echo 2 > dist/a.js')).toBeUndefined();
});

test.each([
  ['a large file', 'truncate -s 1M data/dump', 'echo x >> data/dump', ['modified data/dump!']],
  ['a large file that is deleted', 'truncate -s 1M data/dump', 'rm -r data', ['deleted data/dump!']],
  ['a folder of many files', 'for n in $(seq 250); do echo $n > data/$n; done', 'rm -r data', ['deleted data/!']],
  ['a folder that is left alone', 'for n in $(seq 250); do echo $n > data/$n; done', 'true', []],
])('what is ignored and too much to keep is named: %s', async (_, setUp, command, named) => {
  const p = project(`${IGNORING}; mkdir data; ${setUp}`);
  const diff = await p.turn(`${command}; echo x >> a`);
  expect(others(diff)).toEqual(named);
  expect(remains(await p.diffs.revert(diff.id))).toEqual(named.map((line) => line.replace(/^\w+ |!$/g, '')));
  expect(p.read('a')).toBe(p.read('b'));
});

describe('submodules and nested repositories', () => {
  const WITH_SUBMODULE = `mkdir ../lib; (cd ../lib; echo .env > .gitignore; ${NUMBERS}; echo 31 >> b; ${COMMIT}); ${NUMBERS}
    git -c protocol.file.allow=always submodule -q add ../lib vendor/lib; ${COMMIT}; echo key > vendor/lib/.env
    echo earlier >> vendor/lib/b`;

  test.each([
    ['echo x >> vendor/lib/a', ['modified vendor/lib/a!']],
    ['echo x >> vendor/lib/b', ['modified vendor/lib/b!']],
    ['chmod 600 vendor/lib/b', ['modified vendor/lib/b!']],
    ['cd vendor/lib; echo x >> a; git add a', ['modified vendor/lib/a!']],
    ['cd vendor/lib; echo x > new; git add new; git commit -qm new', ['added vendor/lib/new!']],
    ['cd vendor/lib; git checkout -q b', ['modified vendor/lib/b!']],
    ['rm vendor/lib/a vendor/lib/.env', ['deleted vendor/lib/.env!', 'deleted vendor/lib/a!']],
    ['cd vendor/lib; git checkout -qf HEAD~1', ['modified vendor/lib/!']],
    ['rm -r vendor', ['deleted vendor/lib/!']],
    ['rm vendor/lib/.git', ['deleted vendor/lib/!']],
    ['git clone -q ../lib clone', ['added clone/!']],
  ])('are named in the turn and in what its revert leaves: %s', async (command, named) => {
    const p = project(WITH_SUBMODULE);
    const diff = await p.turn(`echo x >> a; ${command}`);
    expect([summary(diff), others(diff)]).toEqual([['modified a'], named]);
    const inside = () => p.state().replace(/.* \.\/a\n/g, '');
    const after = inside();
    expect(remains(await p.diffs.revert(diff.id))).toEqual(named.map((line) => line.replace(/^\w+ |!$/g, '')));
    expect([p.read('a'), inside()]).toEqual([p.read('b'), after]);
  });

  test('a turn that changed nothing else is recorded, and its revert fails', async () => {
    const p = project(WITH_SUBMODULE);
    const diff = await p.turn('echo x >> vendor/lib/a');
    await expect(p.diffs.revert(diff.id)).rejects.toThrow('Nothing was reverted: vendor/lib/a (inside a submodule');
  });

  test('run none of their own configuration', async () => {
    const p = project(`${WITH_SUBMODULE}; cd vendor/lib; echo '* filter=x' > .gitattributes
      git config filter.x.clean 'touch ../../ran; cat'; git config core.fsmonitor 'touch ../../ran'`);
    await p.turn('touch vendor/lib/a; echo x >> a');
    expect(p.sh('ls')).toBe('a\nb\nvendor\n');
  });
});
