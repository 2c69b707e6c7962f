export const GATE_SCHEMA = `
  CREATE TABLE approvals (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    agent TEXT NOT NULL,
    kind TEXT NOT NULL,
    rule TEXT NOT NULL,
    reason TEXT NOT NULL,
    subject TEXT NOT NULL,
    span TEXT NOT NULL,
    change TEXT,
    via TEXT NOT NULL,
    impact TEXT NOT NULL,
    cwd TEXT NOT NULL,
    status TEXT NOT NULL,
    created_at TEXT NOT NULL,
    decided_at TEXT,
    decided_by TEXT,
    note TEXT
  ) STRICT;
  CREATE INDEX approvals_by_status ON approvals (status, seq);
`;
