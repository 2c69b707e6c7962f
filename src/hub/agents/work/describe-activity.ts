import { describeOutage } from '../../../api/describe/outage.ts';
import { pluralize } from '../../../lib/text/phrases.ts';
import type { HostedAgent } from '../hosted-agent.ts';
import { LONG_SILENCE_MS } from './silence.ts';

/** One line on what a running agent is doing, or null if there is nothing to say. */
export function describeActivity(agent: HostedAgent, subagents: string[], jobs: string[]): string | null {
  if (agent.mailWaitReason !== undefined) return `mail waits: ${agent.mailWaitReason}`;
  const onlyAwaitsSubagents = agent.state === 'working' && agent.acceptsPrompt;
  const parts = [
    describeStall(agent) ?? (!onlyAwaitsSubagents && agent.lastActivity),
    subagents.length > 0 &&
      `${onlyAwaitsSubagents ? 'waiting for ' : ''}${pluralize(subagents.length, 'subagent')}: ${subagents.join(', ')}`,
    jobs.length > 0 && `${pluralize(jobs.length, 'background job')}: ${jobs.join(', ')}`,
  ];
  return parts.filter(Boolean).join('; ') || null;
}

/** Whether a working agent has shown nothing new for a long time, with no outage to explain it. */
export function isSilent({ state, silence, outage }: HostedAgent): boolean {
  return state === 'working' && silence.isLong && !outage;
}

function describeStall(agent: HostedAgent): string | undefined {
  if (agent.outage) return describeOutage(agent.outage);
  if (!isSilent(agent)) return undefined;
  const source = agent.isInCall ? `its call: ${agent.lastActivity}` : 'its model';
  return `nothing new for ${LONG_SILENCE_MS / 60_000} minutes from ${source}`;
}
