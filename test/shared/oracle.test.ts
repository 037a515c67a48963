// Requests mutated from real pacts must get the verdict that the reference mock server gives.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PACT_BINARY } from '../../scripts/pact-binary.mjs'
import { toBase64, utf8Text } from '../../src/base/bytes.ts'
import { readPact } from '../../src/formats/pact/read-pact.ts'
import { compareRequest } from '../../src/matching/request.ts'
import { parseJson } from '../../src/syntax/json/parse.ts'
import { stringifyJson } from '../../src/syntax/json/value.ts'
import { arrived } from '../matching/support.ts'
import { DELIBERATE } from './oracle-differences.ts'
import { chooser, draftOf, mutated, wireOf } from './oracle-mutations.ts'

const ROOT = join(process.env.SHARED_DIR, 'data/pacts')
const SEED = Number(process.env.FUZZ_SEED ?? 1)
const MUTATIONS = Number(process.env.FUZZ_RUNS ?? 16)

/** A pact for each request. Responses have the richer rules, so each of those with rules is a request too. */
function singlePacts(file) {
  const { interactions = [], metadata = {} } = parseJson(utf8Text(readFileSync(join(ROOT, file))))
  const http = interactions.filter(({ type = 'HTTP', request }) => request && type.endsWith('HTTP'))
  return http.flatMap(({ type, request, response: { status: _, generators: __, ...response } = {} }) =>
    [request, ...(response.matchingRules ? [{ method: 'POST', path: '/', ...response }] : [])].map((one) =>
      stringifyJson({
        consumer: { name: 'c' },
        provider: { name: 'p' },
        interactions: [{ ...(type && { type }), description: 'd', request: one, response: { status: 200 } }],
        metadata,
      }),
    ),
  )
}

function casesOf(pact, file, pick) {
  const [interaction] = readPact(file, pact).interactions
  if (!interaction) return []
  const original = draftOf(interaction.request)
  const count = pact.includes('atchingRules') ? MUTATIONS * 2 : MUTATIONS / 2
  const drafts = [{ part: 'nothing', draft: original }, ...Array.from({ length: count }, () => mutated(original, pick))]
  const distinct = new Map(drafts.map((one) => [JSON.stringify(one.draft), one]))
  return [...distinct.values()].map(({ part, draft }) => {
    const wire = wireOf(draft)
    const ours = compareRequest(interaction.request, arrived(wire))
    return { file, pact, interaction, part, original, draft, wire, ours }
  })
}

function referenceVerdicts(groups) {
  const command = [process.execPath, join(import.meta.dirname, 'oracle-reference.ts'), PACT_BINARY]
  const jobs = groups.map((cases) => ({
    pact: cases[0].pact,
    requests: cases.map(({ wire }) => ({ ...wire, body: toBase64(wire.body) })),
  }))
  const confined = ['-rn', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...command]
  return JSON.parse(execFileSync('unshare', confined, { input: JSON.stringify(jobs), maxBuffer: 2 ** 28 }))
}

test('verdicts on mutated requests are the reference’s, or differ on purpose', () => {
  const pick = chooser(SEED)
  const files = readdirSync(ROOT, { recursive: true }).filter((file) => file.endsWith('.json'))
  const pacts = new Map(files.sort().flatMap((file) => singlePacts(file).map((pact) => [pact, file])))
  const groups = [...pacts].map(([pact, file]) => casesOf(pact, file, pick)).filter((cases) => cases.length)
  const verdicts = referenceVerdicts(groups)

  const tally = {}
  const count = (name) => {
    tally[name] = (tally[name] ?? 0) + 1
  }
  const unexplained = []
  for (const [index, cases] of groups.entries()) {
    // A reference that cannot read the pact, or refuses its very example, is no judge of variations.
    count(verdicts[index][0] ? 'requests' : 'requests whose example the reference refuses')
    if (!verdicts[index][0]) continue
    for (const [at, one] of cases.entries()) {
      const [theirs, ours] = [verdicts[index][at], one.ours.mismatches.length === 0]
      const deliberate = DELIBERATE.find(({ weMatch, applies }) => weMatch === ours && theirs !== ours && applies(one))
      if (theirs === ours) count(ours ? 'both match' : 'both refuse')
      else if (theirs === null) count('no answer from the reference')
      else if (deliberate) count(deliberate.name)
      else
        unexplained.push({
          file: one.file,
          pact: one.pact,
          mismatches: one.ours.mismatches,
          sent: { ...one.wire, body: utf8Text(one.wire.body) },
        })
    }
  }
  console.table(tally)
  expect(unexplained).toEqual([])
  expect(tally['both match']).toBeGreaterThan(1_000)
  expect(tally['both refuse']).toBeGreaterThan(1_000)
})

test.each([...new Set(DELIBERATE.map(({ name }) => name))])('the manual lists the difference "%s"', (name) => {
  expect(
    readFileSync(new URL('../../docs/internals/evidence.md', import.meta.url), 'utf8').replace(/ +/g, ' '),
  ).toContain(`| ${name} |`)
})
