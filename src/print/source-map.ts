import { SourceMapGenerator } from 'source-map';
import { type Positions, SEGMENT_SIZE, type SourceMap } from '../../runtime/values/positions.js';

/** Stands in a bundle's map for all of the runtime, which debuggers then step over. */
const RUNTIME_SOURCE = 'koine-runtime.js';

export interface MapOptions {
  /** How the map refers to a source file. By default, as messages do. */
  readonly link?: (path: string) => string;
  readonly names?: readonly string[];
}

export function toSourceMap(positions: Positions, options: MapOptions = {}): SourceMap {
  const { files, segments, functions } = positions;
  const { link = (path) => path, names } = options;
  const generator = new SourceMapGenerator({ skipValidation: true });
  for (let at = 0; at < segments.length; at += SEGMENT_SIZE) {
    generator.addMapping({
      generated: { line: segments[at] + 1, column: segments[at + 1] },
      // The generator numbers sources as it meets them, and rewrites paths; indexes are safe.
      source: String(segments[at + 2]),
      original: { line: segments[at + 3] + 1, column: segments[at + 4] },
      name: names?.[at / SEGMENT_SIZE] || undefined,
    });
  }
  const map = generator.toJSON();
  const order = map.sources.map(Number);
  const used = order.map((index) => files[index] ?? { path: RUNTIME_SOURCE, text: '' });
  const ignoreList = order.includes(-1) ? [order.indexOf(-1)] : [];
  return {
    version: 3,
    sources: used.map(({ path }, index) => (order[index] < 0 ? path : link(path))),
    sourcesContent: used.map(({ text }) => text),
    names: map.names,
    mappings: map.mappings,
    ignoreList,
    x_google_ignoreList: ignoreList,
    x_koine: {
      paths: used.map(({ path }) => path),
      functions: functions.map(([name, file, ...range]) => [name, order.indexOf(file), ...range]),
    },
  };
}

/** The comment that ends a script and carries its map. */
export function inlineMapComment(map: SourceMap): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return mapComment(`data:application/json;charset=utf-8;base64,${encoded}`);
}

export function mapComment(url: string): string {
  // In two parts, or tools would take this file's own line for the comment.
  return `//# sourceMapping${'URL'}=${url}\n`;
}
