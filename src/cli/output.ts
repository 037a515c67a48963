import { type LogEntry, type LogWriter, writeJsonLine } from '../base/log.ts'

/** Users' text can neither start a new line nor steer the terminal. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export const printLine = (line: string): void => console.log(printable(line))

export const printError = (line: string): void => console.error(printable(line))

const COLOURS: Readonly<Record<LogEntry['level'], number>> = { error: 31, warn: 33, info: 32, debug: 2 }

const writeForPeople: LogWriter = ({ level, message, result }) => {
  const label = String(result ?? level).padEnd(5)
  const tinted = process.stdout.hasColors() ? `\x1b[${COLOURS[level]}m${label}\x1b[0m` : label
  console.log(`${new Date().toTimeString().slice(0, 8)} ${tinted} ${printable(message)}`)
}

/** Readable lines on a terminal, and JSON elsewhere. */
export const logWriter = (): LogWriter => (process.stdout.isTTY ? writeForPeople : writeJsonLine)
