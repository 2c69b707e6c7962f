export const DIFFS_SCHEMA = `
  CREATE TABLE diffs (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    agent TEXT NOT NULL,
    tree TEXT NOT NULL,
    prompt TEXT NOT NULL,
    files TEXT NOT NULL,
    created_at TEXT NOT NULL,
    reverted_at TEXT
  ) STRICT;
  CREATE INDEX diffs_by_agent ON diffs (agent, seq);

  CREATE TABLE diff_patches (
    diff TEXT PRIMARY KEY REFERENCES diffs (id) ON DELETE CASCADE,
    edits TEXT NOT NULL,
    left_out TEXT NOT NULL,
    patch BLOB NOT NULL
  ) STRICT;

  CREATE TABLE diff_blobs (oid TEXT PRIMARY KEY, deflated BLOB NOT NULL) STRICT;
`;
