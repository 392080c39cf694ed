// The REPL: one module that grows by an entry at a time.
import { bytesFromText } from '../../../runtime/values/bytes.js';
import * as core from '../../core/build.js';
import type { Expr, Program } from '../../core/tree.js';
import type { Context, ReplCommand, Session } from '../../program/front-end.js';
import { Abandoned } from '../../source/diagnostics.js';
import { Source, type Span, textOf } from '../../source/source.js';
import type { Item, Of } from './ast.js';
import { checkDeclarations } from './declarations.js';
import { Loader } from './loader.js';
import { Module } from './module.js';
import { parse } from './parser.js';
import { printLine } from './rows.js';
import { runShadows } from './shadows.js';
import { printedText } from './text.js';
import { Translator } from './translator.js';
import { describe, NEVER, VOID } from './types.js';

/** The reference's REPL must be told an expression's type. Here the word is only skipped. */
const TYPE_PREFIX = /^\s*:(int|float|string|bool)\b/;

const LISTINGS = {
  variable: ['Defined variables', '(no variables defined)'],
  function: ['Defined functions', '(no functions defined)'],
  import: ['Imported modules', '(no modules imported)'],
};

export function openSession(context: Context): Session {
  return new Repl(context);
}

class Repl implements Session {
  private readonly module = new Module(new Source('<repl>', ''));
  private readonly loader: Loader;
  private readonly translator: Translator;

  constructor(private readonly context: Context) {
    this.loader = new Loader(context);
    this.translator = new Translator(context, this.module);
  }

  translate(piece: Source): Program {
    const { loader, module, context } = this;
    const loaded = loader.modules.length;
    const restorers = [module.checkpoint(), this.translator.linkage.checkpoint()];
    try {
      const start = TYPE_PREFIX.exec(piece.text)?.[0].length ?? 0;
      const items = parse(piece.span(start, piece.text.length), context.faults, true);
      if (context.faults.errorCount === 0) this.add(items, loaded);
      if (context.faults.errorCount > 0) throw new Abandoned(true);
      return { body: this.translator.linkage.finish(piece.span(0)), hasRawFloats: true };
    } finally {
      if (context.faults.errorCount > 0) {
        loader.modules.length = loaded;
        for (const restore of restorers) restore();
      }
    }
  }

  names(): ReturnType<Session['names']> {
    const { functions, globals } = this.module.own;
    const variables = [...globals.entries].flatMap(([name, symbol]) => {
      const variable = symbol.kind === 'let' && this.translator.linkage.variableOf(symbol);
      return variable
        ? { name, kind: 'variable' as const, detail: `: ${describe(variable.type)}` }
        : [];
    });
    const routines = [...functions.entries].flatMap(([name, symbol]) => {
      if (symbol.kind !== 'function' || symbol.module !== this.module) return [];
      return { name, kind: 'function' as const, detail: headingOf(symbol.node) };
    });
    const paths = new Set(this.module.declarations('import').map(({ path }) => path));
    return [
      ...variables,
      ...routines,
      ...[...paths].map((name) => ({ name, kind: 'import' as const })),
    ];
  }

  /** In the words of the reference's REPL. */
  answer(command: ReplCommand): string {
    if (command === 'clear') return 'Session cleared';
    const [heading, absence] = LISTINGS[command];
    const names = this.names().flatMap(({ name, kind, detail }) => {
      return kind !== command ? [] : kind === 'function' ? name + detail : name;
    });
    return names.length > 0 ? `${heading}: ${names.join(', ')}` : absence;
  }

  show(name: string): string {
    return `(println ${name})`;
  }

  private add(items: readonly Item[], loaded: number): void {
    const { loader, module, translator } = this;
    const { linkage } = translator;
    // A variable is declared after its value is translated, which may read the one it replaces.
    loader.declare(
      module,
      items.filter(({ kind }) => kind !== 'let'),
    );
    for (const imported of loader.modules.slice(loaded)) linkage.addGlobals(imported);
    for (const item of items) {
      const statement = this.run(item);
      if (statement) linkage.addStatement(statement);
    }
    checkDeclarations(translator, module, items);
  }

  private run(item: Item): Expr | undefined {
    const { module, translator } = this;
    const { span } = item;
    switch (item.kind) {
      case 'module':
      case 'reexport':
        return undefined;
      case 'import':
        return say(span, `Imported: ${item.path}`);
      case 'shadow':
        return runShadows(translator, [item], 'report', span);
      case 'function':
        return say(span, `Defined: ${item.name.text}${headingOf(item)}`);
      case 'let':
        translator.linkage.addGlobal(module, item);
        this.loader.declare(module, [item]);
        return say(span, `Defined: ${item.name.text}`);
      case 'struct':
      case 'union':
      case 'enum':
      case 'opaque':
      case 'effect':
        return say(span, `Defined: ${item.name.text}`);
      default: {
        const value = translator.expression(item);
        if (value.type === VOID || value.type === NEVER) return value.expr;
        return say(span, '=> ', printedText(value));
      }
    }
  }
}

function say(span: Span, text: string, ...more: Expr[]): Expr {
  return core.apply(span, printLine, [
    core.template(span, [core.literal(span, bytesFromText(text)), ...more]),
  ]);
}

function headingOf({ routine: { params, result } }: Of<'function'>): string {
  const written = params.map(({ name, type }) => `${name.text}: ${textOf(type.span)}`);
  return `(${written.join(', ')}) -> ${textOf(result.span)}`;
}
