// Arrays as C modules see them: a `DynArray`, and the `dyn_array_*` functions that they expect
// their host to have.
import { cFunction, type CModule } from '../../host/c-functions.js';
import type { CType } from '../../host/c-prototypes.js';

const SOURCE = `
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { INT = 1, FLOAT = 2, STRING = 3, BOOL = 4, ARRAY = 5, U8 = 8 };
typedef struct { int64_t length, capacity; int type; uint8_t size; char *data; } Array;

static void *present(void *memory) { if (!memory) abort(); return memory; }

static char *item(Array *a, int64_t index) {
    if (index >= 0 && index < a->length) return a->data + index * a->size;
    fprintf(stderr, "Error: C code used index %lld of an array of length %lld\\n",
        (long long) index, (long long) a->length);
    abort();
}

void dyn_array_reserve(Array *a, int64_t capacity) {
    if (capacity > a->capacity) a->data = present(realloc(a->data, (a->capacity = capacity) * a->size));
}

Array *dyn_array_new_with_capacity(int type, int64_t capacity) {
    Array *a = present(malloc(sizeof *a));
    *a = (Array){.type = type, .size = type == BOOL || type == U8 ? 1 : 8};
    dyn_array_reserve(a, capacity > 8 ? capacity : 8);
    return a;
}

Array *dyn_array_new(int type) { return dyn_array_new_with_capacity(type, 0); }
int64_t dyn_array_length(Array *a) { return a ? a->length : 0; }
int64_t dyn_array_capacity(Array *a) { return a->capacity; }
int dyn_array_get_elem_type(Array *a) { return a->type; }
void dyn_array_clear(Array *a) { a->length = 0; }

Array *dyn_array_remove_at(Array *a, int64_t index) {
    char *gone = item(a, index);
    memmove(gone, gone + a->size, (--a->length - index) * a->size);
    return a;
}

Array *dyn_array_clone(Array *a) {
    Array *copy = dyn_array_new_with_capacity(a->type, a->length);
    memcpy(copy->data, a->data, (copy->length = a->length) * a->size);
    return copy;
}

#define ACCESSORS(name, T) \\
    T dyn_array_get_##name(Array *a, int64_t index) { return *(T *) item(a, index); } \\
    void dyn_array_set_##name(Array *a, int64_t index, T value) { *(T *) item(a, index) = value; } \\
    Array *dyn_array_insert_##name(Array *a, int64_t index, T value) { \\
        if (a->length++ == a->capacity) dyn_array_reserve(a, a->capacity * 2); \\
        char *place = item(a, index); \\
        memmove(place + a->size, place, (a->length - 1 - index) * a->size); \\
        *(T *) place = value; \\
        return a; \\
    } \\
    Array *dyn_array_push_##name(Array *a, T value) { \\
        return dyn_array_insert_##name(a, a->length, value); \\
    } \\
    T dyn_array_pop_##name(Array *a, bool *success) { \\
        if (success) *success = a->length > 0; \\
        return a->length > 0 ? ((T *) a->data)[--a->length] : 0; \\
    }
ACCESSORS(int, int64_t)
ACCESSORS(u8, uint8_t)
ACCESSORS(float, double)
ACCESSORS(bool, bool)
ACCESSORS(string, const char *)
ACCESSORS(array, Array *)

Array *dyn_array_push_string_copy(Array *a, const char *text) {
    return dyn_array_push_string(a, present(strdup(text)));
}

void koine_array_free(Array *a, bool with_strings) {
    for (int64_t at = 0; with_strings && at < a->length; at++) free(((char **) a->data)[at]);
    free(a->data);
    free(a);
}
`;

export const arraySupport: CModule = {
  name: "Koine's arrays",
  files: { 'arrays.c': SOURCE },
  sources: ['arrays.c'],
};

export type ItemType = 'int' | 'byte' | 'float' | 'bool' | 'string';

/** The number and the name that C has for each. */
const ITEMS = {
  int: [1, 'int'],
  float: [2, 'float'],
  string: [3, 'string'],
  bool: [4, 'bool'],
  byte: [8, 'u8'],
} as const;

type Call = (...args: unknown[]) => unknown;

const support = (name: string, params: CType[], result: CType): Call =>
  cFunction({ name, params, result }, [arraySupport], 'this is a fault in Koine');

interface Crossing {
  /** Gives the array in C, and a function that frees it. */
  lend(items: readonly unknown[]): [handle: unknown, release: () => void];
  read(handle: unknown): unknown[];
}

function crossingOf(type: ItemType): Crossing {
  const [code, name] = ITEMS[type];
  const isText = type === 'string';
  const make = support('dyn_array_new', ['int'], 'handle');
  const clone = support('dyn_array_clone', ['handle'], 'handle');
  const push = support(`dyn_array_push_${name}${isText ? '_copy' : ''}`, ['handle', type], 'void');
  const length = support('dyn_array_length', ['handle'], 'int');
  const get = support(`dyn_array_get_${name}`, ['handle', 'int'], type);
  const free = support('koine_array_free', ['handle', 'bool'], 'void');
  return {
    lend(items) {
      const owner = make(code);
      for (const item of items) push(owner, item);
      // C may put strings of its own in the array, so the list of those to free is kept apart.
      const lent = clone(owner);
      return [lent, () => (free(lent, false), free(owner, isText))];
    },
    read: (handle) => Array.from({ length: length(handle) as number }, (_, at) => get(handle, at)),
  };
}

/**
 * Wraps a C function whose arrays are handles. What it does to an argument is copied back.
 * @param params The type of each array's items, and `null` for anything else.
 */
export function passingArrays(
  call: Call,
  params: readonly (ItemType | null)[],
  result: ItemType | null,
): Call {
  const [given, ...taken] = [result, ...params].map((type) => type && crossingOf(type));
  return (...args) => {
    const loans = new Map<unknown[], [Crossing, ...ReturnType<Crossing['lend']>]>();
    const passed = args.map((arg, at) => {
      const [crossing, items] = [taken[at], arg as unknown[]];
      if (crossing && !loans.has(items)) loans.set(items, [crossing, ...crossing.lend(items)]);
      return crossing ? loans.get(items)?.[1] : arg;
    });
    try {
      const value = call(...passed);
      for (const [items, [crossing, handle]] of loans) {
        items.length = 0;
        for (const item of crossing.read(handle)) items.push(item);
      }
      if (!given) return value;
      const same = passed.findIndex((arg, at) => taken[at] && arg === value);
      return same < 0 ? given.read(value) : args[same];
    } finally {
      for (const [, , release] of loans.values()) release();
    }
  };
}
