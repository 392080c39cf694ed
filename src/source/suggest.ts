import { nearest } from '../../runtime/values/spelling.js';

/** The hint for a name that is not among `known`. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  const near = nearest(name, known);
  return near && `Did you mean \`${near}\`?`;
}
