import { promisify } from 'node:util';
import { deflate, inflate } from 'node:zlib';
import { type Diff, filesOf, type RevertRemainder } from '../../../api/records/workspace.ts';
import { ColabError } from '../../../lib/errors.ts';
import { newId, now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import { type ChangeOrRename, oidsOf } from './file-change.ts';
import type { Patch } from './patch.ts';
import type { PrivateGit } from './private-git.ts';

/** What is known of a diff besides its patch. */
export type DiffHeader = Pick<Diff, 'agent' | 'tree' | 'prompt' | 'gitMove' | 'commits' | 'reverts'> & {
  beganAt: number;
};

type Details = Pick<Diff, 'otherFiles' | 'gitMove' | 'commits' | 'reverts' | 'remaining'>;
type Row = Omit<Diff, 'files' | keyof Details> & { files: string; details: string };

const SELECT = `SELECT id, seq, agent, tree, prompt, files, created_at AS createdAt, reverted_at AS revertedAt, details
  FROM diffs`;
const NO_DETAILS: Details = { otherFiles: [], gitMove: null, commits: [], reverts: null, remaining: [] };
const BLOBS_AT_ONCE = 32;

/** The stored diffs. Both versions of each file are stored too, so a revert depends on no git object. */
export class DiffTable {
  constructor(private readonly store: Store) {}

  async add(
    { agent, tree, prompt, beganAt, ...rest }: DiffHeader,
    patch: Patch,
    privateGit: PrivateGit,
  ): Promise<Diff> {
    const blobs = await this.#newBlobs(patch.edits, privateGit);
    const id = newId();
    return this.store.transaction(() => {
      const details = JSON.stringify({ ...rest, otherFiles: patch.otherFiles });
      const sql =
        'INSERT INTO diffs (id, agent, tree, prompt, files, created_at, details) VALUES (?, ?, ?, ?, ?, ?, ?)';
      this.store.run(sql, id, agent, tree, prompt, JSON.stringify(patch.files), now(), details);
      const contents = [JSON.stringify(patch.edits), JSON.stringify(patch.leftOut), patch.bytes, beganAt];
      this.store.run(
        'INSERT INTO diff_patches (diff, edits, left_out, patch, began_at) VALUES (?, ?, ?, ?, ?)',
        id,
        ...contents,
      );
      for (const blob of blobs) this.store.run('INSERT OR IGNORE INTO diff_blobs VALUES (?, ?)', ...blob);
      this.store.emit('diff.recorded', {
        diff: id,
        agent,
        paths: filesOf(patch).map(({ path }) => path),
        ...(rest.reverts && { isRevert: true }),
      });
      return this.find(id);
    });
  }

  list({ agent, limit }: { agent?: string; limit: number }): Diff[] {
    const where = agent === undefined ? '' : 'WHERE agent = @agent';
    const rows = this.store.all<Row>(`${SELECT} ${where} ORDER BY seq DESC LIMIT @limit`, { agent, limit });
    return rows.reverse().map(fromRow);
  }

  find(idPrefix: string): Diff {
    const sql = `${SELECT} WHERE id >= @idPrefix AND id < @idPrefix || '~' LIMIT 2`;
    const [row, other] = this.store.all<Row>(sql, { idPrefix });
    if (!row) throw new ColabError(`No diff has the id ${idPrefix}. "colab diffs" lists them.`);
    if (other) throw new ColabError(`Several diffs start with "${idPrefix}". Give the id that "colab diffs" shows.`);
    return fromRow(row);
  }

  patch(id: string): Buffer {
    const row = this.store.get<{ patch: Buffer }>('SELECT patch FROM diff_patches WHERE diff = ?', id);
    return row?.patch ?? Buffer.alloc(0);
  }

  contents(id: string): Pick<Patch, 'edits' | 'leftOut'> & Pick<DiffHeader, 'beganAt'> {
    const sql = 'SELECT edits, left_out AS leftOut, began_at AS beganAt FROM diff_patches WHERE diff = ?';
    const row = this.store.get<{ edits: string; leftOut: string; beganAt: number }>(sql, id);
    return {
      edits: JSON.parse(row?.edits ?? '[]'),
      leftOut: JSON.parse(row?.leftOut ?? '[]'),
      beganAt: row?.beganAt ?? 0,
    };
  }

  /**
   * Whether a revert has changed any file of this diff. A revert in store format 1 left no record of that, so for a
   * diff of that format the answer is yes.
   */
  wasUndone(id: string): boolean {
    const sql = `SELECT 1 FROM diffs WHERE details ->> 'reverts' = @id
      UNION ALL SELECT 1 FROM diff_patches WHERE diff = @id AND began_at = 0`;
    return this.store.get(sql, { id }) !== undefined;
  }

  async restoreBlobs(edits: ChangeOrRename[], privateGit: PrivateGit): Promise<void> {
    for (const oid of await privateGit.missingObjects(oidsOf(edits))) {
      const row = this.store.get<{ deflated: Buffer }>('SELECT deflated FROM diff_blobs WHERE oid = ?', oid);
      if (row) await privateGit.writeBlob(await promisify(inflate)(row.deflated));
    }
  }

  /** Reverting a revert also unmarks the diff that the first revert undid, and so on down a chain of reverts. */
  markReverted({ id, agent, reverts }: Diff, remaining: RevertRemainder[]): Diff {
    const mark = (diff: string, isReverted: boolean, remainders: RevertRemainder[] = []): void => {
      const sql = "UPDATE diffs SET reverted_at = ?, details = json_set(details, '$.remaining', json(?)) WHERE id = ?";
      this.store.run(sql, isReverted ? now() : null, JSON.stringify(remainders), diff);
    };
    const undoneBy = (diff: string): string | null | undefined =>
      this.store.get<Pick<Diff, 'reverts'>>("SELECT details ->> 'reverts' AS reverts FROM diffs WHERE id = ?", diff)
        ?.reverts;
    return this.store.transaction(() => {
      mark(id, true, remaining);
      let [earlier, isReverted]: [string | null | undefined, boolean] = [reverts, false];
      for (; earlier; [earlier, isReverted] = [undoneBy(earlier), !isReverted]) mark(earlier, isReverted);
      this.store.emit('diff.reverted', { diff: id, agent, ...(reverts && { isRevert: true }) });
      return this.find(id);
    });
  }

  async #newBlobs(edits: ChangeOrRename[], privateGit: PrivateGit): Promise<[string | undefined, Buffer][]> {
    const oids = oidsOf(edits).filter((oid) => !this.store.get('SELECT 1 FROM diff_blobs WHERE oid = ?', oid));
    const blobs: [string | undefined, Buffer][] = [];
    for (let start = 0; start < oids.length; start += BLOBS_AT_ONCE) {
      for (const content of await privateGit.readBlobs(oids.slice(start, start + BLOBS_AT_ONCE))) {
        blobs.push([oids[blobs.length], await promisify(deflate)(content)]);
      }
    }
    return blobs;
  }
}

function fromRow({ details, ...row }: Row): Diff {
  return { ...row, files: JSON.parse(row.files), ...NO_DETAILS, ...JSON.parse(details) };
}
