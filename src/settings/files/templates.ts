import { DEFAULTS } from '../settings.ts';

// Every key is commented out, so that the user's own file still applies and nothing needs trust.
export const SETTINGS_TEMPLATE = `# colab's settings for this repository. They beat ~/.config/colab/settings.toml.

[app]
# theme = "${DEFAULTS.theme}"
# prefix_key = "${DEFAULTS.prefixKey}"
# max_auto_turns = ${DEFAULTS.maxAutoTurns}  # turns that agents may start for each other before they wait for you
# require_git = ${DEFAULTS.requireGit}
# claude_role = "collaborator"  # also codex_role, gemini_role, opencode_role
# claude_model = ""  # empty: the CLI's own; also codex_model, gemini_model, opencode_model

# Which commands wait for your approval. Absent: every built-in rule. A list replaces them all, and [] holds nothing.
# dangerous_ops = ["git push", "npm publish", "rm -rf"]
# profile = "default"  # "strict" also asks for writes outside the repository; "unattended" denies in place of asking

# To hold one more command, and keep the built-in rules:
# [[rules]]
# verdict = "ask"
# command = "make deploy"

# With no [agents.NAME] table, each installed CLI starts once.
# [agents.reviewer]
# runtime = "claude"
# role = "reviewer"
`;

export const RULES_TEMPLATE = `# Rules

<!-- Every agent is given what you write here when it starts. Comments like this one are left out. -->
`;

export const MEMORY_TEMPLATE = `# Memory

<!-- Decisions that should outlast a conversation, each with its reason. -->
`;

export const SCRATCHPAD_TEMPLATE = `# Scratchpad

<!-- Open questions and working notes. -->
`;
