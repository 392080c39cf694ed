// An error is an object like any other. What flies is a KoineError, which holds that object.
import { type ErrorType, type Fault, KoineError, rescueAs } from '../../values/errors.js';
import { Instance } from '../../values/shape.js';
import type { Value } from './values.js';

/** A built-in error type. Its `prototype` lets users' types have it as their base. */
export interface BuiltinError extends ErrorType {
  readonly prototype: Instance;
}

export interface ErrorObject extends Instance {
  $msg: Value;
  /** What carried it first, so that throwing it again keeps the trace. */
  carrier?: KoineError;
}

function errorType(name: string, parent?: BuiltinError): BuiltinError {
  const shape = { value: { name, slots: new Map() } };
  return { name, parent, prototype: Object.create((parent ?? Instance).prototype, { shape }) };
}

export const BaseError = /* @__PURE__ */ errorType('BaseError');
export const RuntimeError = /* @__PURE__ */ errorType('RuntimeError', BaseError);
export const TypeError = /* @__PURE__ */ errorType('TypeError', RuntimeError);
export const IndexError = /* @__PURE__ */ errorType('IndexError', RuntimeError);
export const AttributeError = /* @__PURE__ */ errorType('AttributeError', RuntimeError);
export const OverflowError = /* @__PURE__ */ errorType('OverflowError', RuntimeError);
export const AssertionError = /* @__PURE__ */ errorType('AssertionError', RuntimeError);
export const NotImplementedError = /* @__PURE__ */ errorType('NotImplementedError', RuntimeError);
export const ValueError = /* @__PURE__ */ errorType('ValueError', RuntimeError);
export const ConfParseError = /* @__PURE__ */ errorType('ConfParseError', ValueError);
export const ResourceMisuseError = /* @__PURE__ */ errorType('ResourceMisuseError', ValueError);
export const IOError = /* @__PURE__ */ errorType('IOError', RuntimeError);
export const PathNotFoundError = /* @__PURE__ */ errorType('PathNotFoundError', IOError);
export const PathAlreadyExistsError = /* @__PURE__ */ errorType('PathAlreadyExistsError', IOError);
export const PathIsWrongTypeError = /* @__PURE__ */ errorType('PathIsWrongTypeError', IOError);
export const PermissionError = /* @__PURE__ */ errorType('PermissionError', IOError);
export const NetworkIOError = /* @__PURE__ */ errorType('NetworkIOError', IOError);
export const ClientError = /* @__PURE__ */ errorType('ClientError', NetworkIOError);
export const ServerError = /* @__PURE__ */ errorType('ServerError', NetworkIOError);

export function fail(type: BuiltinError, message: string): never {
  throw new KoineError(type, message);
}

export function caught(thrown: unknown): KoineError {
  return rescueAs(thrown, (fault) => {
    const isOverflow = fault.kind === 'stack';
    return new KoineError(typeOfFault(fault), isOverflow ? 'recursion is too deep' : fault.message);
  });
}

export function typeOfFault({ kind, code }: Fault): BuiltinError {
  switch (kind) {
    case 'memory':
      return OverflowError;
    case 'type':
      return TypeError;
    case 'value':
      return ValueError;
    case 'network':
      return code === 'EURL' ? ValueError : NetworkIOError;
    case 'file':
    case 'process':
      if (code === 'ENOENT') return PathNotFoundError;
      if (code === 'EEXIST') return PathAlreadyExistsError;
      if (code === 'EISDIR' || code === 'ENOTDIR') return PathIsWrongTypeError;
      return code === 'EACCES' || code === 'EPERM' ? PermissionError : IOError;
    case 'foreign':
      return errorType(code, RuntimeError);
    default:
      return RuntimeError;
  }
}

export function isError(value: unknown, type: { prototype: object }): value is ErrorObject {
  return Object.prototype.isPrototypeOf.call(type.prototype, value as object);
}

export function newError({ prototype }: BuiltinError, message: string): ErrorObject {
  const error: ErrorObject = Object.create(prototype);
  error.$msg = message;
  return error;
}

/** The object that a `rescue` sees. For the runtime's own errors it is made on demand. */
export function errorIn(carrier: KoineError): ErrorObject {
  carrier.value ??= Object.assign(newError(carrier.type as BuiltinError, carrier.message), {
    carrier,
  });
  return carrier.value as ErrorObject;
}

export function carrierOf(error: Value): KoineError {
  if (!isError(error, BaseError)) return fail(TypeError, 'only an error can be thrown');
  const message = typeof error.$msg === 'string' ? error.$msg : '';
  error.carrier ??= new KoineError(error.shape, message, error);
  if (error.carrier.message !== message) error.carrier.message = message;
  return error.carrier;
}
