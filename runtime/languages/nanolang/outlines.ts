// Reading the outlines that the compiler makes of NanoLang's types.
import type { Outline, RecordOutline } from '../../values/outline.js';

export type Named = Readonly<Record<string, Outline>>;

export function resolve(outline: Outline, named: Named): Outline {
  return typeof outline === 'object' && 'named' in outline ? named[outline.named] : outline;
}

/** The struct, or the one of a union's variants, that has the fields which `read` gives. */
export function recordOf(
  outline: Outline,
  read: (field: string) => unknown,
): RecordOutline | undefined {
  if (typeof outline === 'string') return undefined;
  if ('fields' in outline) return outline;
  if (!('oneOf' in outline)) return undefined;
  return (outline.oneOf as readonly RecordOutline[]).find(({ fields: [[tag, name]] }) => {
    return read(tag) === (name as { constant: string }).constant;
  });
}

/** Whether this is the field that names a variant. */
export function isTag(outline: Outline): boolean {
  return typeof outline === 'object' && 'constant' in outline;
}
