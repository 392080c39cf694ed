// Buffers of bytes. Numbers in them are little-endian.
import { bytesFromArray, bytesToArray } from '../../values/bytes.js';
import { wrap } from '../../values/integer.js';
import { float, isInt } from '../../values/numbers.js';
import { intOr } from './arguments.js';
import { fail } from './errors.js';
import { refuseIndex } from './indexing.js';
import { bare } from './tags.js';
import { type Method, type Methods, Native, typeOf, unit, type Value } from './values.js';

const MIN_CAPACITY = 8;
const BYTES_SHOWN = 8;

export class ByteBuffer extends Native {
  private room: Uint8Array;
  size: number;

  constructor(bytes: ArrayLike<number>) {
    super();
    this.size = bytes.length;
    this.room = new Uint8Array(Math.max(MIN_CAPACITY, bytes.length));
    this.room.set(bytes);
  }

  get type(): string {
    return 'Buffer';
  }

  override get methods(): Methods<ByteBuffer> {
    return (bufferMethods ??= makeMethods());
  }

  get bytes(): Uint8Array {
    return this.room.subarray(0, this.size);
  }

  get capacity(): number {
    return this.room.length;
  }

  display(): string {
    return `Buffer<${this.size} bytes>`;
  }

  override detail(): string {
    const shown = Array.from(this.bytes.subarray(0, BYTES_SHOWN), (byte) => ` ${hex(byte)}`).join(
      '',
    );
    return `Buffer<${this.size} bytes:${shown}${this.size > BYTES_SHOWN ? ' ...' : ''}>`;
  }

  override isEmpty(): boolean {
    return this.size === 0;
  }

  override asData(): Value {
    return this.methods.to_array(this);
  }

  override length(): number {
    return this.size;
  }

  override equals(other: ByteBuffer): boolean {
    return this.size === other.size && this.bytes.every((byte, at) => byte === other.room[at]);
  }

  override parts(): Value[] {
    return [bytesFromArray(this.bytes)];
  }

  override copy(): ByteBuffer {
    return new ByteBuffer(this.bytes);
  }

  override get(key: Value): Value {
    if (!isInt(key)) refuseIndex(this, typeOf(key));
    if (key < 0 || key >= this.size) fail(`buffer index out of bounds: ${key} (len ${this.size})`);
    return this.room[key as number];
  }

  override put(key: Value, value: Value): void {
    if (!isInt(key)) fail('invalid index assignment');
    if (key < 0 || key >= this.size) fail('buffer index out of bounds in assignment');
    this.room[key as number] = lowByte(bare(value));
  }

  resize(size: number): void {
    if (size > this.capacity) {
      const { bytes } = this;
      this.room = new Uint8Array(Math.max(size, 2 * this.capacity));
      this.room.set(bytes);
    }
    this.room.fill(0, this.size, size);
    this.size = size;
  }

  /** The `width` bytes at `offset`, for the method of this name. */
  view(offset: Value, width: number, method: string): DataView {
    const start = intOr(offset, -1);
    if (start < 0 || start + width > this.size) fail(`Buffer.${method}: index out of bounds`);
    return new DataView(this.room.buffer, start, width);
  }
}

const hex = (byte: number): string => byte.toString(16).padStart(2, '0');

function lowByte(value: Value): number {
  return typeof value === 'bigint' ? Number(value & 255n) : intOr(value, 0) & 255;
}

function writeInt(view: DataView, value: Value): Value {
  const bits = isInt(value) ? BigInt(value) : fail('a Buffer holds only Ints');
  for (let at = 0; at < view.byteLength; at++)
    view.setUint8(at, Number((bits >> BigInt(8 * at)) & 255n));
  return unit;
}

let bufferMethods: Methods<ByteBuffer> | undefined;

function makeMethods(): Methods<ByteBuffer> {
  const readers: Record<string, (view: DataView) => Value> = {
    u8: (view) => view.getUint8(0),
    i8: (view) => view.getInt8(0),
    u16: (view) => view.getUint16(0, true),
    i16: (view) => view.getInt16(0, true),
    u32: (view) => view.getUint32(0, true),
    i32: (view) => view.getInt32(0, true),
    u64: (view) => wrap(view.getBigInt64(0, true)),
    i64: (view) => wrap(view.getBigInt64(0, true)),
    f32: (view) => float(view.getFloat32(0, true)),
    f64: (view) => float(view.getFloat64(0, true)),
  };
  const pushing =
    (width: number): Method<ByteBuffer> =>
    (buffer, given) => {
      const value = bare(given);
      if (!isInt(value)) return unit;
      buffer.resize(buffer.size + width);
      if (width > 1) return writeInt(buffer.view(buffer.size - width, width, 'push'), value);
      buffer.put(buffer.size - 1, value);
      return unit;
    };
  const methods: Record<string, Method<ByteBuffer>> = {
    push: pushing(1),
    push_u16: pushing(2),
    push_u32: pushing(4),
    fill: ({ bytes }, value) => (bytes.fill(lowByte(value)), unit),
    resize: (buffer, size) => (intOr(size, -1) >= 0 && buffer.resize(Number(size)), unit),
    clear: (buffer) => (buffer.resize(0), unit),
    len: ({ size }) => size,
    length: ({ size }) => size,
    capacity: ({ capacity }) => capacity,
    slice: ({ bytes, size }, start, end) =>
      new ByteBuffer(bytes.subarray(Math.max(0, intOr(start, 0)), Math.max(0, intOr(end, size)))),
    to_string: ({ bytes }) => bytesFromArray(bytes),
    to_array: ({ bytes }) => Array.from(bytes),
    to_hex: ({ bytes }) => Array.from(bytes, hex).join(''),
  };
  for (const [type, read] of Object.entries(readers)) {
    const width = Number(type.slice(1)) / 8;
    methods[`read_${type}`] = (buffer, offset) => read(buffer.view(offset, width, `read_${type}`));
    if (!/^(u|i64)/.test(type)) continue;
    methods[`write_${type}`] = (buffer, offset, value) =>
      writeInt(buffer.view(offset, width, `write_${type}`), value);
  }
  return methods;
}

export const bufferNew = (size: Value): Value =>
  new ByteBuffer(new Uint8Array(Math.max(0, intOr(size, 0))));
export const bufferFrom = (items: Value): Value =>
  new ByteBuffer(Array.isArray(items) ? items.map(lowByte) : []);
export const bufferFromString = (text: Value): Value =>
  new ByteBuffer(bytesToArray(typeof text === 'string' ? text : ''));
