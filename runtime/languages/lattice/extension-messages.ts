// Values on their way to and from an extension. Each is a byte for its type and eight for a number:
// the value itself, or else the count of the bytes or the items that follow.
import { type Int, narrow } from '../../values/integer.js';
import { float, isInt, isNumeric, toDouble } from '../../values/numbers.js';
import { fail } from './errors.js';
import { share } from './sharing.js';
import { isMap, newMap, type Value } from './values.js';

const INT = 0;
const FLOAT = 1;
const BOOL = 2;
const STRING = 3;
const ARRAY = 4;
const MAP = 5;
const NIL = 6;
const OTHER = 7;
const ERROR = 8;

const HEAD_SIZE = 9;
const WORD = 0x1_0000_0000;

export class Message {
  bytes: Buffer = Buffer.allocUnsafeSlow(4096);
  private at = 0;
  /** The values that C cannot read, by a number that is never used again. */
  private readonly others = new Map<number, Value>();
  private otherCount = 0;

  /** Makes room for a message of this size, and keeps what is written so far. */
  reserve(size: number): void {
    if (size > this.bytes.length) this.bytes = Buffer.concat([this.bytes], size * 2);
  }

  send(value: Value): void {
    this.at = 0;
    if (this.others.size > 0) this.others.clear();
    this.write(value);
  }

  /** Raises the error that the extension gave, if it gave one. */
  receive(): Value {
    this.at = 0;
    const value = this.read();
    return this.bytes[0] === ERROR ? fail(value as string) : value;
  }

  private head(type: number, number: Int): void {
    this.reserve(this.at + HEAD_SIZE);
    const { bytes, at } = this;
    bytes[at] = type;
    if (typeof number === 'bigint') bytes.writeBigInt64LE(number, at + 1);
    else if (type === FLOAT) bytes.writeDoubleLE(number, at + 1);
    else bytes.writeInt32LE(Math.floor(number / WORD), bytes.writeInt32LE(number | 0, at + 1));
    this.at += HEAD_SIZE;
  }

  private write(value: Value): void {
    if (value === null) this.head(NIL, 0);
    else if (typeof value === 'boolean') this.head(BOOL, +value);
    else if (isInt(value)) this.head(INT, value);
    else if (isNumeric(value)) this.head(FLOAT, toDouble(value));
    else if (typeof value === 'string') {
      this.head(STRING, value.length);
      this.reserve(this.at + value.length);
      this.at += this.bytes.write(value, this.at, 'latin1');
    } else if (Array.isArray(value)) {
      this.head(ARRAY, value.length);
      for (const item of value) this.write(item);
    } else if (isMap(value)) {
      this.head(MAP, value.size * 2);
      for (const entry of value.entries()) for (const part of entry) this.write(part);
    } else {
      this.others.set(++this.otherCount, value);
      this.head(OTHER, this.otherCount);
    }
  }

  private read(): Value {
    const { bytes, at } = this;
    const number = bytes.readInt32LE(at + 5) * WORD + bytes.readUInt32LE(at + 1);
    this.at += HEAD_SIZE;
    switch (bytes[at]) {
      case INT:
        return Number.isSafeInteger(number) ? number : narrow(bytes.readBigInt64LE(at + 1));
      case FLOAT:
        return float(bytes.readDoubleLE(at + 1));
      case BOOL:
        return number !== 0;
      case STRING:
      case ERROR:
        return bytes.toString('latin1', this.at, (this.at += number));
      case ARRAY:
        return Array.from({ length: number }, () => this.read());
      case MAP:
        return newMap(
          Array.from({ length: number / 2 }, () => [this.read() as string, this.read()] as const),
        );
      case OTHER:
        return share(this.others.get(number) ?? null);
      default:
        return null;
    }
  }
}
