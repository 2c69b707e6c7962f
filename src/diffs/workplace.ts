import { logFault } from '../system/log.ts';
import { sessionPath } from '../system/paths.ts';
import { oidsOf, shortHash } from './entries.ts';
import { Shadow } from './shadow.ts';
import { Snapshots } from './snapshots.ts';
import { authorsOf, type Turn } from './turn.ts';

/** One working tree and the turns open in it. Everything that uses it goes through `queue`. */
export class Workplace {
  readonly turns = new Set<Turn>();
  readonly shadow: Shadow;
  readonly snapshots: Snapshots;
  #tail: Promise<unknown> = Promise.resolve();

  constructor(root: string, tree: string) {
    this.shadow = new Shadow(tree, sessionPath(root, 'snapshots', shortHash(tree)));
    this.snapshots = new Snapshots(this.shadow);
  }

  queue<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#tail.then(work);
    this.#tail = result.catch(() => {});
    return result;
  }

  /** Credits what changed since the last snapshot to the turns that are open. */
  async catchUp(): Promise<void> {
    const turns = [...this.turns];
    await this.snapshots.prune(oidsOf(turns.flatMap((turn) => [...turn.changes.values()]))).catch(logFault);
    if (turns.length === 0) return this.snapshots.restart();
    const { changes, leftOut } = await this.snapshots.advance();
    await Promise.all(turns.map((turn) => turn.askJobs()));
    for (const [path, reason] of leftOut) {
      for (const turn of authorsOf(path, turns).authors) turn.leftOut.set(path, reason);
    }
    for (const change of changes) {
      const { authors, uncertain } = authorsOf(change.path, turns);
      for (const turn of authors) await turn.credit(this.shadow, change, uncertain);
      // While several calls name the file, any of them may be yet to write.
      if (!uncertain) authors[0]?.saw(change.path);
    }
  }
}
