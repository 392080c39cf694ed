import { once } from 'node:events';
import http from 'node:http';
import { expect, test } from 'vitest';
import { folderWith, listen, runFiles, startKoine } from '../../../fixtures/harness.js';

async function unusedPort() {
  const { server, port } = await listen();
  await once(server.close(), 'close');
  return port;
}

const run = (body: string) => runFiles({ 'main.h64': `import net from core.horse64.org\n${body}` });

test('two fetches before one `later:` overlap', async () => {
  const events: string[] = [];
  const waiting: http.ServerResponse[] = [];
  // Neither is answered until both have arrived.
  const { url } = await listen((_, response) => {
    events.push('asked');
    if (waiting.push(response) < 2) return;
    setTimeout(
      () => waiting.forEach((one) => one.end(one.req.url, () => events.push('told'))),
      300,
    );
  });
  const outcome = await run(`func main {
    var a, b = net.fetch.get_str("${url}/a"), net.fetch.get_str("${url}/b") later:
    await a, b
    print(a + b)
  }`);
  expect(outcome).toMatchObject({ stdout: '/a/b\n', status: 0 });
  expect(events).toEqual(['asked', 'asked', 'told', 'told']);
});

test('each failure of a fetch raises its own error, with and without `later`', async () => {
  const { url } = await listen((request, response) => {
    if (request.url !== '/cut')
      return void response.writeHead(Number(request.url!.slice(1))).end('ok');
    response.writeHead(200, { 'Content-Length': 100 }).write('part', () => response.destroy());
  });
  const addresses = [`${url}/200`, `${url}/404`, `${url}/503`, `${url}/cut`];
  addresses.push(`http://127.0.0.1:${await unusedPort()}/`, 'ftp://127.0.0.1/');
  const rescues = ['net.ClientError', 'net.ServerError', 'NetworkIOError', 'ValueError']
    .map((type) => `rescue ${type} { print("${type}") }`)
    .join(' ');
  const outcome = await run(`func main {
    var left = ${JSON.stringify(addresses)}
    for address in left {
      do { print(net.fetch.get_str(address)) } ${rescues}
    }
    var body = net.fetch.get_str(left.pop_at(1)) later:
    do { await body print(body) } ${rescues}
    if left { body = net.fetch.get_str(left.pop_at(1)) later repeat }
  }`);
  const lines =
    'ok\nnet.ClientError\nnet.ServerError\nNetworkIOError\nNetworkIOError\nValueError\n';
  expect(outcome).toMatchObject({ stdout: lines + lines, status: 0 });
});

test('fetches are cut at a size, take lists and headers, and go to files', async () => {
  const { url } = await listen(({ url, headers }, response) => {
    response.statusCode = url === '/none' ? 404 : 200;
    response.end(`${headers['user-agent']} ${headers.extra}`);
  });
  const outcome = await run(`func main {
    var some = net.fetch.get_str(["${url}", "${url}/none"], max_size=4, one_or_more=yes) later:
    await some
    with net.fetch.open("${url}", extra_headers={"Extra" -> 1}, user_agent="me") later as reply {
      var bytes = reply.read() later:
      await bytes
      print([some, typename(bytes), bytes])
    }
    net.fetch.write_to_file("${url}", "saved", max_size=4) later:
    var saved, exists = net.fetch.get_str("file://saved", allow_disk=yes),
      net.fetch.check_exists("${url}/none") later:
    await saved, exists
    print([saved, exists])
  }`);
  expect(outcome.stdout).toBe('[[core, none], bytes, me 1]\n[core, no]\n');
});

test('an endless reply is read piece by piece, and its connection ends when the reading does', async () => {
  let closed = 0;
  const { url } = await listen((request, response) => {
    if (request.url === '/closed') return void response.end(String(closed));
    const fill = () => response.write('0123456789'.repeat(10_000));
    response.on('drain', fill).on('close', () => closed++);
    fill();
  });
  const outcome = await run(`import time from core.horse64.org
  func main {
    with net.fetch.open("${url}") later as reply {
      var first, second = reply.read(amount=3), reply.read(amount=4) later:
      await first, second
      print([first, second])
    }
    print(net.fetch.get_str("${url}").len)
    net.fetch.write_to_file(["${url}", b"${url}"], ["a", "b"], max_size=300000) later:
    print(net.fetch.get_str("file://b", max_size=none, allow_disk=yes).len)
    var there, missing = net.fetch.check_exists("file://a"), net.fetch.check_exists("file://c") later:
    await there, missing
    print([there, missing])
    while net.fetch.get_str("${url}/closed") != "4" { time.sleep(0.01) }
  }`);
  expect(outcome).toMatchObject({ stdout: '[012, 3456]\n102400\n300000\n[yes, no]\n', status: 0 });
});

test('a reply that is cut off gives what came, and then fails in `read`', async () => {
  const { url } = await listen((_, response) =>
    response.writeHead(200, { 'Content-Length': 100 }).write('part', () => response.destroy()),
  );
  const outcome = await run(`func main {
    var reply = net.fetch.open("${url}") later:
    await reply
    var bytes = reply.read(amount=4) later:
    await bytes
    print(bytes)
    do { reply.read() later: } rescue NetworkIOError { print("cut off") }
  }`);
  expect(outcome).toMatchObject({ stdout: 'part\ncut off\n', status: 0 });
});

test('a server has endpoints and folders, outlives a failing handler, and shuts down', async () => {
  const port = await unusedPort();
  const cwd = folderWith({
    'public/a.txt': 'public',
    'secret.txt': 'secret',
    'main.h64': `import net.serve from core.horse64.org
      import time from core.horse64.org
      func greet(request, name) {
        time.sleep(0) later:
        request.reply_content([request.method, name, request.path_options, request.form_options].as_str())
      }
      func main {
        var server = net.serve.http(port=${port})
        server.add_dir("public", map_to="/files/")
        server.add_endpoint(greet, map_to="/greet/*", add_methods=["post"])
        server.add_endpoint(func (request) { assert(no) }, map_to="/fail")
        server.add_endpoint(func (request) { request.reply_file("secret.txt") }, map_to="/file")
        server.add_endpoint(func (request) {
          request.reply_request("HTTP/1.1 418 Teapot\\nX-Tea: green\\n\\nbye")
          server.shutdown()
        }, map_to="/stop")
        server.run() later:
        print("stopped")
      }`,
  });
  const program = startKoine(['run', 'main.h64'], { cwd });
  const ask = async (path: string, init?: RequestInit) => {
    const reply = await fetch(`http://127.0.0.1:${port}${path}`, init);
    return `${reply.status} ${await reply.text()}`;
  };
  await expect.poll(() => ask('/files/a.txt'), { timeout: 60_000 }).toBe('200 public');
  expect(await ask('/files/..%2fsecret.txt')).toBe('404 404 Not Found');
  expect(await ask('/fail')).toMatch(/^500/);
  expect(await ask('/greet/Zo%C3%AB?a=1&a=2')).toBe('200 [get, Zoë, {a -> 1}, none]');
  expect(await ask('/greet/x', { method: 'POST', body: 'b=c+d' })).toBe(
    '200 [post, x, {}, {b -> c d}]',
  );
  expect(await ask('/file', { method: 'POST' })).toMatch(/^405/);
  expect(await ask('/file')).toBe('200 secret');
  expect(await ask('/stop')).toBe('418 bye');
  expect(await program.ended).toMatchObject({ stdout: 'stopped\n', status: 0 });
  expect(program.stderr).toContain('AssertionError');
});
