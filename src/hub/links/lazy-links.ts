import type { Link } from '../../api/records/links.ts';
import type { Links } from './links.ts';
import type { LinkServices } from './services.ts';

/** Loads the link layer when it is first wanted, so that a hub with no link pays nothing. */
export class LazyLinks {
  #links: Links | undefined;

  constructor(private readonly parts: LinkServices) {}

  get hasAnyLink(): boolean {
    return this.parts.store.get('SELECT 1 FROM links') !== undefined;
  }

  /** Undefined until there has been a link. */
  get loaded(): Links | undefined {
    return this.#links;
  }

  async load(): Promise<Links> {
    const { Links } = await import('./links.ts');
    this.#links ??= new Links(this.parts);
    return this.#links;
  }

  list(): Link[] {
    return this.#links?.list() ?? [];
  }

  close(): void {
    this.#links?.close();
  }
}
