// A program declares a C function with 64-bit integers and doubles, while the function itself may
// take a `float` or give an `int`. This is how the difference is found out.
import type { CBuild } from './c-compiler.js';

/** An `int` has 64 bits, and so has a `handle`, which is a pointer. A `string` is bytes. */
export type CType = 'int' | 'byte' | 'float' | 'bool' | 'string' | 'handle' | 'void';

export interface CSignature {
  readonly name: string;
  readonly params: readonly CType[];
  readonly result: CType;
}

/** A signature in C's words, which are also koffi's. */
export interface Prototype {
  readonly params: readonly string[];
  readonly result: string;
}

const WIDE: Readonly<Record<CType, string>> = {
  int: 'int64_t',
  byte: 'uint8_t',
  float: 'double',
  bool: 'bool',
  string: 'void *',
  handle: 'intptr_t',
  void: 'void',
};

export function widePrototype({ params, result }: CSignature): Prototype {
  return { params: params.map((type) => WIDE[type]), result: WIDE[result] };
}

/** For a library that only deals in `int` and `float`. */
export function narrowPrototype({ params, result }: CSignature): Prototype {
  const narrow = (type: CType): string => (type === 'int' || type === 'float' ? type : WIDE[type]);
  return { params: params.map(narrow), result: narrow(result) };
}

/** The functions of libc and libm whose integer result is not an `int`. */
const GIVES_64_BITS = [
  /^(l?l(abs|round[fl]?|rint[fl]?)|imaxabs|atoll?|a64l|strto(u?ll?|[iu]max)|[jlmn]rand48|random)$/,
  /^((m[ck]|)time|time(gm|local|s)|clock|(sys|f?path)conf|confstr|syscall|ftello?|lseek|telldir)$/,
  /^(p?(read|write)v?|f(read|write)|readlink(at)?|get(line|delim|random|auxval|cwd|env))$/,
  /^((send|recv)(to|from|msg|file)?)$/,
  /^((str|wcs)(n?len|c?spn|ftime|xfrm|lcpy|lcat|r?chr|str|pbrk|tok(_r)?))$/,
  /^((str|wcs)(n?dup|n?cpy|n?cat|error|signal)|mbstowcs|wcstombs)$/,
  /^(mem(cpy|move|set|r?chr|mem|align)|(m|c|re|v|aligned_)alloc|malloc_usable_size|mmap|sbrk)$/,
  /^((f|fd|fre|p|dl|fmem)open|(fd)?opendir|readdir|tmpfile|fgets|dlsym|bsearch|realpath)$/,
  /^(setlocale|signal|(local|gm|asc)time(_r)?|getpw(nam|uid)|pthread_self|__errno_location)$/,
];
const GIVES_UNSIGNED = /^(hton|ntoh)l$|^gete?[ug]id$|^(arc4random(_uniform)?|inet_addr)$/;
/** The names that end in `f` although they deal in doubles. */
const DEALS_IN_DOUBLES = /^(erf|modf|atof|isinf|.*printf)$/;

export function standardPrototype(signature: CSignature): Prototype {
  const { name } = signature;
  const isSingle = name.endsWith('f') && !DEALS_IN_DOUBLES.test(name);
  const sized = (type: CType): string => (type === 'float' && isSingle ? 'float' : WIDE[type]);
  let result = sized(signature.result);
  // A test such as `isalpha` gives any `int` but 0 for true.
  if (signature.result === 'bool') result = 'int';
  else if (signature.result === 'int' && !GIVES_64_BITS.some((names) => names.test(name)))
    result = /^(hton|ntoh)s$/.test(name) ? 'uint16_t' : GIVES_UNSIGNED.test(name) ? 'uint' : 'int';
  return { params: signature.params.map(sized), result };
}

export const adapterName = (name: string): string => `koine_adapt_${name}`;

const ADAPTERS = 'koine-adapters.c';

/**
 * Where there are headers, the compiler converts: an adapter takes a function's address and its
 * arguments as declared, and calls it as the headers say. One that does not compile is left out.
 */
export function adapterBuild(
  base: CBuild,
  headers: readonly string[],
  signatures: readonly CSignature[],
): CBuild {
  const includes = ['stdbool.h', 'stdint.h', ...headers].map((header) => `#include "${header}"`);
  let lines = [...includes, ...signatures.map(adapter)];
  const files = (): CBuild['files'] => ({ ...base.files, [ADAPTERS]: `${lines.join('\n')}\n` });
  const lenient = ['-w', '-Wno-int-conversion', '-Wno-incompatible-pointer-types'];
  return {
    name: base.name,
    files: files(),
    args: [ADAPTERS, ...base.args, ...lenient],
    mend(complaints) {
      const kept = lines.filter(
        (_, at) => at < includes.length || !complaints.includes(`${ADAPTERS}:${at + 1}:`),
      );
      if (kept.length === lines.length) return undefined;
      lines = kept;
      return files();
    },
  };
}

function adapter(signature: CSignature): string {
  const { params, result } = widePrototype(signature);
  const declared = ['void *koine_f', ...params.map((type, at) => `${type} koine_${at}`)];
  const args = params.map((_, at) => `koine_${at}`).join(', ');
  const call = `((__typeof__(${signature.name}) *) koine_f)(${args})`;
  const body = result === 'void' ? call : `return (${result}) ${call}`;
  return `${result} ${adapterName(signature.name)}(${declared.join(', ')}) { ${body}; }`;
}
