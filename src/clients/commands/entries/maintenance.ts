import { describeBytes, type PruneResult } from '../../../api/records/health.ts';
import { alignColumns, indent } from '../../../lib/text/phrases.ts';
import { shellCommand, standaloneCommand } from '../define.ts';
import { ageInSeconds, argument, flag, json, option, redact } from '../parameters.ts';

export const maintenanceCommands = {
  doctor: standaloneCommand("check the installation, the store and each agent's hooks", {
    params: { json, repair: flag('--repair', 'back up, then mend what can be mended; needs the hub stopped') },
    run: async (values) => (await import('./standalone/doctor.ts')).doctor(values),
  }),
  backup: standaloneCommand('copy the store to a new file', {
    params: { file: argument('[file]'), json },
    run: async ({ file }) => (await import('./standalone/store-files.ts')).backUpStore(file),
  }),
  restore: standaloneCommand('put a backup in place of the store, which is set aside', {
    params: { file: argument('<file>'), json },
    run: async ({ file }) => (await import('./standalone/store-files.ts')).restoreStore(file),
  }),
  prune: shellCommand('delete old history that is finished with', {
    params: {
      json,
      olderThanSeconds: option('--older-than <age>', 'such as 30d or 12h', { parse: ageInSeconds, required: true }),
      dryRun: flag('--dry-run', 'only say what would go'),
    },
    run: ({ call }, values) => call('health.prune', values),
    describe: (pruned, { dryRun }) => describePruned(pruned, dryRun),
  }),
  history: standaloneCommand('write all history as Markdown files', {
    params: { folder: argument('<folder>'), json, redact },
    run: async (values) => (await import('./standalone/store-files.ts')).exportHistory(values),
  }),
};

function describePruned({ removed, freedBytes }: PruneResult, dryRun = false): string {
  const rows = Object.entries(removed)
    .filter(([, amount]) => amount > 0)
    .map(([what, amount]) => [what.replace(/[A-Z]/, ' $&').toLowerCase(), String(amount)]);
  if (rows.length === 0) return 'Nothing that old is finished with.';
  return `${dryRun ? 'Would remove' : `Freed ${describeBytes(freedBytes)} by removing`}:\n${indent(alignColumns(rows))}`;
}
