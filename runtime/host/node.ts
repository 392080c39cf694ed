// The runtime's only door to Node. Built-in modules load on first use and never by `import`, so
// that a program starts quickly and one that needs no host service also runs in a browser.
import { Fault } from '../values/errors.js';

interface Builtins {
  child_process: typeof import('node:child_process');
  crypto: typeof import('node:crypto');
  dgram: typeof import('node:dgram');
  dns: typeof import('node:dns');
  fs: typeof import('node:fs');
  http: typeof import('node:http');
  https: typeof import('node:https');
  module: typeof import('node:module');
  net: typeof import('node:net');
  os: typeof import('node:os');
  path: typeof import('node:path');
  tls: typeof import('node:tls');
  tty: typeof import('node:tty');
  url: typeof import('node:url');
  util: typeof import('node:util');
  vm: typeof import('node:vm');
  zlib: typeof import('node:zlib');
  worker_threads: typeof import('node:worker_threads');
}

export function isNode(): boolean {
  return typeof process !== 'undefined' && typeof process.getBuiltinModule === 'function';
}

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  if (!isNode()) throw new Fault('unavailable', `this needs node:${name} (Node 20.16 or later)`);
  return process.getBuiltinModule(name) as Builtins[Name];
}
