// Paths as text, by POSIX's rules.
import { matchesWildcard } from '../../host/glob.js';

const withoutEndSlashes = (path: string): string => path.replace(/(?<=[^/])\/+$|(?<=^\/)\/+$/, '');

export function pathJoin(a: string, b: string): string {
  return a === '' || b === '' || a.endsWith('/') ? a + b : `${a}/${b}`;
}

export function pathBasename(path: string): string {
  const whole = withoutEndSlashes(path);
  return whole.slice(whole.lastIndexOf('/') + 1) || whole || '.';
}

export function pathDirname(path: string): string {
  const whole = withoutEndSlashes(path);
  return withoutEndSlashes(whole.slice(0, whole.lastIndexOf('/') + 1)) || '.';
}

function stepsOf(path: string): string[] {
  const steps: string[] = [];
  for (const step of path.split('/')) {
    if (step === '' || step === '.') continue;
    if (step !== '..') steps.push(step);
    else if (steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (!path.startsWith('/')) steps.push(step);
  }
  return steps;
}

export function pathNormalize(path: string): string {
  return (path.startsWith('/') ? '/' : '') + stepsOf(path).join('/') || '.';
}

export function pathRelpath(target: string, base: string): string {
  const [to, from] = [stepsOf(target), stepsOf(base)];
  let common = 0;
  while (common < to.length && to[common] === from[common]) common++;
  return [...from.slice(common).fill('..'), ...to.slice(common)].join('/') || '.';
}

export function globMatch(pattern: string, name: string): boolean {
  return matchesWildcard(pattern, name, { classes: false });
}
