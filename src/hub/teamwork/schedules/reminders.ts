import { COLAB } from '../../../api/records/mail.ts';
import { Alarm } from '../../../lib/system/alarm.ts';
import { formatRoughDuration } from '../../../lib/text/phrases.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Store } from '../../store/store.ts';

// The delay lets one check serve a burst of deliveries.
const CHECK_DELAY_MS = 250;

interface Services {
  store: Store;
  deliveries: Deliveries;
  mailer: Mailer;
  settings: LiveSettings;
}

/** Reminds an agent, once, of a reply or acknowledgement that is overdue. */
export class Reminders {
  readonly #alarm = new Alarm(() => this.#remindIfOverdue());
  #isCheckPending = false;

  constructor(private readonly services: Services) {
    this.#alarm.set(0);
  }

  checkSoon(): void {
    if (this.#isCheckPending) return;
    this.#isCheckPending = true;
    setTimeout(() => {
      this.#isCheckPending = false;
      this.#alarm.set(0);
    }, CHECK_DELAY_MS).unref();
  }

  #remindIfOverdue(): void {
    const { store, deliveries, mailer, settings } = this.services;
    const allowedMs = settings.current.replyReminderMinutes * 60_000;
    const owed = allowedMs > 0 ? deliveries.nextUnreminded() : undefined;
    const dueAt = owed && Date.parse(owed.createdAt) + allowedMs;
    if (!owed || !dueAt || dueAt > Date.now()) {
      this.#alarm.set(dueAt);
      return;
    }
    store.transaction(() => {
      deliveries.noteReminded(owed);
      const what = owed.replyRequired ? 'reply to' : 'acknowledgement of';
      const body = `${owed.from} has waited ${formatRoughDuration(Date.now() - Date.parse(owed.createdAt))} for your ${what} message ${owed.message}.`;
      mailer.sendFromColab([owed.recipient], body, { from: COLAB, kind: 'notice', thread: owed.thread });
    });
    this.#alarm.set(0);
  }
}
