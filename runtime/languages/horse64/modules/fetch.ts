// `net.fetch`.
import { openFileSteps } from '../../../host/file-steps.js';
import { openUrlSteps } from '../../../host/http-client.js';
import { bytesFromText, bytesToText } from '../../../values/bytes.js';
import { settle, start, type Steps } from '../../../values/tasks.js';
import { display } from '../display.js';
import { caught, ClientError, fail, PermissionError, ServerError, ValueError } from '../errors.js';
import { expectMap, expectStr, expectText, expectWhole } from '../expect.js';
import { truthy } from '../operators.js';
import type { Value } from '../values.js';
import { io } from './io.js';
import { uri } from './paths.js';
import { about, type Channel, streamOf } from './streams.js';

const MAX_STR_SIZE = 100 * 1024;
const MAX_REDIRECTS = 20;
const SILENCE_MS = 60_000;
const USER_AGENT = 'core.horse64.org net.fetch/0.1';

type Headers = [string, string][];
type Download = Required<Pick<Channel, 'read' | 'close'>>;

function pathOf(address: string, allowDisk: Value): string | undefined {
  if (uri.get_protocol(address) !== 'file') return undefined;
  if (!truthy(allowDisk)) fail(PermissionError, `a file needs allow_disk=yes: ${address}`);
  return uri.to_file_or_vfs_path(address);
}

function* connect(address: string, allowDisk: Value, extra: Headers = []): Steps<Download> {
  const path = pathOf(address, allowDisk);
  if (path !== undefined) return yield* about(path, openFileSteps(path, 'r'));
  const protocol = uri.get_protocol(address);
  if (protocol !== 'http' && protocol !== 'https')
    fail(ValueError, `only http, https and file URIs can be fetched: ${address}`);
  const headers: Headers = [['User-Agent', USER_AGENT], ...extra];
  const options = { headers, redirects: MAX_REDIRECTS, timeout: SILENCE_MS };
  const reply = yield* about(address, openUrlSteps(address, { ...options, encoding: 'latin1' }));
  const { status, reason } = reply;
  if (status < 400) return reply;
  reply.close();
  return fail(status < 500 ? ClientError : ServerError, `${status} ${reason}: ${address}`);
}

/** Opens an address for `use`, which is given a way to read no more than `limit` bytes. */
function* withDownload<Result>(
  target: Value,
  limit: Value,
  allowDisk: Value,
  use: (read: () => Steps<string>) => Steps<Result>,
): Steps<Result> {
  const address = expectText(target);
  let room = limit === null ? Infinity : expectWhole(limit);
  const download = yield* connect(address, allowDisk);
  try {
    return yield* use(function* () {
      const bytes = room > 0 ? (yield* about(address, download.read(false))).slice(0, room) : '';
      room -= bytes.length;
      return bytes;
    });
  } finally {
    download.close();
  }
}

function* gather(read: () => Steps<string>): Steps<string> {
  let whole = '';
  for (let bytes; (bytes = yield* read()) !== '';) whole += bytes;
  return bytesToText(whole);
}

function* save(path: string, read: () => Steps<string>): Steps<void> {
  const file = yield* about(path, openFileSteps(path, 'w'));
  try {
    for (let bytes; (bytes = yield* read()) !== '';) yield* about(path, file.write(bytes));
  } finally {
    file.close();
  }
}

export const netFetch = {
  /** With `one_or_more`, a list fails only if all of it does, and has `none` for each failure. */
  *get_str(
    target: Value,
    limit: Value = MAX_STR_SIZE,
    oneOrMore: Value = false,
    allowDisk: Value = false,
  ): Steps<Value> {
    if (!Array.isArray(target)) return yield* withDownload(target, limit, allowDisk, gather);
    const tasks = target.map((address) => start(withDownload(address, limit, allowDisk, gather)));
    for (const task of tasks) yield* settle(task);
    const forgives = truthy(oneOrMore) && tasks.some(({ state }) => state === 'done');
    return tasks.map((task) => (forgives && task.state === 'failed' ? null : task.outcome()));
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
    const address = expectText(target);
    const download = yield* connect(address, allowDisk, headers);
    const channel = { read: download.read.bind(download), close: download.close.bind(download) };
    return streamOf(address, channel, true);
  },
  /** A list of URIs goes to a list of paths. */
  *write_to_file(target: Value, path: Value, limit: Value = null, allowDisk: Value = false): Steps {
    const [addresses, paths] = [[target].flat(), [path].flat().map(expectStr)];
    if (addresses.length !== paths.length) fail(ValueError, 'each URI needs one path');
    for (const [at, address] of addresses.entries())
      yield* withDownload(address, limit, allowDisk, (read) => save(paths[at], read));
    return null;
  },
  *check_exists(target: Value, allowDisk: Value = true): Steps {
    const address = expectText(target);
    const path = pathOf(address, allowDisk);
    if (path !== undefined) return yield* io.exists(path);
    try {
      (yield* connect(address, false)).close();
      return true;
    } catch (thrown) {
      if (caught(thrown).type === ClientError) return false;
      throw thrown;
    }
  },
};
