import type { App } from './model.ts';

/** Shows a line in place of the hints bar. It goes after five seconds, but an error stays until the next key. */
export function showToast(app: App, text: string, isError = false): void {
  const toast = { text, isError };
  app.set({ toast });
  if (!isError) setTimeout(() => app.state.toast === toast && app.set({ toast: undefined }), 5000).unref();
}
