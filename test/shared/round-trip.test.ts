// What pacthost sends for each interaction of the public pacts must match that interaction.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { utf8Text } from '../../src/base/bytes.ts'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { ruleProblems } from '../../src/lint/checks/rules.ts'
import { exampleOf } from '../../src/matching/bodies/example.ts'
import { resolveXmlPath } from '../../src/matching/bodies/xml-paths.ts'
import { scopeAt } from '../../src/responding/generators/within-rules.ts'
import { ownMismatches } from '../responding/round-trip.ts'

const ROOT = join(process.env.SHARED_DIR, 'data/pacts')

/** A generator at a place without a rule departs from the example on purpose. */
function withoutUnruledGenerators(body) {
  if (!body) return body
  const example = exampleOf(body)
  const placeOf = (path) => (example.kind === 'xml' ? resolveXmlPath(path, example.root) : path) ?? []
  return {
    ...body,
    generators: body.generators.filter(({ path }) => scopeAt(example.scope, placeOf(path)).rules.length),
  }
}

const pruned = (part) => part && { ...part, body: withoutUnruledGenerators(part.body) }

function faultsOf(item, seed) {
  const rest = 'contents' in item ? { contents: item.contents.map(pruned) } : { response: pruned(item.response) }
  const warnings = ruleProblems(item).map(({ message }) => message)
  return ownMismatches({ ...item, request: pruned(item.request), ...rest }, seed)
    .filter(({ reason }) => !(/minimum|maximum/.test(reason) && warnings.includes(`its own example ${reason}`)))
    .map((mismatch) => ({ file: item.file, place: item.place, ...mismatch }))
}

test('what is sent matches its interaction or message, unless lint warns that the example breaks its bounds', () => {
  const files = readdirSync(ROOT, { recursive: true }).filter((file) => file.endsWith('.json'))
  const contracts = files.map((file) => readPact(file, utf8Text(readFileSync(join(ROOT, file)))))
  const items = contracts.flatMap(({ interactions, messages }) => [...interactions, ...messages])
  expect(items.length).toBeGreaterThan(400)
  expect(items.flatMap((item) => ['a', 'b', 'c'].flatMap((seed) => faultsOf(item, seed)))).toEqual([])
})
