// The rows for lists, tuples, dicts, sets and fields.
import { array, binary, call, type Code, data, element, logical, member } from '../../core/code.js';
import { method, operand, operands } from '../../core/code.js';
import type { Flow, Form, Intrinsic, Rule } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as shared from '../../core/rows/containers.js';
import { BOOL, FUNCTION, INSTANCE, INT, LIST, NEVER, NIL, NOTHING } from '../../core/types.js';
import { OTHER, SIZE, STRING, TABLE, TEXT, UNKNOWN, join, only } from '../../core/types.js';
import { type Type, typeOfKinds } from '../../core/types.js';
import { rt } from './runtime-names.js';

const [FIRST, SECOND, THIRD] = [operand(0), operand(1), operand(2)];

/** What a loop over `value` meets. */
export function elementsOf(flow: Flow, value: Type): Type {
  if (value.kinds & (INSTANCE | OTHER)) {
    flow.escape(flow.items(value));
    return UNKNOWN;
  }
  return join(flow.items(only(value, LIST)), value.kinds & (STRING | TABLE) ? TEXT : NEVER);
}

/** The rule of a row that gives a new list of its first operand's elements. */
export const copied = (flow: Flow): Type => flow.list(elementsOf(flow, flow.operands[0]));

/** Forms for a dict and a key that is a string, or an integer that becomes one. */
export function keyForms(code: (key: Code) => Code, rest: Partial<Form> = {}): Form[] {
  return [
    { ...rest, when: [TABLE, STRING], code: code(SECOND) },
    { ...rest, when: [TABLE, INT], code: code(binary(data(''), '+', SECOND)) },
  ];
}

/** Follows `rule` unless the first operand may be an object, which can do anything. */
function unlessObject(rule: Rule): Rule {
  return (flow) => (flow.operands[0].kinds & (INSTANCE | OTHER) ? giveUp(flow) : rule(flow));
}

export const iterable: Intrinsic = {
  generic: rt('iterable'),
  forms: [{ when: [LIST], code: FIRST }],
  infer: (flow) => {
    const [value] = flow.operands;
    const others = only(value, ~(LIST | NIL));
    return join(
      only(value, LIST),
      others.kinds === 0 ? NEVER : flow.list(elementsOf(flow, others)),
    );
  },
};

export const length: Intrinsic = {
  generic: rt('length'),
  forms: [{ when: [LIST | STRING], code: member(FIRST, 'length') }, shared.tableSizeForm],
  result: SIZE,
  reads: true,
};

export const isIn: Intrinsic = {
  generic: rt('isIn'),
  forms: [
    { when: [STRING, TABLE], code: method(SECOND, 'has', FIRST) },
    { when: [STRING, STRING | LIST], code: method(SECOND, 'includes', FIRST) },
  ],
  result: BOOL,
  reads: true,
};

export const index: Intrinsic = {
  generic: rt('index'),
  infer: unlessObject((flow) => {
    const [target] = flow.operands;
    return join(
      flow.items(target),
      typeOfKinds((target.kinds & STRING) | (target.kinds & ~STRING ? NIL : 0)),
    );
  }),
  forms: [
    ...shared.listItemForms(rt('index')),
    ...keyForms((key) => logical(method(FIRST, 'get', key), '??', data(null))),
    {
      when: [STRING, INT],
      if: ([, at]) => at.max >= 0,
      code: logical(element(FIRST, SECOND), '??', call(rt('index'), operands())),
    },
  ],
};

function storeItem(flow: Flow): Type {
  flow.store(flow.operands[0], flow.operands[2], TEXT);
  return NOTHING;
}

export const setIndex: Intrinsic = {
  generic: rt('setIndex'),
  infer: unlessObject(storeItem),
  forms: [
    ...shared.listStoreForms(rt('setIndex')),
    ...keyForms((key) => method(FIRST, 'set', key, THIRD), { isStatement: true }),
  ],
};

export const deleteIndex: Intrinsic = {
  generic: rt('deleteIndex'),
  infer: unlessObject((flow) => {
    flow.reshape(flow.operands[0]);
    return NOTHING;
  }),
};

export const slice: Intrinsic = {
  generic: rt('slice'),
  infer: unlessObject((flow) => {
    const [target] = flow.operands;
    return join(only(target, STRING), target.kinds & LIST ? flow.list(flow.items(target)) : NEVER);
  }),
};

export const setSlice: Intrinsic = {
  generic: rt('setSlice'),
  infer: (flow) => {
    flow.store(only(flow.operands[0], LIST), elementsOf(flow, flow.operands[4]));
    return NOTHING;
  },
};

export const deleteSlice: Intrinsic = { generic: rt('deleteSlice'), infer: () => NOTHING };

/** Marks a new list. */
export const tuple: Intrinsic = { generic: rt('tuple'), infer: shared.itself };
export const set: Intrinsic = { generic: rt('toSet'), result: OTHER };

/** Takes keys and values in turn. */
export const dict: Intrinsic = {
  generic: call(rt('dictOf'), array(operands())),
  infer: (flow) => {
    const table = flow.table(TEXT, NEVER);
    for (let at = 1; at < flow.operands.length; at += 2) flow.store(table, flow.operands[at], TEXT);
    return table;
  },
};

/** Takes a list of the containers to join. */
export const flatten: Intrinsic = {
  generic: rt('flatten'),
  infer: (flow) => flow.list(elementsOf(flow, flow.items(flow.operands[0]))),
};

/** Takes a value, how many parts it must have, and which of them is starred if one is. */
export const unpack: Intrinsic = {
  generic: rt('unpack'),
  infer: (flow) => {
    const items = elementsOf(flow, flow.operands[0]);
    return flow.list(flow.operands.length > 2 ? join(items, flow.list(items, 1)) : items);
  },
};

/** One of the parts that `unpack` gave. */
export const part: Intrinsic = { generic: element(FIRST, SECOND), infer: shared.anItem };

/** Takes the zero, then the size of each dimension. */
export const filledArray: Intrinsic = {
  generic: rt('filledArray'),
  infer: (flow) => flow.operands.reduce((items, _, depth) => flow.list(items, depth)),
};

export const rangeItems: Intrinsic = {
  generic: rt('rangeItems'),
  infer: (flow) => flow.list(join(flow.operands[0], flow.operands[1])),
};

export const cursor: Intrinsic = { generic: rt('iter'), result: OTHER };
export const advance: Intrinsic = { generic: method(FIRST, 'advance'), result: BOOL };
export const current: Intrinsic = { generic: member(FIRST, 'current') };

export const rangeStep: Intrinsic = { generic: rt('rangeStep'), infer: shared.itself };

/** What `object.name` falls back on. @param isMethod Whether a built-in type has a method of the name. */
export function attribute(isMethod: boolean): Intrinsic {
  const infer = (flow: Flow): Type => {
    const [object] = flow.operands;
    if (object.kinds & (isMethod ? ~NIL : INSTANCE | OTHER | LIST | FUNCTION)) return giveUp(flow);
    return object.kinds & TABLE ? join(flow.items(object), NOTHING) : NEVER;
  };
  return { generic: rt('getAttribute'), infer };
}

export const setAttribute: Intrinsic = {
  generic: rt('setAttribute'),
  infer: (flow) => {
    if (flow.operands[0].kinds & INSTANCE) flow.escape(flow.operands[2]);
    flow.store(only(flow.operands[0], TABLE), flow.operands[2], TEXT);
    return NOTHING;
  },
};
