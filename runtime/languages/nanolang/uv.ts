// libuv's clocks and facts about the system. NanoLang cannot register a callback, so its loops
// are always idle.
import { builtin } from '../../host/node.js';
import { sleep } from '../../host/process.js';
import { bytesFromText } from '../../values/bytes.js';
import { type Int, narrow, negateInt } from '../../values/integer.js';
import { Handles } from './handles.js';

/** Each loop's cached time, in milliseconds. */
const loops = /* @__PURE__ */ new Handles<{ now: number }>();
let defaultLoop: number | undefined;

const milliseconds = (): number => Number(process.hrtime.bigint() / 1_000_000n);

export const uvLoopNew = (): number => loops.add({ now: milliseconds() });
export const uvDefaultLoop = (): number => (defaultLoop ??= uvLoopNew());
/** What running, closing or asking about an idle loop gives. */
export const uvIdle = (): number => 0;
export const uvNow = (loop: Int): number => loops.get(loop)?.now ?? 0;
export const uvHrtime = (): Int => narrow(process.hrtime.bigint());

export function uvUpdateTime(handle: Int): null {
  const loop = loops.get(handle);
  if (loop) loop.now = milliseconds();
  return null;
}

export function uvSleep(duration: Int): null {
  sleep(Number(duration));
  return null;
}

export const uvVersionString = (): string => process.versions.uv;

export function uvVersion(): number {
  return process.versions.uv.split('.').reduce((packed, part) => packed * 256 + parseInt(part), 0);
}

function describeError(code: Int, part: 0 | 1): string {
  return (
    builtin('util').getSystemErrorMap().get(Number(code))?.[part] ?? `Unknown system error ${code}`
  );
}

export const uvErrName = (code: Int): string => describeError(code, 0);
export const uvStrerror = (code: Int): string => describeError(code, 1);
export const uvTranslateSysError = (errno: Int): Int => (errno > 0 ? negateInt(errno) : errno);

export const uvGetTotalMemory = (): number => builtin('os').totalmem();
export const uvGetFreeMemory = (): number => builtin('os').freemem();
export const uvCpuCount = (): number =>
  builtin('os').cpus().length || builtin('os').availableParallelism();
export const uvLoadavg1min = (): number => Math.trunc(builtin('os').loadavg()[0] * 100);
export const uvOsGetpid = (): number => process.pid;
export const uvOsGetppid = (): number => process.ppid;
export const uvOsGethostname = (): string => bytesFromText(builtin('os').hostname());
