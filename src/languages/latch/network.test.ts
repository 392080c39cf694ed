// `http` and `ai`, against a server on loopback.
import type http from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { listen, runFiles } from '../../../fixtures/harness.js';

const KEY = 'made-up-"key"';

type Handler = (request: http.IncomingMessage, response: http.ServerResponse, body: string) => void;

/** Runs a program with `url` set to a server's address, which is also where `ai` goes. */
async function against(handle: Handler, source: string, env: Record<string, string> = {}) {
  const { url } = await listen(async (request, response) =>
    handle(request, response, await text(request)),
  );
  return runFiles(
    { 'main.lt': `url := "${url}"\n${source}` },
    { env: { LATCH_AI_KEY: KEY, LATCH_AI_MODEL: '', ...env, LATCH_AI_URL: `${url}/ai` } },
  );
}

const answer = (words: string) => JSON.stringify({ content: [{ type: 'text', text: words }] });

test('http follows redirects, and any status is a result', async () => {
  const { stdout } = await against(
    ({ url, method, headers }, response, body) => {
      if (url === '/old') return response.writeHead(302, { Location: '/new' }).end();
      if (url === '/drop') return response.destroy();
      response
        .writeHead(404, { 'X-Seen': url })
        .end(`${method} ${headers['content-type']} ${body}`);
    },
    `reply := http.get(url + "/old")
     print([reply.status, reply.headers["x-seen"], typeof(reply), reply?.code])
     print(http.post(url, "\\"é\\""))
     try { http.get(url + "/drop") } catch e { print(replace(e, url, "")) }`,
  );
  expect(stdout.split('\n')).toEqual([
    '[404, /new, response, null]',
    'HttpResponse(status=404, body="POST application/json \\"é\\""...)',
    '[latch] HTTP Error',
    expect.stringContaining('reason: http.get("/drop"): Connection reset by peer'),
    '',
  ]);
});

test('requests overlap in a parallel block', async () => {
  const held: http.ServerResponse[] = [];
  const { stdout } = await against(
    (_, response) => {
      if (held.push(response) === 3) for (const each of held) each.end(answer('ok'));
    },
    `calls := [fn() { http.get(url) }, fn() { http.post(url, "") }, fn() { ai.ask("") }]
     parallel call in calls workers=3 { call() }
     print("all answered")`,
  );
  expect(stdout).toBe('all answered\n');
});

test.each([
  ['ai.ask("é?")', '', 'é?', 'claude-haiku-4-5-20251001'],
  ['ai.summarize("text")', 'other', 'Summarize the following:\\n\\ntext', 'other'],
])('%s sends its request', async (call, LATCH_AI_MODEL, content, model) => {
  const seen: unknown[] = [];
  const { stdout } = await against(
    ({ method, url, headers }, response, body) => {
      seen.push({ method, url, headers, body });
      response.end(answer('ça va'));
    },
    `print(${call})`,
    { LATCH_AI_MODEL },
  );
  expect(stdout).toBe('ça va\n');
  expect(seen).toMatchObject([
    {
      method: 'POST',
      url: '/ai',
      headers: {
        'x-api-key': KEY,
        'anthropic-version': '2023-06-01',
        'content-type': 'application/json',
      },
      body: `{"max_tokens":1024,"messages":[{"content":"${content}","role":"user"}],"model":"${model}"}`,
    },
  ]);
});

test.each([
  [401, JSON.stringify({ error: { message: `bad key ${KEY}` } }), 'status 401: bad key ***'],
  [502, `no route for ${KEY}`, 'Request failed with status 502: no route for ***'],
  [307, '', 'Request failed with status 307: Temporary Redirect'],
  [200, JSON.stringify({ echo: KEY }), 'Invalid response structure: {"echo":"***"}'],
  [200, '<html>', 'Invalid JSON response: expected value at line 1 column 1'],
])('ai reports status %i with %s, and never the key', async (status, body, reason) => {
  const { stderr } = await against(
    (_, response) => response.writeHead(status, { Location: '/elsewhere' }).end(body),
    'ai.ask("hi")',
  );
  expect(stderr).toContain('[latch] AI Error');
  expect(stderr).toContain(reason);
  expect(stderr).not.toContain('made-up');
});

test.each([
  ['', 'LATCH_AI_KEY not set. Set it with: export LATCH_AI_KEY=your_key'],
  ['made-up\nkey', 'Request failed: the value of the header x-api-key has a line break'],
])('ai sends nothing with the key %j', async (LATCH_AI_KEY, reason) => {
  let requests = 0;
  const count: Handler = (_, response) => response.end(String(++requests));
  const { stderr } = await against(count, 'ai.ask("hi")', { LATCH_AI_KEY });
  expect(stderr).toContain(reason);
  expect([requests, stderr.includes('made-up')]).toEqual([0, false]);
});
