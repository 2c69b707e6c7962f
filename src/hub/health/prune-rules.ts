const within = (list: string): string => `IN (SELECT value FROM json_each(@${list}))`;

const RUNNING_FLOWS = "flow_runs WHERE status = 'running'";

// Failed mail can still be fetched or retried, and a busy agent is about to answer what it was given.
const OLD_MESSAGES = `SELECT seq FROM messages WHERE created_at < @before
  AND thread NOT IN (SELECT state ->> 'thread' FROM ${RUNNING_FLOWS})
  AND NOT EXISTS (SELECT 1 FROM deliveries WHERE message = messages.id AND (
    owed OR stage NOT IN ('delivered', 'answered', 'cancelled') OR (stage = 'delivered' AND recipient ${within('busy')})))`;

// The newest stays, or its number would be given to another task.
const OLD_TASKS = `SELECT id FROM tasks WHERE status IN ('done', 'cancelled') AND updated_at < @before
  AND seq < (SELECT max(seq) FROM tasks)
  AND id NOT IN (SELECT needs FROM task_dependencies JOIN tasks t ON t.id = task WHERE t.status IN ('open', 'claimed'))`;

// An agent's last launch says how to start it again.
const OLD_LAUNCHES = `SELECT id FROM launches WHERE started_at < @before AND NOT id ${within('running')}
  AND NOT id ${within('recorded')} AND id NOT IN (SELECT launch FROM transcript)
  AND seq NOT IN (SELECT max(seq) FROM launches GROUP BY agent)`;

const BLOBS_IN_USE = `SELECT atom FROM diff_patches, json_tree(edits) WHERE key = 'oid' AND atom IS NOT NULL`;

/** Which rows of each table go, in an order that the foreign keys allow. */
export const PRUNE_RULES: Record<string, string> = {
  message_index: `rowid IN (${OLD_MESSAGES})`,
  deliveries: `message IN (SELECT id FROM messages WHERE seq IN (${OLD_MESSAGES}))`,
  messages: `seq IN (${OLD_MESSAGES})`,
  chains: 'id NOT IN (SELECT chain FROM messages)',
  task_comments: `task IN (${OLD_TASKS})`,
  task_dependencies: `task IN (${OLD_TASKS}) OR needs IN (${OLD_TASKS})`,
  tasks: `id IN (${OLD_TASKS})`,
  transcript: `at < @before AND NOT launch ${within('running')}`,
  conversations: `launch IN (${OLD_LAUNCHES})`,
  launches: `id IN (${OLD_LAUNCHES})`,
  // Their patches go with them.
  diffs: `created_at < @before AND NOT EXISTS (SELECT 1 FROM ${RUNNING_FLOWS} AND instr(state, diffs.id))`,
  diff_blobs: `oid NOT IN (${BLOBS_IN_USE})`,
  approvals: "status != 'pending' AND coalesce(decided_at, created_at) < @before",
  refusals: 'at < @before',
  // Forgetting what a budget counts would lift it.
  usage: `at < @before AND at < @budgetSince AND coalesce(flow, '') NOT IN (SELECT id FROM ${RUNNING_FLOWS})`,
  usage_bookmarks: `file ${within('goneFiles')}`,
  flow_runs: `status != 'running' AND state ->> 'createdAt' < @before
    AND state ->> 'thread' NOT IN (SELECT thread FROM messages WHERE created_at >= @before)`,
  sessions: 'name IS NULL AND saved_at < @before AND seq < (SELECT max(seq) FROM sessions)',
  events: 'at < @before',
};
