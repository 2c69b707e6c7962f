import type { Terminal } from '@xterm/headless';
import { debug } from '../../../../lib/system/log.ts';
import type { TerminalSignal, WorkEvent } from '../work-events.ts';

const PROGRAM_STATUS_OSC = 7501;

const SIGNALS: Record<string, TerminalSignal> = {
  idle: 'idle',
  done: 'idle',
  error: 'failed',
  working: 'working',
  blocked: 'blocked',
  clear: 'away',
};
// Claude Code stays `working` while it has background jobs, and says so in words such as "1 shell still running".
const ONLY_JOBS = /still running/;

/** Follows OSC 7501, by which a program tells its terminal what it is doing. */
export function watchStatusReports(terminal: Terminal, report: (event: WorkEvent) => void): void {
  let hasWorked = false;
  terminal.parser.registerOscHandler(PROGRAM_STATUS_OSC, (data) => {
    // Claude Code reports only to a terminal that echoes this query.
    if (data === '?') terminal.input(`\x1b]${PROGRAM_STATUS_OSC};?\x1b\\`, false);
    debug('status', data);
    const fields = new Map(data.split(/[:;]/).map((pair) => [pair.split('=')[0], pair.split('=')[1]]));
    const [signal, id] = [SIGNALS[fields.get('state') ?? ''], fields.get('id')];
    const hasOnlyJobs =
      signal === 'working' && ONLY_JOBS.test(Buffer.from(fields.get('msg') ?? '', 'base64').toString());
    // A report with an id is about one of the program's tasks, not the program itself.
    if (id !== undefined && signal === 'away') report({ type: 'task-ended', id });
    if (id !== undefined || !signal) return true;
    hasWorked ||= signal === 'working';
    // Claude Code calls itself blocked after a turn has failed for an expired login, although its input box is free.
    const hasLostLogin = signal === 'blocked' && fields.get('kind') === 'auth' && hasWorked;
    report({ type: 'status', signal: hasOnlyJobs ? 'idle' : hasLostLogin ? 'failed' : signal });
    return true;
  });
}
