import { durablePath, sessionPath } from '../../api/location/paths.ts';
import { LiveSettings } from '../../settings/live.ts';
import { SETTINGS_FILE } from '../../settings/paths.ts';
import { UserFiles } from '../../settings/user-files.ts';
import { Roster } from '../agents/roster.ts';
import { Transcripts } from '../agents/transcripts/transcripts.ts';
import { Budget } from '../agents/usage/budget.ts';
import { UsageTracker } from '../agents/usage/tracker.ts';
import { Approvals } from '../approvals/approvals.ts';
import { CallParser } from '../approvals/call-parser.ts';
import { Gate } from '../approvals/gate.ts';
import { Grants } from '../approvals/grants.ts';
import { HaltSwitch } from '../approvals/halt.ts';
import { HeldCalls } from '../approvals/held-calls.ts';
import { Warnings } from '../health/store-protection/warnings.ts';
import { LazyLinks } from '../links/lazy-links.ts';
import { Webhooks } from '../links/webhooks/webhooks.ts';
import { AutoTurnLimits } from '../mail/delivery/auto-turn-limits.ts';
import { DeliveryTracker } from '../mail/delivery/delivery-tracker.ts';
import { explainQueued } from '../mail/delivery/explain-queued.ts';
import { Inbox } from '../mail/delivery/inbox.ts';
import { Outages } from '../mail/delivery/outages.ts';
import { PaneDelivery } from '../mail/delivery/pane-delivery.ts';
import { Chains } from '../mail/messages/chains.ts';
import { Deliveries } from '../mail/messages/deliveries.ts';
import { Messages } from '../mail/messages/messages.ts';
import { Threads } from '../mail/messages/threads.ts';
import { Topics } from '../mail/messages/topics.ts';
import { Answers } from '../mail/routing/answers.ts';
import { Directory } from '../mail/routing/directory.ts';
import { Mailer } from '../mail/routing/mailer.ts';
import { RemoteDirectory } from '../mail/routing/remote-directory.ts';
import { Router } from '../mail/routing/router.ts';
import { SendLimits } from '../mail/routing/send-limits.ts';
import { openDatabase } from '../store/open.ts';
import { Store } from '../store/store.ts';
import { Flows } from '../teamwork/flows/flows.ts';
import { Memory } from '../teamwork/memory/memory.ts';
import { Reminders } from '../teamwork/schedules/reminders.ts';
import { Schedules } from '../teamwork/schedules/schedules.ts';
import { CrashRestarts } from '../teamwork/sessions/crash-restarts.ts';
import { OutageHandoffs } from '../teamwork/sessions/outage-handoffs.ts';
import { Sessions } from '../teamwork/sessions/sessions.ts';
import { TaskTable } from '../teamwork/tasks/table.ts';
import { Tasks } from '../teamwork/tasks/tasks.ts';
import { Helpers } from '../teamwork/teams/helpers.ts';
import { pickAutoAgent } from '../teamwork/teams/pick-auto-agent.ts';
import { roleAndModeBriefing } from '../teamwork/teams/roles.ts';
import { Diffs } from '../workspace/diffs/diffs.ts';
import { OpenDiffs } from '../workspace/diffs/open-diffs.ts';
import { EditGuard } from '../workspace/reservations/edit-guard.ts';
import { UncommittedWorkGuard } from '../workspace/reservations/git/uncommitted-work-guard.ts';
import { Reservations } from '../workspace/reservations/reservations.ts';
import { connectReactions } from './reactions.ts';

/** Every service of the hub, by name. Each service declares which of the others it needs. */
export interface Services extends TeamworkServices {
  links: LazyLinks;
  webhooks: Webhooks;
  warnings: Warnings;
}

/** Builds the hub's services, each from those before it, and then connects their reactions. */
export function createServices(root: string, userFiles: UserFiles = new UserFiles(root)): Services {
  const parts = withTeamwork(withWorkspace(withMail(withApprovals(createAgentServices(root, userFiles)))));
  const services = {
    ...parts,
    links: new LazyLinks(parts),
    webhooks: new Webhooks(parts),
    warnings: new Warnings(parts.store, (text) => parts.mailer.postNotice(text)),
  };
  connectReactions(services);
  return services;
}

interface AgentServices {
  root: string;
  userFiles: UserFiles;
  settings: LiveSettings;
  store: Store;
  memory: Memory;
  roster: Roster;
  transcripts: Transcripts;
  usageTracker: UsageTracker;
  budget: Budget;
}

function createAgentServices(root: string, userFiles: UserFiles): AgentServices {
  const settings = new LiveSettings(root, () => userFiles.folderOf(SETTINGS_FILE));
  const store = new Store(openDatabase(sessionPath(root, 'colab.db')));
  const memory = new Memory(root, store, userFiles);
  const roster = new Roster(root, store, (id, { role }) =>
    [roleAndModeBriefing(store, settings.current, role), memory.briefingFor({ id })].filter(Boolean).join('\n\n'),
  );
  const transcripts = new Transcripts(root, store);
  const usageTracker = new UsageTracker(store);
  const budget = new Budget(store, usageTracker, settings);
  return { root, userFiles, settings, store, memory, roster, transcripts, usageTracker, budget };
}

interface ApprovalServices extends AgentServices {
  halt: HaltSwitch;
  approvals: Approvals;
  grants: Grants;
  heldCalls: HeldCalls;
  gate: Gate;
  callParser: CallParser;
}

function withApprovals(parts: AgentServices): ApprovalServices {
  const halt = new HaltSwitch(parts.store);
  const approvals = new Approvals(parts.store);
  const grants = new Grants(parts.store);
  const heldCalls = new HeldCalls(approvals);
  const gate = new Gate({ ...parts, approvals, grants, halt, heldCalls });
  return { ...parts, halt, approvals, grants, heldCalls, gate, callParser: new CallParser() };
}

interface MailServices extends ApprovalServices {
  topics: Topics;
  threads: Threads;
  chains: Chains;
  remoteDirectory: RemoteDirectory;
  directory: Directory;
  deliveries: Deliveries;
  messages: Messages;
  sendLimits: SendLimits;
  mailer: Mailer;
  outages: Outages;
  autoTurnLimits: AutoTurnLimits;
  inbox: Inbox;
  deliveryTracker: DeliveryTracker;
  paneDelivery: PaneDelivery;
}

function withMail(parts: ApprovalServices): MailServices {
  const { store, roster, settings, halt } = parts;
  const topics = new Topics(store);
  const threads = new Threads(store);
  const chains = new Chains(store);
  const remoteDirectory = new RemoteDirectory(store);
  const directory = new Directory(store, roster, topics, remoteDirectory);
  const deliveries = new Deliveries(store, (recipient) => explainQueued({ roster, directory, halt }, recipient));
  const messages = new Messages(store, deliveries, threads);
  const sendLimits = new SendLimits(deliveries, settings);
  const mailer = new Mailer(store, directory, messages, chains, sendLimits);
  const stored = {
    ...parts,
    topics,
    threads,
    chains,
    remoteDirectory,
    directory,
    deliveries,
    messages,
    sendLimits,
    mailer,
  };

  const outages = new Outages(stored);
  const autoTurnLimits = new AutoTurnLimits(stored);
  const inbox = new Inbox({ ...stored, autoTurnLimits });
  const deliveryTracker = new DeliveryTracker({ ...stored, outages, answers: new Answers(stored) });
  const paneDelivery = new PaneDelivery({ ...stored, autoTurnLimits, outages, deliveryTracker });
  return { ...stored, outages, autoTurnLimits, inbox, deliveryTracker, paneDelivery };
}

interface WorkspaceServices extends MailServices {
  reservations: Reservations;
  editGuard: EditGuard;
  uncommittedWorkGuard: UncommittedWorkGuard;
  diffs: Diffs;
  openDiffs: OpenDiffs;
}

function withWorkspace(parts: MailServices): WorkspaceServices {
  const { root, store, roster, mailer } = parts;
  const sendUrgent = (agent: string, text: string): void => mailer.sendUrgent(agent, text);
  const reservations = new Reservations(root, store, sendUrgent);
  const editGuard = new EditGuard(root, store, reservations, sendUrgent);
  const uncommittedWorkGuard = new UncommittedWorkGuard(
    root,
    store,
    reservations,
    (name) => roster.find(name)?.launch.tree,
  );
  const diffs = new Diffs(durablePath(root, 'snapshots'), store, (text) => mailer.postNotice(text));
  const openDiffs = new OpenDiffs({ ...parts, diffs });
  return { ...parts, reservations, editGuard, uncommittedWorkGuard, diffs, openDiffs };
}

interface TeamworkServices extends WorkspaceServices {
  taskTable: TaskTable;
  tasks: Tasks;
  flows: Flows;
  sessions: Sessions;
  router: Router;
  helpers: Helpers;
  outageHandoffs: OutageHandoffs;
  crashRestarts: CrashRestarts;
  schedules: Schedules;
  reminders: Reminders;
}

function withTeamwork(parts: WorkspaceServices): TeamworkServices {
  const taskTable = new TaskTable(parts.store);
  const tasks = new Tasks({ ...parts, taskTable });
  const withTasks = { ...parts, taskTable, tasks };
  const flows = new Flows(withTasks);
  const sessions = new Sessions({ ...withTasks, flows });
  return {
    ...withTasks,
    flows,
    sessions,
    // The router is built here because the choice for `@auto` weighs each agent's tasks.
    router: new Router({ ...withTasks, pickAuto: (text, sender) => pickAutoAgent(withTasks, text, sender) }),
    helpers: new Helpers(withTasks),
    outageHandoffs: new OutageHandoffs(withTasks),
    crashRestarts: new CrashRestarts({ ...withTasks, sessions }),
    schedules: new Schedules({ ...withTasks, flows }),
    reminders: new Reminders(withTasks),
  };
}
