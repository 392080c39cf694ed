// Paths are taken apart as Rust does it: nothing is normalised, but `.` and `/` at the end are idle.
import { onFiles } from '../../../host/files.js';
import { bytesFromText } from '../../../values/bytes.js';
import { expectString } from '../expect.js';
import type { Value } from '../values.js';
import { onPaths } from './system-errors.js';

export function pathJoin(first: Value, second: Value): string {
  const [base, rest] = [expectString(first), expectString(second)];
  if (rest.startsWith('/')) return rest;
  return base === '' || base.endsWith('/') ? base + rest : `${base}/${rest}`;
}

export function pathBasename(path: Value): string {
  const whole = withoutIdleEnd(expectString(path));
  const name = whole.slice(whole.lastIndexOf('/') + 1);
  return name === '.' || name === '..' ? '' : name;
}

export function pathDirname(path: Value): string {
  const whole = withoutIdleEnd(expectString(path));
  return whole === '/' ? '' : withoutIdleEnd(whole.slice(0, whole.lastIndexOf('/') + 1));
}

export function pathExt(path: Value): string {
  const name = pathBasename(path);
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1) : '';
}

export function pathAbs(path: Value): string {
  const resolve = (text: string): string => onFiles((fs) => fs.realpathSync.native(text));
  return bytesFromText(onPaths('path.abs', [path], resolve));
}

function withoutIdleEnd(path: string): string {
  let end = path.length;
  while (end > 1 && (path[end - 1] === '/' || path.endsWith('/.', end))) end--;
  return path.slice(0, end);
}
