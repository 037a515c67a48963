// Where our verdict is not the reference mock server's, on purpose. docs/internals/evidence.md lists each by its name.
import { mediaKindOf } from '../../src/syntax/http/media-type.ts'

const ruleKeys = (pact, category) => {
  const { matchingRules = {} } = JSON.parse(pact).interactions[0].request
  return Object.keys({ ...matchingRules[category], ...matchingRules[`${category}s`] })
}

const afterDeclaration = ({ text }) => text.slice(text.indexOf('?>'))

/** `weMatch` is our verdict, and `applies` recognises a case by what it is, not by its file. */
export const DELIBERATE = [
  {
    name: 'Rule keys in other spellings',
    weMatch: true,
    applies: ({ pact, part }) =>
      ruleKeys(pact, part).some((key) => (part === 'body' ? key.startsWith('$.body.') : key.startsWith('$.'))),
  },
  {
    name: 'JSON under another content type',
    weMatch: true,
    applies: ({ part, interaction: { request } }) =>
      part === 'body' &&
      request.body.value.kind === 'json' &&
      mediaKindOf(request.body.contentType ?? '/json') !== 'json',
  },
  {
    name: 'XML declaration',
    weMatch: true,
    applies: ({ part, original, draft }) =>
      part === 'body' && /^<\?/.test(draft.text) && afterDeclaration(original) === afterDeclaration(draft),
  },
  {
    name: 'Rules for single values',
    weMatch: false,
    applies: ({ interaction, ours: { mismatches } }) =>
      mismatches.every(
        ({ part, path, reason }) =>
          part === 'query' &&
          /^has \d+ values?, not/.test(reason) &&
          interaction.request.query.some(({ name, rules }) => name === path && rules[0]?.path.length === 1),
      ),
  },
  {
    name: 'Repeated header under a rule',
    weMatch: true,
    applies: ({ draft, interaction }) =>
      interaction.request.headers.some(
        ({ name, rules }) =>
          rules.length > 0 && draft.headers.some(([sent, values]) => sent === name.toLowerCase() && values.length > 1),
      ),
  },
  ...[true, false].map((weMatch) => ({
    name: 'Repeated Content-Type',
    weMatch,
    applies: ({ draft }) => draft.headers.some(([name, values]) => name === 'content-type' && values.length > 1),
  })),
]
