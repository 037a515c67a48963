// The soak's files: what each has held and when, and so which answers are right.
import { casesOf, pactFiles } from './workload.mjs'

const PER_FILE = 10
/** The stale header and the instances' clocks count in whole units. */
const ROUNDING_MILLISECONDS = 5

/** One pact file of the bucket. Each version of it says its number in every answer. */
export class SoakFile {
  /** Oldest first. A broken file has the number of the good one before it, and a removed file has none. */
  #states = []
  #versions = 0

  constructor(s3, number, branch) {
    this.s3 = s3
    this.cases = casesOf((number + 1) * PER_FILE).slice(-PER_FILE)
    this.branch = branch
    this.key = `pacts/${branch ? `_branches/${branch}/` : ''}${number}.json`
    this.replace()
  }

  replace() {
    const version = ++this.#versions
    const changed = this.cases.map((one) => ({ ...one, answer: { ...one.answer, key: this.key, version } }))
    this.s3.put(this.key, Buffer.from(pactFiles(changed)[0][1]))
    this.#states.push({ from: Date.now(), version })
  }

  damage() {
    this.s3.put(this.key, Buffer.from(`{"interactions": [${this.#states.length}`))
    this.#states.push({ from: Date.now(), version: this.#versions, isBroken: true })
  }

  remove() {
    this.s3.remove(this.key)
    this.#states.push({ from: Date.now() })
  }

  /**
   * Whether the file could give `version`, or a miss if that is undefined, at some time after `since`. An instance may
   * have missed the version before a broken one, but must not go back behind the `newestGiven` by itself.
   */
  couldGive(version, since, newestGiven) {
    const inForce = this.#states.findLastIndex(({ from }) => from < since - ROUNDING_MILLISECONDS)
    return this.#states
      .slice(Math.max(inForce, 0))
      .some((state) =>
        state.isBroken ? version >= newestGiven && version <= state.version : version === state.version,
      )
  }
}
