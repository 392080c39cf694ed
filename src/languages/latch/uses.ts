// `use` runs a file in the scope of the statement, each time: its statements are compiled in place.
import * as core from '../../core/build.js';
import type { Expr } from '../../core/tree.js';
import type { Of } from './ast.js';
import { parse } from './parser.js';
import type { Translator } from './translator.js';

export function translateUse(translator: Translator, { span, path }: Of<'use'>): Expr {
  const { context, faults, loading } = translator;
  const { files } = context;
  if (context.isForeign(path)) {
    translator.scope.imports.unshift(context.importForeign(path, span));
    return core.nil(span);
  }
  const source = files.readFirst([path, files.resolve(files.folderOf(span.source), path)]);
  if (source === undefined) {
    const hint = 'Check that the file exists and the path is correct';
    faults.error('missing-file', span, `Import not found: '${path}'`, hint);
    return core.nil(span);
  }
  if (loading.has(source)) {
    const hint = "'use' runs a file every time, so this would never end";
    faults.error('circular-import', span, `'${path}' uses itself`, hint);
    return core.nil(span);
  }
  loading.add(source);
  const { statements } = parse(source, faults);
  // The static check does not look inside, so a file may rely on names that its user declares.
  const body = translator.unchecked(() => statements.map(translator.statement));
  loading.delete(source);
  return core.block(span, body);
}
