import { programPath } from '../../../api/location/paths.ts';

/** The command that runs this copy of colab. */
export function ownCommand(): string[] {
  return [process.execPath, programPath('colab')];
}
