import { randomUUID } from 'node:crypto';
import type { HealthCheck } from '../../../api/records/health.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import { hookCommands } from '../../agents/launch/hook-commands.ts';
import type { HealthServices } from '../services.ts';
import { RESTART_HUB } from './catch-failure.ts';
import { programOutput } from './run-program.ts';

export function checkAgents({ root, roster }: HealthServices): Promise<HealthCheck[]> {
  const running = roster.all().filter(({ state }) => state !== 'exited');
  return Promise.all(running.map((agent) => checkAgent(root, agent)));
}

async function checkAgent(root: string, agent: HostedAgent): Promise<HealthCheck> {
  const name = `agent ${agent.name}`;
  if (!agent.runtime) return { name, status: 'note', detail: 'a custom agent has no hooks, so the gate cannot see it' };
  if (!(await answersProbe(root, agent))) {
    const detail = 'Its gate command does not reach the hub, so its tool calls are denied.';
    return { name, status: 'fail', detail, fix: RESTART_HUB };
  }
  const { launch } = agent;
  if (agent.guarded && launch.whyNoMcpServer)
    return {
      name,
      status: 'note',
      detail: `guarded, but it has none of colab's tools, because ${launch.whyNoMcpServer}`,
    };
  if (agent.guarded) return { name, status: 'ok', detail: 'guarded, and its gate command reaches the hub' };
  if (agent.state === 'starting' && !launch.isKnownUnguarded())
    return { name, status: 'note', detail: 'still starting; it has run no hook yet' };
  return {
    name,
    status: 'fail',
    detail: `It is unguarded: ${launch.whyUnguarded()}.`,
    fix: `Once that is mended, run "colab restart ${agent.name}".`,
  };
}

async function answersProbe(root: string, { launch }: HostedAgent): Promise<boolean> {
  const { env } = launch.program;
  const { gate } = hookCommands(root, launch.id, env);
  const nonce = randomUUID();
  const echo = await programOutput(['/bin/sh', '-c', gate], { env, cwd: root }, JSON.stringify({ colab_probe: nonce }));
  return echo?.includes(nonce) ?? false;
}
