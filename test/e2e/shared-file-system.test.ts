import { mkdirSync } from 'node:fs';
import { execaSync } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { sharedFileSystemAt } from '../../src/lib/system/file-systems.ts';
import { doctor, killHub, shell, titles } from '../rig/health.ts';
import { sandbox } from '../rig/index.ts';

const MOUNTS = `/dev/vda / ext4 rw 0 0
host:/home /home nfs4 rw 0 0
C:\\134 /mnt/my\\040disk 9p rw 0 0
share /home/ann/shared virtiofs rw 0 0
/dev/vdb /home/ann/shared/local ext4 rw 0 0`;

test.each([
  ['/home/ann/app', 'nfs4'],
  ['/mnt/my disk/app', '9p'],
  ['/home/ann/shared/app', 'virtiofs'],
  ['/home/ann/shared/local/app', undefined],
  ['/homestead', undefined],
])('%s is on %s', (path, type) => {
  expect(sharedFileSystemAt(path, MOUNTS)).toBe(type);
});

test('the store works where no file can be mapped into memory, as on 9p and virtiofs', async ({ skip }) => {
  const box = sandbox();
  await box.run('task', 'add', 'from a local disk');
  await killHub((await box.json('up')).hub.pid);
  const mount = box.path('../mount');
  mkdirSync(mount);
  skip(execaSync('bindfs', ['-o', 'direct_io', box.repo, mount], { reject: false }).failed, 'needs bindfs and FUSE');
  onTestFinished(async () => {
    await box.attempt(['down']);
    execaSync('fusermount', ['-uz', mount]);
  });
  box.repo = mount;
  expect((await doctor(box)).store).toMatchObject({ detail: expect.stringContaining('file system of type fuse') });

  const { pid } = (await box.json('up')).hub;
  await box.run('task', 'add', 'from the mount');
  expect((await doctor(box)).exitCode).toBe(0);
  shell(box, 'rm .collab/session/colab.db');
  await box.run('task', 'add', 'after its deletion');
  await killHub(pid);
  await box.run('down');
  await box.run('restore', (await box.json('backup')).file);
  expect(await titles(box)).toEqual(['from a local disk', 'from the mount', 'after its deletion']);
});
