import { expect, test } from 'vitest';
import { thrownBy } from '../../fixtures/host/scripts.js';
import { spawn, toPromise } from '../values/tasks.js';
import { blockOn } from './bridge.js';
import * as net from './sockets.js';

const ANY_PORT = { host: '127.0.0.1', port: 0 };

test('both ends of a connection in one blocking program', () => {
  const listener = blockOn(net.listenTcp(ANY_PORT));
  expect(blockOn(net.accept(listener, 0))).toBeUndefined();
  expect(() => blockOn(net.listenTcp(listener.local))).toThrow('Address already in use');
  const client = blockOn(net.connect(listener.local));
  blockOn(net.send(client, 'hello\xff'));
  const served = blockOn(net.accept(listener))!;
  expect(served.peer).toEqual(client.local);
  expect(blockOn(net.isReadable(client))).toBe(false);
  blockOn(net.closeSocket(client));
  const parts = [4, 9, 9].map((most) => blockOn(net.receive(served, most))?.bytes);
  expect(parts).toEqual(['hell', 'o\xff', '']);
  for (const socket of [served, listener, client]) blockOn(net.closeSocket(socket));
  expect(thrownBy(() => blockOn(net.connect(listener.local)))).toMatchObject({
    code: 'ECONNREFUSED',
  });
  expect(() => blockOn(net.send(client, 'x'))).toThrow('Bad file descriptor');
});

test('datagrams keep their bounds and their sender, and wake a task', async () => {
  const [a, b] = [blockOn(net.bindUdp(ANY_PORT)), blockOn(net.bindUdp(ANY_PORT))];
  const first = toPromise(spawn(net.receive(b, 2)));
  blockOn(net.send(a, 'one', b.local));
  blockOn(net.send(a, 'two', b.local));
  expect(await first).toEqual({ bytes: 'on', from: a.local });
  expect(blockOn(net.receive(b, 9))?.bytes).toBe('two');
  for (const socket of [a, b]) blockOn(net.closeSocket(socket));
});

test('a TLS handshake that gets no answer times out', () => {
  const listener = blockOn(net.listenTcp(ANY_PORT));
  expect(() => blockOn(net.connect(listener.local, { tls: true, timeout: 100 }))).toThrow(
    'timed out',
  );
  blockOn(net.closeSocket(listener));
});

test('name look-up', () => {
  expect(blockOn(net.lookUp('localhost', 4))).toContain('127.0.0.1');
});
