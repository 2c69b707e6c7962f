export const KILOBYTE = 1024;
export const MEGABYTE = 1024 * KILOBYTE;
export const MAX_FILE_BYTES = 5 * MEGABYTE;
export const MAX_PATCH_BYTES = 8 * MEGABYTE;
export const MAX_PROMPT_CHARACTERS = 200;

export const MAX_IGNORED_FILE_BYTES = 256 * KILOBYTE;
export const MAX_IGNORED_FILES = 500;
/** An ignored folder with more files than this is taken for data or build output. */
export const MAX_IGNORED_FILES_IN_FOLDER = 200;
