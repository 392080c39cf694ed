// MT19937 (Matsumoto and Nishimura), seeded and drawn from as Python does, so that a seeded
// program prints the same numbers.
import { type Int, narrow } from './integer.js';

const WORDS = 624;
const STRIDE = 397;

export class MersenneTwister {
  private readonly state = new Uint32Array(WORDS);
  private used = WORDS;

  /** The sign of the seed is ignored. */
  constructor(seed: Int) {
    const key: number[] = [];
    let rest = BigInt(seed < 0 ? -seed : seed);
    do key.push(Number(rest & 0xffffffffn));
    while ((rest >>= 32n) > 0n);

    const { state } = this;
    const spread = (at: number, factor: number): number =>
      Math.imul(state[at - 1] ^ (state[at - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let at = 1; at < WORDS; at++) state[at] = spread(at, 1812433253) + at;
    const keyed = Math.max(WORDS, key.length);
    for (let step = 0; step < keyed + WORDS - 1; step++) {
      const at = 1 + (step % (WORDS - 1));
      const part = step % key.length;
      if (step < keyed) state[at] = (state[at] ^ spread(at, 1664525)) + key[part] + part;
      else state[at] = (state[at] ^ spread(at, 1566083941)) - at;
      if (at === WORDS - 1) state[0] = state[at];
    }
    state[0] = 0x80000000;
  }

  /** 32 random bits, unsigned. */
  word(): number {
    if (this.used === WORDS) this.twist();
    let word = this.state[this.used++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }

  /** From 0 up to but not including 1. */
  fraction(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** From 0 up to but not including `limit`, which is positive. */
  below(limit: Int): Int {
    const isSmall = typeof limit === 'number' && limit < 2 ** 32;
    for (;;) {
      const drawn = isSmall
        ? this.word() >>> Math.clz32(limit)
        : this.bits(limit.toString(2).length);
      if (drawn < limit) return drawn;
    }
  }

  private bits(count: number): Int {
    let value = 0n;
    for (let done = 0; done < count; done += 32) {
      value |= BigInt(this.word() >>> Math.max(0, done + 32 - count)) << BigInt(done);
    }
    return narrow(value);
  }

  private twist(): void {
    const { state } = this;
    for (let at = 0; at < WORDS; at++) {
      const joined = (state[at] & 0x80000000) | (state[(at + 1) % WORDS] & 0x7fffffff);
      state[at] = state[(at + STRIDE) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    }
    this.used = 0;
  }
}
