import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'

const AMPLE_YOUNG_BYTES = 8 * 1024 * 1024
/** A caller that is waiting has had its answer by then, and with it the index is built. */
const FIRST_ANSWER_MILLISECONDS = 200

/** Runs the first load. V8 takes it for the program's steady state, and two of its conclusions are costly. */
export async function asFirstLoad<Result>(load: () => Promise<Result>): Promise<Result> {
  // On one core, optimising code that is about to finish takes a quarter of a large start.
  setFlagsFromString('--no-opt')
  try {
    return await load()
  } finally {
    setTimeout(() => setFlagsFromString('--opt'), FIRST_ANSWER_MILLISECONDS).unref()
    // Contracts survive, so the young generation would go on doubling, though requests leave nothing in it.
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
    if ((young?.space_size ?? 0) >= AMPLE_YOUNG_BYTES) setFlagsFromString('--semi-space-growth-factor=1')
  }
}
