import type { Terminal } from '@xterm/headless';
import type { TerminalSignal, WorkEvent } from '../work/events.ts';

const PROGRAM_STATUS = 7501;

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
  terminal.parser.registerOscHandler(PROGRAM_STATUS, (data) => {
    // Claude Code reports only to a terminal that echoes this query.
    if (data === '?') terminal.input(`\x1b]${PROGRAM_STATUS};?\x1b\\`, false);
    const fields = new Map(data.split(/[:;]/).map((pair) => [pair.split('=')[0], pair.split('=')[1]]));
    const [signal, id] = [SIGNALS[fields.get('state') ?? ''], fields.get('id')];
    const hasOnlyJobs =
      signal === 'working' && ONLY_JOBS.test(Buffer.from(fields.get('msg') ?? '', 'base64').toString());
    // A report with an id is about one of the program's tasks, not the program.
    if (id !== undefined && signal === 'away') report({ type: 'task-ended', id });
    if (id === undefined && signal) report({ type: 'status', signal: hasOnlyJobs ? 'idle' : signal });
    return true;
  });
}
