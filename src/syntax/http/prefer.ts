// The two preferences that choose a response of an OpenAPI operation. Any other is the provider's own business.
import { percentDecode } from './url.ts'

export interface Choices {
  readonly code?: string | undefined
  readonly example?: string | undefined
}

const CHOICE =
  /(?:^|[,;\s])\s*(code|example)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^,;]*?(?=[,;]|$|\s(?:code|example)=)))|(?=[,;]|$))/gi

/** Of a preference that comes twice, the first counts. */
export function choicesIn(prefer: string): Choices {
  const choices: Record<string, string> = {}
  for (const [, name = '', quoted, bare = ''] of prefer.replace(/\s+/g, ' ').matchAll(CHOICE)) {
    choices[name.toLowerCase()] ??= quoted?.replace(/\\(.)/g, '$1') ?? bare.trim()
  }
  return choices
}

/** A name beyond ASCII may come percent-encoded. */
export const namesExample = (given: string, name: string | undefined): boolean =>
  given === name || percentDecode(given) === name

export const withoutChoices = (prefer: string): string =>
  prefer
    .replace(/\s+/g, ' ')
    .replace(CHOICE, '')
    .replace(/^[,; ]+/, '')
