import type { HealthCheck } from '../../api/records/health.ts';
import { describeLinkHealth } from '../../api/records/links.ts';
import type { LazyLinks } from './lazy-links.ts';

/** A link that is down is only a note, not a failure: its mail waits, and the other end may be off on purpose. */
export function checkLinks({ links }: { links: LazyLinks }): HealthCheck[] {
  return links.list().map((link) => {
    const name = `link to ${link.hosts.map((host) => host.name).join(', ') || link.address}`;
    const detail = describeLinkHealth(link);
    if (link.connected) return { name, detail, status: link.rejected > 0 ? 'note' : 'ok' };
    const remedy = link.kind === 'local' ? `Run "colab up" in ${link.address}` : `Check ${link.address}`;
    return { name, detail, status: 'note', fix: `${remedy}, or run "colab link leave ${link.id}".` };
  });
}
