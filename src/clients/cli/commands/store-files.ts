import { type Command, InvalidArgumentError } from 'commander';
import { locateRepository } from '../../../api/location/repository.ts';
import { describeBytes, type PruneResult } from '../../../api/records/health.ts';
import { columns, count, indent } from '../../../lib/text/phrases.ts';
import { parseSecondsWithUnit } from '../../../lib/text/time.ts';
import { findHub } from '../../common/connect.ts';
import { SILENCE_MS } from '../../common/waiting.ts';
import { type CommonOptions, print, projectPlace, subcommand, withHub } from '../with-hub.ts';

export function addHealthCommands(program: Command): void {
  subcommand(program, 'doctor', "check the installation, the store and each agent's hooks")
    .option('--repair', 'back up, then mend what can be mended; needs the hub stopped')
    .action(doctor);
  subcommand(program, 'backup [file]', 'copy the store to a new file').action(
    async (wanted: string | undefined, options: CommonOptions) => {
      const file = (await import('../../../hub/health/backup.ts')).backUp(await rootWithStore(), wanted);
      print({ data: { file }, text: `Backed up to ${file}.` }, options);
    },
  );
  subcommand(program, 'restore <file>', 'put a backup in place of the store, which is set aside').action(
    async (file: string, options: CommonOptions) => {
      const setAside =
        (await import('../../../hub/health/backup.ts')).restore((await projectPlace()).root, file) ?? null;
      const text = `Restored ${file}.${setAside ? ` The store that was here is in ${setAside}.` : ''}`;
      print({ data: { file, setAside }, text }, options);
    },
  );
  subcommand(program, 'prune', 'delete old history that is finished with')
    .requiredOption('--older-than <age>', 'such as 30d or 12h', age)
    .option('--dry-run', 'only say what would go')
    .action(({ olderThan, dryRun, ...options }: CommonOptions & { olderThan: number; dryRun?: boolean }) =>
      withHub(options, async ({ call }) => {
        const pruned = await call('health.prune', { olderThanSeconds: olderThan, dryRun });
        return { data: pruned, text: describePruned(pruned, dryRun) };
      }),
    );
  subcommand(program, 'history <folder>', 'write all history as Markdown files')
    .option('--no-redact', 'leave secrets in')
    .action(history);
}

async function doctor(options: CommonOptions & { repair?: boolean }): Promise<void> {
  const place = options.repair ? await projectPlace() : locateRepository();
  const repairs = options.repair ? (await import('../../../hub/health/repair.ts')).repair(place.root) : [];
  const { examine, describeChecks } = await import('./doctor.ts');
  const checks = await examine(place);
  const ok = checks.every(({ status }) => status !== 'fail');
  const text = [repairs.join('\n'), describeChecks(checks)].filter(Boolean).join('\n\n');
  print({ data: { ok, checks, repairs }, text }, options);
  if (!ok) process.exitCode = 1;
}

async function history(folder: string, options: CommonOptions & { redact: boolean }): Promise<void> {
  const redactor = new (await import('../../../lib/text/redactor.ts')).Redactor(options.redact);
  const files = await (await import('../../../hub/health/history/write.ts')).writeHistory(
    await rootWithStore(),
    folder,
    redactor,
  );
  const text = `Wrote ${count(files.length, 'file')} to ${folder}, ${redactor.summary}.`;
  print({ data: { folder, files, redacted: redactor.secrets }, text }, options);
}

/** For commands that read the store's file. On a connection, a running hub puts back what was deleted under it. */
async function rootWithStore(): Promise<string> {
  const place = locateRepository();
  const client = await findHub(place, { anyVersion: true, quiet: true, patienceMs: SILENCE_MS }).catch(() => undefined);
  client?.connection.close();
  return place.root;
}

/** A bare 30 is refused: meant as days and read as seconds, it would delete nearly everything. */
function age(value: string): number {
  const parsed = parseSecondsWithUnit(value);
  if (parsed === undefined) throw new InvalidArgumentError('Expected an age with its unit, such as 30d or 12h.');
  return parsed;
}

function describePruned({ removed, freedBytes }: PruneResult, dryRun = false): string {
  const rows = Object.entries(removed)
    .filter(([, amount]) => amount > 0)
    .map(([what, amount]) => [what.replace(/[A-Z]/, ' $&').toLowerCase(), String(amount)]);
  if (rows.length === 0) return 'Nothing that old is finished with.';
  return `${dryRun ? 'Would remove' : `Freed ${describeBytes(freedBytes)} by removing`}:\n${indent(columns(rows))}`;
}
