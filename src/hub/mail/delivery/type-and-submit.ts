import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntil } from '../../../lib/system/wait.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { PasteOrKey, TypingRules } from '../../agents/runtimes/runtime.ts';
import { readInputBox } from '../../agents/terminal/input-box.ts';

const SUBMIT_ATTEMPTS = 3;
const PASTE_GAP_MS = 4;
const PASTE_SHOWS_MS = 5000;
const BOX_CLEARS_MS = 2000;
const HOOK_ARRIVES_MS = 10_000;
const CTRL_C = '\x03';

/**
 * Types `pastes` once and submits them. Resolves to why that failed, or to undefined once `confirmed`.
 * Only the submit key is ever repeated, and only while the text is still in the input box.
 */
export async function typeAndSubmit(
  agent: HostedAgent,
  typing: TypingRules,
  pastes: PasteOrKey[],
  confirmed: () => boolean,
): Promise<string | undefined> {
  const { pane, keyboard } = agent;
  const humanInputs = keyboard.humanInputCount;
  const box = (): string => readInputBox(pane.terminal);
  const isOver = (): boolean => confirmed() || agent.state === 'exited';
  const maySubmit = (): boolean => agent.acceptsPrompt && keyboard.humanInputCount === humanInputs;

  let whole = true;
  await keyboard.deferHumanInputDuring(async () => {
    for (const piece of pastes) {
      whole &&= agent.state !== 'blocked' && agent.state !== 'exited';
      if (!whole) return;
      if (typeof piece === 'string') pane.paste(piece);
      else pane.write(piece.key);
      await sleep(PASTE_GAP_MS);
    }
    await waitUntil(() => isOver() || box() !== 'empty', PASTE_SHOWS_MS);
    await sleep(typing.settleMs);
    if (maySubmit()) pane.write(typing.submitKey);
  });
  if (!whole) return 'it was cut off while being typed; see its pane';

  for (let attempt = 1; ; attempt++) {
    await waitUntil(isOver, box() === 'draft' ? BOX_CLEARS_MS : HOOK_ARRIVES_MS);
    // A busy CLI may have queued the text, and will confirm it when its turn comes.
    while (!isOver() && !agent.acceptsPrompt) {
      await waitUntil(() => agent.acceptsPrompt || isOver(), HOOK_ARRIVES_MS);
      await waitUntil(isOver, BOX_CLEARS_MS);
    }
    if (confirmed()) return undefined;
    if (agent.state === 'exited') return 'it exited before taking the message';
    if (box() === 'draft' && !maySubmit()) return 'you typed in its pane first; the message is in its input box';
    if (attempt === SUBMIT_ATTEMPTS) break;
    if (box() === 'draft') pane.write(typing.submitKey);
  }
  if (!(await clearTypedText(agent, humanInputs)))
    return 'it was typed, but its prompt hook never confirmed it; see its pane';
  return `it was typed, but not taken after ${SUBMIT_ATTEMPTS} tries to submit it`;
}

/** Empties the input box, unless the human has typed since `humanInputs`. Returns whether it did. */
export async function clearTypedText(agent: HostedAgent, humanInputs: number): Promise<boolean> {
  const { pane, keyboard, acceptsPrompt: isListening } = agent;
  if (!isListening || keyboard.humanInputCount !== humanInputs || readInputBox(pane.terminal) !== 'draft') return false;
  pane.write(CTRL_C);
  await waitUntil(() => readInputBox(pane.terminal) === 'empty', BOX_CLEARS_MS);
  return true;
}
