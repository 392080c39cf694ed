import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, Script, thrownBy } from '../../fixtures/host/scripts.js';
import { spawn, toPromise } from '../values/tasks.js';
import { type FetchOptions, fetchUrl, fetchUrlSteps, openUrlSteps } from './http-client.js';
import { REQUEST_BODY_LIMIT } from './http-server.js';

const get = (url: string, options?: FetchOptions) => toPromise(spawn(fetchUrlSteps(url, options)));

async function plainServer(listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test('the client tells its failures apart', async () => {
  const { server, url } = await plainServer((request, response) => {
    if (request.url === '/silent') return;
    response.writeHead(200, { 'Content-Length': 10 }).write('half', () => response.destroy());
  });
  await expect(get(url)).rejects.toMatchObject({ kind: 'network', code: 'ECUTOFF' });
  await expect(get(`${url}/silent`, { timeout: 50 })).rejects.toMatchObject({ code: 'ETIMEDOUT' });
  server.close();
  expect(thrownBy(() => fetchUrl(url))).toMatchObject({ code: 'ECONNREFUSED' });
  expect(thrownBy(() => fetchUrl('no url'))).toMatchObject({ code: 'EURL' });
  expect(() => fetchUrl(url, { headers: [['A', 'b\r\nC: d']] })).toThrow('line break');
});

test('an open reply times out only while it is waited for', async () => {
  let more = () => {};
  const { url } = await plainServer((_, response) => {
    response.write('a');
    more = () => void response.write('b');
  });
  const reply = await toPromise(spawn(openUrlSteps(url, { timeout: 300 })));
  const read = () => toPromise(spawn(reply.read()));
  expect(await read()).toBe('a');
  await new Promise((resolve) => setTimeout(resolve, 400));
  more();
  expect(await read()).toBe('b');
  await expect(read()).rejects.toMatchObject({ code: 'ETIMEDOUT' });
});

test('redirects are followed on request, and credentials stay with their origin', async () => {
  const far = await plainServer(({ method, headers }, response) =>
    response.end(`${method} ${headers.authorization} ${headers.accept}`),
  );
  const { url } = await plainServer((request, response) =>
    response.writeHead(302, { Location: request.url === '/loop' ? '/loop' : far.url }).end(),
  );
  const headers = Object.entries({ Authorization: 'word', Accept: 'all' });
  expect((await get(url)).status).toBe(302);
  const reply = await get(url, { method: 'POST', body: 'x', headers, redirects: 3 });
  expect(reply.body).toBe('GET undefined all');
  await expect(get(`${url}/loop`, { redirects: 3 })).rejects.toThrow('too many redirects');
});

const SERVER = `import { listen } from './host/http-server.js';
  import { write } from './host/output.js';
  import { staticReply } from './host/static-files.js';
  import { spawn, suspend } from './values/tasks.js';
  const server = listen({ port: 0 });
  write('http://' + server.host + ':' + server.port + '\\n');
  const report = (error) => write('failed: ' + error.message + '\\n');
  function handle({ method, path, query, headers, body }) {
    if (path === '/fail') throw new Error('on purpose');
    if (path === '/split') return { status: 200, headers: [['A', 'b\\r\\nC: d']] };
    if (path === '/close') server.close();
    const echo = JSON.stringify([method, path, query, Object.fromEntries(headers)['X-Word'], body]);
    return staticReply('.', path) ?? { status: 201, headers: [['X-Word', 'é']], body: echo };
  }`;

test.each([
  'server.serve(handle, report)',
  'spawn(server.serveSteps(function* (request) { return handle(request); }, report))',
])('a server outlives bad clients and handlers: %s', async (serve) => {
  const script = new Script(`${SERVER} ${serve}`, folderWith({ 'page.html': '<p>é' }));
  const url = await script.url();
  const post = (body: string) => fetchUrl(url, { method: 'POST', body });

  for (const text of [
    'nonsense\r\n\r\n',
    'POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nx',
  ]) {
    await once(
      connect(Number(new URL(url).port), '127.0.0.1')
        .end(text)
        .resume(),
      'close',
    );
  }
  expect(fetchUrl(`${url}/fail`).status).toBe(500);
  expect(fetchUrl(`${url}/split`).status).toBe(500);
  expect(post('x'.repeat(REQUEST_BODY_LIMIT + 1)).status).toBe(413);
  expect(post('x'.repeat(REQUEST_BODY_LIMIT)).status).toBe(201);
  const chunks = new Blob([new Uint8Array(REQUEST_BODY_LIMIT + 1)]).stream();
  expect((await fetch(url, { method: 'POST', body: chunks, duplex: 'half' })).status).toBe(413);
  expect(fetchUrl(`${url}/page.html`).body).toBe('<p>é');

  const reply = fetchUrl(`${url}/a?b=c`, { method: 'PUT', headers: [['X-Word', 'w']], body: '😀' });
  expect(JSON.parse(reply.body)).toEqual(['PUT', '/a', 'b=c', 'w', '😀']);
  expect(reply.headers).toContainEqual(['X-Word', '\xc3\xa9']);

  expect((await fetch(`${url}/close`)).status).toBe(201);
  expect(await script.ended).toBe(0);
  expect(script.stdout).toMatch(/failed: on purpose\nfailed: .* line break/);
});

test('a handler that waits lets others run', async () => {
  const script = new Script(`${SERVER}
    let release;
    spawn(server.serveSteps(function* () {
      if (release) release(); else yield* suspend((wake) => (release = wake));
      return { status: 204 };
    }, report));`);
  const url = await script.url();
  expect(await Promise.all([get(url), get(url)])).toMatchObject([{ status: 204 }, { status: 204 }]);
});
