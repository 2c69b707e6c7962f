import { programPath } from '../../../api/location/paths.ts';

/** The command that runs this copy of colab. */
export function colabCommand(): string[] {
  return [process.execPath, programPath('colab')];
}
