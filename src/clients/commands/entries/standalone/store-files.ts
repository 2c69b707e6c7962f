import { locateRepository } from '../../../../api/location/repository.ts';
import { backUp, restore } from '../../../../hub/health/backup.ts';
import { pluralize } from '../../../../lib/text/phrases.ts';
import { Redactor } from '../../../../lib/text/redactor.ts';
import { findHub } from '../../../common/connect.ts';
import { QUIET_WAIT_MS } from '../../../common/waiting.ts';
import type { Output } from '../../define.ts';
import { locateProject } from '../../shell/with-hub.ts';

export async function backUpStore(wantedFile: string | undefined): Promise<Output> {
  const file = backUp(await rootWithStore(), wantedFile);
  return { data: { file }, text: `Backed up to ${file}.` };
}

export async function restoreStore(file: string): Promise<Output> {
  const setAside = restore((await locateProject()).root, file) ?? null;
  const text = `Restored ${file}.${setAside ? ` The store that was here is in ${setAside}.` : ''}`;
  return { data: { file, setAside }, text };
}

export async function exportHistory({ folder, redact = true }: { folder: string; redact?: boolean }): Promise<Output> {
  const { writeHistory } = await import('../../../../hub/health/history/write.ts');
  const redactor = new Redactor(redact);
  const files = await writeHistory(await rootWithStore(), folder, redactor);
  const text = `Wrote ${pluralize(files.length, 'file')} to ${folder}, ${redactor.summary}.`;
  return { data: { folder, files, redacted: redactor.secrets }, text };
}

/** For commands that read the store's file. A new connection makes a running hub restore a deleted store. */
async function rootWithStore(): Promise<string> {
  const location = locateRepository();
  const client = await findHub(location, { anyVersion: true, quiet: true, maxWaitMs: QUIET_WAIT_MS }).catch(
    () => undefined,
  );
  client?.connection.close();
  return location.root;
}
