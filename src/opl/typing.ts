// The names and types in an expression. What a tool answers has no known type, and fits anywhere.
import { isNumeric } from '../../runtime/values/numbers.js';
import type { Expression, Loc, Of, TypeRef } from './ast.js';
import type { Code } from './errors.js';

export type Type = 'string' | 'number' | 'bool' | 'null' | 'list' | 'map' | 'unknown';

export type Report = (code: Code, loc: Loc, message: string) => void;

interface Signature {
  /** The types that each operand may have. */
  readonly takes: readonly (readonly Type[])[];
  readonly gives: Type;
}

const NAMED_TYPES = new Map<string, Type>([
  ['string', 'string'],
  ['int', 'number'],
  ['float', 'number'],
  ['number', 'number'],
  ['bool', 'bool'],
  ['boolean', 'bool'],
  ['list', 'list'],
  ['map', 'map'],
]);

const BUILTINS = new Map<string, Signature>([
  ['len', { takes: [['string', 'list', 'map']], gives: 'number' }],
  ['lower', { takes: [['string']], gives: 'string' }],
  ['upper', { takes: [['string']], gives: 'string' }],
  ['has', { takes: [['map'], ['string']], gives: 'bool' }],
]);

export function typeNamed({ t }: TypeRef): Type {
  return NAMED_TYPES.get(t) ?? 'unknown';
}

export function fits(type: Type, ...wanted: Type[]): boolean {
  return type === 'unknown' || wanted.includes(type);
}

export class Typing {
  constructor(
    private readonly names: ReadonlyMap<string, Type>,
    private readonly report: Report,
  ) {}

  readonly typeOf = (node: Expression): Type => {
    switch (node.kind) {
      case 'lit':
        if (node.v === null) return 'null';
        return isNumeric(node.v) ? 'number' : typeof node.v === 'string' ? 'string' : 'bool';
      case 'id':
        if (!this.names.has(node.name)) {
          this.report('E_UNRESOLVED_ID', node.loc, `Unresolved identifier: ${node.name}`);
        }
        return this.names.get(node.name) ?? 'unknown';
      case 'un': {
        const type = node.op === 'not' ? 'bool' : 'number';
        return this.apply(node.op, node.loc, [this.typeOf(node.a)], {
          takes: [[type]],
          gives: type,
        });
      }
      case 'bin':
        return this.binary(node);
      case 'member': {
        const signature: Signature = { takes: [['map']], gives: 'unknown' };
        return this.apply(`.${node.field}`, node.loc, [this.typeOf(node.base)], signature);
      }
      case 'list':
        node.items.forEach(this.typeOf);
        return 'list';
      case 'map':
        for (const { v } of node.entries) this.typeOf(v);
        return 'map';
      case 'callExpr':
        return this.call(node);
    }
  };

  private binary({ op, a, b, loc }: Of<'bin'>): Type {
    const types = [a, b].map(this.typeOf);
    if (op === '==' || op === '!=') return 'bool';
    if (op === '+' && types.every((type) => type === 'unknown')) return 'unknown';
    const joins = op === '+' && types.find((type) => type !== 'unknown') === 'string';
    const operand = joins ? 'string' : op === 'and' || op === 'or' ? 'bool' : 'number';
    const gives = /^[<>]/.test(op) ? 'bool' : operand;
    return this.apply(op, loc, types, { takes: [[operand], [operand]], gives });
  }

  private call({ ref, args, loc }: Of<'callExpr'>): Type {
    const types = args.map(this.typeOf);
    const signature = BUILTINS.get(ref);
    if (signature) return this.apply(ref, loc, types, signature);
    const allowed = [...BUILTINS.keys()].join(', ');
    this.report('E_CALL_EXPR_NOT_ALLOWED', loc, `Function not allowed: ${ref} (only ${allowed})`);
    return 'unknown';
  }

  /** After a mismatch the type is unknown, so that one fault gives one error. */
  private apply(name: string, loc: Loc, types: readonly Type[], { takes, gives }: Signature): Type {
    if (types.length === takes.length && types.every((type, at) => fits(type, ...takes[at]))) {
      return gives;
    }
    const wanted = takes.map((choices) => choices.join(' or ')).join(', ');
    const message = `Type mismatch: ${name} takes (${wanted}), not (${types.join(', ')})`;
    this.report('E_TYPE_MISMATCH', loc, message);
    return 'unknown';
  }
}
