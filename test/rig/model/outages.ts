/** Why a provider refuses every request for a while. `resetsAt` is in milliseconds since the epoch. */
export interface Outage {
  cause: 'limit' | 'overload' | 'login';
  resetsAt?: number;
}

export interface Refusal {
  status: number;
  headers: Record<string, string>;
  body: object;
}

const STATUS = { limit: 429, overload: 503, login: 401 };
const MESSAGE = { limit: 'Usage limit reached', overload: 'Overloaded', login: 'Invalid API key' };

/** The refusal in the form of the API that this CLI speaks. */
export function refusalFor(cli: string, outage: Outage): Refusal {
  return (cli === 'codex' ? openai : cli === 'gemini' ? google : anthropic)(outage);
}

const inSeconds = (time: number) => Math.ceil(time / 1000);

function anthropic({ cause, resetsAt }: Outage): Refusal {
  const type = { limit: 'rate_limit_error', overload: 'overloaded_error', login: 'authentication_error' }[cause];
  const window = resetsAt && {
    'anthropic-ratelimit-unified-status': 'rejected',
    'anthropic-ratelimit-unified-reset': String(inSeconds(resetsAt)),
    'anthropic-ratelimit-unified-representative-claim': 'five_hour',
  };
  return {
    status: cause === 'overload' ? 529 : STATUS[cause],
    headers: { 'x-should-retry': 'false', ...window },
    body: { type: 'error', error: { type, message: MESSAGE[cause] } },
  };
}

function openai({ cause, resetsAt }: Outage): Refusal {
  const window = resetsAt && {
    'x-codex-primary-used-percent': '100',
    'x-codex-primary-window-minutes': '300',
    'x-codex-primary-reset-at': String(inSeconds(resetsAt)),
  };
  const error = {
    limit: resetsAt
      ? { type: 'usage_limit_reached', plan_type: 'plus', resets_at: inSeconds(resetsAt) }
      : { type: 'requests', code: 'rate_limit_exceeded' },
    overload: { type: 'server_error', code: 'server_is_overloaded' },
    login: { type: 'invalid_request_error', code: 'invalid_api_key' },
  }[cause];
  return { status: STATUS[cause], headers: { ...window }, body: { error: { message: MESSAGE[cause], ...error } } };
}

function google({ cause, resetsAt }: Outage): Refusal {
  const status = { limit: 'RESOURCE_EXHAUSTED', overload: 'UNAVAILABLE', login: 'UNAUTHENTICATED' }[cause];
  const details = resetsAt && [
    {
      '@type': 'type.googleapis.com/google.rpc.ErrorInfo',
      reason: 'QUOTA_EXHAUSTED',
      domain: 'cloudcode-pa.googleapis.com',
    },
    { '@type': 'type.googleapis.com/google.rpc.RetryInfo', retryDelay: `${inSeconds(resetsAt - Date.now())}s` },
  ];
  return {
    status: STATUS[cause],
    headers: {},
    body: { error: { code: STATUS[cause], message: MESSAGE[cause], status, details } },
  };
}
