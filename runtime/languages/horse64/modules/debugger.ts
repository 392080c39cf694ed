// `debugger`.
import { keyOf, type Value } from '../values.js';

const objectAddresses = /* @__PURE__ */ new WeakMap<object, number>();
const valueAddresses = /* @__PURE__ */ new Map<unknown, number>();
let lastAddress = 0;

export const debugging = {
  /** No build drops its checks or its assertions. */
  is_debug_build: (): boolean => true,
  /** JavaScript shows no addresses, so this is a number that only equal values share. */
  get_addr(value: Value): number {
    const key = keyOf(value) as object;
    const addresses = key === Object(key) ? objectAddresses : valueAddresses;
    if (!addresses.has(key)) addresses.set(key, ++lastAddress);
    return addresses.get(key) as number;
  },
};
