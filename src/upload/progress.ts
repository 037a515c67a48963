// What `push` and `pull` print: a line for each file, with its interactions below it, and then a summary.
import type { InteractionChange } from '../api/history.ts'
import { describeChange, tallyChanges } from './changes/words.ts'
import type { PlannedChange } from './plan.ts'

const MOST_LISTED = 20

export class Progress {
  done = 0
  total: number
  private readonly files = { created: 0, updated: 0, unchanged: 0, deleted: 0 }
  private readonly interactions: InteractionChange[] = []
  private whyNotCompared: string | undefined
  private readonly report: (line: string) => void

  constructor(total: number, report: (line: string) => void) {
    this.total = total
    this.report = report
  }

  note(key: string, { change, interactions }: PlannedChange): void {
    this.files[change]++
    for (const one of interactions) this.interactions.push(one)
    this.report(`[${++this.done}/${this.total}] ${change.padEnd(9)} ${key}`)
    for (const one of interactions.slice(0, MOST_LISTED)) this.report(`    ${describeChange(one)}`)
    const unlisted = interactions.slice(MOST_LISTED)
    if (unlisted.length) this.report(`    and ${unlisted.length} more: ${tallyChanges(unlisted)}`)
  }

  cannotCompare(cause: string): undefined {
    this.whyNotCompared = `not compared, because ${cause}`
  }

  summarise(subject: string): void {
    const counts = Object.entries(this.files).map(([change, count]) => `${count} ${change}`)
    this.report(`Interactions: ${this.whyNotCompared ?? tallyChanges(this.interactions)}`)
    this.report(`${subject}: ${counts.join(', ')}`)
  }
}
