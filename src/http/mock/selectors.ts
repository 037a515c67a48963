// Selectors are leading pairs of path segments, or headers. They are taken out before matching.

import { Refusal } from '../../api/refusal.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import type { Incoming } from '../incoming.ts'

/** As the caller spelt them. */
export interface Selectors {
  provider: string | undefined
  consumer: string | undefined
  branch: string | undefined
  environment: string | undefined
  run: string | undefined
  key: string | undefined
  states: string[]
  /** Several states may share this header, parted by commas. */
  stateHeader: string | undefined
  /** The leading segments that held selectors. */
  prefix: string
  /** What remains of the path. */
  path: string
}

type Single = 'provider' | 'consumer' | 'branch' | 'environment' | 'run' | 'key'

const SEGMENTS = /\/__(provider|consumer|state|branch|environment|run|key)(?=\/|$)\/?([^/]*)/gy

export function readSelectors(incoming: Incoming): Selectors {
  const { path } = incoming
  const selectors: Selectors = {
    provider: incoming.header('x-pact-provider') || undefined,
    consumer: incoming.header('x-pact-consumer') || undefined,
    branch: incoming.header('x-pact-branch') || undefined,
    environment: incoming.header('x-pact-environment') || undefined,
    run: incoming.header('x-pact-run') || undefined,
    key: incoming.header('x-pact-key') || undefined,
    states: [],
    stateHeader: incoming.header('x-pact-state') || undefined,
    prefix: '',
    path,
  }
  if (!path.startsWith('/__')) return selectors

  for (const match of path.matchAll(SEGMENTS)) {
    const name = match[1] as Single | 'state'
    const value = percentDecode(match[2] as string)
    if (!value) throw new Refusal(400, 'Incomplete selector', `/__${name} must be followed by a value.`)
    if (name === 'state') selectors.states.push(value)
    else if (isSame(selectors[name] ?? value, value)) selectors[name] = value
    else throw new Refusal(400, 'Conflicting selectors', `The request gives two different values for the ${name}.`)
    selectors.prefix += match[0]
  }
  selectors.path = path.slice(selectors.prefix.length) || '/'
  return selectors
}

const isSame = (a: string, b: string): boolean => a.replaceAll('/', '~') === b.replaceAll('/', '~')
