// The resolver's work on names, paths and calls: when each operand is read, and how long it is held.
import { takesCallback } from '../../../runtime/languages/lattice/walks.js';
import { didYouMean } from '../../source/suggest.js';
import type { Node, Of, Routine } from './ast.js';
import type { Target } from './exits.js';
import { builtinNames, featuresOf, isBuiltin, targetOf } from './library.js';
import type { Linker } from './linker.js';
import { isMutator } from './methods.js';
import type { Names } from './names.js';
import { builtinCalledBy, isPath, mentionOf, parentOf, variableOf } from './paths.js';
import type { Survey } from './survey.js';
import type { Mention, Variable } from './variables.js';
import { resolveWatch } from './watches.js';

export abstract class OperandResolver {
  readonly survey: Survey;

  constructor(
    protected readonly linker: Linker,
    readonly names: Names,
  ) {
    this.survey = linker.survey;
  }

  abstract visit(node: Node | undefined, use?: Mention['use']): void;
  protected abstract callback(routine: Routine, user: { method: string }): void;

  all(nodes: readonly (Node | undefined)[]): void {
    for (const node of nodes) this.visit(node);
  }

  protected binary({ operator, left, right }: Of<'binary'>): void {
    if (operator !== '==' && operator !== '!=' && operator !== '+') return this.all([left, right]);
    this.holding(left, 'whole', () => {
      this.visit(right);
      if (operator !== '+') this.exit({ needs: 'hooks' });
    });
  }

  protected name(node: Of<'name'>, use: Mention['use'], isCalled: boolean): void {
    const { names, linker } = this;
    const variable = names.find(node);
    if (variable === undefined) return this.unbound(node);
    node.mention = names.mention(variable, use);
    variable.isUsedAsValue ||= !isCalled;
    if (variable.module) linker.materialise(variable.module);
  }

  /** A path's variable is in use until its keys, and whatever comes `between`, are evaluated. */
  protected path(node: Node, use: Mention['use'], between?: () => void): void {
    const steps: Of<'index'>[] = [];
    let root = node;
    for (; root.kind === 'index' || root.kind === 'field'; root = root.object) {
      if (root.kind === 'index') steps.unshift(root);
      else if (use !== 'change' && this.member(root, false)) break;
    }
    if (root.kind !== 'name' && root.kind !== 'field') this.visit(root, 'part');
    this.all(steps.map(({ key }) => key));
    between?.();
    for (const { object } of steps) this.access(object, use === 'change');
    if (root.kind === 'name') this.visit(root, use);
    if (use !== 'change') return;
    const mention = mentionOf(node);
    if (mention) mention.place = node;
    this.survey.changes.push(this.names.clock.time);
  }

  protected unbound(node: Of<'name'>): void {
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
  protected member(node: Of<'field' | 'method'>, isCalled: boolean): boolean {
    const alias = node.object.kind === 'name' ? this.names.find(node.object) : undefined;
    if (!alias?.module || !alias.isConstant) return false;
    node.member = alias.module.foreign ? alias : this.linker.member(alias.module, node.name);
    if (node.member) node.member.isUsedAsValue ||= !isCalled;
    return node.member !== undefined;
  }

  /** In `grown(a, len(a))` or `[a, len(a)]`, the variable is handed on only once the rest is done. */
  protected inOrderOfUse(nodes: readonly Node[]): Node[] {
    const quietFrom = nodes.findLastIndex((node) => !this.survey.isQuiet(node)) + 1;
    const isLate = (node: Node, at: number): boolean => at >= quietFrom && node.kind === 'name';
    return [...nodes.filter((node, at) => !isLate(node, at)), ...nodes.filter(isLate)];
  }

  /** Notes an operation that would look inside its subject if that were a Ref. */
  protected access(subject: Node | undefined, isWrite: boolean = false): void {
    if (subject) this.survey.accesses.push({ ...this.names.moment(), subject, isWrite });
  }

  /** Each operand is held until `finish` has used them all. */
  protected operands(nodes: readonly Node[], finish: () => void, method?: string): void {
    const until = { time: Infinity };
    for (const node of this.inOrderOfUse(nodes)) {
      if (method && node.kind === 'closure') this.callback(node.routine, { method });
      else this.visit(node);
      node.held = this.names.extent(until);
    }
    finish();
    until.time = this.names.clock.time;
  }

  protected holding(node: Node, use: Mention['use'], during: () => void): void {
    const until = { time: Infinity };
    this.visit(node, use);
    node.held = this.names.extent(until);
    during();
    until.time = this.names.clock.time;
  }

  /** Notes that other code may run now. */
  protected exit(target: Target | undefined): void {
    if (target) this.survey.exits.note({ ...this.names.moment(), ...target });
  }

  protected call(node: Of<'call'>): void {
    const { callee } = node;
    const isUnbound = callee.kind === 'name' && this.names.find(callee) === undefined;
    if (isUnbound && callee.text === 'require' && !node.file)
      this.linker.loadsLate(node.span, 'require');
    if (isUnbound && (node.meaning = resolveWatch(this, node, callee.text))) return;
    if (callee.kind === 'name') this.name(callee, 'part', true);
    else this.visit(callee);
    this.invoke(node, variableOf(callee));
  }

  private invoke(node: Of<'call' | 'method'>, callee: Variable | undefined): void {
    const [builtin, { args }] = [builtinCalledBy(node), node];
    if (callee) this.survey.calls.push({ callee, args });
    this.operands(args, () => this.exit(builtin === undefined ? { callee } : targetOf(builtin)));
    if (/^(len|json_stringify|pipe)$/.test(builtin ?? '')) this.access(args[0]);
  }

  protected method(node: Of<'method'>): void {
    const { object, name, args } = node;
    const { survey, names } = this;
    if (this.member(node, true)) return this.invoke(node, node.member);
    survey.calls.push({ callee: name, args: [object, ...args] });
    const changes = isMutator(name, args.length);
    if (changes && isPath(object)) {
      this.path(object, 'change', () => this.all(args));
      const mention = mentionOf(object);
      if (mention && name === 'set') mention.setter = node;
      this.access(object, true);
      return this.exit({ method: name });
    }
    this.holding(object, parentOf(node) ? 'part' : 'whole', () => {
      this.operands(
        args,
        () => this.exit({ method: name }),
        takesCallback(name) ? name : undefined,
      );
      this.access(object);
      if (changes) survey.changes.push(names.moment().time);
    });
  }
}
