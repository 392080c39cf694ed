/** The size of one source file, in bytes. Compiling takes some 400 times as much memory. */
export const MAX_SOURCE_SIZE = 8 * 1024 * 1024;

/** How deep brackets and blocks may nest. Chains of operators or of branches do not count. */
export const MAX_NESTING = 500;

/** After this many errors the rest are mostly echoes of the first. */
export const MAX_ERRORS = 100;
