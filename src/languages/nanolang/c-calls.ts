// The binding of an `extern fn` that Koine does not implement itself.
import type { CModule } from '../../../runtime/host/c-functions.js';
import type { CSignature, CType } from '../../../runtime/host/c-prototypes.js';
import * as core from '../../core/build.js';
import { array, call, type Code, data, once, operands, runtime } from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Data, Expr } from '../../core/tree.js';
import { NIL } from '../../core/types.js';
import { Diagnostics } from '../../source/diagnostics.js';
import type { Span } from '../../source/source.js';
import { readCModule } from './c-modules.js';
import { TypeReader } from './definitions.js';
import type { Declared, Module } from './module.js';
import { failure } from './rows.js';
import type { Translator } from './translator.js';
import { actual, describe, kindsOf, type Signature, type Type, VOID } from './types.js';

const C_TYPES: Partial<Record<Type['kind'], CType>> = {
  int: 'int',
  u8: 'byte',
  float: 'float',
  bool: 'bool',
  string: 'string',
  opaque: 'handle',
  array: 'handle',
  void: 'void',
};

/** The libraries behind shipped modules, which need neither a compiler nor headers. */
const SHIPPED: Readonly<Record<string, CModule | undefined>> = {
  sdl: { name: 'SDL2', libraries: ['SDL2'], install: 'libsdl2-2.0-0', isNarrow: true },
};

const ADVICE = 'name its library with --link, or in a module.json beside the declaration';

/** Somewhere to look for symbols, and what that asks of the system. */
interface Place {
  readonly code: Code;
  readonly needs: readonly string[];
  /** Whether its C code calls the `dyn_array_*` functions. */
  readonly usesArrays?: boolean;
}

const LIBC: Place = { code: data(null), needs: [] };
const ARRAYS: Place = { code: runtime('arraySupport'), needs: ['a C compiler, for arrays'] };

/** The C functions of one program. Declaring one is harmless: it is sought when first called. */
export class CFunctions {
  private readonly rows = new Map<object, Intrinsic>();
  /** By folder. */
  private readonly places = new Map<string, Place | undefined>();
  private readonly linked: readonly Place[];

  constructor(
    private readonly translator: Translator,
    private readonly entry: Module,
  ) {
    const { link = [] } = translator.context.settings;
    this.linked = link.map((name, at) => placeOf(`linked${at}`, { name, libraries: [name] }));
  }

  /** @param args Already checked against `signature`. */
  call(symbol: Declared<'function'>, signature: Signature, span: Span, args: Expr[]): Expr {
    const { name } = symbol.node;
    const stuck = stuckIn(signature);
    if (stuck) {
      const message = `The C function ${name.text} uses ${describe(stuck)}, which cannot cross to or from C`;
      return core.block(span, [...args, failure(span, message)]);
    }
    let row = this.rows.get(symbol.node);
    if (row === undefined) this.rows.set(symbol.node, (row = this.rowOf(symbol, signature)));
    return core.apply(span, row, args);
  }

  private rowOf({ node, module }: Declared<'function'>, signature: Signature): Intrinsic {
    const own = this.placeFor(module);
    const others = this.modules().map((other) => this.placeFor(other));
    const order = module.isShipped ? [own] : [own, ...this.linked, LIBC, ...others];
    const places = [...new Set(order)].filter((place) => place !== undefined);
    const [result, ...params] = [signature.result, ...signature.params].map(itemTypeOf);
    const hasArrays = result !== null || params.some(Boolean);
    if (hasArrays || places.some(({ usesArrays }) => usesArrays)) places.unshift(ARRAYS);
    let bound = call(
      'cFunction',
      data({ ...inC(node.name.text, signature) }),
      array(...places.map(({ code }) => code)),
      data(ADVICE),
    );
    if (hasArrays) bound = call('passingArrays', bound, data(params), data(result));
    return {
      generic: call(once(`${node.name.text}_c${this.rows.size}`, bound), operands()),
      result: signature.result === VOID ? NIL : kindsOf(signature.result),
      reads: !hasArrays,
      needs: 'koffi',
      systemNeeds: places.flatMap(({ needs }) => needs),
    };
  }

  private modules(): Module[] {
    return [this.entry, ...this.entry.imports];
  }

  private placeFor(module: Module): Place | undefined {
    const folder = this.folderOf(module);
    if (!this.places.has(folder)) {
      const found = module.isShipped ? SHIPPED[module.fileName] : this.read(folder);
      this.places.set(folder, found && placeOf(`cModule${this.places.size}`, found));
    }
    return this.places.get(folder);
  }

  private folderOf({ source, isShipped }: Module): string {
    return isShipped ? source.path : this.translator.context.files.folderOf(source);
  }

  private read(folder: string): CModule | undefined {
    const { context, isTesting } = this.translator;
    const found = readCModule(context, folder);
    if (found === undefined) return undefined;
    // Shadow tests get a library of their own, so that `main` starts with fresh C variables too.
    const compileFlags = [...(found.compileFlags ?? []), ...(isTesting ? ['-DKOINE_SHADOW'] : [])];
    return { ...found, compileFlags, declared: found.headers?.length ? this.externs() : [] };
  }

  /** Every extern that a header might declare. A fault in one is reported where it is used. */
  private externs(): CSignature[] {
    const signatures = new Map<string, CSignature>();
    for (const module of this.modules().filter(({ isShipped }) => !isShipped)) {
      for (const { name, routine } of module.declarations('function')) {
        if (routine.body) continue;
        const signature = new TypeReader(module, new Diagnostics()).signature(routine);
        if (!stuckIn(signature)) signatures.set(name.text, inC(name.text, signature));
      }
    }
    return [...signatures.values()];
  }
}

/** The first type that C has no form for. */
function stuckIn({ params, result }: Signature): Type | undefined {
  const stuck = [...params, result].find((type) => {
    const { kind } = actual(type);
    return kind === 'array' ? itemTypeOf(type) === null : C_TYPES[kind] === undefined;
  });
  return stuck ?? params.find((type) => type === VOID);
}

/** Nothing, unless it is an array of scalars or strings. */
function itemTypeOf(type: Type): CType | null {
  const found = actual(type);
  const item = found.kind === 'array' ? C_TYPES[actual(found.parts[0]).kind] : undefined;
  return item === undefined || item === 'handle' || item === 'void' ? null : item;
}

function inC(name: string, { params, result }: Signature): CSignature {
  const convert = (type: Type): CType => C_TYPES[actual(type).kind] as CType;
  return { name, params: params.map(convert), result: convert(result) };
}

/** @param key What the generated code calls it, which must be unique. */
function placeOf(key: string, module: CModule): Place {
  const { name, install, libraries = [], packages = [], linkFlags = [], sources, headers } = module;
  const linked = linkFlags.flatMap((flag) => (flag.startsWith('-l') ? flag.slice(2) : []));
  const from = install ? ` (package ${install})` : '';
  const needs = [
    ...[...libraries, ...linked].map((library) => `the C library ${library}${from}`),
    ...packages.map((library) => `the C library ${library}${from}, and pkg-config to find it`),
    ...(sources?.length || headers?.length ? [`a C compiler, for ${name}`] : []),
  ];
  const usesArrays = sources?.some((file) => module.files?.[file]?.includes('dyn_array_'));
  return { code: once(key, data(module as unknown as Data)), needs, usesArrays };
}
