export const LINKS_SCHEMA = `
  CREATE TABLE links (
    id TEXT PRIMARY KEY,
    kind TEXT NOT NULL,
    address TEXT NOT NULL,
    name TEXT NOT NULL,
    expose TEXT NOT NULL,
    written INTEGER NOT NULL DEFAULT 0, -- this hub's last sequence number
    stream TEXT NOT NULL DEFAULT '', -- which stream the cursor is a place in
    cursor INTEGER NOT NULL DEFAULT 0,
    rejected INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE link_outbox (
    link TEXT NOT NULL REFERENCES links (id),
    seq INTEGER NOT NULL,
    last INTEGER NOT NULL, -- it ends a payload
    data BLOB NOT NULL,
    PRIMARY KEY (link, seq)
  ) STRICT;

  CREATE TABLE link_hosts (
    link TEXT NOT NULL REFERENCES links (id),
    name TEXT NOT NULL,
    alias TEXT UNIQUE, -- what it is called here, since two links may have a name in common; null once it has left
    key TEXT NOT NULL,
    seq INTEGER NOT NULL DEFAULT 0,
    heard_at TEXT NOT NULL,
    root_commit TEXT,
    agents TEXT NOT NULL DEFAULT '[]',
    reservations TEXT NOT NULL DEFAULT '[]',
    partial BLOB NOT NULL DEFAULT x'', -- the start of a payload that came in parts
    PRIMARY KEY (link, name)
  ) STRICT;
`;
