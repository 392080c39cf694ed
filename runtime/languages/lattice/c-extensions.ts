// Extensions that are shared libraries.
import { withCompiled } from '../../host/c-compiler.js';
import { addressOf, openLibrary } from '../../host/c-libraries.js';
import { withOrderedOutput } from '../../host/c-output.js';
import { builtin } from '../../host/node.js';
import { getVariable, programPath, workingDirectory } from '../../host/process.js';
import { bytesToText } from '../../values/bytes.js';
import { sharedState } from '../../values/shared-state.js';
import { fail, prefixing } from './errors.js';
import { HOST_SOURCE } from './extension-host.js';
import { Message } from './extension-messages.js';
import { type Dictionary, newMap, type Value } from './values.js';

/** Each takes the address of a C function. */
interface Host {
  init(address: unknown): Value;
  call(address: unknown, args: Value[]): Value;
}

let host: Host | undefined;

export function cExtension(name: string): Dictionary {
  if (/[\\/\0]|\.\.|^$/.test(name)) fail(`require_ext: invalid extension name '${name}'`);
  const file = placesOf(bytesToText(name)).find((place) => builtin('fs').existsSync(place));
  if (file === undefined) return fail(`require_ext: cannot find extension '${name}'`);
  const addresses = prefixing('require_ext: ', () => registeredBy(file, name));
  return newMap(
    addresses.map(([key, address]) => [key, (...args) => (host as Host).call(address, args)]),
  );
}

function placesOf(name: string): string[] {
  const { dirname, resolve } = builtin('path');
  const under = (folder: string): string[] => [
    resolve(folder, 'extensions', name, name),
    resolve(folder, 'extensions', name),
  ];
  const [home, chosen] = [getVariable('HOME'), getVariable('LATTICE_EXT_PATH')];
  const stems = [
    ...(home ? [resolve(home, '.lattice', 'ext', name)] : []),
    ...(chosen ? [resolve(chosen, name)] : []),
    ...(programPath() ? under(dirname(programPath())) : []),
    // Whoever can write to the working directory could otherwise run code.
    ...(getVariable('LATTICE_EXT_ALLOW_CWD') ? under(workingDirectory()) : []),
  ];
  const suffixes = process.platform === 'darwin' ? ['.dylib', '.so'] : ['.so'];
  return stems.flatMap((stem) => suffixes.map((suffix) => stem + suffix));
}

type Registered = (readonly [name: string, address: bigint])[];

/** An extension starts once, however often it is required. */
function registeredBy(file: string, name: string): Registered {
  host ??= openHost();
  const started = sharedState('lattice-extensions', () => new Map<string, Registered>());
  let registered = started.get(file);
  if (registered === undefined) {
    const init = addressOf(openLibrary(file), 'lat_ext_init');
    if (init === undefined) fail(`extension '${name}' does not define lat_ext_init`);
    const functions = [...(host.init(init) as Dictionary).entries()];
    registered = functions.map(([key, address]) => [key, BigInt(address as number)]);
    started.set(file, registered);
  }
  return registered;
}

function openHost(): Host {
  const name = 'loading an extension';
  const library = sharedState('lattice-extension-host', () =>
    withCompiled({ name, files: { 'host.c': HOST_SOURCE }, args: ['host.c'] }, (file) =>
      openLibrary(file, 'the interface for extensions', true),
    ),
  );
  const message = new Message();
  const fetchReply = library.func('koine_reply', 'void', ['void *']);
  const entry = (symbol: string): ((address: unknown) => Value) => {
    const call = withOrderedOutput(library.func(symbol, 'size_t', ['void *', 'void *', 'size_t']));
    return (address) => {
      const size = call(address, message.bytes, message.bytes.length) as number;
      if (size > message.bytes.length) {
        message.reserve(size);
        fetchReply(message.bytes);
      }
      return message.receive();
    };
  };
  const call = entry('koine_call');
  return {
    init: entry('koine_init'),
    call(address, args) {
      message.send(args);
      return call(address);
    },
  };
}
