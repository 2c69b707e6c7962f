import { isRemote } from '../../../api/records/links.ts';
import { EVERYONE, HUMAN, HUMAN_NAMES } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { isOutsideAgent, outsideAgentNames } from '../../agents/outside-agents.ts';
import type { Roster } from '../../agents/roster.ts';
import { isInteractiveShell, roleAndTagsOf } from '../../agents/spec.ts';
import type { Store } from '../../store/store.ts';
import type { Topics } from '../messages/topics.ts';
import type { RemoteDirectory } from './remote-directory.ts';

// `@both` means these two whenever both run, however many other agents there are.
const BOTH_AGENTS = ['claude', 'codex'];

/** Resolves what follows an `@` or `#` (an agent, role, tag, topic, group or remote agent) to the recipients. */
export class Directory {
  constructor(
    private readonly store: Store,
    private readonly roster: Roster,
    private readonly topics: Topics,
    readonly remoteDirectory: RemoteDirectory,
  ) {}

  isOutside(name: string): boolean {
    return !this.roster.find(name) && isOutsideAgent(this.store, name);
  }

  /** An agent's own name wins over a role or tag. Undefined for a name that means nothing here. */
  lookUp(name: string): string[] | undefined {
    if (HUMAN_NAMES.includes(name)) return [HUMAN];
    if (isRemote(name)) return this.remoteDirectory.lookUp(name);
    if (name.startsWith('#')) return this.topics.subscribersOf(name).filter((agent) => this.lookUp(agent));
    if (this.roster.find(name) || this.isOutside(name)) return [name];
    const running = this.roster.all().filter(({ state, spec }) => state !== 'exited' && !isInteractiveShell(spec));
    const names = running.map((agent) => agent.name);
    if (name === 'both' && BOTH_AGENTS.every((one) => names.includes(one))) return BOTH_AGENTS;
    if (name === 'both' && names.length >= 2) return names;
    if (EVERYONE.includes(name)) return [...new Set([...names, ...outsideAgentNames(this.store)])];
    if (!this.roster.all().some((agent) => roleAndTagsOf(agent.spec).includes(name))) return undefined;
    return running.filter((agent) => roleAndTagsOf(agent.spec).includes(name)).map((agent) => agent.name);
  }

  /**
   * The recipients that `names` stand for, without the sender. Refuses what reaches nobody.
   * A remote sender that is being `repliedTo` need not be exposed.
   */
  resolve(names: string[], sender: string, repliedTo?: string): string[] {
    const recipients = names.flatMap((name) => {
      const found = name === repliedTo && this.remoteDirectory.hasHostOf(name) ? [name] : this.lookUp(name);
      if (!found) throw new ColabError(this.explainUnknown(name));
      return found;
    });
    const others = [...new Set(recipients)].filter((name) => name !== sender);
    // A topic keeps its messages for whoever reads it later.
    if (others.length > 0 || names.some((name) => name.startsWith('#'))) return others;
    const why = recipients.length > 0 ? 'reaches only yourself' : 'reaches no running agent';
    throw new ColabError(`${names.map((name) => `@${name}`).join(' ')} ${why}.`);
  }

  explainUnknown(name: string): string {
    if (isRemote(name)) return this.remoteDirectory.explainUnknown(name);
    const elsewhere = this.remoteDirectory.agents().find((agent) => agent.name.startsWith(`${name}@`));
    if (elsewhere) return `Nobody here is called @${name}. Did you mean @${elsewhere.name}?`;
    const agents = [...this.roster.all().map((agent) => agent.name), ...outsideAgentNames(this.store)];
    const suggestion = didYouMean(
      name,
      [...agents, ...this.roster.all().flatMap(({ spec }) => roleAndTagsOf(spec)), ...EVERYONE, HUMAN],
      '@',
    );
    const choice =
      agents.length > 0 ? ` Try ${agents.map((agent) => `@${agent}`).join(', ')}` : ' Start an agent first';
    return `Nobody is called @${name}.${suggestion || `${choice}.`}`;
  }

  /** Who a message with no mention goes to: the last recipients, or the only agent. */
  lastRecipients(sender: string): string[] {
    const last = this.store.recall<string[]>(`recipients:${sender}`)?.filter((name) => this.lookUp(name)) ?? [];
    if (last.length > 0) return last;
    const others = this.lookUp('all')?.filter((name) => name !== sender) ?? [];
    return others.length === 1 ? others : [];
  }

  rememberRecipients(sender: string, recipients: string[]): void {
    this.store.remember(`recipients:${sender}`, recipients);
  }
}
