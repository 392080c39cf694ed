// `net` and `net.fetch`.
import { askFiles } from '../../../host/file-steps.js';
import { fetchUrlSteps } from '../../../host/http-client.js';
import { lookUp } from '../../../host/sockets.js';
import { bytesFromText, bytesToText } from '../../../values/bytes.js';
import { Fault } from '../../../values/errors.js';
import { settle, start, type Steps } from '../../../values/tasks.js';
import { display } from '../display.js';
import { caught, ClientError, fail, PathNotFoundError, PermissionError } from '../errors.js';
import { ServerError, ValueError } from '../errors.js';
import { expectMap, expectStr, expectWhole } from '../expect.js';
import { truthy } from '../operators.js';
import { mapOf, type Value } from '../values.js';
import { readWhole } from './io.js';
import { uri } from './paths.js';
import { about, atOnce, streamOf } from './streams.js';

const DEFAULT_MAX_SIZE = 102400;
const MAX_REDIRECTS = 20;
const SILENCE_MS = 60_000;
const USER_AGENT = 'core.horse64.org net.fetch/0.1';

type Headers = [string, string][];

/** The bytes at an address, up to `limit`. */
function* download(
  target: Value,
  limit: Value,
  allowDisk: Value,
  extra: Headers = [],
): Steps<string> {
  const address = expectStr(target);
  const maxSize = limit === null ? Infinity : Math.max(0, expectWhole(limit));
  const protocol = uri.get_protocol(address);
  if (protocol === 'file') {
    if (!truthy(allowDisk)) fail(PermissionError, `a file needs allow_disk=yes: ${address}`);
    return (yield* readWhole(uri.to_file_or_vfs_path(address))).slice(0, maxSize);
  }
  if (protocol !== 'http' && protocol !== 'https')
    fail(ValueError, `only http, https and file URIs can be fetched: ${address}`);
  const headers: Headers = [['User-Agent', USER_AGENT], ...extra];
  const options = { headers, maxSize, redirects: MAX_REDIRECTS, timeout: SILENCE_MS };
  const steps = fetchUrlSteps(address, { ...options, encoding: 'latin1' });
  const { status, reason, body } = yield* about(address, steps);
  if (status < 400) return body;
  return fail(status < 500 ? ClientError : ServerError, `${status} ${reason}: ${address}`);
}

export const netFetch = {
  /** With `one_or_more`, a list fails only if all of it does, and has `none` for each failure. */
  *get_str(
    target: Value,
    limit: Value = DEFAULT_MAX_SIZE,
    oneOrMore: Value = false,
    allowDisk: Value = false,
  ): Steps<Value> {
    if (!Array.isArray(target)) return bytesToText(yield* download(target, limit, allowDisk));
    const tasks = target.map((address) => start(download(address, limit, allowDisk)));
    for (const task of tasks) yield* settle(task);
    const forgives = truthy(oneOrMore) && tasks.some(({ state }) => state === 'done');
    return tasks.map((task) =>
      forgives && task.state === 'failed' ? null : bytesToText(task.outcome()),
    );
  },
  *open(
    target: Value,
    extra: Value = null,
    agent: Value = USER_AGENT,
    allowDisk: Value = false,
  ): Steps {
    const pairs = [...(extra === null ? [] : expectMap(extra).entries()), ['User-Agent', agent]];
    const headers: Headers = pairs.map(([key, text]) => [
      expectStr(key),
      bytesFromText(display(text)),
    ]);
    const parts = [yield* download(target, null, allowDisk, headers)];
    return streamOf(display(target), { read: () => atOnce(parts.pop() ?? '') }, true);
  },
  *write_to_file(target: Value, path: Value, limit: Value = null, allowDisk: Value = false): Steps {
    const name = expectStr(path);
    yield* about(name, askFiles('writeFile', name, yield* download(target, limit, allowDisk)));
    return null;
  },
  *check_exists(target: Value, allowDisk: Value = false): Steps {
    try {
      yield* download(target, 0, allowDisk);
      return true;
    } catch (thrown) {
      const { type } = caught(thrown);
      if (type === ClientError || type === PathNotFoundError) return false;
      throw thrown;
    }
  },
};

function* addressesOf(name: string): Steps<string[]> {
  try {
    return yield* lookUp(name);
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.code === 'ENOTFOUND') return [];
    throw thrown;
  }
}

export const net = {
  /** A list of names gives a map of lists. */
  *lookup_name(names: Value): Steps<Value> {
    if (!Array.isArray(names)) return yield* addressesOf(expectStr(names));
    const found: Value[] = [];
    for (const name of names) found.push(name, yield* addressesOf(expectStr(name)));
    return mapOf(found);
  },
  is_uri_remote: (address: Value): boolean =>
    !['file', 'vfs', null].includes(uri.get_protocol(address)),
};
