// `memory`. No bytes are laid out: a pointer is a place where one object can live.
import { Instance } from '../../../values/shape.js';
import { fail, wrongType } from '../errors.js';
import { type Lambda, NativeObject, typeName, type Value } from '../values.js';

class Pointer extends NativeObject {
  readonly typeName = 'ptr';
  occupant: Value = null;
}

class Arena extends NativeObject {
  readonly typeName = 'arena';
  /** The pointers given out so far, by offset. After a reset they are given out again. */
  readonly pointers = new Map<number, Pointer>();
  used = 0;

  constructor(public capacity: number) {
    super();
  }
}

class Pool extends NativeObject {
  readonly typeName = 'pool';
  readonly freed: Pointer[] = [];

  constructor(public unused: number) {
    super();
  }
}

const expectArena = (value: Value): Arena =>
  value instanceof Arena ? value : wrongType('an arena', value);
const expectPool = (value: Value): Pool =>
  value instanceof Pool ? value : wrongType('a pool', value);

export const memoryArenaNew = (capacity: number): Value => new Arena(capacity);
export const memoryPoolNew = (_chunkSize: number, count: number): Value => new Pool(count);

export function memoryArenaAlloc(value: Value, size: number): Value {
  const arena = expectArena(value);
  if (size < 0 || arena.used + size > arena.capacity) return null;
  const pointer = arena.pointers.get(arena.used) ?? new Pointer();
  arena.pointers.set(arena.used, pointer);
  arena.used += size;
  return pointer;
}

export function memoryArenaReset(arena: Value): null {
  expectArena(arena).used = 0;
  return null;
}

export function memoryArenaFree(value: Value): null {
  const arena = expectArena(value);
  arena.pointers.clear();
  arena.capacity = 0;
  return null;
}

export function memoryPoolAlloc(value: Value): Value {
  const pool = expectPool(value);
  return pool.freed.pop() ?? (pool.unused-- > 0 ? new Pointer() : null);
}

export function memoryPoolFree(pool: Value, pointer: Value): null {
  if (pointer instanceof Pointer) expectPool(pool).freed.push(pointer);
  return null;
}

export function memoryPoolDestroy(value: Value): null {
  const pool = expectPool(value);
  pool.freed.length = pool.unused = 0;
  return null;
}

/** @param make Makes an object of the class, without running its `__init__`. */
export function memoryCast(pointer: Value, className: string, make: Lambda): Value {
  if (pointer === null || pointer instanceof Instance) return pointer;
  if (!(pointer instanceof Pointer)) return fail('TypeError', `cannot cast '${typeName(pointer)}'`);
  if (typeName(pointer.occupant) !== className) pointer.occupant = make();
  return pointer.occupant;
}
