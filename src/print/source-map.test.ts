import { parse } from 'acorn';
import { SourceMapConsumer } from 'source-map';
import { expect, test } from 'vitest';
import { fixturesOf, sourceOf } from '../../fixtures/harness.js';
import { fromSourceMap, locate } from '../../runtime/values/positions.js';
import { compile, languages } from '../index.js';

function* nodesIn(node) {
  yield node;
  for (const child of Object.values(node).flat()) if (child?.type) yield* nodesIn(child);
}

/** What the compiler adds of its own: bookkeeping, and the nil at the end of a function. */
const isBookkeeping = (node) =>
  node.type === 'VariableDeclaration' ||
  node.type === 'BlockStatement' ||
  node.type === 'LabeledStatement';

test.each(languages.map(({ name }) => name))(
  'in %s, statements map back to their own lines',
  async (language) => {
    let checked = 0;
    for (const fixture of fixturesOf(language)) {
      const { code, map } = compile(sourceOf(fixture), {
        filename: fixture.file,
        cwd: fixture.folder,
        specialise: false,
      });
      if (code === undefined) continue;
      const consumer = await new SourceMapConsumer(map as never);
      const positions = fromSourceMap(map!);
      const tree = parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
      const program = tree.body.find(({ type }) => type === 'FunctionDeclaration');
      for (const node of nodesIn(program)) {
        const { line, column } = node.loc.start;
        const found = consumer.originalPositionFor({ line, column });
        const where = `${fixture.name}: ${code.split('\n')[line - 1]}`;
        if (found.line !== null)
          expect(locate(positions, line - 1, column)?.line, where).toBe(found.line - 1);
        // A word that the user wrote in a string must be on the line that the string maps to.
        const word =
          node.type === 'Literal' && /^[a-z]{2,} [a-z ]{4,}$/.exec(String(node.value))?.[0];
        const text = found.source === null ? '' : consumer.sourceContentFor(found.source)!;
        if (word && text.includes(`"${word}"`) && text.split(word).length === 2) {
          expect(text.split('\n')[found.line! - 1], where).toContain(word);
          checked++;
        }
        const isUsers =
          /Statement$/.test(node.type) &&
          !isBookkeeping(node) &&
          !/isMain|boundary\.|withSignature|defineShape|defineRawSlots|this[.[]|return null/.test(
            where,
          );
        if (isUsers) expect(found.line, where).not.toBeNull();
      }
    }
    expect(checked).toBeGreaterThan(10);
  },
);

test('columns count code units, whatever the line ends', async () => {
  const { code, map } = compile('a = 1\r\nputs "é😀" + marker\r\nmarker = a\r\n', {
    filename: 'main.fk',
  });
  const line = code!.split('\n').findIndex((text) => text.includes('puts('));
  const column = code!.split('\n')[line].indexOf('marker');
  const found = (await new SourceMapConsumer(map as never)).originalPositionFor({
    line: line + 1,
    column,
  });
  expect(found).toEqual({ source: 'main.fk', line: 2, column: 13, name: 'marker' });
});
