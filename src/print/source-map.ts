import type { Positions, SourceMap } from '../../runtime/values/positions.js';
import { encodeMappings } from './mappings.js';

/** Stands in a bundle's map for all of the runtime, which debuggers then step over. */
const RUNTIME_SOURCE = 'koine-runtime.js';

export interface MapOptions {
  /** How the map refers to a source file. By default, as messages do. */
  readonly link?: (path: string) => string;
  readonly names?: readonly string[];
}

export function toSourceMap(positions: Positions, options: MapOptions = {}): SourceMap {
  const { files, functions } = positions;
  const { link = (path) => path } = options;
  const map = encodeMappings(positions.segments, options.names);
  const order = map.files;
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
