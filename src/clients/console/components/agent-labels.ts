import type { Agent, AgentState, OutageCause } from '../../../api/records/agents.ts';
import { COLAB, HUMAN_NAMES } from '../../../api/records/mail.ts';
import type { Appearance } from '../state.ts';
import { type Line, type Span, span } from '../text/spans.ts';

const GLYPHS: Record<AgentState, string> = { starting: '◌', idle: '○', working: '●', blocked: '!', exited: '×' };
const OUTAGE_LABELS: Record<OutageCause, string> = { limit: 'limited', overload: 'waiting', login: 'logged out' };

/** One colour for each agent, everywhere. */
export function agentColor(name: string, { theme, agents }: Appearance): string {
  if (HUMAN_NAMES.includes(name)) return theme.human;
  if (name === COLAB) return theme.muted;
  const place = agents.findIndex((agent) => agent.name === name);
  // An agent without a pane takes one of the last colours, which stay free while only a few agents are hosted.
  const index =
    place >= 0
      ? place
      : theme.agents.length - 1 - ([...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 3);
  return theme.agents[index % theme.agents.length] ?? theme.accent;
}

export function nameLabel(name: string, appearance: Appearance): Span {
  return span(HUMAN_NAMES.includes(name) ? 'you' : name, { fg: agentColor(name, appearance), bold: true });
}

export function stateLabel({ state, outage }: Agent, { theme }: Appearance, withWord = true): Span {
  if (outage && (state === 'idle' || state === 'working'))
    return span(withWord ? `◔ ${OUTAGE_LABELS[outage.cause]}` : '◔', { fg: theme.warning });
  const fg = {
    starting: theme.muted,
    idle: theme.muted,
    working: theme.success,
    blocked: theme.danger,
    exited: theme.warning,
  }[state];
  return span(withWord ? `${GLYPHS[state]} ${state}` : GLYPHS[state], { fg, bold: state === 'blocked' });
}

/** Marks an agent whose hooks do not run. A CLI that is still starting has had no chance to run one. */
export function unguardedLabel({ guarded, state }: Agent, { theme }: Appearance): Line {
  return guarded || state === 'starting' || state === 'exited' ? [] : [span(' unguarded', { fg: theme.warning })];
}

export function joinLines(parts: Line[], separator: Span): Line {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}
