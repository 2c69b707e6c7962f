import { describeOutage } from '../../../api/describe/outage.ts';
import { isRemote, splitAddress } from '../../../api/records/links.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import type { Roster } from '../../agents/roster.ts';
import type { HaltSwitch } from '../../approvals/halt.ts';
import { UNOBSTRUCTED_REASONS } from '../messages/deliveries.ts';
import type { Directory } from '../routing/directory.ts';

interface Services {
  roster: Roster;
  directory: Directory;
  halt: HaltSwitch;
}

/** Why a recipient's queued mail has not arrived, for its receipt. */
export function explainQueued({ roster, directory, halt }: Services, name: string): string {
  if (isRemote(name)) return `it has not reached ${splitAddress(name).host} yet`;
  const agent = roster.find(name);
  if (!agent) return name === HUMAN || directory.isOutside(name) ? 'not read yet' : 'it is not running';
  if (halt.current) return 'colab is halted; /continue';
  if (agent.outage && agent.state !== 'exited') return `it is ${describeOutage(agent.outage)}`;
  return agent.whyCannotType ?? (agent.state === 'idle' ? UNOBSTRUCTED_REASONS.next : 'it waits for its subagents');
}
