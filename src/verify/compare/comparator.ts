// Judges interactions against an OpenAPI document, through PactFlow's comparator.
import { Comparator, type Result } from '@pactflow/openapi-pact-comparator'
import { messageOf } from '../../base/log.ts'
import type { PartName } from '../../contract/comparison.ts'
import { ANY_METHOD, type Interaction } from '../../contract/interaction.ts'
import { createMask } from '../../secrets/mask.ts'
import { isArray, isObject, type Json, type JsonObject, stringifyJson } from '../../syntax/json/value.ts'
import { type Checks, type Difference, skipped, type Verdict } from '../outcome.ts'
import { type PlainInteraction, plainInteraction } from './as-pact.ts'
import { closedForResponses } from './closed-objects.ts'

type Compare = (interactions: PlainInteraction[]) => Promise<Result[]>

const LOCATION = /^\[root\]\.interactions\[0\]\.?((?:request|response)\.?(\w*).*)?$/s
const PARTS: readonly PartName[] = ['path', 'query', 'body', 'status']
const mask = createMask([])

/** Rejects when the document's paths cannot be routed. */
async function open(document: JsonObject): Promise<Compare> {
  const comparator = new Comparator({ oas: document as never })
  const compare: Compare = async (interactions) => {
    const results: Result[] = []
    for await (const result of comparator.compare({ interactions })) results.push(result)
    return results
  }
  await compare([])
  return compare
}

/** The paths of the document's servers, which a contract's paths may start with. */
function serverPaths({ servers }: JsonObject): string[] {
  return (isArray(servers) ? servers : []).filter(isObject).flatMap(({ url, variables }) => {
    const filled = String(url).replace(/\{([^{}]*)\}/g, (_, name: string) => {
      const variable = isObject(variables) ? variables[name] : undefined
      return isObject(variable) ? String(variable.default) : name
    })
    return filled.replace(/^(?:[^/]*\/\/)?[^/]*/, '').replace(/\/$/, '') || []
  })
}

function differenceOf({ message, mockDetails }: Result): Difference {
  const [, path = '', part = ''] = LOCATION.exec(mockDetails?.location ?? '') ?? []
  const expected = mask.value(path, (mockDetails?.value ?? null) as Json)
  const isShown = expected !== null && !isObject(expected) && !isArray(expected) && !['path', 'status'].includes(part)
  const example = isShown ? ` (the contract has ${stringifyJson(expected).slice(0, 200)})` : ''
  const reason = message.replace(/^.* is incompatible with the .* in the spec file: /, '')
  return {
    part: PARTS.find((name) => name === part) ?? 'header',
    path,
    expected,
    actual: null,
    message: `${path || 'request'}: ${reason}${example}`,
  }
}

export async function createComparison(document: JsonObject): Promise<Checks> {
  const [asWritten, closed] = [await open(structuredClone(document)), await open(closedForResponses(document))]
  const prefixes = serverPaths(document)
  const isUnrouted = (results: readonly Result[]): boolean => results[0]?.code === 'request.path-or-method.unknown'
  const isOfResponse = ({ code }: Result): boolean => code.startsWith('response.')

  async function resultsOf({ request, response }: PlainInteraction): Promise<Result[]> {
    const inner = prefixes.filter((prefix) => `${request.path}/`.startsWith(`${prefix}/`))
    for (const path of [...inner.map((prefix) => request.path.slice(prefix.length) || '/'), request.path]) {
      const interactions = [{ request: { ...request, path }, response }]
      const results = await asWritten(interactions)
      if (isUnrouted(results)) continue
      const ofRequest = results.filter((result) => !isOfResponse(result))
      return [...ofRequest, ...(await closed(interactions)).filter(isOfResponse)]
    }
    return asWritten([{ request, response }])
  }

  async function compare(interaction: Interaction): Promise<Verdict> {
    if (interaction.request.method === ANY_METHOD) return skipped('it takes any method, so it names no operation')
    try {
      const plain = plainInteraction(interaction)
      const results = await resultsOf(plain)
      const of = (type: Result['type']): Difference[] =>
        results.filter((result) => result.type === type).map(differenceOf)
      const [differences, warnings] = [of('error'), of('warning').map(({ message }) => message)]
      const { body } = plain.response
      const isOverlooked = body !== undefined && !body
      if (isOverlooked) warnings.push(`response.body: a body of ${JSON.stringify(body)} is not checked`)
      const request = `${plain.request.method} ${plain.request.path}`
      const incomplete = isOverlooked || results.some(({ code }) => code.endsWith('.unvalidatable'))
      const result = differences.length ? 'failed' : 'passed'
      return { result, request, differences, warnings, ...(incomplete && { incomplete }) }
    } catch (error) {
      return { result: 'error', reason: `its operation in the document cannot be used: ${messageOf(error)}` }
    }
  }

  return { interaction: compare, message: async () => skipped('it is a message, not HTTP') }
}
