import type { HandlersOf } from '../../../api/operations/index.ts';
import type { RemoteDirectory } from '../../mail/routing/remote-directory.ts';
import type { Reservations } from './reservations.ts';

export function reservationHandlers({
  reservations,
  remoteDirectory,
}: {
  reservations: Reservations;
  remoteDirectory: RemoteDirectory;
}): HandlersOf<'reservations'> {
  return {
    'reservations.reserve': (input, { caller }) => reservations.reserve(caller.name, input),
    'reservations.release': (input, { caller }) => reservations.release(caller.name, input),
    'reservations.renew': (input, { caller }) => reservations.renew(caller.name, input),
    'reservations.list': () => [...reservations.list(), ...remoteDirectory.reservations()],
    'reservations.refusals': () => reservations.refusals(),
    'reservations.check': ({ paths }, { caller }) => reservations.check(caller.name, paths),
  };
}
