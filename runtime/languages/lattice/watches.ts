// Reactions, bonds, seeds, pressure and history. All key on a variable's name, across the program.
import { blocking, callSuspending, type Steps } from '../../values/tasks.js';
import { callable } from './callables.js';
import { fail } from './errors.js';
import { truthy } from './operators.js';
import { share, shareItems } from './sharing.js';
import { type Closure, type Dictionary, mapFrom, unit, type Value } from './values.js';

interface Bond {
  readonly name: string;
  readonly strategy: string;
  readonly phase: Closure;
  /** Freezes the bonded variable, or thaws it if the bond is inverse. */
  readonly change: Closure;
}

class Watch {
  reactions: Value[] = [];
  seeds: Value[] = [];
  bonds: Bond[] = [];
  pressure: string | null = null;
  history: Dictionary[] | undefined;
}

const watches = /* @__PURE__ */ new Map<string, Watch>();

function watchOf(name: string): Watch {
  if (!watches.has(name)) watches.set(name, new Watch());
  return watches.get(name) as Watch;
}

function update(name: string, changes: Partial<Watch>): Value {
  Object.assign(watchOf(name), changes);
  return unit;
}

export const react = (name: string, reaction: Value): Value =>
  update(name, { reactions: [...watchOf(name).reactions, reaction] });
export const unreact = (name: string): Value => update(name, { reactions: [] });
export const seed = (name: string, test: Value): Value =>
  update(name, { seeds: [...watchOf(name).seeds, test] });
export const unseed = (name: string): Value => update(name, { seeds: [] });
export const depressurize = (name: string): Value => update(name, { pressure: null });
export const pressureOf = (name: string): Value => watchOf(name).pressure;

export function pressurize(name: string, mode: Value): Value {
  const isMode =
    typeof mode === 'string' && /^(no_grow|no_shrink|no_resize|read_heavy)$/.test(mode);
  return isMode ? update(name, { pressure: mode }) : unit;
}

export function checkPressure(target: Value, name: string, method: string): null {
  const pressure = watches.get(name)?.pressure;
  if (!pressure || !Array.isArray(target)) return null;
  const grows = method === 'push' || method === 'insert';
  if (pressure !== 'no_resize' && pressure !== (grows ? 'no_grow' : 'no_shrink')) return null;
  const preposition = method === 'push' ? 'to' : grows ? 'into' : 'from';
  return fail(`pressurized (${pressure}): cannot ${method} ${preposition} '${name}'`);
}

export function bond(
  holder: string,
  name: string,
  strategy: string,
  holderPhase: Value,
  phase: Closure,
  change: Closure,
): Value {
  if (holderPhase === 'crystal') fail(`cannot bond already-frozen variable '${holder}'`);
  return update(holder, { bonds: [...watchOf(holder).bonds, { name, strategy, phase, change }] });
}

export function unbond(holder: string, name: string): Value {
  return update(holder, { bonds: watchOf(holder).bonds.filter((other) => other.name !== name) });
}

/** A variable's name, value and phase, and the line where it has them. */
type Sighting = [name: string, value: Value, phase: Value, line: Value];

export function track(...sighting: Sighting): Value {
  const watch = watchOf(sighting[0]);
  if (watch.history) return unit;
  watch.history = [];
  return noteChange(...sighting);
}

export const history = (name: string): Value => shareItems([...(watchOf(name).history ?? [])]);
export const phases = history;

export function rewind(name: string, steps: Value): Value {
  const snapshots = watchOf(name).history ?? [];
  return share(snapshots[snapshots.length - 1 - Number(steps)]?.get('value') ?? null);
}

export function noteChange(...[name, value, phase, line]: Sighting): Value {
  // The reference has a key for the function, and never fills it.
  watches.get(name)?.history?.push(mapFrom({ phase, value: share(value), line, fn: null }));
  return unit;
}

export function* beforeFreezingSteps(
  name: string,
  value: Value,
  usesUpSeeds: boolean,
): Steps<null> {
  const watch = watchOf(name);
  for (const test of watch.seeds) {
    if (!truthy(yield* callSuspending(callable(test, 1), value)))
      fail('grow() seed contract returned false');
  }
  if (usesUpSeeds) watch.seeds = [];
  const shut = watch.bonds.find(
    ({ strategy, phase }) => strategy === 'gate' && phase() !== 'crystal',
  );
  return shut
    ? fail(`gate bond: '${shut.name}' must be crystal before '${name}' can freeze`)
    : null;
}

export function* noteRetaggingSteps(...sighting: Sighting): Steps<Value> {
  const [name, value, phase] = sighting;
  const watch = watchOf(name);
  noteChange(...sighting);
  for (const bonded of phase === 'crystal' ? watch.bonds.splice(0) : []) {
    if ((bonded.phase() === 'crystal') === (bonded.strategy === 'inverse'))
      yield* callSuspending(bonded.change);
  }
  for (const reaction of watch.reactions)
    yield* callSuspending(callable(reaction, 2), phase, share(value));
  return unit;
}

export const beforeFreezing = /* @__PURE__ */ blocking(beforeFreezingSteps);
export const noteRetagging = /* @__PURE__ */ blocking(noteRetaggingSteps);
