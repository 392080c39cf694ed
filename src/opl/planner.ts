// A valid tree as an execution plan.
import type { Ast, Expression, Statement } from './ast.js';
import type { OplError } from './errors.js';
import { isPlainObject } from './json.js';

type Step = { readonly op: string } & Readonly<Record<string, unknown>>;

export interface Plan {
  readonly planVersion: string;
  readonly plans: readonly { readonly for: string; readonly steps: readonly Step[] }[];
}

/** @param errors Gets what a plan has no way to say. */
export function planOf({ nodes }: Ast, errors: OplError[]): Plan {
  const plans: Plan['plans'][number][] = [];

  function addBlocks(statements: readonly Statement[], list: string, prefix: string): void {
    for (const [index, node] of statements.entries()) {
      if (node.kind !== 'block') continue;
      const [name, body] = [`${prefix}${node.blockType}.${node.name}`, `${list}/${index}/body`];
      plans.push({ for: name, steps: stepsOf(node.body, body) });
      addBlocks(node.body, body, `${name}.`);
    }
  }

  function stepsOf(statements: readonly Statement[], list: string): Step[] {
    return statements.flatMap((node, index) => stepOf(node, `${list}/${index}`) ?? []);
  }

  function stepOf(node: Statement, path: string): Step | undefined {
    switch (node.kind) {
      case 'let':
        return { op: 'let', name: node.name, expr: valueOf(node.expr) };
      case 'call': {
        const args = Object.entries(node.args).map(([key, value]) => [key, valueOf(value)]);
        return { op: 'call', tool: node.ref, args: Object.fromEntries(args), saveAs: node.as };
      }
      case 'assert':
        return { op: 'assert', cond: valueOf(node.cond), message: node.message };
      case 'emit':
        return { op: 'emit', name: node.name, value: valueOf(node.expr) };
      case 'rule': {
        if (node.ruleType === 'when') {
          const then = stepsOf(node.actions, `${path}/actions`);
          return { op: 'if', cond: valueOf(node.cond), then, else: [] };
        }
        const msg = 'A plan has no step for an `on` rule';
        errors.push({ code: 'E_FEATURE_NOT_IMPLEMENTED', msg, loc: node.loc, path });
        return undefined;
      }
      default:
        return undefined;
    }
  }

  const steps = stepsOf(nodes, '/nodes');
  if (steps.length > 0) plans.push({ for: 'program', steps });
  addBlocks(nodes, '/nodes', '');
  return { planVersion: 'opl-plan-0.1', plans };
}

function valueOf(node: Expression): unknown {
  if (node.kind === 'id') return { $var: node.name };
  const constant = constantOf(node);
  return constant === undefined ? { $expr: withoutPlaces(node) } : constant;
}

/** The JSON value of a literal, or of a list or a map that holds nothing else. */
function constantOf(node: Expression): unknown {
  if (node.kind === 'lit') return node.v;
  if (node.kind !== 'list' && node.kind !== 'map') return undefined;
  const items = (node.kind === 'list' ? node.items : node.entries.map(({ v }) => v)).map(
    constantOf,
  );
  if (items.includes(undefined)) return undefined;
  if (node.kind === 'list') return items;
  return Object.fromEntries(node.entries.map(({ k }, index) => [k, items[index]]));
}

function withoutPlaces(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(withoutPlaces);
  if (!isPlainObject(part)) return part;
  const fields = Object.entries(part).filter(([key]) => key !== 'loc');
  return Object.fromEntries(fields.map(([key, value]) => [key, withoutPlaces(value)]));
}
