/** A type as JavaScript sees it. It guides conversions, and becomes a TypeScript declaration. */
export type Outline =
  | 'any'
  | 'nil'
  | 'bool'
  | 'int'
  | 'float'
  | 'number'
  | 'string'
  | { readonly list: Outline }
  | { readonly table: Outline }
  | { readonly tuple: readonly Outline[] }
  | { readonly oneOf: readonly Outline[] }
  | { readonly constant: string }
  | { readonly named: string }
  | RecordOutline
  | FunctionOutline;

export interface RecordOutline {
  readonly fields: readonly (readonly [string, Outline])[];
  /** The language's name for the type, if a plain object must be turned into one. */
  readonly name?: string;
}

export interface ParamOutline {
  readonly name: string;
  readonly type: Outline;
  readonly isOptional?: boolean;
}

export interface FunctionOutline {
  readonly params: readonly ParamOutline[];
  readonly rest?: Outline;
  readonly result: Outline;
  /** Whether JavaScript gets a promise of the result. */
  readonly isLater?: boolean;
}

/** The outline of a list's or a tuple's item. */
export function itemOutline(outline: Outline, index: number): Outline {
  if (typeof outline === 'string') return 'any';
  return 'list' in outline ? outline.list : 'tuple' in outline ? outline.tuple[index] : 'any';
}

/** The outline of a record's field or a table's value. */
export function fieldOutline(outline: Outline, name: string): Outline {
  if (typeof outline === 'string') return 'any';
  if ('table' in outline) return outline.table;
  return ('fields' in outline && outline.fields.find(([field]) => field === name)?.[1]) || 'any';
}
