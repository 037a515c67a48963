import { type LogEntry, type LogWriter, writeJsonLine } from '../base/log.ts'
import { printable } from '../base/printable.ts'

export const printLine = (line: string): void => console.log(printable(line))

export const printError = (line: string): void => console.error(printable(line))

export const printWarning = (warning: string): void => printError(`warning ${warning}`)

const COLOURS: Readonly<Record<LogEntry['level'], number>> = { error: 31, warn: 33, info: 32, debug: 2 }

const writeForPeople: LogWriter = ({ level, message, result }) => {
  const label = String(result ?? level).padEnd(5)
  const tinted = process.stdout.hasColors() ? `\x1b[${COLOURS[level]}m${label}\x1b[0m` : label
  console.log(`${new Date().toTimeString().slice(0, 8)} ${tinted} ${printable(message)}`)
}

/** Readable lines on a terminal, and JSON elsewhere. */
export const logWriter = (): LogWriter => (process.stdout.isTTY ? writeForPeople : writeJsonLine)
