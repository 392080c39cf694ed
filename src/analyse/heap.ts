// The abstract heap: one object for each place that makes lists or tables, each shape and each
// function. An object that reaches code which inference cannot see has *escaped*.
import type { Func, Shape } from '../core/tree.js';
import * as types from '../core/types.js';
import { FUNCTION, INSTANCE, join, LIST, NEVER, TABLE, UNKNOWN } from '../core/types.js';
import type { Kinds, Site, Type } from '../core/types.js';
import { Cell, Solver } from './cells.js';
import { lineage, type Usage } from './usage.js';

class Slot extends Cell {
  /** Whether it may not have been filled. */
  mayBeAbsent = false;
}

const NO_SLOTS: ReadonlyMap<string, Slot> = new Map();

export class HeapObject implements Site {
  readonly type: Type;
  /** A list's items, or the values that a table holds outside its slots. */
  readonly items = new Cell();
  readonly keys = new Cell();
  readonly slots: ReadonlyMap<string, Slot>;
  /** Not empty once a table may have left its slots. */
  readonly reshaped = new Cell();
  hasEscaped = false;

  constructor(
    readonly kind: Kinds,
    readonly shape?: Shape,
    readonly func?: Func,
  ) {
    this.type = types.typeOfSite(this);
    this.slots = shape ? new Map(shape.fields.map((field) => [field, new Slot()])) : NO_SLOTS;
  }
}

export function objectsOf(type: Type): readonly HeapObject[] {
  return type.sites as readonly HeapObject[];
}

export class Heap {
  readonly solver = new Solver((site) => this.escape(site as HeapObject));
  readonly lists: HeapObject[] = [];
  private readonly objects = new Map<object, HeapObject[]>();
  private readonly methods = new Map<Shape, Map<string, Cell>>();

  constructor(
    private readonly usage: Usage,
    private readonly escapeFunction: (func: Func) => void,
  ) {}

  /** The container made at `place`, which may make one of each depth. */
  container(place: object, kind: Kinds, depth: number = 0): HeapObject {
    return (this.madeAt(place)[depth * 2 + (kind === LIST ? 0 : 1)] ??= this.newContainer(kind));
  }

  ofShape(shape: Shape): HeapObject {
    return (this.madeAt(shape)[0] ??= new HeapObject(shape.kind, shape));
  }

  ofFunction(func: Func): HeapObject {
    return (this.madeAt(func)[0] ??= new HeapObject(FUNCTION, undefined, func));
  }

  method(definer: Shape, name: string): Cell {
    const cells = this.methods.get(definer) ?? new Map<string, Cell>();
    const cell = cells.get(name) ?? new Cell();
    this.methods.set(definer, cells.set(name, cell));
    return cell;
  }

  items(container: Type): Type {
    let items = container.opaque & (LIST | TABLE) ? UNKNOWN : NEVER;
    for (const object of objectsOf(container)) {
      if (!(object.kind & (LIST | TABLE))) continue;
      items = join(items, this.solver.read(object.items));
      if (object.shape === undefined) continue;
      for (const slot of object.slots.values()) items = join(items, this.solver.read(slot));
    }
    return items;
  }

  keys(container: Type): Type {
    let keys = container.opaque & TABLE ? UNKNOWN : NEVER;
    for (const object of objectsOf(container)) {
      if (object.kind !== TABLE) continue;
      keys = join(keys, this.solver.read(object.keys));
      if (object.shape) keys = join(keys, types.typeOfKinds(types.STRING));
    }
    return keys;
  }

  store(container: Type, value: Type, key: Type = UNKNOWN): void {
    if (container.opaque & (LIST | TABLE)) this.solver.escape(join(value, key));
    for (const object of objectsOf(container)) {
      if (object.kind & (LIST | TABLE)) this.solver.add(object.items, value);
      if (object.kind === TABLE) this.solver.add(object.keys, key);
    }
    this.reshape(container);
  }

  reshape(container: Type): void {
    for (const object of objectsOf(container)) {
      if (object.kind === TABLE) this.solver.add(object.reshaped, UNKNOWN);
    }
  }

  /** Notes that JavaScript gets a value. Lists and tables are copied, so only the rest escapes. */
  copyOut(value: Type, seen: Set<HeapObject> = new Set()): void {
    for (const object of objectsOf(value)) {
      if (seen.has(object)) continue;
      seen.add(object);
      if (object.kind & (INSTANCE | FUNCTION)) this.escape(object);
      else this.copyOut(join(this.items(object.type), this.keys(object.type)), seen);
    }
  }

  private newContainer(kind: Kinds): HeapObject {
    const object = new HeapObject(kind);
    if (kind === LIST) this.lists.push(object);
    return object;
  }

  private madeAt(place: object): HeapObject[] {
    let made = this.objects.get(place);
    if (made === undefined) this.objects.set(place, (made = new Array<HeapObject>(1)));
    return made;
  }

  private escape(object: HeapObject): void {
    if (object.hasEscaped) return;
    object.hasEscaped = true;
    if (object.func) return this.escapeFunction(object.func);
    for (const cell of [object.items, object.keys, ...object.slots.values()])
      this.solver.open(cell);
    this.reshape(object.type);
    for (const shape of object.shape ? lineage(object.shape) : []) {
      for (const name of this.usage.methods.get(shape) ?? []) {
        this.solver.leak(this.method(shape, name));
      }
    }
  }
}
