// `net`.
import { lookUp } from '../../../host/sockets.js';
import { Fault } from '../../../values/errors.js';
import type { Steps } from '../../../values/tasks.js';
import { expectStr } from '../expect.js';
import { mapOf, type Value } from '../values.js';
import { uri } from './paths.js';

function* addressesOf(name: string): Steps<string[]> {
  try {
    return yield* lookUp(name);
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.code === 'ENOTFOUND') return [];
    throw thrown;
  }
}

export const net = {
  /** A list of names gives a map of lists. */
  *lookup_name(names: Value): Steps<Value> {
    if (!Array.isArray(names)) return yield* addressesOf(expectStr(names));
    const found: Value[] = [];
    for (const name of names) found.push(name, yield* addressesOf(expectStr(name)));
    return mapOf(found);
  },
  is_uri_remote: (address: Value): boolean =>
    !['file', 'vfs', null].includes(uri.get_protocol(address)),
};
