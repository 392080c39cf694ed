// Ties each name to its variable, in the order of evaluation, and notes how the variable is used.
import { didYouMean } from '../../source/suggest.js';
import { namesIn, type Node, type Of, type Pattern, type Routine, type Script } from './ast.js';
import type { Target } from './exits.js';
import { builtinNames, featuresOf, isBuiltin, targetOf } from './library.js';
import type { Linker } from './linker.js';
import { isMutator, takesCallback } from './methods.js';
import { noteReplacements } from './moves.js';
import type { Names } from './names.js';
import { checkStrictly } from './strict.js';
import type { Survey } from './survey.js';
import {
  builtinCalledBy,
  isPath,
  type Mention,
  mentionOf,
  parentOf,
  type Variable,
  variableOf,
} from './variables.js';
import { resolveWatch } from './watches.js';

export class Resolver {
  readonly survey: Survey;
  private isInTask = false;

  constructor(
    private readonly linker: Linker,
    readonly names: Names,
    private readonly script: Script,
  ) {
    this.survey = linker.survey;
  }

  topLevel(): void {
    this.statements(this.script.statements);
  }

  definitions(): void {
    const { functions, methods, tests } = this.script;
    for (const { routine } of [...functions, ...methods]) this.routine(routine);
    if (['test', 'check'].includes(this.linker.context.purpose)) {
      for (const test of tests) this.routine(test);
      this.survey.exits.entries.push(...tests);
    }
  }

  visit(node: Node | undefined, use: Mention['use'] = 'whole'): void {
    if (node === undefined) return;
    this.resolve(node, use);
    this.survey.tags.nodes.push(node);
    const mention = mentionOf(node);
    if (mention) mention.place = node;
    if (this.script.isStrict)
      checkStrictly(node, this.linker.context.faults, this.isInTask && this.names);
  }

  private resolve(node: Node, use: Mention['use']): void {
    const { names, survey } = this;
    switch (node.kind) {
      case 'literal':
        if (typeof node.value === 'string') survey.words.add(node.value);
        return;
      case 'name':
        return this.name(node, use, false);
      case 'template':
        return this.all(node.parts);
      case 'array':
      case 'tuple':
        return this.all(node.items);
      case 'struct':
        return this.all(node.fields.map(({ content }) => content));
      case 'scoped':
        for (const feature of featuresOf(`${node.owner}::${node.name}`)) survey.note(feature);
        if (node.args) survey.calls.push({ callee: node.name, args: node.args });
        else survey.scopedValues.add(node.name);
        return this.operands(node.args ?? [], () => this.exit({ scoped: node.name }));
      case 'closure':
        return this.routine(node.routine);
      case 'spread':
      case 'unary':
        return this.visit(node.value, 'part');
      case 'unwrap':
        this.visit(node.value);
        return void survey.returns.push(names.moment().time);
      case 'binary':
        return this.binary(node);
      case 'range':
        return this.all([node.from, node.to]);
      case 'field':
      case 'index':
        return this.path(node, use === 'change' ? use : 'part');
      case 'method':
        return this.method(node);
      case 'call':
        return this.call(node);
      case 'block':
        return names.inBlock(() => this.statements(node.body));
      case 'if':
        return this.branching((arm) => {
          for (const { test, body } of node.arms) {
            this.visit(test);
            arm(body);
          }
          arm(node.otherwise);
        });
      case 'try':
        names.with({ guard: node }, () => this.visit(node.body));
        return names.inBlock(() => (names.declare(node.error), this.visit(node.handler)));
      case 'match':
        return this.match(node);
      case 'scope':
        return this.scope(node);
      case 'select':
        this.all([...node.arms.map(({ channel }) => channel), node.timeout?.delay]);
        this.exit({ needs: 'tasks' });
        for (const arm of node.arms)
          names.inBlock(() => (names.declare(arm.name), this.visit(arm.body)));
        return this.all([node.timeout?.body, node.otherwise]);
      case 'retag':
        this.all([node.contract, ...(node.except ?? [])]);
        return this.retagged(node.target, node.action === 'freeze');
      case 'anneal':
        this.visit(node.transform);
        return this.retagged(node.target, false);
      case 'during':
        survey.note('fluids');
        this.retagged(node.target, false);
        // The phase is put back on every way out.
        names.with({ guard: node }, () => this.visit(node.body));
        return this.retagged(node.target, false);
      case 'let':
        return this.binding(node);
      case 'assign':
        return this.assignment(node);
      case 'for':
        return this.holding(node.items, 'part', () =>
          names.with({ loop: node }, () => {
            if (node.items.kind !== 'range') this.exit({ needs: 'iterators' });
            names.inBlock(() => (names.declare(node.name), this.visit(node.body)));
          }),
        );
      case 'while':
        return names.with({ loop: node }, () => this.all([node.test, node.body]));
      case 'return':
        this.visit(node.value);
        if (names.routine && node.value) (names.routine.results ??= []).push(node.value);
        return void survey.returns.push(names.moment().time);
      case 'defer':
        return names.with({ isDeferred: true }, () => this.visit(node.body));
      case 'import':
        this.exit({ isFile: true });
        return this.linker.import(node, names);
      case 'jump':
        survey.jumps.push(names.moment().time);
    }
  }

  all(nodes: readonly (Node | undefined)[]): void {
    for (const node of nodes) this.visit(node);
  }

  private statements(nodes: readonly Node[]): void {
    this.names.inRegion((region) => {
      this.all(nodes);
      region.returns = nodes.some(({ kind }) => kind === 'return');
    });
    noteReplacements(this.survey, nodes);
  }

  /** Resolves a branch, of whose arms only one runs. */
  private branching(resolve: (arm: (body: Node | undefined) => void) => void): void {
    const end = { time: Infinity };
    resolve((body) => this.names.inRegion(() => this.visit(body), end));
    end.time = this.names.clock.time;
  }

  private binary({ operator, left, right }: Of<'binary'>): void {
    if (operator !== '==' && operator !== '!=' && operator !== '+') return this.all([left, right]);
    this.holding(left, 'whole', () => {
      this.visit(right);
      if (operator !== '+') this.exit({ needs: 'hooks' });
    });
  }

  private name(node: Of<'name'>, use: Mention['use'], isCalled: boolean): void {
    const { names, linker } = this;
    const variable = names.find(node);
    if (variable === undefined) return this.unbound(node);
    node.mention = names.mention(variable, use);
    variable.isUsedAsValue ||= !isCalled;
    if (variable.module) linker.materialise(variable.module);
  }

  /** A path's variable is in use until its keys, and whatever comes `between`, are evaluated. */
  private path(node: Node, use: Mention['use'], between?: () => void): void {
    const keys: Node[] = [];
    let root = node;
    for (; root.kind === 'index' || root.kind === 'field'; root = root.object) {
      if (root.kind === 'index') keys.push(root.key);
      else if (use !== 'change' && this.member(root, false)) break;
    }
    if (root.kind !== 'name' && root.kind !== 'field') this.visit(root, 'part');
    this.all(keys.reverse());
    between?.();
    if (root.kind === 'name') this.visit(root, use);
    if (use !== 'change') return;
    const mention = mentionOf(node);
    if (mention) mention.place = node;
    this.survey.changes.push(this.names.clock.time);
  }

  private unbound(node: Of<'name'>): void {
    for (const feature of featuresOf(node.text)) this.survey.note(feature);
    if (node.text === 'lat_eval') this.linker.loadsLate(node.span, node.text);
    if (isBuiltin(node.text)) return;
    const hint = didYouMean(node.text, [...this.names.scope.names(), ...builtinNames()]);
    node.hint = hint?.split('`')[1];
    this.linker.context.faults.warning(
      'unknown-name',
      node.span,
      `Nothing called \`${node.text}\` is in scope`,
      hint,
    );
  }

  /** Resolves `alias.name` to the module's own variable, if it can be. */
  private member(node: Of<'field' | 'method'>, isCalled: boolean): boolean {
    const alias = node.object.kind === 'name' ? this.names.find(node.object) : undefined;
    if (!alias?.module || !alias.isConstant) return false;
    node.member = alias.module.foreign ? alias : this.linker.member(alias.module, node.name);
    if (node.member) node.member.isUsedAsValue ||= !isCalled;
    return node.member !== undefined;
  }

  /** Each operand is held until `finish` has used them all. */
  private operands(nodes: readonly Node[], finish: () => void, method?: string): void {
    const until = { time: Infinity };
    // In `grown(a, len(a))` the variable is in use until the call, and only then handed on.
    const quietFrom = nodes.findLastIndex((node) => !this.survey.isQuiet(node)) + 1;
    const isLate = (node: Node, at: number): boolean => at >= quietFrom && node.kind === 'name';
    for (const node of [
      ...nodes.filter((node, at) => !isLate(node, at)),
      ...nodes.filter(isLate),
    ]) {
      if (method && node.kind === 'closure') this.callback(node.routine, { method });
      else this.visit(node);
      node.held = this.names.extent(until);
    }
    finish();
    until.time = this.names.clock.time;
  }

  private holding(node: Node, use: Mention['use'], during: () => void): void {
    const until = { time: Infinity };
    this.visit(node, use);
    node.held = this.names.extent(until);
    during();
    until.time = this.names.clock.time;
  }

  /** Notes that other code may run now. */
  private exit(target: Target | undefined): void {
    if (target) this.survey.exits.note({ ...this.names.moment(), ...target });
  }

  private call(node: Of<'call'>): void {
    const { callee } = node;
    const isBuiltin = callee.kind === 'name' && this.names.find(callee) === undefined;
    if (isBuiltin && callee.text === 'require' && !node.file)
      this.linker.loadsLate(node.span, 'require');
    if (isBuiltin && (node.meaning = resolveWatch(this, node, callee.text))) return;
    if (callee.kind === 'name') this.name(callee, 'part', true);
    else this.visit(callee);
    this.invoke(node, variableOf(callee));
  }

  private invoke(node: Of<'call' | 'method'>, callee: Variable | undefined): void {
    const [builtin, { args }] = [builtinCalledBy(node), node];
    if (callee) this.survey.calls.push({ callee, args });
    this.operands(args, () => this.exit(builtin === undefined ? { callee } : targetOf(builtin)));
  }

  private method(node: Of<'method'>): void {
    const { object, name, args } = node;
    const { survey, names } = this;
    if (this.member(node, true)) return this.invoke(node, node.member);
    survey.calls.push({ callee: name, args: [object, ...args] });
    const changes = isMutator(name, args.length);
    if (changes && isPath(object)) {
      this.path(object, 'change', () => this.all(args));
      const mention = mentionOf(object);
      if (mention && name === 'set') mention.setter = node;
      return this.exit({ method: name });
    }
    this.holding(object, parentOf(node) ? 'part' : 'whole', () => {
      this.operands(
        args,
        () => this.exit({ method: name }),
        takesCallback(name) ? name : undefined,
      );
      if (changes) survey.changes.push(names.moment().time);
    });
  }

  /** A closure that a builtin method calls, or that is only called by its name, does not outlive its block. */
  private callback(routine: Routine, user: { method: string } | { holder?: Variable }): void {
    const captured: Variable[] = [];
    const outer = this.names.captured;
    const isInsideClosure = outer === undefined && this.names.routine?.name === '<closure>';
    this.routine(routine, captured);
    this.survey.callbacks.push({ ...user, routine, captured });
    for (const variable of captured) {
      if (variable.owner === this.names.routine) continue;
      if (outer) outer.push(variable);
      else variable.outlivesBlock ||= isInsideClosure;
    }
  }

  private routine(routine: Routine, captured?: Variable[]): void {
    const { names, survey } = this;
    const place = {
      routine,
      captured,
      region: undefined,
      loop: undefined,
      guard: undefined,
      isDeferred: false,
    };
    survey.routines.push(routine);
    names.with(place, () =>
      names.inBlock(() => {
        for (const { name, type, default: value } of routine.params) {
          this.visit(value);
          const variable = names.declare(name);
          variable.isParam = true;
          if (type?.phase === undefined) continue;
          names.mention(variable, 'part');
          survey.note('fluids');
        }
        if (routine.rest) names.declare(routine.rest);
        for (const { kind, test } of routine.contracts ?? []) {
          if (kind === 'ensure' && test.kind === 'closure')
            this.callback(test.routine, { method: 'ensure' });
          else names.with({ isDeferred: kind === 'ensure' }, () => this.visit(test));
        }
        this.visit(routine.body);
        (routine.results ??= []).push(routine.body);
      }),
    );
  }

  private match(node: Of<'match'>): void {
    const { names, survey } = this;
    if (node.arms.some(({ phase }) => phase)) survey.note('fluids');
    this.holding(node.subject, 'whole', () =>
      this.branching((arm) => {
        for (const { pattern, guard, body } of node.arms) {
          names.inBlock(() => (this.pattern(pattern), this.visit(guard), arm(body)));
          for (const { variable } of namesIn(pattern)) survey.flow(node.subject, variable);
        }
      }),
    );
  }

  private pattern(pattern: Pattern): void {
    if (pattern.kind === 'bind') this.names.declare(pattern.name);
    else if (pattern.kind === 'equal') this.visit(pattern.value);
    else if (pattern.kind === 'between') this.all([pattern.from, pattern.to]);
    else if (pattern.kind === 'fields')
      for (const { content } of pattern.fields) this.pattern(content);
    else if (pattern.kind !== 'any') for (const item of pattern.items ?? []) this.pattern(item);
  }

  private scope(node: Of<'scope'>): void {
    const { names, isInTask } = this;
    if (node.tasks.length > 0) this.survey.note('tasks');
    names.inBlock(() => {
      this.all(node.body);
      node.visible = names.locals();
      this.isInTask = true;
      for (const task of node.tasks) this.callback(task, { method: 'spawn' });
      this.isInTask = isInTask;
      this.exit({});
    });
  }

  /** A phase form changes a variable that it is given by name. `freeze` also locks a member. */
  private retagged(target: Node, takesMember: boolean): void {
    const isMember = takesMember && target.kind !== 'method' && parentOf(target)?.kind === 'name';
    const isModule = isMember && target.kind === 'field' && this.member(target, false);
    if (!isModule) this.visit(target, target.kind === 'name' || isMember ? 'change' : 'whole');
    this.survey.note('locks');
    this.survey.changes.push(this.names.clock.time);
    this.exit({});
  }

  private binding(node: Of<'let'>): void {
    const { names, survey } = this;
    const { pattern, value } = node;
    if (value.kind === 'closure') {
      // A closure can call itself by the name that it is bound to.
      this.pattern(pattern);
      if (pattern.kind === 'bind') this.callback(value.routine, { holder: pattern.name.variable });
      else this.visit(value);
    } else {
      this.visit(value);
      value.held = names.extent();
      this.pattern(pattern);
    }
    if (node.phase === 'crystal') survey.note('locks');
    for (const name of namesIn(pattern)) {
      const variable = name.variable as Variable;
      variable.phase = node.phase;
      survey.flow(value, variable);
      // A global that is declared again is the same variable.
      if (variable.isGlobal) names.mention(variable, 'assign');
    }
  }

  private assignment({ target, operator, value }: Of<'assign'>): void {
    if (target.kind !== 'name') return this.path(target, 'change', () => this.visit(value));
    this.visit(value);
    const variable = this.names.find(target);
    if (variable === undefined) return this.unbound(target);
    if (operator === undefined) this.survey.flow(value, variable);
    target.mention = this.names.mention(variable, 'assign');
    variable.writes++;
    // In `a = step(a)` the closure may want the value for its own.
    const isThreaded =
      value.kind === 'call' && value.args.some((arg) => variableOf(arg) === variable);
    variable.wantsOwnership ||= isThreaded && variableOf(value.callee)?.routines.length === 0;
  }
}
