import { shortHash } from '../base/hash.ts'

const readable = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, 60)
    .replace(/^-|-$/g, '') || 'x'

/**
 * The key of the pact between two parties, without its extension; the same in every release.
 * The names are there for people. The hash keeps apart those that differ in case, script or punctuation.
 */
export const pactStem = (consumer: string, provider: string): string =>
  `${readable(consumer)}-${readable(provider)}-${shortHash(JSON.stringify([consumer, provider]))}`

export const withExtension = (stem: string, extension: string): string => `${stem}.${extension.replace(/^\./, '')}`
