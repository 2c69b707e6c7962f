import { mkdirSync, rmSync } from 'node:fs';
import { attempt, isFolder } from '../../src/lib/system/disk.ts';
import type { Sandbox } from './sandbox.ts';

/** Keeps hooks from reaching the hub, which would make a socket that is only deleted again. Returns how to undo it. */
export function cutOffHooks(box: Sandbox) {
  const socket = box.read('.collab/session/socket').replace(/hub$/, 'hook');
  while (!isFolder(socket)) {
    rmSync(socket, { force: true });
    attempt(() => mkdirSync(socket));
  }
  return () => rmSync(socket, { recursive: true });
}
