const REDACTED = '[redacted]';

// For linear time, a pattern starts only at the beginning of a run of its own characters, or has bounded repeats.
const TOKENS = [
  /sk-(?=[\w-]{0,80}[\dA-Z])[\w-]{20,}/, // OpenAI, Anthropic, OpenRouter
  /[sr]k_(?:live|test)_\w{16,}|whsec_\w{24,}/, // Stripe
  /gh[pousr]_[A-Za-z\d]{30,}|github_pat_\w{30,}|gl(?:pat|rt|dt|ptt)-[\w-]{20,}/,
  /(?:xox[abeprs]|xapp)-[A-Za-z\d-]{10,}/, // Slack
  /(?:AKIA|ASIA)[A-Z\d]{16}\b/, // AWS
  /AIza[\w-]{35,}|ya29\.[\w.-]{20,}|GOCSPX-[\w-]{20,}/, // Google
  /(?:npm|hf|gsk|r8|shpat|do[opr]_v1|lin_api|sbp)_[A-Za-z\d]{30,}/,
  /(?:xai|pplx)-[A-Za-z\d]{30,}|pypi-AgE[\w-]{30,}|dckr_pat_[\w-]{20,}|hvs\.[\w-]{24,}/,
  /SG\.[\w-]{16,}\.[\w-]{16,}/, // SendGrid
  /eyJ[\w-]{8,}\.[\w-]{2,}\.[\w-]*/, // JWT
];
// In JSON, a token at the start of a line follows the `n` of an escape.
const TOKEN = new RegExp(`(?:(?<![\\w-])|(?<=\\\\[nrt]))(?:${TOKENS.map(({ source }) => source).join('|')})`, 'g');

// A key that has lost its END line ends where its base 64 does.
const PRIVATE_KEY =
  /-----BEGIN [A-Z\d ]{0,30}PRIVATE KEY[A-Z ]{0,10}-----(?:(?:[^-]|-(?!----)){0,20000}-----END [A-Z\d ]{1,50}-----|(?:(?:\s|\\[nr]){1,20}[A-Za-z\d+/=]{16,})+)/g;

/** The first group of each pattern is kept, and the rest is redacted. */
const SECRETS_AFTER_PREFIX = [
  /(:\/\/[^\s:/@"']{0,256}:)(?![$<{%*]\S{0,64}?[}>*A-Z_]@|\[redacted])[^\s/"']{1,256}(?=@)/g,
  /(authorization\\?["']?[ \t]{0,8}[:=][ \t]{0,8}\\?["'`]?(?:bearer|basic|token|digest|negotiate|apikey)[ \t]{1,8})[\w.~+/=-]{6,}/gi,
  /(\bBearer )(?=[\w.~+/-]{0,64}\d)[\w.~+/=-]{20,}/g,
  /(hooks\.slack\.com\/services\/|discord\.com\/api\/webhooks\/)[\w/-]{20,}/g,
];

const SECRET_NAME =
  /(?:secret|token|passw(?:or)?d|passphrase|[_-]pwd|[_-]pass|credentials?|authorization|(?:api|access|account|private|secret|signing|encryption)[_-]?key(?:_base)?)/;
const ASSIGNMENT = new RegExp(
  `(${SECRET_NAME.source})(\\\\?["']?[ \\t]{0,8}(?::=|=>|[:=])[ \\t]{0,8})(?:(\\\\?["'\`])([^\\n"'\`\\\\]{1,4096})|([^\\s"'\`,;&\\\\]+))`,
  'gi',
);
const PLACEHOLDER = /^[$<{%[(=/~.*]|\$\{|^(?:x+|true|false|null|none|undefined|include|omit|same-origin)$|^your[ _-]/i;

/** Replaces what looks like a credential with `[redacted]`, and counts them. */
export function redact(original: string): { text: string; secrets: number } {
  let secrets = 0;
  const hide = (kept = ''): string => {
    secrets++;
    return kept + REDACTED;
  };
  let text = original.replace(PRIVATE_KEY, () => hide()).replace(TOKEN, () => hide());
  for (const pattern of SECRETS_AFTER_PREFIX) text = text.replace(pattern, (_, kept: string) => hide(kept));
  text = text.replace(ASSIGNMENT, (match, name: string, sign: string, quote = '', quoted?: string, bare?: string) =>
    looksSecret(name, sign, quoted ?? bare ?? '', quoted !== undefined) ? hide(name + sign + quote) : match,
  );
  return { text, secrets };
}

function looksSecret(name: string, sign: string, value: string, isQuoted: boolean): boolean {
  if (value.length < 4 || value.includes(REDACTED) || PLACEHOLDER.test(value)) return false;
  const isPassword = /pass|pwd/i.test(name);
  const isMixed = /\d/.test(value) && /[a-z]/i.test(value);
  if (isQuoted) return isPassword || (!/\s/.test(value) && ((isMixed && value.length >= 8) || value.length >= 24));
  // Unquoted, it may be an expression or a type.
  if (/[(<[]|^[a-z_]+[?!]?\.[a-z_]/i.test(value)) return false;
  const isEnvironment = sign === '=' && name === name.toUpperCase();
  return isEnvironment ? isPassword || value.length >= 8 : isMixed && value.length >= (isPassword ? 6 : 12);
}
