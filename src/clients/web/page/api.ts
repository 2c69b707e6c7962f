import type { InputOf, OperationName, OutputOf } from '../../../api/operations/index.ts';
import { authorization } from './token.ts';

export function call<Name extends OperationName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  return fetchJson(name, { method: 'POST', body: JSON.stringify(input) });
}

export async function fetchJson<Result>(path: string, options: RequestInit = {}): Promise<Result> {
  return (await fetchPage<Result>(path, options)).result;
}

/** `more` counts the items of a list that did not fit in the reply. */
export async function fetchPage<Result>(
  path: string,
  options: RequestInit = {},
): Promise<{ result: Result; more: number }> {
  const headers = { ...authorization(), 'Content-Type': 'application/json' };
  const response = await fetch(`/api/${path}`, { ...options, headers }).catch(() => {
    throw new Error('colab cannot be reached.');
  });
  const result = await response.json();
  if (!response.ok) throw new Error(result.error);
  return { result, more: Number(response.headers.get('Colab-More')) };
}
