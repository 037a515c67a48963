import type { Changes } from '../api/history.ts'
import { groupBy } from '../base/groups.ts'
import { describeChange, tallyChanges } from '../upload/changes/words.ts'
import { printLine } from './output.ts'

/** Prints every change under its consumer and provider, and then the counts. */
export function printChanges({ changes, unchanged }: Changes): void {
  for (const [parties, group] of groupBy(changes, ({ consumer, provider }) => `${consumer} -> ${provider}`)) {
    printLine(parties)
    for (const change of group) printLine(`    ${describeChange(change)}`)
  }
  printLine(`Interactions: ${tallyChanges(changes)}, ${unchanged} unchanged`)
}
