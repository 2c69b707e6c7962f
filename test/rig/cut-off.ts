import { mkdirSync, rmSync } from 'node:fs';
import { isFolder, tryOrUndefined } from '../../src/lib/system/disk.ts';
import type { Sandbox } from './sandbox.ts';

/**
 * Keeps hooks from reaching the hub, by putting a folder in the place of their socket: the hub would recreate a socket
 * that was merely deleted. Returns a function that undoes this.
 */
export function cutOffHooks(box: Sandbox) {
  const socket = box.read('.collab/session/socket').replace(/hub$/, 'hook');
  while (!isFolder(socket)) {
    rmSync(socket, { force: true });
    tryOrUndefined(() => mkdirSync(socket));
  }
  return () => rmSync(socket, { recursive: true });
}
