// Times each kernel under `koine run` beside its hand-written JavaScript twin, whole process, in turns.
//   npm run bench -- [LANGUAGE…] [--only KERNEL] [--runs N] [--memory]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CLI, env, median, scratch } from './bench-setting.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    runs: { type: 'string', default: '3' },
    memory: { type: 'boolean', default: false },
  },
});

const KERNELS = path.resolve('fixtures/bench');
const peakFile = path.join(scratch, 'peak');
const peakProbe = path.resolve('scripts/bench-peak.cjs');

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function time(args) {
  const start = performance.now();
  const run = spawnSync(process.execPath, args, {
    cwd: scratch,
    env: { ...env, PEAK_FILE: peakFile },
    maxBuffer: 1 << 28,
    timeout: 120_000,
  });
  return { ms: performance.now() - start, output: run.status === 0 ? run.stdout : undefined };
}

/** In MiB. It is a run of its own, since the probe costs time. */
function peak(args) {
  time(['--require', peakProbe, ...args]);
  return Number(fs.readFileSync(peakFile, 'utf8')) / 1024;
}

/** Nothing, if the kernel fails or prints something else than its twin. */
function measure(language, file) {
  const subject = [CLI, 'run', path.join(KERNELS, language, file)];
  const twin = [path.join(KERNELS, 'js', `${path.parse(file).name}.js`)];
  const pairs = [];
  for (let run = 0; run < Number(options.runs); run++) {
    const [ours, theirs] = [time(subject), time(twin)];
    if (!ours.output || !theirs.output?.equals(ours.output)) return undefined;
    pairs.push([ours.ms, theirs.ms]);
  }
  const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  const memory = options.memory ? [peak(subject), peak(twin)] : undefined;
  return { ours, theirs, ratio: median(pairs.map(([a, b]) => a / b)), memory };
}

function describe({ ours, theirs, ratio, memory }) {
  const times = `${ours.toFixed(0)} ms, JavaScript ${theirs.toFixed(0)} ms, ${ratio.toFixed(2)}x`;
  return memory
    ? `${times}; ${memory[0].toFixed(0)} MiB, ${(memory[0] / memory[1]).toFixed(2)}x`
    : times;
}

const all = fs.readdirSync(KERNELS).filter((name) => name !== 'js' && !name.includes('.'));
const means = [];
for (const language of positionals.length > 0 ? positionals : all) {
  const files = fs
    .readdirSync(path.join(KERNELS, language))
    .filter((file) => file.startsWith(options.only));
  const ratios = files.flatMap((file) => {
    const result = measure(language, file);
    console.log(`${language}/${file}: ${result ? describe(result) : 'FAILED'}`);
    if (!result) process.exitCode = 1;
    return result?.ratio ?? [];
  });
  if (ratios.length > 0) means.push(`${language} ${geometricMean(ratios).toFixed(2)}x`);
}
console.log(`Time against JavaScript, geometric mean: ${means.join(', ')}`);
