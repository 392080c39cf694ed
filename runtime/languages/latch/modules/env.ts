import { getVariable, listVariables, setVariable, unsetVariable } from '../../../host/process.js';
import { bytesFromText } from '../../../values/bytes.js';
import { Table } from '../../../values/table.js';
import { missingKey } from '../errors.js';
import { expectString, expectText } from '../expect.js';
import type { Dict, Value } from '../values.js';

export function envGet(name: Value): string {
  return bytesFromText(getVariable(expectText(name)) ?? missingKey(expectString(name)));
}

export function envSet(name: Value, value: Value): boolean {
  setVariable(expectText(name), expectText(value));
  return true;
}

export function envRemove(name: Value): boolean {
  unsetVariable(expectText(name));
  return true;
}

export function envList(): Dict {
  return new Table(
    listVariables().map(([name, value]) => [bytesFromText(name), bytesFromText(value)]),
  );
}
