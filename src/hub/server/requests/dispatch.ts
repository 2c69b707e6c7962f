import { toUserFacingError } from '../../../api/location/store-errors.ts';
import { type CallContext, type Handlers, OPERATIONS, type OperationName } from '../../../api/operations/index.ts';
import { validateInput } from '../../../api/protocol/validate-input.ts';
import { ColabError } from '../../../lib/errors.ts';

/** Checks the caller's rights and the input, then runs the operation. Every client's call comes through here. */
export async function dispatch(handlers: Handlers, op: string, input: unknown, call: CallContext): Promise<unknown> {
  if (!Object.hasOwn(OPERATIONS, op)) throw new ColabError(`The hub has no operation "${op}".`, 'usage');
  const name = op as OperationName;
  const { access, input: schema } = OPERATIONS[name];
  if (access === 'operator' && call.caller.kind !== 'operator') {
    throw new ColabError(`Only the human may do that, and this came from the agent ${call.caller.name}.`);
  }
  // TypeScript cannot see that the schema and the handler belong to the same name.
  const handler = handlers[name] as (input: unknown, call: CallContext) => unknown;
  try {
    return await handler(validateInput<unknown>(schema, input), call);
  } catch (error) {
    throw toUserFacingError(error);
  }
}
