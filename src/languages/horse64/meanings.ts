// What a name can stand for.
import type { Signature } from '../../../runtime/values/functions.js';
import type { Binding } from '../../core/binding.js';
import type { Intrinsic } from '../../core/intrinsic.js';
import type { Scope } from '../../core/scope.js';
import type { Shape } from '../../core/tree.js';
import type { ForeignModule } from '../../program/front-end.js';
import type { Span } from '../../source/source.js';
import type { Name, Node, Routine } from './ast.js';

export type Names = Scope<Meaning>;

export interface Variable {
  readonly kind: 'variable';
  readonly binding: Binding;
  readonly isConstant: boolean;
  /** Whether it can be read before it has a value. It is `none` then. */
  readonly mayBeUnset?: boolean;
}

/** A name with the expression that gives its first value, which may be written in another module. */
export interface Initialised {
  readonly name: Name;
  readonly value?: Node;
  readonly scope: Names;
}

/** A function or a method. An `extend func` changes it in place, and moves the old one to `previous`. */
export interface Definition {
  readonly kind: 'function';
  readonly name: string;
  readonly binding: Binding;
  readonly routine: Routine;
  readonly scope: Names;
  /** Those without a default come first. A method's `self` is not among them. */
  readonly params: readonly Initialised[];
  readonly owner?: UserType;
  readonly previous?: Definition;
}

export interface UserType {
  readonly kind: 'type';
  readonly name: string;
  readonly span: Span;
  /** Holds the function that `new` calls. */
  readonly maker: Binding;
  readonly base?: UserType | BuiltinError;
  readonly attributes: readonly Initialised[];
  readonly methods: ReadonlyMap<string, Definition>;
  /** Settled once every extension is known. */
  readonly shape: Shape;
}

export interface BuiltinError {
  readonly kind: 'error';
  /** Also its name in the runtime. */
  readonly name: string;
}

export interface Enum {
  readonly kind: 'enum';
  readonly name: string;
  readonly scope: Names;
  readonly entries: readonly (readonly [string, number])[];
}

export interface Native {
  readonly kind: 'native';
  readonly signature: Signature;
  /** For a later function it gives the steps, and not the result. */
  readonly row: Intrinsic;
  readonly isLater?: boolean;
  /** Whether a later function may also be called plainly, and then blocks. */
  readonly canBlock?: boolean;
}

/** An imported module, or the first part of the path of one. */
export interface Namespace {
  readonly kind: 'namespace';
  readonly name: string;
  readonly children: Map<string, Namespace>;
  members?: Names;
  foreign?: ForeignModule;
}

export type Meaning =
  | Variable
  | Definition
  | UserType
  | BuiltinError
  | Enum
  | Native
  | Namespace
  | { readonly kind: 'constant'; readonly value: number | string }
  | { readonly kind: 'computed'; readonly row: Intrinsic }
  | { readonly kind: 'foreign'; readonly module: ForeignModule; readonly name: string }
  /** Stands in for what has been reported. */
  | { readonly kind: 'fault' };

export const FAULT: Meaning = { kind: 'fault' };

/** A type's bases, the root first, and then the type. */
export function lineageOf(type: UserType): UserType[] {
  return type.base?.kind === 'type' ? [...lineageOf(type.base), type] : [type];
}

export function isErrorType(type: UserType | BuiltinError): boolean {
  return type.kind === 'error' || lineageOf(type)[0].base !== undefined;
}

export function methodOf(type: UserType['base'], name: string): Definition | undefined {
  if (type?.kind !== 'type') return undefined;
  return type.methods.get(name) ?? methodOf(type.base, name);
}

export function parametersOf({ params }: Routine, scope: Names): Initialised[] {
  const all = params.map(({ name, default: value }) => ({ name, value, scope }));
  return [...all.filter(({ value }) => !value), ...all.filter(({ value }) => value)];
}

export function signatureOf(name: string, params: readonly Initialised[]): Signature {
  const required = params.filter(({ value }) => !value).length;
  return { name, params: params.map((param) => param.name.text), required };
}
