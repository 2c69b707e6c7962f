export const MAIL_SCHEMA = `
  CREATE TABLE outside_agents (name TEXT PRIMARY KEY, seen_at TEXT NOT NULL) STRICT;
  CREATE TABLE subscriptions (agent TEXT NOT NULL, topic TEXT NOT NULL, PRIMARY KEY (agent, topic)) STRICT;
  CREATE TABLE chains (id TEXT PRIMARY KEY, turns INTEGER NOT NULL, round INTEGER NOT NULL DEFAULT 0) STRICT;

  CREATE TABLE messages (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    thread TEXT NOT NULL,
    chain TEXT NOT NULL,
    kind TEXT NOT NULL,
    sender TEXT NOT NULL,
    subject TEXT,
    importance TEXT NOT NULL,
    ack_required INTEGER NOT NULL,
    reply_required INTEGER NOT NULL,
    reply_to TEXT,
    created_at TEXT NOT NULL,
    files TEXT NOT NULL,
    body TEXT NOT NULL,
    inlined TEXT NOT NULL
  ) STRICT;
  CREATE INDEX messages_by_thread ON messages (thread, seq);
  CREATE INDEX replies ON messages (reply_to) WHERE reply_to IS NOT NULL;

  CREATE VIRTUAL TABLE message_index USING fts5 (
    words, labels, content = '', contentless_delete = 1, tokenize = 'unicode61 remove_diacritics 2'
  );

  CREATE TABLE threads (
    name TEXT PRIMARY KEY,
    last_message INTEGER NOT NULL,
    messages INTEGER NOT NULL,
    unread INTEGER NOT NULL
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX threads_by_recency ON threads (last_message);

  CREATE TABLE deliveries (
    seq INTEGER PRIMARY KEY,
    message TEXT NOT NULL REFERENCES messages (id),
    recipient TEXT NOT NULL,
    stage TEXT NOT NULL,
    reason TEXT,
    cc INTEGER NOT NULL,
    owed INTEGER NOT NULL,
    acknowledged INTEGER NOT NULL DEFAULT 0,
    reminded INTEGER NOT NULL DEFAULT 0,
    text TEXT,
    UNIQUE (message, recipient)
  ) STRICT;
  CREATE INDEX deliveries_by_stage ON deliveries (stage, recipient, seq);
  CREATE INDEX owed_deliveries ON deliveries (recipient, seq) WHERE owed = 1;
`;
