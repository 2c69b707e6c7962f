import { authorization } from './token.ts';

/** `locked` means that the server refused the page's token. */
export type ConnectionState = 'live' | 'reconnecting' | 'no-hub' | 'locked';

const RETRY_MS = 1000;
// The server sends a heartbeat every 15 s. Silence is the only sign of a lost connection when a phone changes networks.
const MAX_SILENCE_MS = 35_000;
const TYPES = 'agent,approval,message,delivery,thread,hub,diff,flow,task,session';

/**
 * Follows the hub's events until the token is refused. It uses `fetch`, since `EventSource` cannot send the token's
 * header.
 */
export async function followEvents(onState: (state: ConnectionState) => void, onChange: () => void): Promise<void> {
  for (;;) {
    const state = await listen(() => onState('live'), onChange).catch((): ConnectionState => 'reconnecting');
    onState(state);
    if (state === 'locked') return;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

async function listen(onOpen: () => void, onChange: () => void): Promise<ConnectionState> {
  const silence = new AbortController();
  const startSilenceTimer = (): number => window.setTimeout(() => silence.abort(), MAX_SILENCE_MS);
  let timer = startSilenceTimer();
  const { ok, status, body } = await fetch(`/api/events?types=${TYPES}`, {
    headers: authorization(),
    signal: silence.signal,
  });
  if (!ok || !body) return status === 401 ? 'locked' : status === 503 ? 'no-hub' : 'reconnecting';
  onOpen();
  // Events only name what changed, so any data triggers a refresh. A heartbeat does too, which retries a failed
  // refresh.
  for (const reader = body.getReader(); !(await reader.read()).done; onChange()) {
    clearTimeout(timer);
    timer = startSilenceTimer();
  }
  return 'reconnecting';
}
