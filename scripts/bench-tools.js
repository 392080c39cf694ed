// Times Koine itself: starting a program, compiling a large one, and serving requests.
//   npm run bench:tools -- [start] [compile] [serve]
import { parse } from 'acorn';
import { generate } from 'astring';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { PROGRAMS } from '../fixtures/bench/tools.js';
import { CLI, env, median, scratch } from './bench-setting.js';

const ratio = (a, b) => `${(a / b).toFixed(2)}x`;

function staged(name, text) {
  fs.writeFileSync(path.join(scratch, name), text);
  return path.join(scratch, name);
}

function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function start() {
  const empty = staged('empty.js', '');
  const node = (args, extra) =>
    timed(() => spawnSync(process.execPath, args, { env: { ...env, ...extra } }));
  for (const [extension, { oneLine }] of Object.entries(PROGRAMS)) {
    const args = [CLI, 'run', staged(`line${extension}`, oneLine)];
    const runs = Array.from({ length: 21 }, () => [
      node([empty]),
      node(args),
      node(args, { KOINE_CACHE: 'off' }),
    ]);
    const [bare, cached, cold] = [0, 1, 2].map((side) => median(runs.map((run) => run[side])));
    console.log(
      `start ${extension}: Node ${bare.toFixed(0)} ms, cached ${ratio(cached, bare)}, uncached ${ratio(cold, bare)}`,
    );
  }
}

/** Runs in a process of its own, so that the first time and the peak memory are this program's. */
async function compileIn(extension, lines, repeats, shape = 'large') {
  const { compile } = await import('../dist/index.js');
  const source = PROGRAMS[extension][shape](lines);
  let result;
  const ours = () =>
    timed(() => JSON.stringify((result = compile(source, { filename: `large${extension}` })).map));
  const theirs = () =>
    timed(() => generate(parse(result.code, { ecmaVersion: 'latest', sourceType: 'module' })));
  const first = ours();
  const peak = process.resourceUsage().maxRSS;
  if (result.code === undefined) throw new Error(result.diagnostics[0].message);
  const ratios = Array.from(
    { length: repeats },
    (_, run) => (run === 0 ? first : ours()) / theirs(),
  );
  console.log(JSON.stringify({ first, peak, against: median(ratios) }));
}

const PROCESSES = 5;

const COMPILE = `import fs from 'node:fs';
import { compile } from '${import.meta.resolve('../dist/index.js')}';
const [filename, output] = process.argv.slice(2);
const { code, map } = compile(fs.readFileSync(filename), { filename });
fs.writeFileSync(output, code);
fs.writeFileSync(output + '.map', JSON.stringify(map));`;

const REPRINT = `import fs from 'node:fs';
import { parse } from '${import.meta.resolve('acorn')}';
import { generate } from '${import.meta.resolve('astring')}';
const [output] = process.argv.slice(2);
const tree = parse(fs.readFileSync(output, 'utf8'), { ecmaVersion: 'latest', sourceType: 'module' });
fs.writeFileSync(output + '.again', generate(tree));`;

/** Against acorn and astring: as whole processes, and then in one process, with no start-up. */
function compareCompiling(extension, shape) {
  const node = (...args) => timed(() => execFileSync(process.execPath, args, { env }));
  const source = staged(`${shape}${extension}`, PROGRAMS[extension][shape](20000));
  const output = path.join(scratch, 'output.mjs');
  const runs = Array.from({ length: PROCESSES }, () => {
    const ours = node(staged('compile.mjs', COMPILE), source, output);
    const whole = ours / node(staged('reprint.mjs', REPRINT), output);
    return { ours, whole, ...measure(extension, '20000', '3', shape) };
  });
  const middle = (figure) => median(runs.map((run) => run[figure]));
  console.log(
    `compile ${extension}, ${shape}: 20,000 lines in ${middle('ours').toFixed(0)} ms,`,
    `${ratio(middle('whole'), 1)} acorn and astring, ${ratio(middle('against'), 1)} in one process`,
  );
  return { first: middle('first'), peak: middle('peak') };
}

function measure(...args) {
  return JSON.parse(execFileSync(process.execPath, [import.meta.filename, 'child', ...args]));
}

function compile() {
  for (const [extension, { terse }] of Object.entries(PROGRAMS)) {
    const small = compareCompiling(extension, 'large');
    const large = measure(extension, '200000', '0');
    console.log(
      `compile ${extension}: ten times as many take ${ratio(large.first, small.first)} the time`,
      `and ${ratio(large.peak, small.peak)} the memory`,
    );
    if (terse) compareCompiling(extension, 'terse');
  }
}

const PLAIN_SERVER = `require('http').createServer((request, response) => {
  response.setHeader('Content-Type', 'application/json');
  response.end(JSON.stringify({ ok: true, items: [1, 2, 3] }));
}).listen(Number(process.env.PORT), '127.0.0.1', () => console.log('listening'));`;

const CONNECTIONS = 32;
const SECONDS = 4;

async function requestsPerSecond(args) {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const server = spawn(process.execPath, args(port), {
    env: { ...env, PORT: port },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  await once(server.stdout.resume(), 'data');
  let answered = 0;
  const sockets = Array.from({ length: CONNECTIONS }, () => {
    const socket = net.connect(port, '127.0.0.1').setEncoding('latin1');
    const ask = () => socket.write('GET /items HTTP/1.1\r\nHost: localhost\r\n\r\n');
    ask();
    return socket.on('data', (text) => text.includes('"items"') && (answered++, ask()));
  });
  const wait = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));
  await wait(1);
  answered = 0;
  await wait(SECONDS);
  const rate = answered / SECONDS;
  for (const socket of sockets) socket.destroy();
  server.kill();
  await once(server, 'exit');
  return rate;
}

async function serve() {
  for (const [extension, { server }] of Object.entries(PROGRAMS)) {
    if (server === undefined) continue;
    const plain = await requestsPerSecond(() => [staged('plain.cjs', PLAIN_SERVER)]);
    const ours = await requestsPerSecond((port) => [
      CLI,
      'run',
      staged(`server${extension}`, server(port)),
    ]);
    console.log(
      `serve ${extension}: ${ours.toFixed(0)} requests a second, ${ratio(ours, plain)} node:http`,
    );
  }
}

const [first, ...rest] = process.argv.slice(2);
if (first === 'child') await compileIn(rest[0], Number(rest[1]), Number(rest[2]), rest[3]);
else
  for (const name of first ? [first, ...rest] : ['start', 'compile', 'serve'])
    await { start, compile, serve }[name]();
