import { once } from 'node:events';
import { SourceMapConsumer } from 'source-map';
import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { folderWith, startKoine } from '../../fixtures/harness.js';

const PROGRAM = `def doubled(n)
  n * 2
end
total = 0
for step in 1..3
  total += doubled(step)
  puts total
end
`;

async function attach(url: string) {
  const socket = new WebSocket(url);
  onTestFinished(() => socket.close());
  const messages = [];
  socket.on('message', (text) => messages.push(JSON.parse(String(text))));
  await once(socket, 'open');
  const take = (suits) =>
    vi.waitFor(() => {
      expect(messages.some(suits)).toBe(true);
      return messages.splice(messages.findIndex(suits), 1)[0];
    }, 60_000);
  let count = 0;
  return {
    socket,
    event: async (name, suits = (_params) => true) =>
      (await take(({ method, params }) => method === name && suits(params))).params,
    async send(method, params = {}) {
      const id = ++count;
      socket.send(JSON.stringify({ id, method, params }));
      return (await take((message) => message.id === id)).result;
    },
  };
}

const decode = (url: string) => JSON.parse(Buffer.from(url.split(',')[1], 'base64').toString());

test('a debugger stops at source lines, steps, and reads variables by name', async () => {
  const cwd = folderWith({ 'main.fk': PROGRAM });
  const running = startKoine(['run', '--inspect-brk=127.0.0.1:0', 'main.fk'], { cwd });
  const { send, event, socket } = await attach((await running.prints(/ws:\S+/))[0]);
  await send('Debugger.enable');
  await send('Runtime.runIfWaitingForDebugger');

  const script = await event('Debugger.scriptParsed', ({ sourceMapURL }) =>
    sourceMapURL?.startsWith('data:'),
  );
  const raw = decode(script.sourceMapURL);
  expect(raw).toMatchObject({ sources: [`file://${cwd}/main.fk`], sourcesContent: [PROGRAM] });
  expect(raw.names).toContain('total');
  const map = await new SourceMapConsumer(raw);
  const nextStop = async () => {
    const [{ location, callFrameId }] = (await event('Debugger.paused')).callFrames;
    const { line } = map.originalPositionFor({
      line: location.lineNumber + 1,
      column: location.columnNumber,
    });
    const read = async (expression: string) =>
      (await send('Debugger.evaluateOnCallFrame', { callFrameId, expression })).result.value;
    return { line, read };
  };

  expect((await nextStop()).line).toBe(4);
  const [place] = map.allGeneratedPositionsFor({ source: raw.sources[0], line: 6 } as never);
  await send('Debugger.setBreakpoint', {
    location: {
      scriptId: script.scriptId,
      lineNumber: place.line! - 1,
      columnNumber: place.column,
    },
  });
  const seen = [];
  for (let pass = 0; pass < 3; pass++) {
    await send('Debugger.resume');
    const stop = await nextStop();
    const step = await stop.read('step');
    await send('Debugger.stepOver');
    const next = await nextStop();
    seen.push([stop.line, step, next.line, await next.read('total')]);
  }
  expect(seen).toEqual([
    [6, 1, 7, 2],
    [6, 2, 7, 6],
    [6, 3, 7, 12],
  ]);

  const runtime = await event('Debugger.scriptParsed', ({ url }) => url.endsWith('frankie.mjs'));
  expect(runtime.sourceMapURL).toBe('frankie.mjs.map');
  await send('Debugger.resume');
  await running.prints(/2\n6\n12\n/);
  socket.close();
  expect((await running.ended).status).toBe(0);
});
