// Variables that look like settings but are none. They stop nothing, since a name of the user's own is no mistake.
import type { Log } from '../base/log.ts'
import { nearestNames } from '../base/nearest-names.ts'
import { SETTING_NAMES, type Settings, variableOf } from './table.ts'

const PREFIX = 'PACTHOST_'
/** Also as it is mistyped: in lower case, or as two words. */
const ANY_PREFIX = /^\s*PACT[_-]?HOST[_-]*(?=[A-Z])/i

/** What Kubernetes and Docker's links set for a service called `pacthost` or `pacthost-something`. */
const SERVICE_LINK = /_SERVICE_(?:HOST|PORT(?:_\w+)?)$|_PORT_\d+_(?:TCP|UDP|SCTP)(?:_\w+)?$|^PACTHOST_(?:NAME$|ENV_)/

/** Such a platform also sets `PACTHOST_PORT`, to the service's address. */
export const isServiceAddress = (name: string, value: string): boolean =>
  name.endsWith('_PORT') && /^(?:tcp|udp|sctp):\/\//.test(value)

const lettersOf = (name: string): string => name.replace(ANY_PREFIX, '').replace(/[\W_]/g, '').toUpperCase()

/** Whether at most `slips` letters need to be added, dropped or changed. */
function isWithin(slips: number, a: string, b: string): boolean {
  if (slips < 0 || Math.abs(a.length - b.length) > slips) return false
  if (!a || !b) return true
  const [restOfA, restOfB] = [a.slice(1), b.slice(1)]
  if (a[0] === b[0]) return isWithin(slips, restOfA, restOfB)
  return isWithin(slips - 1, restOfA, b) || isWithin(slips - 1, a, restOfB) || isWithin(slips - 1, restOfA, restOfB)
}

/** The variable that `name` is a slip for, if any. */
function meantBy(name: string): string | undefined {
  const letters = lettersOf(name)
  const close = SETTING_NAMES.map(variableOf).filter((known) => isWithin(2, letters, lettersOf(known)))
  if (close.length) return nearestNames(name, close)[0]
  if (!name.startsWith(PREFIX)) return undefined
  if (letters.endsWith('KEY')) return variableOf('accessKey')
  return letters.endsWith('TOKEN') ? variableOf('adminToken') : undefined
}

function isStray(name: string, value: unknown): boolean {
  // On Workers a binding, such as a bucket, stands among the variables.
  if (!ANY_PREFIX.test(name) || typeof value === 'object' || String(value ?? '') === '') return false
  if (SETTING_NAMES.some((setting) => variableOf(setting) === name)) return false
  if (SERVICE_LINK.test(name) || isServiceAddress(name, String(value))) return false
  return name.startsWith(PREFIX) || meantBy(name) !== undefined
}

/** Names each such variable, never its value. It is an error when the mock is left open by it. */
export function logStrayVariables(env: Readonly<Record<string, unknown>>, { accessKey }: Settings, log: Log): void {
  for (const name of Object.keys(env).filter((one) => isStray(one, env[one]))) {
    const meant = meantBy(name)
    // After a slip such as `NAME: value`, the name itself holds the value.
    const shown = JSON.stringify(name.replace(/^(\s*[\w-]+\W).+/s, '$1…'))
    const message = `The variable ${shown} is no setting, so it is ignored${meant ? `; did you mean ${meant}?` : ''}`
    const leavesOpen = meant === variableOf('accessKey') && accessKey === undefined
    if (leavesOpen) log.error?.(`${message} The mock is open: it asks for no key`)
    else log.warn?.(message)
  }
}
