import type { Contract, Interaction, Part, Problem } from '../contract/interaction.ts'

/** Lower is chosen first. */
export const PathKind = { literal: 0, pattern: 1, any: 2 } as const

/** As much of an interaction as the index needs. */
export interface Route {
  readonly position: number
  readonly method: string
  /** The example path. */
  readonly path: string
  readonly pathKind: (typeof PathKind)[keyof typeof PathKind]
  /** A regex that every other matching path satisfies, when one is known. */
  readonly pattern: string | undefined
  readonly states: readonly string[]
  readonly isLeftOut?: true
}

/** What is read of every file at once. The rest waits until a request needs the file. */
export interface Outline {
  readonly consumer: string
  readonly provider: string
  readonly routes: readonly Route[]
  readonly messageCount: number
  /** Whether a priority, or the order in a list, may put one of its interactions before another. */
  readonly hasPriorities?: boolean
  /** Those found so far; the whole contract has them all. */
  readonly problems: readonly Problem[]
  /** The headers, parameters and cookies that the file declares to be credentials. */
  readonly credentialNames?: readonly string[] | undefined
}

const ANY_PATH = /^\^?\\?\/?\(?\.[*+]\)?\$?$/

export function routeOf(position: number, method: string, path: Part<string>, states: readonly string[]): Route {
  let pathKind: Route['pathKind'] = PathKind.literal
  let pattern: string | undefined
  for (const { rules, combine } of path.rules) {
    for (const rule of rules) {
      if (rule.match === 'equality') continue
      const isAny = rule.match === 'regex' ? ANY_PATH.test(rule.regex) : ['type', 'notEmpty'].includes(rule.match)
      if (!isAny) pathKind = PathKind.pattern
      else if (pathKind === PathKind.literal) pathKind = PathKind.any
      if (rule.match === 'regex' && path.rules.length === 1 && (combine === 'AND' || rules.length === 1)) {
        pattern ??= rule.regex
      }
    }
  }
  return { position, method, path: path.value, pathKind, pattern, states }
}

export function outlineOf({ consumer, provider, interactions, leftOut = [], messages, problems }: Contract): Outline {
  const route = ({ position, request, states }: Interaction): Route =>
    routeOf(
      position,
      request.method,
      request.path,
      states.map((state) => state.name),
    )
  const all = [...interactions, ...leftOut]
  return {
    hasPriorities: all.some(({ priority, list }) => priority !== undefined || list !== undefined),
    consumer,
    provider,
    routes: [...interactions.map(route), ...leftOut.map((stub): Route => ({ ...route(stub), isLeftOut: true }))],
    messageCount: messages.length,
    problems,
  }
}
