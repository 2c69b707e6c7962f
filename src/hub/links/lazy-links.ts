import type { Link } from '../../api/records/links.ts';
import type { Links } from './links.ts';
import type { LinkServices } from './services.ts';

/** Loads the code for links when it is first needed, so that a hub with no link does not pay for it. */
export class LazyLinks {
  #links: Links | undefined;

  constructor(private readonly services: LinkServices) {}

  get hasAnyLink(): boolean {
    return this.services.store.get('SELECT 1 FROM links') !== undefined;
  }

  /** Undefined until there has been a link. */
  get loaded(): Links | undefined {
    return this.#links;
  }

  async load(): Promise<Links> {
    const { Links } = await import('./links.ts');
    this.#links ??= new Links(this.services);
    return this.#links;
  }

  list(): Link[] {
    return this.#links?.list() ?? [];
  }

  close(): void {
    this.#links?.close();
  }
}
