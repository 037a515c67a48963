export const LOG_LEVELS = ['none', 'error', 'warn', 'info', 'debug', 'trace'] as const
export type LogLevel = (typeof LOG_LEVELS)[number]

export interface LogEntry {
  readonly level: 'error' | 'warn' | 'info' | 'debug'
  /** One sentence that is complete without the other fields. */
  readonly message: string
  readonly [field: string]: unknown
}

export type LogWriter = (entry: LogEntry) => void

/** A level that is switched off is undefined, so `log.info?.(…)` does not even build its message. */
export type Log = {
  readonly [Level in LogEntry['level']]: ((message: string, fields?: object) => void) | undefined
}

export const writeJsonLine: LogWriter = (entry) =>
  console.log(JSON.stringify({ time: new Date().toISOString(), ...entry }))

export function createLog(threshold: LogLevel, write: LogWriter): Log {
  const at = (level: LogEntry['level']): Log['info'] =>
    LOG_LEVELS.indexOf(level) <= LOG_LEVELS.indexOf(threshold)
      ? (message, fields): void => write({ level, message, ...fields })
      : undefined
  return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
