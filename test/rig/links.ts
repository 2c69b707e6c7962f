import { expect } from 'vitest';
import { operate } from './index.ts';
import { Operator } from './operator.ts';
import type { Sandbox, SandboxOptions } from './sandbox.ts';

/** A prompt that makes its reader answer with `text`. */
export const say = (text: string) => `[[say: ${encodeURIComponent(text)}]]`;

/** A message that each of these agents passes on to the next. */
export const passedAlong = (...names: string[]) =>
  names.reduceRight((text, name) => `@${name} ${say(text)}`, 'the end');

/** A hub whose folder has this name, which makes that its host name on a link. */
export function host(name: string, options: SandboxOptions = {}) {
  return operate({ ...options, folderName: name });
}

/** A polling assertion on the remote agents that a hub knows. */
export function remoteNames(human: Operator) {
  return expect.poll(async () =>
    (await human.call('links.list', {})).flatMap(({ hosts }) =>
      hosts.flatMap(({ agents }) => agents.map(({ name }) => name)),
    ),
  );
}

/** Hubs with these names, in one room on a NATS server, once each knows the others. */
export async function room(url: string, names: string[], options = {}, flags: string[] = []) {
  const hubs = await Promise.all(names.map((name) => host(name, options)));
  const { invite } = JSON.parse(await hubs[0].box.run('link', 'create', '--server', url, '--json', ...flags));
  for (const { box } of hubs.slice(1)) await box.run('link', 'join', invite, ...flags);
  for (const [index, { human }] of hubs.entries())
    await remoteNames(human).toEqual(expect.arrayContaining(names.toSpliced(index, 1).map((name) => `human@${name}`)));
  return { hubs, invite };
}

export async function killAndRestart(box: Sandbox) {
  const { hub } = await box.json('status');
  process.kill(hub.pid, 'SIGKILL');
  await box.run('up');
  return Operator.join(box);
}
