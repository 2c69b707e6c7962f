import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import type { Schedule } from '../../../api/records/teamwork.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { Alarm } from '../../../lib/system/alarm.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import { readAddress } from '../../mail/routing/address.ts';
import type { Directory } from '../../mail/routing/directory.ts';
import { inlineFiles } from '../../mail/routing/file-mentions.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import { newId } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import { flowNamed } from '../flows/definitions.ts';
import type { Flows } from '../flows/flows.ts';
import { nextTime } from './timing.ts';

const FLOW_COMMAND = /^\s*\/(?:flow\s+)?([\w-]+)\s*(.*)$/s;

interface Services {
  root: string;
  store: Store;
  directory: Directory;
  deliveries: Deliveries;
  mailer: Mailer;
  flows: Flows;
  settings: LiveSettings;
}

/**
 * Sends messages and starts flows at set times. A schedule that came due while the hub was down runs once, when the
 * agents are next started.
 */
export class Schedules {
  readonly #alarm = new Alarm(() => this.#runDue());
  /**
   * By schedule, a test of whether its last message or flow is unfinished. While it is, the schedule's runs are
   * skipped.
   */
  readonly #isLastRunUnfinished = new Map<string, () => boolean>();

  constructor(private readonly services: Services) {}

  /**
   * Sets the alarm for the earliest schedule. The constructor does not, since a hub that was started only to answer a
   * command has no agents.
   */
  scheduleNext(): void {
    const [first] = this.list();
    this.#alarm.set(first && Date.parse(first.nextAt));
  }

  list(): Schedule[] {
    return this.services.store.all(
      'SELECT id, kind, timing AS "when", text, next_at AS nextAt FROM schedules ORDER BY next_at',
    );
  }

  add({ kind, when, text }: ParsedInputOf<'schedules.add'>): Schedule {
    const [, flow, task] = FLOW_COMMAND.exec(text) ?? [];
    if (flow) flowNamed(flow.toLowerCase(), this.services.settings.reload());
    else this.#recipientsOf(text);
    if (flow && !task) throw new ColabError(`/${flow} needs a task.`, 'usage');
    const nextAt = nextTime({ kind, when }, new Date())?.toISOString();
    if (!nextAt) throw new ColabError(`"${when}" never comes.`, 'usage');
    const schedule = { id: newId(), kind, when, text, nextAt };
    this.#write(
      schedule.id,
      'INSERT INTO schedules (id, kind, timing, text, next_at) VALUES (@id, @kind, @when, @text, @nextAt)',
      schedule,
    );
    return schedule;
  }

  remove(idStart: string): Schedule {
    const [schedule, other] = this.list().filter(({ id }) => id.startsWith(idStart));
    if (!schedule || other) throw new ColabError(`${other ? 'More than one' : 'No'} schedule has the id ${idStart}.`);
    this.#write(schedule.id, 'DELETE FROM schedules WHERE id = @id', schedule);
    return schedule;
  }

  close(): void {
    this.#alarm.set(undefined);
  }

  #write(schedule: string, sql: string, values: object): void {
    const { store } = this.services;
    store.transaction(() => {
      store.run(sql, values);
      store.emit('schedule.changed', { schedule });
    });
    this.scheduleNext();
  }

  async #runDue(): Promise<void> {
    const [schedule] = this.list();
    if (!schedule) return;
    const { id, kind } = schedule;
    // The schedule is advanced before it runs, so that a crash cannot run it twice.
    const nextAt = kind === 'once' ? undefined : nextTime(schedule, new Date())?.toISOString();
    if (nextAt) this.#write(id, 'UPDATE schedules SET next_at = @nextAt WHERE id = @id', { id, nextAt });
    else this.remove(id);
    if (this.#isLastRunUnfinished.get(id)?.()) return;
    await this.#run(schedule).catch((error) =>
      this.services.mailer.postNotice(`Schedule ${id} did not run: ${messageOf(error)}`),
    );
  }

  async #run({ id, text }: Schedule): Promise<void> {
    const { root, flows, mailer, deliveries, directory } = this.services;
    const [, name, task = ''] = FLOW_COMMAND.exec(text) ?? [];
    if (name) {
      const run = await flows.start({ name: name.toLowerCase(), task });
      this.#isLastRunUnfinished.set(id, () => flows.get(run.id).status === 'running');
      return;
    }
    const folders = { root, cwd: root };
    const { text: inlined, files } = await inlineFiles(
      readAddress({ body: text, files: [] }, folders, directory).files,
      folders,
    );
    const message = mailer.sendFromColab(this.#recipientsOf(text), text, { subject: 'Scheduled', inlined, files });
    this.#isLastRunUnfinished.set(id, () =>
      deliveries
        .receiptsFor(message)
        .some(({ name, state }) => state === 'queued' && name !== HUMAN && !directory.isOutside(name)),
    );
  }

  #recipientsOf(text: string): string[] {
    const { root, directory } = this.services;
    const { names } = readAddress({ body: text, files: [] }, { root, cwd: root }, directory);
    if (names.length === 0)
      throw new ColabError(
        'Say who it is for with a mention, or start with the name of a flow, such as /audit.',
        'usage',
      );
    return directory.resolve(names, '');
  }
}
