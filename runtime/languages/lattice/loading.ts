// Code that is only known as the program runs. Under `koine run` the compiler is still at hand.
import { lateLoading } from '../../host/late-loading.js';
import { builtin } from '../../host/node.js';
import { programPath } from '../../host/process.js';
import { bytesFromText, bytesToText } from '../../values/bytes.js';
import { fail } from './errors.js';
import { type Closure, unit, type Value } from './values.js';

function fileName(path: Value): string {
  if (typeof path !== 'string') fail('require: expected a string argument');
  return bytesToText(path).replace(/(\.lat)?$/, '.lat');
}

/** The files that `requireLate` has begun, which spares compiling one again. */
let required: Set<string> | undefined;

export function requireLate(path: Value): Value {
  const { resolve, dirname } = builtin('path');
  const name = fileName(path);
  const file = [resolve(name), resolve(dirname(programPath()), name)].find(
    builtin('fs').existsSync,
  );
  if (file === undefined) return fail(`require: cannot find '${path as string}'`);
  if ((required ??= new Set()).has(file)) return true;
  required.add(file);
  const report = lateLoading().run?.(file);
  if (report === undefined) return true;
  required.delete(file);
  return fail(`require '${path as string}': ${bytesFromText(report.trimEnd())}`);
}

/** @param choices Each spelling of a file that was compiled in, and then its loader. */
export function requireComputed(path: Value, choices: Value[] = []): Value {
  const at = choices.indexOf(builtin('path').normalize(fileName(path)));
  if (at < 0)
    fail(
      `require: cannot find '${path as string}' among the files that were compiled in with --include`,
    );
  (choices[at + 1] as Closure)();
  return true;
}

let evaluations = 0;
let evaluated: Value = unit;

/** The last step of the code that `lat_eval` runs. */
export function giveEvaluated(value: Value): null {
  evaluated = value;
  return null;
}

export function evaluateLate(source: Value): Value {
  if (typeof source !== 'string') return null;
  const report = lateLoading().run?.(`<eval ${++evaluations}>`, bytesToText(source));
  return report === undefined
    ? evaluated
    : fail(`lat_eval: ${bytesFromText(report.replace(/^<eval \d+>:|\n[^]*/g, ''))}`);
}

export const latEval = (): never =>
  fail('lat_eval() is not available in a built program: it needs the compiler, so use `koine run`');

function needsTheVm(builtin: string): never {
  return fail(`${builtin}() is not available: it needs the reference's virtual machine`);
}

export const breakpoint = (): never => needsTheVm('breakpoint');
export const compileFile = (): never => needsTheVm('compile_file');
export const loadBytecode = (): never => needsTheVm('load_bytecode');
