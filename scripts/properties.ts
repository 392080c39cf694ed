/** Settings for fast-check: seeded and quick, or as long as `KOINE_RUNS` asks. */
export const RUNS = { seed: 20240229, numRuns: Number(process.env.KOINE_RUNS ?? 300) };
