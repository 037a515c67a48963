// The Rust client leaves a slash in a name unescaped, and some platforms decode an escaped one.
import type { Context } from 'hono'
import { invalid } from '../../api/refusal.ts'
import type { Env } from '../incoming.ts'

const LONGEST_NAME = 1000
const ROUTE_WORDS = 'versions|branches|tags|labels|latest-version|can-i-deploy|deployed-versions|released-versions'

/** A parameter that runs over slashes, up to a word that begins another route. */
const spanning = (name: string): string => `:${name}{(?:(?!/(?:${ROUTE_WORDS})(?:/|$)).)+}`

export const APPLICATION = `/pacticipants/${spanning('pacticipant')}`
export const VERSION = `${APPLICATION}/versions/${spanning('version')}`
export const BRANCH = `${APPLICATION}/branches/${spanning('branch')}`
export const BRANCH_VERSION = `${APPLICATION}/branches/:branch{.+}/versions/${spanning('version')}`

export const nameIn = (c: Context<Env>, parameter: string): string =>
  checkedName(c.req.param(parameter) ?? '', parameter)

export function checkedName(name: string, parameter: string): string {
  if (name.trim() && name.length <= LONGEST_NAME) return name
  throw invalid(`The ${parameter} must have from 1 to ${LONGEST_NAME} characters, and not only spaces.`)
}
