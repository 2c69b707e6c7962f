import { factList, heading, textBlock } from './markdown.ts';

/** Runs a query, and redacts each row. */
export type QueryRows = <Column extends string>(
  sql: string,
  ...parameters: unknown[]
) => Iterable<Record<Column, string>>;

export function* threadPage(rows: QueryRows, thread: string): Iterable<string> {
  const sql = `SELECT id, created_at AS at, sender, subject, reply_to AS parent, body, inlined,
    (SELECT group_concat(recipient || ' (' || stage || ')', ', ' ORDER BY seq) FROM deliveries WHERE message = m.id) AS "to"
    FROM messages m WHERE thread = ? ORDER BY seq`;
  for (const row of rows<'id' | 'at' | 'sender' | 'subject' | 'parent' | 'body' | 'inlined' | 'to'>(sql, thread)) {
    yield heading(2, row.at, row.sender);
    yield factList({ Id: row.id, To: row.to, Subject: row.subject, 'Reply to': row.parent });
    yield* [textBlock(row.body), textBlock(row.inlined)];
  }
}

/** `screens` has the terminal's text for each launch that ran no hooks. */
export function* agentPage(rows: QueryRows, agent: string, screens: Map<string, string>): Iterable<string> {
  const launches = 'SELECT id, runtime, started_at AS at FROM launches WHERE agent = ? ORDER BY seq';
  const entries = 'SELECT at, kind, text FROM transcript WHERE launch = ? ORDER BY seq';
  for (const { id, runtime, at } of rows<'id' | 'runtime' | 'at'>(launches, agent)) {
    yield* [heading(2, at, `started as ${runtime}`), textBlock(screens.get(id) ?? '')];
    for (const row of rows<'at' | 'kind' | 'text'>(entries, id))
      yield* [heading(3, row.at, row.kind), textBlock(row.text)];
  }
}

export function* tasksPage(rows: QueryRows): Iterable<string> {
  const tasks = `SELECT id, 'task-' || seq AS ref, title, description, status AS Status, priority AS Priority,
    assignee AS Assignee, claimant AS Claimant, role AS Role, due_at AS Due,
    created_at || ' by ' || created_by AS Created, updated_at AS Updated,
    (SELECT group_concat('task-' || n.seq, ', ' ORDER BY n.seq) FROM task_dependencies JOIN tasks n ON n.id = needs
      WHERE task = t.id) AS Needs FROM tasks t ORDER BY seq`;
  const comments = 'SELECT at, author, body FROM task_comments WHERE task = ? ORDER BY seq';
  for (const { id, ref, title, description, ...rest } of rows<'id' | 'ref' | 'title' | 'description'>(tasks)) {
    yield* [heading(2, ref, title), factList(rest), textBlock(description)];
    for (const row of rows<'at' | 'author' | 'body'>(comments, id)) {
      yield* [heading(3, row.at, row.author), textBlock(row.body)];
    }
  }
}

export function* decisionsPage(rows: QueryRows): Iterable<string> {
  const sql = `SELECT created_at AS at, agent, status, subject, id AS Id, rule AS Rule, reason AS Reason,
    decided_at AS Decided, decided_by AS "By", note AS Note FROM approvals ORDER BY seq`;
  for (const { at, agent, status, subject, ...rest } of rows<'at' | 'agent' | 'status' | 'subject'>(sql)) {
    yield* [heading(2, at, agent, status), factList(rest), textBlock(subject)];
  }
}

export function* diffsPage(rows: QueryRows): Iterable<string> {
  const sql = `SELECT created_at AS at, agent, prompt, CAST(patch AS TEXT) AS patch, id AS Id, reverted_at AS Reverted
    FROM diffs LEFT JOIN diff_patches ON diff = id ORDER BY seq`;
  for (const { at, agent, prompt, patch, ...rest } of rows<'at' | 'agent' | 'prompt' | 'patch'>(sql)) {
    yield* [heading(2, at, agent), factList(rest), textBlock(prompt), textBlock(patch, 'diff')];
  }
}

export function* notesPage(rows: QueryRows): Iterable<string> {
  const sql = 'SELECT key, value, author AS "By", updated_at AS Updated FROM notes ORDER BY key';
  for (const { key, value, ...rest } of rows<'key' | 'value'>(sql))
    yield* [heading(2, key), factList(rest), textBlock(value)];
}
