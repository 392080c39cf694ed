// Source positions on their way into esbuild, and out again.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { type RawSourceMap, SourceMapConsumer } from 'source-map';
import {
  type FunctionRange,
  type Positions,
  SEGMENT_SIZE,
} from '../../runtime/values/positions.js';
import type { Compiled } from '../program/compiled.js';
import { installed } from '../program/installation.js';

/**
 * Marks the lines that start the program as Koine's own. Minifying puts them on one line with the
 * user's last statement, which traces would otherwise take them for.
 */
export function withEnding({ code, positions }: Compiled): Positions {
  const segments = Array.from(positions.segments);
  const lines = code.split('\n').length;
  for (let line = (segments.at(-SEGMENT_SIZE) ?? -1) + 1; line < lines; line++) {
    segments.push(line, 0, -1, 0, 0);
  }
  return { ...positions, segments };
}

/** esbuild's map, without the runtime's sources, and with what traces need to name functions. */
export async function keepUsersPositions(
  mapText: string,
  output: string,
  cwd: string,
  programs: readonly Compiled[],
): Promise<Positions> {
  const map = JSON.parse(mapText) as RawSourceMap;
  const ours = fileURLToPath(installed('.'));
  const locations = map.sources.map((source) =>
    path.resolve(path.dirname(output), decodeURI(source)),
  );
  const isUsers = locations.map(
    (file, index) =>
      !file.startsWith(ours) &&
      !/node_modules|koine-addon:|koine-runtime\.js$/.test(map.sources[index]),
  );
  const segments: number[] = [];
  // The consumer rewrites paths, so it is given indexes in their place.
  const numbered = { ...map, sources: map.sources.map((_, index) => `${index}`) };
  await SourceMapConsumer.with(numbered, null, (consumer) =>
    consumer.eachMapping(
      ({ generatedLine, generatedColumn, source, originalLine, originalColumn }) => {
        const [line, file] = [generatedLine - 1, Number(source ?? -1)];
        if (isUsers[file])
          segments.push(line, generatedColumn, file, originalLine - 1, originalColumn);
        else if (segments.at(-3) !== -1) segments.push(line, generatedColumn, -1, 0, 0);
      },
    ),
  );
  const functions = programs.flatMap(({ positions }) =>
    positions.functions.map(([name, file, ...range]): FunctionRange => {
      return [name, locations.indexOf(path.resolve(cwd, positions.files[file].path)), ...range];
    }),
  );
  const files = locations.map((location, index) => ({
    path: path.relative(cwd, location),
    text: map.sourcesContent?.[index] ?? '',
  }));
  return { files, segments, functions };
}
