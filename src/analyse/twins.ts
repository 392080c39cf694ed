// JavaScript may call an exported function with anything, which would cost the program's own calls
// their types. So functions that do real work are compiled twice, and JavaScript gets the twin.
import { Binding, Label } from '../core/binding.js';
import * as core from '../core/build.js';
import { forEachChild } from '../core/children.js';
import type { Export, Expr, Func, Program, Shape } from '../core/tree.js';
import { TABLE } from '../core/types.js';
import type { Usage } from './usage.js';

interface Mentions {
  readonly outside: Set<Binding>;
  /** The functions that it mentions inside a loop. */
  readonly inLoops: Set<Binding>;
  loops: boolean;
}

/** The same program, if no function is worth a twin. */
export function addTwins(program: Program, usage: Usage): Program {
  const functions = new Map<Binding, Func>();
  for (const [binding, { func, region, hasUnsetCheck }] of usage.variables) {
    if (func && region === 0 && !hasUnsetCheck) functions.set(binding, func);
  }
  const worthy = findWorthy(program, functions);
  if (worthy.length === 0) return program;

  const twins = new Map(worthy.map((binding) => [binding, new Binding(`${binding.name}$any`)]));
  const cloner = new Cloner(usage, twins);
  const declarations = [...twins].map(([binding, twin]) => {
    const func = functions.get(binding) as Func;
    return core.declare(func.span, twin, cloner.copy(func));
  });
  return {
    ...program,
    body: core.block(program.body.span, [program.body, ...declarations]),
    exports: program.exports?.map((entry): Export => ({
      ...entry,
      value: cloner.copy(entry.value),
    })),
  };
}

/** Those that the program itself uses and that loop, recurse or run in a loop; and their callers. */
function findWorthy(program: Program, functions: ReadonlyMap<Binding, Func>): Binding[] {
  const definitions = new Set<Expr>(functions.values());
  const mentionsIn = (roots: readonly (Expr | undefined)[]): Mentions => {
    const found: Mentions = { outside: new Set(), inLoops: new Set(), loops: false };
    const walk = (node: Expr, inLoop: boolean): void => {
      if (node.kind === 'Read' && functions.has(node.binding)) {
        (inLoop ? found.inLoops : found.outside).add(node.binding);
      }
      const loops = node.kind === 'Loop' || node.kind === 'Count' || node.kind === 'ForEach';
      found.loops ||= loops;
      forEachChild(node, (child) => definitions.has(child) || walk(child, inLoop || loops));
    };
    for (const root of roots) if (root) walk(root, false);
    return found;
  };
  const all = ({ outside, inLoops }: Mentions): Binding[] => [...outside, ...inLoops];
  const mentions = new Map([...functions].map(([binding, func]) => [binding, mentionsIn([func])]));
  const of = (binding: Binding): Mentions => mentions.get(binding) as Mentions;
  const close = (set: Set<Binding>, next: (binding: Binding) => Binding[]): Set<Binding> => {
    for (const binding of set) for (const other of next(binding)) set.add(other);
    return set;
  };

  const topLevel = mentionsIn([program.body, program.main]);
  const used = close(new Set(all(topLevel)), (binding) => all(of(binding)));
  const inLoops = [topLevel, ...[...used].map(of)].flatMap((found) => [...found.inLoops]);
  const recursive = [...used].filter((binding) => of(binding).outside.has(binding));
  const hot = close(new Set([...inLoops, ...recursive]), (binding) => all(of(binding)));
  const busy = [...used].filter((binding) => hot.has(binding) || of(binding).loops);

  const callers = new Map([...functions.keys()].map((binding) => [binding, [] as Binding[]]));
  for (const [caller, found] of mentions)
    for (const callee of all(found)) callers.get(callee)?.push(caller);
  const takesArguments = (binding: Binding): boolean => functions.get(binding)?.params.length !== 0;
  const worthy = close(
    new Set(busy.filter(takesArguments)),
    (binding) => callers.get(binding) ?? [],
  );
  return [...worthy].filter((binding) => used.has(binding) || takesArguments(binding));
}

/** The fields of a node that refer to things outside the tree. */
const SHARED_FIELDS = new Set(['span', 'intrinsic', 'fallback', 'builtin', 'convention', 'data']);

class Cloner {
  private readonly copies: Map<object, object>;

  constructor(
    private readonly usage: Usage,
    twins: ReadonlyMap<Binding, Binding>,
  ) {
    this.copies = new Map(twins);
  }

  copy<Part>(part: Part): Part {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map((item: unknown) => this.copy(item)) as Part;
    if (part instanceof Label) return this.once(part, () => new Label(part.name));
    if (part instanceof Binding) {
      const isLocal = this.usage.of(part).owner !== undefined;
      return this.once(part, () =>
        isLocal ? new Binding(part.name, part.span, part.kinds) : part,
      );
    }
    const copy = { ...part } as Record<string, unknown>;
    for (const [field, value] of Object.entries(copy)) {
      if (field === 'shape') copy.shape = this.copyShape(value as Shape);
      else if (field === 'test' && copy.kind === 'Logical') continue;
      else if (!SHARED_FIELDS.has(field)) copy[field] = this.copy(value);
    }
    return copy as Part;
  }

  /** A table's shape is only a layout, so the twins' tables can be told from the program's own. */
  private copyShape(shape: Shape): Shape {
    return shape.kind === TABLE ? this.once(shape, () => ({ ...shape })) : shape;
  }

  private once<Part>(original: object, make: () => object): Part {
    if (!this.copies.has(original)) this.copies.set(original, make());
    return this.copies.get(original) as Part;
  }
}
