// The rows behind indexing, literals, calls, classes and promises.
import { array, binary, call, choose, data, element, logical } from '../../core/code.js';
import { member, method, operand, operands, raw, store } from '../../core/code.js';
import type { Flow, Intrinsic } from '../../core/intrinsic.js';
import { giveUp } from '../../core/rows/arithmetic.js';
import * as containers from '../../core/rows/containers.js';
import { characterForms } from '../../core/rows/text.js';
import type { Convention } from '../../core/tree.js';
import { ANY, BOOL, INSTANCE, INT, LIST, NEVER, NIL, NOTHING, NUMBER } from '../../core/types.js';
import { OTHER, STRING, TABLE, TEXT, UNKNOWN, join, only, type Type } from '../../core/types.js';
import { typeOfKinds } from '../../core/types.js';
import { tellsKinds } from './operators.js';
import { rt, type RuntimeName } from './runtime-names.js';

const [TARGET, KEY, VALUE] = [operand(0), operand(1), operand(2)];
const MADE = typeOfKinds(OTHER);

/** Only `await` suspends. */
export const convention: Convention = { check: rt('callable'), blocks: true };

/** What `target[key]` gives when the key is there. */
function found(flow: Flow, target: Type = flow.operands[0]): Type {
  const item = join(flow.items(target), target.kinds & STRING ? TEXT : NEVER);
  if (!(target.kinds & (INSTANCE | OTHER))) return item;
  flow.escape(only(target, INSTANCE));
  return join(item, UNKNOWN);
}

function indexRule(flow: Flow): Type {
  const [target, key] = flow.operands;
  const mayMiss = target.kinds & ~(LIST | STRING) || (target.kinds & LIST && key.kinds & ~NUMBER);
  return join(found(flow), mayMiss ? NOTHING : NEVER);
}

const [characterInLoop] = characterForms(rt('index'));
const character = logical(call(rt('character'), operands()), '??', call(rt('index'), operands()));
const numberKey = call(rt('numberKey'), raw(1));

export const index: Intrinsic = {
  generic: rt('index'),
  infer: indexRule,
  forms: [
    ...containers.listItemForms(rt('index')),
    containers.tableItemForm(data(null)),
    { when: [TABLE, NUMBER], code: logical(method(TARGET, 'get', numberKey), '??', data(null)) },
    { ...characterInLoop, if: undefined },
    { when: [STRING, INT], code: character },
  ],
};

export const isPastEnd: Intrinsic = {
  generic: rt('isPastEnd'),
  forms: [
    { when: [STRING, INT], code: binary(KEY, '>=', member(TARGET, 'length')) },
    { when: [ANY & ~STRING], code: data(false) },
  ],
  result: BOOL,
  reads: true,
};

export const pastEnd: Intrinsic = { generic: rt('pastEnd'), infer: () => MADE };

// No array has holes, so an item that is there proves the index whole and in range.
const isInRange = binary(element(TARGET, KEY), '!==', data(undefined));
const storeItem = store(element(TARGET, KEY), VALUE);

export const setIndex: Intrinsic = {
  generic: rt('setIndex'),
  infer: (flow) => {
    const [target, , value] = flow.operands;
    flow.store(target, value, TEXT);
    if (target.kinds & (INSTANCE | OTHER)) flow.escape(join(only(target, INSTANCE), value));
    return NOTHING;
  },
  forms: [
    {
      when: [LIST, INT],
      code: choose(isInRange, storeItem, call(rt('setIndex'), operands())),
      isStatement: true,
      items: 'takes',
    },
    containers.tableStoreForm,
    { when: [TABLE, NUMBER], code: method(TARGET, 'set', numberKey, VALUE), isStatement: true },
  ],
};

/** Takes the values for these keys. */
export function objectWith(names: readonly string[]): Intrinsic {
  return {
    generic: call(rt('objectOf'), data(names), array(operands())),
    infer: (flow) => {
      const table = flow.table(NEVER, NEVER);
      for (const value of flow.operands) flow.store(table, value, TEXT);
      return table;
    },
  };
}

/** Takes a new container, what is spread into it and the place, and gives the container. */
function spreading(generic: RuntimeName, kind: number): Intrinsic {
  const infer = (flow: Flow): Type => {
    const [target, source] = flow.operands;
    tellsKinds(flow);
    flow.store(target, flow.items(only(source, kind)), TEXT);
    return target;
  };
  return { generic, infer };
}

export const spreadArray = spreading('spreadArray', LIST);
export const spreadObject = spreading('spreadObject', TABLE);

/** The fallback for a field that is called. */
export const fieldToCall: Intrinsic = {
  generic: rt('fieldToCall'),
  infer: (flow) => join(found(flow, only(flow.operands[0], ~(LIST | STRING))), NOTHING),
};

export const noMethod: Intrinsic = {
  generic: rt('noMethod'),
  infer: (flow) => {
    tellsKinds(flow);
    return NEVER;
  },
};

export const calleeAt: Intrinsic = {
  generic: rt('calleeAt'),
  forms: containers.listItemForms(rt('calleeAt')),
  infer: (flow) => {
    const [target, key] = flow.operands;
    tellsKinds(flow, [target]);
    return target.kinds & LIST && key.kinds & STRING ? giveUp(flow) : only(found(flow), ~NIL);
  },
};

/** The fallback for `new`. Null has no constructor, and inference need not give up for it. */
export const constructorOf: Intrinsic = {
  generic: call(rt('constructorOf'), TARGET),
  infer: (flow) => (flow.operands[0].kinds === NIL ? NEVER : giveUp(flow)),
};

export const inherit: Intrinsic = { generic: rt('inherit') };

export const startAsync: Intrinsic = {
  generic: rt('startAsync'),
  infer: (flow) => {
    flow.escape(flow.call(flow.operands[0], []));
    return MADE;
  },
};

export const awaiting: Intrinsic = { generic: rt('awaitBlocking'), waits: rt('awaitSteps') };

export const usedEarly: Intrinsic = { generic: rt('usedEarly'), result: 0, reads: true };
export const fail: Intrinsic = { generic: rt('fail'), result: 0, reads: true };

export const display: Intrinsic = {
  generic: rt('display'),
  forms: [
    { when: [STRING], code: TARGET },
    { when: [NUMBER], code: call(rt('displayNumber'), raw(0)) },
  ],
  result: STRING,
  reads: true,
};
