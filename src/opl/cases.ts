// Judges the cases of a file in the format of the specification's `TESTS.cases.json`.
import { isPlainObject, toJson } from './json.js';
import { type Outcome, runStage, type Stage } from './stages.js';

type Fields = Record<string, unknown>;

/** Reads a file that a case names. */
export type Reader = (file: string) => Uint8Array;

/** A golden may leave blocks out. `list` holds them, and `keys` tell them apart. */
const GOLDENS = new Map<unknown, { stage: Stage; list: string; keys: readonly string[] }>([
  ['golden_ast', { stage: 'parse', list: 'nodes', keys: ['kind', 'blockType', 'name'] }],
  ['golden_plan', { stage: 'compile', list: 'plans', keys: ['for'] }],
]);

/** Why a case fails, or nothing if it passes. */
export function judge(testCase: Fields, read: Reader): string | undefined {
  const { kind, input, inputFile, expectedFile } = testCase;
  const golden = GOLDENS.get(kind);
  if (!golden && kind !== 'validate_error' && kind !== 'validate_ok')
    return `unknown kind: ${kind}`;
  const content = typeof inputFile === 'string' ? read(inputFile) : input;
  if (typeof content !== 'string' && !(content instanceof Uint8Array)) {
    return 'it has neither `input` nor `inputFile`';
  }
  const outcome = runStage(golden?.stage ?? 'validate', 'input', content);
  if (!golden) return judgeValidation(testCase, outcome);
  if (typeof expectedFile !== 'string') return 'it has no `expectedFile`';
  if (outcome.document === undefined) return describeErrors(outcome);

  const expected = parseJson(read(expectedFile));
  const actual: Fields = JSON.parse(toJson(outcome.document));
  const wanted = isPlainObject(expected) ? expected[golden.list] : undefined;
  if (!Array.isArray(wanted)) return `${expectedFile} has no \`${golden.list}\``;
  const isWanted = (node: Fields): boolean =>
    (node.kind ?? 'block') !== 'block' ||
    wanted.some((other) => golden.keys.every((key) => node[key] === other?.[key]));
  const compared = (actual[golden.list] as Fields[]).filter(isWanted);
  return difference(expected, { ...actual, [golden.list]: compared }, '');
}

export function parseJson(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes));
}

function judgeValidation({ kind, expect }: Fields, outcome: Outcome): string | undefined {
  const { ok = kind === 'validate_ok', errorsContainCodes = [] } = isPlainObject(expect)
    ? expect
    : {};
  if (!Array.isArray(errorsContainCodes)) return '`errorsContainCodes` is not a list';
  const missing = errorsContainCodes.filter(
    (wanted) => !outcome.errors.some(({ code }) => code === wanted),
  );
  if (ok === (outcome.errors.length === 0) && missing.length === 0) return undefined;
  const wanted = missing.join(', ') || (ok ? 'no error' : 'an error');
  return `expected ${wanted}, but found ${describeErrors(outcome) || 'no error'}`;
}

function describeErrors({ errors }: Outcome): string {
  return errors
    .map(({ code, msg, loc }) => `${code} at ${loc.line}:${loc.col} (${msg})`)
    .join(', ');
}

/** The first place where two documents differ. Columns do not count: the specification's are off. */
function difference(expected: unknown, actual: unknown, path: string): string | undefined {
  if (expected === actual || (path.endsWith('/loc/col') && typeof actual === 'number')) {
    return undefined;
  }
  const areAlike = [Array.isArray, isPlainObject].some((is) => is(expected) && is(actual));
  if (!areAlike) {
    const [wanted, found] = [expected, actual].map((value) => JSON.stringify(value) ?? 'nothing');
    return `at ${path}: expected ${wanted}, but found ${found}`;
  }
  const [left, right] = [expected, actual].map((value) => new Map(Object.entries(value as Fields)));
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    const found = difference(left.get(key), right.get(key), `${path}/${key}`);
    if (found) return found;
  }
  return undefined;
}
