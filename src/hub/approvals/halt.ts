import type { Halt } from '../../api/records/approvals.ts';
import { now } from '../store/ids.ts';
import type { Store } from '../store/store.ts';

/** Whether all agents are halted. The halt is stored, so a restart of the hub does not lift it. */
export class HaltSwitch {
  current: Halt | null;

  constructor(private readonly store: Store) {
    this.current = store.recall<Halt>('halt') ?? null;
  }

  /** The halt takes effect at once, even if the disk is too full to store it. */
  begin(by: string): void {
    this.current ??= { at: now(), by };
    this.store.transaction(() => {
      this.store.remember('halt', this.current);
      this.store.emit('hub.halted', { by });
    });
  }

  lift(by: string): boolean {
    if (!this.current) return false;
    this.store.remember('halt', null);
    this.current = null;
    this.store.emit('hub.continued', { by });
    return true;
  }
}
