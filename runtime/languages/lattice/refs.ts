// A Ref is a handle on a cell. Copies share the cell, but each handle has its own phase.
import { arrayMethods } from './arrays.js';
import { fail } from './errors.js';
import { index, setIndex } from './indexing.js';
import { mapMethods } from './maps.js';
import { callMethod } from './methods.js';
import { type Container, isContainer, LOCKED, own, share } from './sharing.js';
import { bare } from './tags.js';
import {
  type Closure,
  isMap,
  type Methods,
  Native,
  pick,
  typeOf,
  unit,
  type Value,
} from './values.js';

const PASSED_ON = /^(get|set|has|contains|keys|values|entries|len|length|merge|push|pop)$/;
const CHANGING = /^(set|merge|push|pop)$/;

export class Ref extends Native {
  constructor(public cell: { value: Value }) {
    super();
  }

  get type(): string {
    return 'Ref';
  }

  override get methods(): Methods<Ref> {
    return refMethods;
  }

  display(): string {
    return `Ref<${typeOf(this.cell.value)}>`;
  }

  /** Some methods of the Map or the Array inside work through the Ref. */
  override method(name: string, count: number): Closure | undefined {
    const found = super.method(name, count);
    if (found || !PASSED_ON.test(name)) return found;
    const value = bare(this.cell.value);
    if (typeof value === 'string' && count === 0 && name.startsWith('len'))
      return () => value.length;
    if (name === 'pop' && Array.isArray(value) && value.length === 0) fail('pop on empty array');
    if (name === 'contains' && count === 1 && isMap(value))
      return (_, wanted) => arrayMethods.contains(value.values(), wanted);
    const inner = isMap(value)
      ? pick(mapMethods, name, count)
      : Array.isArray(value)
        ? pick(arrayMethods, name, count)
        : undefined;
    if (inner === undefined) return undefined;
    return (_, ...args) =>
      CHANGING.test(name) ? inner(this.owned(), ...args) : share(inner(value, ...args));
  }

  override equals(other: Ref): boolean {
    return this.cell === other.cell;
  }

  override identity(): object {
    return this.cell;
  }

  override copy(): Ref {
    return new Ref(this.cell);
  }

  /** The cell is frozen where it is, for every handle. A Ref inside itself is left at that. */
  override settle(change: (value: Value) => Value): void {
    const { cell } = this;
    const { value } = cell;
    cell.value = null;
    cell.value = change(value);
  }

  override detach(change: (value: Value) => Value): void {
    this.cell = { value: change(share(this.cell.value)) };
  }

  override contents(): Value {
    return this.cell.value;
  }

  override asData(): Value {
    return this.cell.value;
  }

  override length(): number {
    const value = bare(this.cell.value);
    return isMap(value)
      ? value.size
      : Array.isArray(value) || typeof value === 'string'
        ? value.length
        : 0;
  }

  override get(key: Value): Value {
    return share(index(bare(this.cell.value), key));
  }

  override put(key: Value, value: Value): void {
    setIndex(this.owned(), key, value);
  }

  /** The value, ready to be changed in place. Only the handle's phase can forbid that. */
  owned(): Value {
    const { cell } = this;
    if (isContainer(cell.value) && cell.value.marks) cell.value = own(cell.value);
    return cell.value;
  }
}

const read = ({ cell }: Ref): Value => share(cell.value);

const refMethods: Methods<Ref> = {
  get: read,
  deref: read,
  set: ({ cell }, value) => ((cell.value = value), unit),
  inner_type: ({ cell }) => typeOf(cell.value),
};

export const refNew = (value: Value = null): Value => new Ref({ value: share(value) });

/** For a Ref that may be written to, its own value, whose parts need no mark as they are read. */
export function contentsOf(holder: Value): Value {
  const isWritable = holder instanceof Ref && !(((holder as Container).marks ?? 0) & LOCKED);
  return isWritable && isContainer(holder.cell.value) ? holder.owned() : holder;
}

/** `holder.get()`, for code that puts the value straight back. */
export function takeContents(holder: Value, name: string): Value {
  const contents = contentsOf(holder);
  return contents === holder ? share(callMethod(holder, name)) : contents;
}

/** A step on the path of a write. */
export const indexToChange = (holder: Value, key: Value): Value => index(contentsOf(holder), key);
