// The function that holds a whole program, so that V8 keeps its top-level variables in registers.
import type * as es from 'estree';
import { Analysis, type AnalysisOptions, topLevelOf } from '../analyse/analysis.js';
import { Findings } from '../analyse/findings.js';
import { FloatLists } from '../analyse/float-lists.js';
import { Binding } from '../core/binding.js';
import type { Data, Program, Shape } from '../core/tree.js';
import type { Site } from '../core/types.js';
import { lowerFrame } from './functions.js';
import * as js from './js.js';
import { Frame, Lowering, NOWHERE } from './lowering.js';
import { lowerInto, statementsOf } from './statements.js';
import { lowerTaggedOperands } from './values.js';

/** What the program takes from outside its own language. */
export interface Links {
  /** Holds the runtime's `Boundary`. */
  readonly boundary: Binding;
  readonly modules: readonly { readonly binding: Binding; readonly specifier: string }[];
}

export interface EntryOptions extends AnalysisOptions {
  readonly links: Links;
  /** Names a variable or a shape in an open program's table, the same way in every piece. */
  readonly keyOf?: (owner: Binding | Shape) => string;
  /** Whether Node may start with it although it has exports. */
  readonly mayBeMain: boolean;
  /** Whether to stop an attached debugger before the first statement. */
  readonly pauses?: boolean;
}

export interface Entry {
  /** Knows the program's exports, and the helpers that the code imports. */
  readonly lowering: Lowering;
  readonly declarations: es.Statement[];
  /** The runtime's `Entry`. */
  readonly value: es.Expression;
  /** Whether it can recurse when it is the main program. */
  readonly canRecurse: boolean;
}

const ALONE = 'The program as Node runs it. Every call is known here, and the code relies on that.';
const IMPORTED = 'The same as a module, whose exports JavaScript may call with anything.';

/**
 * JavaScript may call an export with anything, which costs the program's own calls their types. If
 * it then matters, the program is lowered twice: once to run, and once to be imported.
 */
export function lowerEntry(program: Program, options: EntryOptions): Entry {
  const start = (part: Program): Lowering => {
    const { links, keyOf = ({ name }) => name } = options;
    const outside = [links.boundary, ...links.modules.map(({ binding }) => binding)];
    const analysis = new Analysis(part, options);
    const fresh = (): Lowering => new Lowering(analysis, keyOf, new Set(outside));
    const lowering = fresh();
    if (analysis.hasListsOfFloats()) lowering.rawLists = findRawLists(fresh(), options);
    return lowering;
  };
  const single = (lowering: Lowering): Entry => {
    const name = new Binding('program');
    const declarations = [declareProgram(lowering, name, options, true)];
    return {
      lowering,
      declarations,
      value: js.id(name),
      canRecurse: lowering.analysis.canRecurse(),
    };
  };
  if (!options.mayBeMain || !options.specialise || !program.exports?.length)
    return single(start(program));

  const [first, second, isMain] = ['program', 'library', 'isMain'].map((name) => new Binding(name));
  const alone = start({ ...program, exports: [] });
  const canRecurse = alone.analysis.canRecurse();
  const running = declareProgram(alone, first, options, true);
  const findings = new Findings(topLevelOf(alone.analysis.program));
  const imported = start(program);
  if (!(findings.hasLoop || canRecurse) || findings.areMatched())
    return { ...single(imported), canRecurse };

  for (const [name, binding] of alone.imports) imported.imports.set(name, binding);
  const declarations = [
    js.commented(ALONE, running),
    js.commented(IMPORTED, declareProgram(imported, second, options, false)),
  ];
  const chosen = js.choose(
    js.id(isMain),
    js.call(js.id(first), [js.id(isMain)]),
    js.call(js.id(second), []),
  );
  return {
    lowering: imported,
    declarations,
    value: js.arrow([js.id(isMain)], [js.returns(chosen)]),
    canRecurse,
  };
}

/** Only lowering knows which code each list meets, so it has a trial run. */
function findRawLists(trial: Lowering, options: EntryOptions): ReadonlySet<Site> {
  const { inference, program } = trial.analysis;
  const lists = (trial.floatLists = new FloatLists(inference));
  declareProgram(trial, new Binding('trial'), options, true);
  for (const { value } of program.exports ?? [])
    if (value) lists.expose(trial.analysis.typeOf(value));
  return lists.conclude();
}

function declareProgram(
  lowering: Lowering,
  name: Binding,
  options: EntryOptions,
  runsMain: boolean,
): es.Statement {
  const { body, main, exports: listed = [] } = lowering.analysis.program;
  const exports = listed.flatMap(({ value, outline }) => (value ? { value, outline } : []));
  const isMain = runsMain && (main || exports.length > 0) ? new Binding('isMain') : undefined;
  const statements = lowerFrame(lowering, new Frame(undefined, false), () => {
    lowerInto(lowering, body, NOWHERE);
    if (options.pauses) {
      const first = lowering.out.find(({ type, span }) => span && type !== 'FunctionDeclaration');
      lowering.out.unshift(js.at(first?.span ?? main?.span, { type: 'DebuggerStatement' }));
    }
    if (isMain) {
      const finish = statementsOf(lowering, main, { to: 'return', isRaw: false });
      lowering.emit(undefined, js.branch(js.id(isMain), finish));
    }
    const values = lowerTaggedOperands(
      lowering,
      exports.map(({ value }) => value),
    );
    const given = exports.map(({ outline }, index) => {
      const details = outline === undefined ? [] : [js.data(outline as Data)];
      return js.call(js.member(js.id(options.links.boundary), 'give'), [values[index], ...details]);
    });
    if (exports.length > 0) lowering.emit(undefined, js.returns(js.array(given)));
  });
  return js.declareFunction(js.id(name), isMain ? [js.id(isMain)] : [], [
    ...lowering.preamble,
    ...statements,
  ]);
}
