import type * as Runtime from '../../../runtime/languages/horse64/index.js';

export type RuntimeName = keyof typeof Runtime;

/** Lets the type checker see that the runtime has the name. */
export const rt = (name: RuntimeName): string => name;
