// Whole programs that use the HTTP client, against servers on loopback.
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { listen, runFiles } from '../../../fixtures/harness.js';

const run = (url: string, source: string) => runFiles({ 'main.fk': `URL = "${url}"\n${source}` });

const ATTEMPT = `def attempt(fn)
  begin
    puts fn.call
  rescue RuntimeError e
    puts e
  end
end`;

test('each verb sends its body and headers', async () => {
  const echo = await listen(async (request, response) => {
    const { method, url, headers } = request;
    const parts = [method, url, headers['content-type'], headers['x-tag'], await text(request)];
    response.end(parts.map((part) => part || '-').join(' '));
  });
  const outcome = await run(
    echo.url,
    `puts http_get(URL + "/a?" + url_encode({q: "é &"}), {"X-Tag": 1}).body
    puts http_post(URL + "/b", {n: 2.0, big: 2 ** 64}).body
    puts http_put(URL + "/c", "😀", headers: {"content-type": "text/x"}).body
    puts http_post(URL + "/d").body
    puts http_delete(URL + "/e", {"X-Tag": "t"}).body`,
  );
  expect(outcome).toEqual({
    stdout: `GET /a?q=%C3%A9+%26 - 1 -
POST /b application/json - {"n": 2.0, "big": 18446744073709551616}
PUT /c text/x - 😀
POST /d - - -
DELETE /e - t -
`,
    stderr: '',
    status: 0,
  });
});

test('any status is a result, and redirects are followed up to a limit', async () => {
  const server = await listen(({ url }, response) => {
    if (url === '/loop') return response.writeHead(302, { Location: '/loop' }).end();
    if (url === '/old') return response.writeHead(301, { Location: '/200' }).end();
    const body = url === '/500' ? 'oops' : '{"2": 1.0, "1": null}';
    response.writeHead(Number(url.slice(1)), { 'X-Path': url }).end(body);
  });
  const { stdout } = await run(
    server.url,
    `${ATTEMPT}
    for path in ["/old", "/404", "/500"]
      reply = http_get(URL + path)
      puts [reply.status, reply.ok, reply.headers["X-Path"]]
      attempt(-> { reply.json })
    end
    attempt(-> { http_get(URL + "/loop") })`,
  );
  expect(stdout.split('\n')).toEqual([
    '[200, true, /200]',
    '{2: 1.0, 1: nil}',
    '[404, false, /404]',
    '{2: 1.0, 1: nil}',
    '[500, false, /500]',
    expect.stringMatching(/JSON parse error/),
    '[Frankie] HTTP GET error: too many redirects',
    '',
  ]);
});

test('a reply that is dropped, cut off or malformed is a RuntimeError', async () => {
  const replies = {
    '/dropped': '',
    '/short': 'HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc',
    '/chunk': 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n',
    '/garbage': 'hello\r\n\r\n',
  };
  const server = await listen(({ socket, url }) => socket.end(replies[url]));
  const { stdout, status } = await run(
    server.url,
    `${ATTEMPT}
    for path in ${JSON.stringify(Object.keys(replies))}
      attempt(-> { http_get(URL + path) })
    end
    attempt(-> { http_post("nowhere", "x") })`,
  );
  expect(stdout.replaceAll('[Frankie] HTTP ', '').split('\n')).toEqual([
    expect.stringMatching(/^GET error: Connection reset/),
    'GET error: the connection closed before the reply was complete',
    'GET error: the connection closed before the reply was complete',
    expect.stringMatching(/^GET error: .*HTTP/),
    "POST error: not an http or https URL: 'nowhere'",
    '',
  ]);
  expect(status).toBe(0);
});

test('retry gets past dropped connections', async () => {
  let seen = 0;
  const flaky = await listen(({ socket }, response) =>
    ++seen < 3 ? socket.destroy() : response.end('at last'),
  );
  const { stdout } = await run(
    flaky.url,
    `tries = 0
    begin
      tries += 1
      puts "#{http_get(URL).body} #{tries}"
    rescue RuntimeError e
      retry if tries < 5
    end`,
  );
  expect(stdout).toBe('at last 3\n');
});

test('a line break in a header is refused before anything is sent', async () => {
  let seen = 0;
  const server = await listen((_, response) => response.end(String(++seen)));
  const { stdout } = await run(
    server.url,
    `${ATTEMPT}\nattempt(-> { http_get(URL, {"X-A": "a\\r\\nX-B: b"}) })`,
  );
  expect(stdout).toMatch(/HTTP GET error: .*line break/);
  expect(seen).toBe(0);
});

test('a refused connection that is not rescued is traced to its line', async () => {
  const { server, url } = await listen();
  await once(server.close(), 'close');
  const { stdout, stderr, status } = await run(url, 'puts "before"\nhttp_get(URL)');
  expect([stdout, status]).toEqual(['before\n', 1]);
  expect(stderr).toMatch(/^RuntimeError: .*HTTP GET error: Connection refused[^]*main\.fk:3:/);
  expect(stderr).not.toMatch(/\.m?js|node:/);
});
