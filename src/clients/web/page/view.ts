import type { Need } from '../../../api/records/hub.ts';

/** A screen of the page. It is refreshed when it opens and after each change in the hub. */
export interface View {
  element: HTMLElement;
  refresh(needs: Need[]): Promise<void>;
}
