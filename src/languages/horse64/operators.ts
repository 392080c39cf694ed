// The rows behind Horse64's syntax: comparisons, indexing, attributes, errors and later calls.
import { LATER } from '../../../runtime/languages/horse64/values.js';
import { array, binary, call, data, method, operand, operands, runtime } from '../../core/code.js';
import type { Flow, Form, Intrinsic } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as containers from '../../core/rows/containers.js';
import * as logic from '../../core/rows/logic.js';
import { characterForms, textLengthForms } from '../../core/rows/text.js';
import type { Convention, Data } from '../../core/tree.js';
import { ANY, BOOL, INSTANCE, INT, LIST, NIL, NUMBER, OTHER } from '../../core/types.js';
import { intRange, join, NEVER, only, SIZE, STRING, TABLE } from '../../core/types.js';
import { type Type, typeOfKinds, UNKNOWN } from '../../core/types.js';
import { NOTHING } from '../../core/types.js';
import { ARITHMETIC, refusesNil } from './arithmetic.js';
import { reading, rt } from './runtime-names.js';

const [FIRST, SECOND] = [operand(0), operand(1)];
/** Bytes and vecs, which are equal by value, are of the kind `OTHER`. */
const BY_IDENTITY = ANY & ~OTHER;

/** A call without `later`. It must not reach a later function. */
export const PLAIN_CALL: Convention = {
  check: rt('callable'),
  named: rt('callableWith'),
  distrusts: (callee) => callee.data === LATER,
  blocks: true,
};

export const LATER_CALL: Convention = {
  check: rt('callableLater'),
  named: rt('callableLaterWith'),
  waits: true,
};

const [equal, unequal] = logic.equality(rt('equal'), BY_IDENTITY);

export const BINARY: Readonly<Record<string, Intrinsic>> = {
  ...ARITHMETIC,
  '==': equal,
  '!=': unequal,
  ...logic.orderings({ refusesNil, ordersText: true }),
};

export const truthy = logic.truthiness(rt('truthy'));

/** The shared forms for a str as the key serve every key that is its own canonical key. */
export const forAnyKey = (form: Form): Form => ({ ...form, when: [TABLE, BY_IDENTITY] });

/** Reading at a position that is fractional or huge finds nothing, and takes the slow path. */
const forAnyNum = (form: Form): Form => ({ ...form, when: [form.when[0], NUMBER], if: undefined });

/** No whole num is a BigInt, so an index needs no bounds. */
const forAnyInt = (form: Form): Form => ({
  ...form,
  if: ([list, { min }], ...rest) => !!form.if?.([list, intRange(min > 0 ? 1 : 0, 1)], ...rest),
});

/** The items of strs, bytes, vecs and sets among `container`. */
const untracked = ({ kinds }: Type): Type =>
  kinds & OTHER ? UNKNOWN : typeOfKinds(kinds & STRING);

export const index: Intrinsic = {
  generic: rt('index'),
  infer: (flow) => join(flow.items(flow.operands[0]), untracked(flow.operands[0])),
  forms: [
    ...containers.listItemForms(rt('index'), 1).map(forAnyNum),
    ...characterForms(rt('character'), binary(SECOND, '-', data(1))).map(forAnyNum),
    forAnyKey(containers.tableItemForm(call(rt('index'), operands()))),
  ],
};

export const setIndex: Intrinsic = {
  generic: rt('setIndex'),
  infer: containers.stores(),
  forms: [
    ...containers.listStoreForms(rt('setIndex'), 1).map(forAnyInt),
    forAnyKey(containers.tableStoreForm),
  ],
};

export const itemsOf: Intrinsic = {
  generic: rt('itemsOf'),
  forms: [{ when: [LIST], code: FIRST }],
  infer: (flow) => {
    const [value] = flow.operands;
    const isCopied = value.kinds & (TABLE | STRING | OTHER);
    const copy = isCopied ? flow.list(join(flow.keys(value), untracked(value))) : NEVER;
    return join(only(value, LIST), copy);
  },
};

const raisesForNil = (flow: Flow): Type => (flow.operands[0].kinds === NIL ? NEVER : giveUp(flow));

/** These serve whatever has no such slot. */
export const attribute: Intrinsic = { generic: rt('attribute'), infer: raisesForNil };
export const setAttribute: Intrinsic = { generic: rt('setAttribute'), infer: raisesForNil };

/** `.len`, in a program where no type has an attribute of that name. */
export const length: Intrinsic = {
  generic: rt('length'),
  forms: [containers.listLengthForm, containers.tableSizeForm, ...textLengthForms],
  result: SIZE,
  reads: true,
};

/** Takes keys and values in turn. */
export const map: Intrinsic = {
  generic: call(rt('mapOf'), array(operands())),
  infer: containers.tableOfPairs,
};

export const set: Intrinsic = { generic: call(rt('setOf'), array(operands())), result: OTHER };
export const vec: Intrinsic = { generic: rt('vecOf'), result: OTHER };
export const bytes: Intrinsic = { generic: rt('newBytes'), result: OTHER };

export const enumLabel = (name: string, entries: Data): Intrinsic => ({
  generic: call(rt('enumLabel'), data(name), data(entries), FIRST),
  result: STRING,
  reads: true,
});

/** What `base.as_str()` and `base.copy()` reach when no base has its own. */
export const OBJECT_METHODS: ReadonlyMap<string, Intrinsic> = new Map<string, Intrinsic>([
  ['as_str', reading('displayPlainly', STRING)],
  [
    'copy',
    { generic: method(runtime(rt('objectMethods')), 'copy', FIRST), infer: containers.itself },
  ],
]);

export const expectStr = logic.kindCheck(rt('expectStr'), STRING);
export const wrongCall = reading('wrongCall', 0);
export const closeResource: Intrinsic = { generic: rt('closeResource'), result: NIL };

export const newError = (type: string): Intrinsic => ({
  generic: call(rt('newError'), runtime(type), call(rt('expectStr'), FIRST)),
  result: INSTANCE,
});
export const carrierOf: Intrinsic = { generic: rt('carrierOf'), result: OTHER };
export const errorIn: Intrinsic = { generic: rt('errorIn'), result: INSTANCE };
export const isError = reading('isError', BOOL);

/**
 * Gives a task, which starts on the caller's stack. To inference it is a list of the result, which
 * only `resultOf` looks into.
 */
export const startCall: Intrinsic = {
  generic: rt('startCall'),
  infer: (flow) => flow.list(flow.call(flow.operands[0], flow.operands.slice(1))),
};
export const startWrapped: Intrinsic = { ...startCall, generic: rt('startWrapped') };
export const resultOf: Intrinsic = { generic: rt('resultOf'), infer: containers.anItem };
export const timeSkip: Intrinsic = {
  generic: rt('blockingSkip'),
  waits: rt('timeSkip'),
  infer: () => NOTHING,
};

/** These run the steps that a later function of the library gives. */
export const blockOnSteps: Intrinsic = { generic: rt('block') };
export const followSteps: Intrinsic = { ...blockOnSteps, waits: rt('stepsOf') };

export const exitStatus = reading('exitStatus', INT);
export const runLaterMain: Intrinsic = { generic: rt('runLaterMain'), result: NIL };
export const runTests: Intrinsic = { generic: rt('runTests'), result: NIL };
