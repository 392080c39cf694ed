import os from 'node:os';
import { describe, expect, test } from 'vitest';
import { listen, prints, runFiles } from '../../../fixtures/harness.js';
import * as runtime from '../../../runtime/languages/lp/index.js';
import type { Code } from '../../core/code.js';
import { Source } from '../../source/source.js';
import { BUILTINS } from './builtins.js';
import { membersOf, MODULE_NAMES } from './modules.js';
import { nativeValue } from './natives.js';
import { forEachChild } from '../../core/children.js';
import type { Expr } from '../../core/tree.js';

test('the runtime has a function for every signature', () => {
  const used = new Set<string>();
  const noteCode = (code: Code | string): void => {
    if (typeof code === 'string') used.add(code);
    else if (code.form === 'runtime') used.add(code.name);
    else if ('parts' in code) code.parts.forEach(noteCode);
  };
  const note = (node: Expr): void => {
    if (node.kind === 'Apply') noteCode(node.intrinsic.generic);
    forEachChild(node, note);
  };
  const span = new Source('test', '').span(0);
  for (const natives of [BUILTINS, ...MODULE_NAMES.map(membersOf)]) {
    for (const native of natives.values()) note(nativeValue(span, native));
  }
  expect(used.size).toBeGreaterThan(250);
  expect([...used].filter((name) => !(name in runtime))).toEqual([]);
});

describe('threads', () => {
  prints(
    'a worker that sleeps or waits for a lock lets the others go on',
    '.lp',
    `import thread, time
gate = thread.lock_init()
def worker(n: int) -> int:
    print(n, "starts")
    with gate:
        time.sleep(0.01)
        print(n, "has the lock")
    return n * 10
thread.lock_acquire(gate)
first = thread.spawn(worker, 1)
second = thread.spawn(worker, 2)
time.sleep(0.01)
print("main lets go")
thread.lock_release(gate)
print(thread.join(second), thread.join(first))`,
    '1 starts\n2 starts\nmain lets go\n1 has the lock\n2 has the lock\n20 10\n',
  );

  prints(
    'a server in a thread answers the main thread, and ends with it',
    '.lp',
    `import socket, thread
def serve(server: int):
    while True:
        peer = socket.accept(server)
        socket.send(peer, socket.recv(peer, 64).upper())
        socket.close(peer)
server = socket.create("tcp")
port = 24100
while socket.bind(server, "127.0.0.1", port) != 0: port += 1
socket.listen(server, 1)
thread.spawn(serve, server)
for word in ["one", "two"]:
    client = socket.create("tcp")
    socket.connect(client, "localhost", port)
    socket.send(client, word)
    print(socket.recv(client, 64))
print(socket.send(999, "x"), socket.recv(999, 1) == "")`,
    'ONE\nTWO\n-1 True\n',
  );

  test('an exception in a worker ends the program', async () => {
    const source = 'import thread\ndef w(): raise "lost"\nthread.spawn(w)\nprint("never")';
    const outcome = await runFiles({ 'main.lp': source });
    expect(outcome).toMatchObject({
      stdout: '',
      status: 1,
      stderr: expect.stringContaining('main.lp:2'),
    });
  });
});

describe('the network', () => {
  test('http gives the body whatever the status, and follows redirects', async () => {
    const { url } = await listen(async (request, response) => {
      if (request.url === '/moved') return response.writeHead(302, { location: '/' }).end();
      const body = Buffer.concat(await request.toArray());
      response.writeHead(404).end(`${request.method} ${request.headers['content-type']} ${body}.`);
    });
    const source = `import http
url = "${url}/"
print(http.get(url + "moved"), http.delete(url), http.get("no url") == "")
for send in [http.post, http.put, http.patch]: print(send(url, "a=é"))`;
    const form = 'application/x-www-form-urlencoded a=é.';
    expect((await runFiles({ 'main.lp': source })).stdout).toBe(
      `GET undefined . DELETE undefined . True\nPOST ${form}\nPUT ${form}\nPATCH ${form}\n`,
    );
  });

  test('the local address is one of the interfaces', () => {
    const addresses = Object.values(os.networkInterfaces()).flatMap((list) => list ?? []);
    expect(addresses.map(({ address }) => address)).toContain(runtime.socketGetLocalIp());
  });
});

prints(
  'gui falls back on the console',
  '.lp',
  `import gui
win = gui.window("Tides", 320, 200)
gui.label(win, "Port", 1, 2)
field = gui.input(win, 1, 2, 3, 4)
gui.message_box("Note", gui.get_text(field) + "empty")
print(gui.confirm("Quit", "Sure?"))
gui.run(win)`,
  '[GUI] Window: Tides (320x200)\n[GUI] Label: Port\n[Note] empty\n[Quit] Sure? (y/n) False\n[GUI] Event loop (no-op)\n',
);

prints(
  'the less common parts of math, numpy, dsa and hashlib',
  '.lp',
  `from math import *
import dsa, hashlib, numpy as np
print(erf(0.5), erfc(3), gamma(4.5), gamma(-0.5), lgamma(50), comb(62, 31), perm(5, 2), factorial(21))
a = np.array([[1, 2], [3, 4]])
a[1, 0] = 9
print(a[1] * 2 - 1, np.unique(a), np.arange(5)[1:3], a.shape)
queue = dsa.deque_new(1)
for i in range(40): dsa.deque_push_front(queue, i) if i % 3 else dsa.deque_push_back(queue, i)
print([dsa.deque_pop_back(queue) for i in range(40)][12:16], dsa.is_prime(2305843009213693951))
print(hashlib.crc32("abc"), hashlib.md5("abc"))`,
  `0.5205 2.20905e-05 11.6317 -3.54491 144.566 465428353255261088 20 9223372036854775807
[17, 7] [1, 2, 4, 9] [1, 2] (2, 2)
[3, 0, 1, 2] True
352441c2 900150983cd24fb0d6963f7d28e17f72
`,
);
