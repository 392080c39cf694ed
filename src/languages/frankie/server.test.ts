// Whole programs that serve with `web_app`, and clients on loopback that do not all behave.
import { once } from 'node:events';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { folderWith, runFiles, startKoine } from '../../../fixtures/harness.js';
import { REQUEST_BODY_LIMIT } from '../../../runtime/host/http-server.js';

async function serve(routes: string) {
  const source = `app = web_app()\n${routes}\napp.get("/ping") do |req| "pong" end\napp.run(0)`;
  const server = startKoine(['run', 'app.fk'], { cwd: folderWith({ 'app.fk': source }) });
  const [url, port] = await server.prints(/http:\/\/127\.0\.0\.1:(\d+)(?=\n)/);
  const request = (path: string, init?: RequestInit) =>
    fetch(url + path, { redirect: 'manual', ...init });
  const ask = async (path: string, init?: RequestInit) => {
    const response = await request(path, init);
    return [response.status, await response.text()];
  };
  const send = async (bytes: string) => {
    const socket = net.connect(Number(port), '127.0.0.1');
    await once(socket, 'connect');
    await new Promise((resolve) => socket.write(bytes, resolve));
    return socket;
  };
  return { server, url, port, request, ask, send };
}

test('routes see the parts of a request, and share state', async () => {
  const { ask } = await serve(`notes = []
    app.post("/notes") do |req|
      if req.json == nil
        halt(400, "no JSON")
      else
        json_response(notes.push(req.json), 201)
      end
    end
    app.get("/notes/:at/:key") do |req| notes[req.params["at"].to_i][req.params["key"]] end
    app.put("/form") do |req| req.form | req.query end
    app.patch("/raw") do |req| paste(req.method, req.path, req.headers["X-Tag"], req.body) end
    app.delete("/notes") do |req| response("", 204) end
    app.not_found do |req| halt(404, "no #{req.path}") end`);
  const post = (body: string) => ask('/notes', { method: 'POST', body });
  expect(await post('{"n": 2.0, "t": "é"}')).toEqual([201, '[{"n": 2.0, "t": "é"}]']);
  expect(await post('{"n":')).toEqual([400, 'no JSON']);
  expect(await ask('/notes/0/n')).toEqual([200, '2.0']);
  expect(await ask('/form?q=%C3%A9', { method: 'PUT', body: 'a=b+c' })).toEqual([
    200,
    '{"a": "b c", "q": "é"}',
  ]);
  const patch = { method: 'PATCH', body: '😀', headers: { 'X-Tag': 't' } };
  expect(await ask('/raw?x', patch)).toEqual([200, 'PATCH /raw t 😀']);
  expect(await ask('/notes', { method: 'DELETE' })).toEqual([204, '']);
  expect(await ask('/notes')).toEqual([404, 'no /notes']);
});

test('filters run around a route, and replies carry their type and headers', async () => {
  const { request, server } = await serve(`
    app.before do |req| puts "before #{req.path}" end
    app.after do |req, res| res.headers["X-Status"] = res.status end
    app.get("/page") do |req| html_response("<p>", 202) end
    app.get("/old") do |req| redirect("/page") end`);
  const describe = async (path: string, header: string) => {
    const { status, headers } = await request(path);
    return [status, headers.get('x-status'), headers.get(header)];
  };
  expect(await describe('/page', 'content-type')).toEqual([202, '202', 'text/html; charset=utf-8']);
  expect(await describe('/old', 'location')).toEqual([302, '302', '/page']);
  await server.prints(/before \/page\n.*"GET \/page HTTP\/1.1" 202 -\nbefore \/old\n/);
});

test('a handler that fails gives 500 and a trace, and the server lives on', async () => {
  const { ask, request, server } = await serve(`def forever(n) forever(n) + 1 end
    app.get("/raise") do |req| raise "private detail" end
    app.get("/nil") do |req| req.query["absent"].upcase end
    app.get("/deep") do |req| forever(1) end
    app.get("/status") do |req| response("x", 42) end
    app.get("/split") do |req| redirect(req.query["to"]) end
    app.get("/filtered") do |req| "unreached" end
    app.before do |req| 1 // 0 if req.path == "/filtered" end`);
  for (const path of ['/raise', '/nil', '/deep', '/status', '/filtered']) {
    expect(await ask(path)).toEqual([500, '500 Internal Server Error']);
  }
  const split = await request('/split?to=a%0D%0AX-B:%20b');
  expect([split.status, split.headers.get('x-b')]).toEqual([500, null]);
  expect(await ask('/ping')).toEqual([200, 'pong']);
  await server.prints(
    /RuntimeError: private detail[^]*app\.fk:3:[^]*AttributeError[^]*RecursionError[^]*line break/,
  );
  expect(server.stderr).not.toMatch(/\.m?js|node:/);
});

test('malformed and oversized requests are refused without reaching a handler', async () => {
  const { ask, send, server } = await serve('app.post("/in") do |req| puts "reached" end');
  const post = (header: string) => `POST /in HTTP/1.1\r\nHost: x\r\n${header}\r\n\r\n`;
  const refusals = [
    ['hello\r\n\r\n', 400],
    [post('No colon'), 400],
    [post('Content-Length: many'), 400],
    [`${post('Transfer-Encoding: chunked')}zz\r\n`, 400],
    [post(`X-Long: ${'x'.repeat(20_000)}`), 431],
    [post(`Content-Length: ${REQUEST_BODY_LIMIT + 1}`), 413],
  ] as const;
  for (const [bytes, status] of refusals) {
    expect(await text(await send(bytes))).toMatch(`HTTP/1.1 ${status} `);
  }
  expect(await ask('/ping?bad=%zz%ff')).toEqual([200, 'pong']);
  await server.prints(/GET \/ping/);
  expect(server.stdout).not.toContain('reached');
  expect(server.stderr).toBe('');
});

test('a client that stalls or hangs up harms no other', async () => {
  const { ask, send, server } = await serve(`
    app.post("/in") do |req| puts "reached" end
    app.get("/held") do |req|
      puts "holding"
      input() * 1000000
    end`);
  const stalled = await send('POST /in HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nabc');
  expect(await ask('/ping')).toEqual([200, 'pong']);
  stalled.destroy();

  const impatient = await send('GET /held HTTP/1.1\r\nHost: x\r\n\r\n');
  await server.prints(/holding/);
  await once(impatient.resetAndDestroy(), 'close');
  server.child.stdin.write('go\n');
  await server.prints(/GET \/held/);
  expect(await ask('/ping')).toEqual([200, 'pong']);
  expect(server.stdout).not.toContain('reached');
  expect(server.stderr).toBe('');
});

test('one program is the client of another, cannot take its port, and ends it', async () => {
  const { url, port, server } = await serve('app.delete("/") do |req| exit(4) end');
  const { stdout } = await runFiles({
    'main.fk': `puts http_get("${url}/ping").body
    begin
      web_app().run(${port})
    rescue IOError e
      puts e
    end
    puts http_delete("${url}/").status`,
  });
  expect(stdout).toMatch(/^pong\ncannot listen on port \d+: .*in use\n503\n$/i);
  expect((await server.ended).status).toBe(4);
});
