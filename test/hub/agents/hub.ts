import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { handleHook } from '../../../src/hub/server/hooks/handle-hook.ts';
import { createServices } from '../../../src/hub/server/services.ts';
import { temporaryPath } from '../../rig/folder.ts';

/** The hub's own parts in this process, so that a test decides when each hook comes. Its agents' programs do nothing. */
export function hubInProcess() {
  const root = temporaryPath('repo');
  const home = dirname(root);
  mkdirSync(join(root, '.collab/session'), { recursive: true });
  execFileSync('git', ['init', '-q', root]);
  writeFileSync(join(root, '.gitignore'), '.collab\n');
  // A reminder's timer would outlive the store.
  writeFileSync(join(root, '.collab/settings.toml'), '[app]\nreply_reminder_minutes = 0\n');
  for (const name of ['HOME', 'XDG_CONFIG_HOME', 'XDG_STATE_HOME', 'XDG_RUNTIME_DIR']) vi.stubEnv(name, home);
  const services = createServices(root);
  onTestFinished(async () => {
    await services.roster.close();
    await services.diffs.whenIdle();
    for (const part of ['outages', 'schedules', 'reservations', 'tasks', 'store']) services[part].close();
    vi.unstubAllEnvs();
  });

  async function start(name, runtime = 'claude') {
    const command = ['/bin/sh', '-c', 'test "$1" = app-server || exec sleep 600', 'agent'];
    const spec = { name, runtime, role: 'collaborator', tags: [], args: [], env: {}, command };
    const agent = await services.roster.start(spec, { tree: root, env: { PATH: process.env.PATH, HOME: home } });
    /** Resolves to the hook's output. */
    const hook = (fields, hookClosed = new AbortController().signal) => {
      const payload = { session_id: 'main', cwd: root, ...fields };
      const { hooks } = agent.runtime;
      return handleHook(services, { agent, hooks, event: hooks.parse(payload), payload, hookClosed });
    };
    return { agent, hook };
  }
  return { ...services, services, start };
}
