// The eight core modules, and what each exports.
import { call, type Code, data, host, member, once, operand } from '../../core/code.js';
import { operands, raw, runtime } from '../../core/code.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import { FUNCTION, INT, isAll, join, NEVER, NIL, NUMBER, OTHER, STRING } from '../../core/types.js';
import { typeOfKinds } from '../../core/types.js';
import { wordSet } from '../../syntax/scanner.js';
import { madeNumber, numberConstant, numberForms } from './operators.js';
import { rt, type RuntimeName } from './runtime-names.js';

export interface Member {
  readonly name: string;
  readonly value: Intrinsic;
  /** The row for a call with `arity` arguments, or with any count if there is no `arity`. */
  readonly call?: Intrinsic;
  readonly arity?: number;
  /** Whether it is a Number, or whether a call of it gives one. */
  readonly isNumber?: boolean;
  readonly givesNumber?: boolean;
}

function functionValue(name: string, make: RuntimeName, arity: number, body: Code): Intrinsic {
  const generic = once(`${name}Function`, call(make, data(name), data(arity), body));
  return { generic, result: FUNCTION };
}

function plain(name: RuntimeName, result: number, arity?: number): Member {
  const value = functionValue(name, 'native', arity ?? -1, runtime(name));
  return { name, arity, value, call: { generic: name, result, reads: true } };
}

/** @param own The runtime's function, where Math's will not do. */
function mathematical(name: string, arity: number = 1, own?: RuntimeName): Member {
  const compute = own ? runtime(own) : member(host('Math'), name);
  const positions = Array.from({ length: arity }, (_, at) => at);
  const generic = call(rt('applyMath'), compute, operands());
  const when = positions.map(() => NUMBER);
  const row: Intrinsic = {
    generic,
    forms: numberForms(generic, when, call(compute, ...positions.map(raw)), true),
    infer: (flow) => {
      const isSure = flow.operands.every((type) => isAll(type, NUMBER));
      return join(madeNumber(flow), isSure ? NEVER : typeOfKinds(NIL));
    },
  };
  const value = functionValue(name, 'mathFunction', arity, compute);
  return { name, arity, value, call: row, givesNumber: true };
}

function constant(name: string, value: number): Member {
  return { name, value: numberConstant(value), isNumber: true };
}

function nativeClass(name: string, value: RuntimeName, needs?: string): Member {
  return { name, value: { generic: runtime(value), result: OTHER, needs } };
}

const simple = (names: string): Member[] => names.split(' ').map((name) => mathematical(name));

export const println = plain('println', NIL);
export const format = plain('format', STRING);

export const CORE_MODULES: ReadonlyMap<string, readonly Member[]> = new Map(
  Object.entries({
    io: [
      plain('print', NIL),
      println,
      plain('scan', STRING | NIL),
      plain('parseNum', INT, 1),
      format,
      plain('clearScreen', NIL, 0),
      plain('setColor', NIL),
      plain('decompile', STRING, 1),
    ],
    math: [
      ...simple('abs acos asin atan'),
      mathematical('atan2', 2, 'angleOf'),
      ...simple('ceil cos cosh exp floor'),
      mathematical('hypot', 2),
      ...simple('log log10'),
      mathematical('max', 2, 'larger'),
      mathematical('min', 2, 'smaller'),
      mathematical('pow', 2, 'power'),
      mathematical('round', 1, 'roundHalfAway'),
      ...simple('sin sinh sqrt tan tanh'),
      constant('pi', Math.PI),
      constant('e', Math.E),
    ],
    os: [
      plain('getCwd', STRING, 0),
      plain('getPid', INT, 0),
      plain('getUser', STRING, 0),
      plain('getType', STRING, 0),
      plain('system', INT, 1),
    ],
    Array: [nativeClass('Array', 'ARRAY')],
    Date: [nativeClass('Date', 'DATE')],
    Promise: [nativeClass('Promise', 'PROMISE')],
    sqlite: [
      nativeClass('Database', 'DATABASE', 'better-sqlite3'),
      nativeClass('Statement', 'STATEMENT'),
    ],
    mongoose: [nativeClass('Server', 'SERVER')],
  }),
);

/** Takes a class, for the module that has nothing else and the same name. */
export const asOwnModule: Intrinsic = {
  generic: call(rt('asOwnModule'), operand(0)),
  result: OTHER,
};

/** The methods of arrays and of the library's objects. */
export const LIBRARY_METHODS = wordSet(`push pop length each keep then error
  getFullYear getMonth getDate getDay getHours getMinutes getSeconds getTime toString
  exec prepare close run get all bind pluck columns finalize
  post put delete patch use listen send json status redirect setHeader`);
