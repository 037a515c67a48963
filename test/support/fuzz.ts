import fc from 'fast-check'

/** Checks a property: seeded and quick, or with FUZZ_RUNS cases from FUZZ_SEED for a long run. */
export const fuzz = (property, runs = 200) =>
  fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 20_260_101),
    numRuns: Number(process.env.FUZZ_RUNS ?? runs),
  })
