// Calls of C functions by name. Nothing is compiled or loaded until the first call.
import { Fault } from '../values/errors.js';
import { narrow } from '../values/integer.js';
import { packageFlags, withCompiled } from './c-compiler.js';
import { addressOf, findLibrary, type Library, openLibrary } from './c-libraries.js';
import { standardFunction, standardLibraries } from './c-libraries.js';
import { withOrderedOutput } from './c-output.js';
import { adapterBuild, adapterName, type CSignature, type CType } from './c-prototypes.js';
import { narrowPrototype, standardPrototype, widePrototype } from './c-prototypes.js';

/** C code that a program refers to, as plain data. */
export interface CModule {
  readonly name: string;
  /** Paths, or names as `-l` takes them. */
  readonly libraries?: readonly string[];
  /** Names that pkg-config knows. */
  readonly packages?: readonly string[];
  /** The system package to suggest for those. */
  readonly install?: string;
  /** Byte strings by relative path: the sources, and all that they include. */
  readonly files?: Readonly<Record<string, string>>;
  readonly sources?: readonly string[];
  /** Sources that were asked for, and are not there. */
  readonly missing?: readonly string[];
  readonly headers?: readonly string[];
  /** The functions to call as `headers` declare them. */
  readonly declared?: readonly CSignature[];
  readonly compileFlags?: readonly string[];
  readonly linkFlags?: readonly string[];
  /** The functions whose string the caller must free. */
  readonly ownedStrings?: readonly string[];
  /** Whether its integers are `int` and its floats are `float`. */
  readonly isNarrow?: boolean;
}

type Call = (...args: unknown[]) => unknown;

interface Loaded {
  readonly libraries: readonly Library[];
  readonly adapters?: Library;
}

const loadedModules = /* @__PURE__ */ new WeakMap<CModule, Loaded>();

/**
 * A function of integers, raw floats, booleans and byte strings.
 * @param modules Where to look, in order. `null` stands for libc and libm.
 * @param advice What to do about a symbol that is in none of them.
 */
export function cFunction(
  signature: CSignature,
  modules: readonly (CModule | null)[],
  advice: string,
): Call {
  let bound: Call | undefined;
  return (...args) => (bound ??= bind(signature, modules, advice))(...args);
}

function bind(signature: CSignature, modules: readonly (CModule | null)[], advice: string): Call {
  const { name } = signature;
  for (const module of modules) {
    const { libraries, adapters } = module ? load(module) : { libraries: standardLibraries() };
    const library = libraries.find((one) => addressOf(one, name) !== undefined);
    if (library === undefined) continue;
    const address = addressOf(library, name);
    // A library also answers for libc, which must wait for its turn.
    if (module && standardLibraries().some((one) => addressOf(one, name) === address)) continue;
    const isOwned = !!module?.ownedStrings?.includes(name);
    if (adapters && addressOf(adapters, adapterName(name)) !== undefined) {
      const { params, result } = widePrototype(signature);
      const adapter = adapters.func(adapterName(name), result, ['void *', ...params]);
      return converting((...args) => adapter(address, ...args), signature, isOwned);
    }
    const describe = module?.isNarrow ? narrowPrototype : widePrototype;
    const { params, result } = (module ? describe : standardPrototype)(signature);
    return converting(library.func(name, result, [...params]), signature, isOwned);
  }
  const places = modules.map((module) => module?.name ?? 'libc, libm').join(', ');
  throw new Fault('unavailable', `cannot find the C function ${name} in ${places}: ${advice}`);
}

function load(module: CModule): Loaded {
  let loaded = loadedModules.get(module);
  if (loaded === undefined) loadedModules.set(module, (loaded = compileAndOpen(module)));
  return loaded;
}

function compileAndOpen(module: CModule): Loaded {
  const { name, install, files = {}, sources = [], headers = [], declared = [] } = module;
  if (module.missing?.length)
    throw new Fault('unavailable', `${name} lacks its C source ${module.missing.join(', ')}`);
  const flags = (part: 'cflags' | 'libs', own: readonly string[] = []): string[] => [
    ...own,
    ...(module.packages ?? []).flatMap((one) => packageFlags(one, part, install)),
  ];
  const compileFlags = flags('cflags', module.compileFlags);
  const linkFlags = flags('libs', module.linkFlags);
  const given = (option: string): string[] =>
    linkFlags.flatMap((flag) => (flag.startsWith(option) ? flag.slice(option.length) : []));
  const open = (file: string): Library => openLibrary(file, `the C code of ${name}`, true);

  const libraries = (module.libraries ?? []).map((one) => findLibrary(one, install));
  // The linker takes static libraries too, so with sources it is the judge of what is missing.
  for (const one of given('-l')) {
    try {
      libraries.push(findLibrary(one, install, given('-L')));
    } catch (thrown) {
      if (sources.length === 0) throw thrown;
    }
  }
  if (sources.length > 0) {
    const paths = given('-L').map((folder) => `-Wl,-rpath,${folder}`);
    const args = [...sources, ...compileFlags, ...linkFlags, ...paths, '-lm'];
    libraries.unshift(withCompiled({ name, files, args }, open));
  }
  if (headers.length === 0 || declared.length === 0) return { libraries };
  const build = adapterBuild({ name, files, args: compileFlags }, headers, declared);
  return { libraries, adapters: withCompiled(build, (file) => openLibrary(file, name)) };
}

function converting(call: Call, { params, result }: CSignature, isOwned: boolean): Call {
  const ordered = withOrderedOutput(call);
  const fromC = result === 'string' ? stringReader(isOwned) : resultReader(result);
  return (...args) => {
    for (let at = 0; at < params.length; at++) {
      if (params[at] === 'string') args[at] = Buffer.from(`${args[at]}\0`, 'latin1');
    }
    // `args` is passed on so that it outlives the reading of a result that points into it.
    return fromC(ordered(...args), args);
  };
}

function resultReader(type: CType): Call {
  if (type === 'void') return () => null;
  if (type === 'bool') return (value) => !!value;
  return (value) => (typeof value === 'bigint' ? narrow(value) : value);
}

function stringReader(isOwned: boolean): Call {
  const strlen = standardFunction<(pointer: unknown) => number>('strlen', 'size_t', ['void *']);
  const free = standardFunction<Call>('free', 'void', ['void *']);
  return (pointer) => {
    if (!pointer) return '';
    const bytes = readMemory(pointer, strlen(pointer)).toString('latin1');
    if (isOwned) free(pointer);
    return bytes;
  };
}

let copyMemory: Call | undefined;

/** A copy of C's memory. */
function readMemory(pointer: unknown, length: number): Buffer {
  copyMemory ??= standardFunction<Call>('memcpy', 'void', ['void *', 'void *', 'size_t']);
  const copy = Buffer.allocUnsafe(length);
  if (length > 0) copyMemory(copy, pointer, length);
  return copy;
}
