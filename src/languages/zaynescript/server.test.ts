import { expect, test } from 'vitest';
import { folderWith, listen, startKoine } from '../../../fixtures/harness.js';
import { REQUEST_BODY_LIMIT } from '../../../runtime/host/http-server.js';

async function serve(routes: string) {
  const source = `import { println, format } from "core:io";
import { Server } from "core:mongoose";
import { Database } from "core:sqlite";
const app = new Server();
${routes}
app.get("/quit", fn(req, res) { app.close(); res.send("bye"); });
app.listen(0, println);
println("closed");`;
  const server = startKoine(['run', 'app.zs'], { cwd: folderWith({ 'app.zs': source }) });
  const [, port] = await server.prints(/Server listening on port (\d+)\n/);
  const request = (path: string, init?: RequestInit) =>
    fetch(`http://127.0.0.1:${port}${path}`, { redirect: 'manual', ...init });
  const ask = async (path: string, init?: RequestInit) => {
    const response = await request(path, init);
    return [response.status, await response.text()];
  };
  return { server, port, request, ask };
}

test('the first route that matches the method and the whole path runs', async () => {
  const { ask } = await serve(`
    const params = fn(req, res) { res.json(req.params); };
    app.get("/a.b", fn(req, res) { res.send("first"); }).get("/a.b", params);
    app.get("/users/*", params).put("/files/#", params).patch("/v?/*/*/*/*", params);
    app.delete("/gone", fn(req, res) { res.status(204).send(""); });
    app.all("/any", fn(req, res) { res.json([req.method, req.url, req.query, req.body]); });`);
  expect(await ask('/a.b')).toEqual([200, 'first']);
  expect(await ask('/users/a%20b?x=1')).toEqual([200, '{"0":"a%20b"}']);
  expect(await ask('/files/a/b', { method: 'PUT' })).toEqual([200, '{"0":"a/b"}']);
  expect(await ask('/v2/a/b/c/d', { method: 'PATCH' })).toEqual([
    200,
    '{"0":"2","1":"a","2":"b","3":"c"}',
  ]);
  expect(await ask('/gone', { method: 'DELETE' })).toEqual([204, '']);
  expect(await ask('/any?q=1', { method: 'POST', body: 'é' })).toEqual([
    200,
    '["POST","/any","q=1","é"]',
  ]);
  for (const path of ['/axb', '/users/1/2', '/files/a', '/'])
    expect((await ask(path))[0]).toBe(404);
});

test('middleware runs in order, and one that replies ends the request', async () => {
  const { ask, server } = await serve(`
    app.use(fn(req, res) { println("saw", req.path); req.user = req.headers["x-user"]; });
    app.use(fn(req, res) { if (!req.user) res.status(401).send("who?"); });
    app.get("/me", fn(req, res) { res.send(req.user); res.send("ignored"); });
    try { for (i := 2; i < 33; i++) app.use(fn(req, res) { }); } catch (e) { println(e); }`);
  expect(await ask('/me')).toEqual([401, 'who?']);
  expect(await ask('/me', { headers: { 'X-User': 'ada' } })).toEqual([200, 'ada']);
  await server.prints(/at most 32 middleware[^]*saw \/me\nsaw \/me\n/);
});

test('replies carry their status, headers and type', async () => {
  const { request } = await serve(`
    class Point { fn init() { this.x = 2.0; this.y = 0.5; } }
    app.get("/old", fn(req, res) { res.redirect("/new"); });
    app.get("/page", fn(req, res) { res.setHeader("Content-Type", "text/html").send("<p>"); });
    app.get("/data", fn(req, res) {
      res.status(201).setHeader("X-Kind", "a").json({ text: "\\"\\n", at: new Point(), big: 5n, far: 1e999 });
    });`);
  const [old, page, data] = await Promise.all(
    ['/old', '/page', '/data'].map((path) => request(path)),
  );
  expect([old.status, old.headers.get('location')]).toEqual([302, '/new']);
  expect(page.headers.get('content-type')).toBe('text/html');
  expect([data.status, data.headers.get('x-kind')]).toEqual([201, 'a']);
  expect(data.headers.get('content-type')).toBe('application/json');
  expect(await data.json()).toEqual({ text: '"\n', at: { x: 2, y: 0.5 }, big: 5, far: null });
});

test('a handler that fails gives 500, and the server lives on until it is closed', async () => {
  const { ask, request, server } = await serve(`
    fn over(n) async { return 12 / n; }
    app.get("/fail", fn(req, res) { 1 / 0; });
    app.get("/reject", fn(req, res) async { res.json(await over(0)); });
    app.get("/dropped", fn(req, res) { over(0).then(fn(v) { res.json(v); }); });
    app.get("/silent", fn(req, res) { });
    app.get("/split", fn(req, res) { res.setHeader("X-A", "a\\r\\nX-B: b").send("no"); });
    app.get("/await", fn(req, res) async { res.json(await over(4)); });
    app.get("/then", fn(req, res) { over(6).then(fn(v) { res.json(v); }); });`);
  for (const path of ['/fail', '/reject', '/dropped', '/silent'])
    expect((await ask(path))[0]).toBe(500);
  const split = await request('/split');
  expect([split.status, split.headers.get('x-b')]).toEqual([500, null]);
  expect(await ask('/await')).toEqual([200, '3']);
  expect(await ask('/then')).toEqual([200, '2']);
  expect(await ask('/quit')).toEqual([200, 'bye']);
  const { status, stdout, stderr } = await server.ended;
  expect([status, stdout.endsWith('closed\n')]).toEqual([0, true]);
  expect(stderr).toMatch(/division by zero[^]*app\.zs:7:[^]*line break/);
});

test('an oversized body gets 413', async () => {
  const { ask } = await serve('app.post("/echo", fn(req, res) { res.send(req.body); });');
  const body = 'x'.repeat(REQUEST_BODY_LIMIT + 1);
  expect((await ask('/echo', { method: 'POST', body }))[0]).toBe(413);
  expect(await ask('/echo', { method: 'POST', body: 'fine' })).toEqual([200, 'fine']);
});

test('a JSON API keeps its rows in SQLite', async () => {
  const { ask } = await serve(`
    const db = new Database("shop.db");
    db.exec("CREATE TABLE parts (id INTEGER PRIMARY KEY, label TEXT)");
    app.post("/parts", fn(req, res) {
      res.status(201).json(db.prepare("INSERT INTO parts (label) VALUES (?)").run(req.body));
    });
    app.get("/parts", fn(req, res) { res.json(db.prepare("SELECT * FROM parts").all()); });`);
  const added = await ask('/parts', { method: 'POST', body: "'); --" });
  expect(added).toEqual([201, '{"changes":1,"lastInsertRowid":1}']);
  expect(await ask('/parts')).toEqual([200, `[{"id":1,"label":"'); --"}]`]);
});

test('a port that is taken raises', async () => {
  const { port } = await listen();
  const { server } = await serve(
    `try { app.listen(${port}); } catch (e) { println("refused", e); }`,
  );
  expect(server.stdout).toMatch(/^refused .*in use/i);
});
