const KEY = 'colab-token';

/** Moves a token from the URL to this tab's storage, so that it is not shown or shared. Returns whether it did. */
export function takeToken(): boolean {
  const token = /^#token=([\w-]+)$/.exec(location.hash)?.[1];
  if (!token) return false;
  sessionStorage.setItem(KEY, token);
  history.replaceState(null, '', '/');
  return true;
}

export function authorization(): Record<string, string> {
  return { Authorization: `Bearer ${sessionStorage.getItem(KEY) ?? ''}` };
}
