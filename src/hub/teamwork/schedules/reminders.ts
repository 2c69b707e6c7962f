import { COLAB } from '../../../api/records/mail.ts';
import { Alarm } from '../../../lib/system/alarm.ts';
import { duration } from '../../../lib/text/phrases.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { PostOffice } from '../../mail/routing/router.ts';
import type { Store } from '../../store/store.ts';

/** Reminds an agent, once, of a reply or acknowledgement that is overdue. */
export function remindOfReplies(services: {
  store: Store;
  deliveries: Deliveries;
  postOffice: PostOffice;
  settings: LiveSettings;
}): void {
  const { store, deliveries, postOffice, settings } = services;
  const alarm = new Alarm(review);

  function review(): void {
    const patience = settings.current.replyReminderMinutes * 60_000;
    const owed = patience > 0 ? deliveries.nextUnreminded() : undefined;
    const dueAt = owed && Date.parse(owed.createdAt) + patience;
    if (!owed || !dueAt || dueAt > Date.now()) {
      alarm.set(dueAt);
      return;
    }
    store.transaction(() => {
      deliveries.noteReminded(owed);
      const what = owed.replyRequired ? 'reply to' : 'acknowledgement of';
      const body = `${owed.from} has waited ${duration(Date.now() - Date.parse(owed.createdAt))} for your ${what} message ${owed.message}.`;
      postOffice.assign([owed.recipient], body, { from: COLAB, kind: 'notice', thread: owed.thread });
    });
    alarm.set(0);
  }

  let isPending = false;
  store.listen(({ type, data }) => {
    if (type !== 'delivery.changed' || data.state !== 'delivered' || isPending) return;
    // One look serves a burst of deliveries.
    isPending = true;
    setTimeout(() => {
      isPending = false;
      alarm.set(0);
    }, 250).unref();
  });
  alarm.set(0);
}
