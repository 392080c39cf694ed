// The library's modules. Their functions ignore extra arguments.
import type { Intrinsic } from '../../core/intrinsic.js';
import { BOOL, intRange, type Kinds, NIL, OTHER, STRING, TABLE } from '../../core/types.js';
import { typeOfKinds, UNKNOWN } from '../../core/types.js';
import { TEXT } from '../../core/types.js';
import { strings } from './library.js';
import { reading, rt, type RuntimeName } from './runtime-names.js';

export interface ModuleFunction {
  readonly least: number;
  readonly row: Intrinsic;
}

/** Those of the runtime's functions that also come as steps, for a task to wait on. */
type Waiting = { [Name in RuntimeName]: `${Name}Steps` extends RuntimeName ? Name : never };

function waiting(generic: Waiting[RuntimeName], result: Kinds): Intrinsic {
  return { generic, waits: `${generic}Steps`, infer: () => typeOfKinds(result) };
}

/** @param functions The number of arguments that each needs, and its row. */
function moduleOf(
  functions: Readonly<Record<string, readonly [number, Intrinsic]>>,
): ReadonlyMap<string, ModuleFunction> {
  return new Map(Object.entries(functions).map(([name, [least, row]]) => [name, { least, row }]));
}

const fs = moduleOf({
  read: [1, reading('fsRead', STRING)],
  readlines: [1, strings('fsReadlines')],
  write: [2, reading('fsWrite', BOOL)],
  append: [2, reading('fsAppend', BOOL)],
  exists: [1, reading('fsExists', BOOL)],
  isfile: [1, reading('fsIsfile', BOOL)],
  isdir: [1, reading('fsIsdir', BOOL)],
  stat: [1, { generic: rt('fsStat'), result: TABLE }],
  glob: [1, strings('fsGlob')],
  listdir: [1, strings('fsListdir')],
  walk: [1, strings('fsWalk')],
  mkdir: [1, reading('fsMkdir', BOOL)],
  remove: [1, reading('fsRemove', BOOL)],
  rmdir: [1, reading('fsRmdir', BOOL)],
  rename: [2, reading('fsRename', BOOL)],
  move: [2, reading('fsMove', BOOL)],
  copy: [2, reading('fsCopy', BOOL)],
});

const proc = moduleOf({
  exec: [1, waiting('procExec', OTHER)],
  pipe: [1, waiting('procPipe', OTHER)],
});

const http = moduleOf({
  get: [1, waiting('httpGet', OTHER)],
  post: [2, waiting('httpPost', OTHER)],
});

const time = moduleOf({
  now: [0, reading('timeNow', STRING)],
  ms: [0, reading('timeMs', intRange(0, 2 ** 48))],
  sleep: [1, waiting('timeSleep', NIL)],
});

const ai = moduleOf({
  ask: [1, waiting('aiAsk', STRING)],
  summarize: [1, waiting('aiSummarize', STRING)],
});

const json = moduleOf({
  parse: [1, { generic: rt('jsonParse'), infer: () => UNKNOWN }],
  stringify: [1, reading('jsonStringify', STRING)],
});

const env = moduleOf({
  get: [1, reading('envGet', STRING)],
  set: [2, reading('envSet', BOOL)],
  remove: [1, reading('envRemove', BOOL)],
  list: [0, { generic: rt('envList'), infer: (flow) => flow.table(TEXT, TEXT) }],
});

const path = moduleOf({
  join: [2, reading('pathJoin', STRING)],
  basename: [1, reading('pathBasename', STRING)],
  dirname: [1, reading('pathDirname', STRING)],
  ext: [1, reading('pathExt', STRING)],
  abs: [1, reading('pathAbs', STRING)],
});

export const MODULES = new Map(Object.entries({ fs, proc, http, time, ai, json, env, path }));
