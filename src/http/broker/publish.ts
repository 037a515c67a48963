// POST /contracts/publish: checks every contract, stores them, and tells the client what is now served.
import { Hono } from 'hono/tiny'
import { Refusal } from '../../api/refusal.ts'
import { fromBase64, utf8Bytes } from '../../base/bytes.ts'
import { quoted } from '../../base/words.ts'
import { pactIn } from '../../broker/pact-document.ts'
import { pactStem, withExtension } from '../../broker/pact-key.ts'
import { describeDisplaced } from '../../broker/rivals.ts'
import { describeProblem, isError } from '../../catalog/problems.ts'
import { branchPrefix } from '../../contract/branch.ts'
import type { Contract } from '../../contract/interaction.ts'
import { ContractError } from '../../formats/place.ts'
import { readContractFile } from '../../formats/read-file.ts'
import { contractProblems } from '../../lint/review.ts'
import type { Settings } from '../../settings/table.ts'
import { encodeText } from '../../syntax/http/url.ts'
import type { JsonObject } from '../../syntax/json/value.ts'
import { pactKeyFault } from '../../upload/store-file.ts'
import type { Env, Incoming } from '../incoming.ts'
import type { Services } from '../services.ts'
import { scopeOf } from './branches.ts'
import { brokerUrl, hal, readDocument, segmentOf } from './hal.ts'
import { pactLink } from './links.ts'
import validate from './publish.schema.json?validator'
import { type Publication, storePublications } from './store-publications.ts'

interface GivenContract {
  readonly consumerName: string
  readonly providerName: string
  readonly content: string
  readonly onConflict?: 'merge' | 'overwrite' | null
}

interface Publishing {
  readonly pacticipantName: string
  readonly pacticipantVersionNumber: string
  readonly branch?: string | null
  readonly tags?: readonly string[] | null
  readonly contracts: readonly GivenContract[]
}

type Notice = { readonly type: 'success' | 'info' | 'warning'; readonly text: string }

const MOST_WARNINGS = 10
const LONGEST_FOLDER_BYTES = 255

function invalid(detail: string): never {
  throw new Refusal(400, 'Invalid contract', `Nothing was published. ${detail}`)
}

/** Without a branch the first tag stands for it, as in a Pact Broker, so that a feature's tag leaves main alone. */
function branchIn({ branch, tags }: Publishing, settings: Settings): string | undefined {
  if (branch?.trim()) return scopeOf(branch.trim(), settings)
  const scopes = (tags ?? []).filter((tag) => tag.trim()).map((tag) => scopeOf(tag.trim(), settings))
  return scopes.includes(undefined) ? undefined : scopes[0]
}

async function readContract(name: string, key: string, bytes: Uint8Array): Promise<Contract> {
  try {
    return (await readContractFile(key, bytes, () => Promise.resolve(undefined))).read()
  } catch (error) {
    if (error instanceof ContractError) invalid(describeProblem(name, error.problem))
    throw error
  }
}

async function check(
  given: GivenContract,
  key: string,
  { pacticipantName, pacticipantVersionNumber }: Publishing,
): Promise<Publication & { warnings: string[] }> {
  const { consumerName: consumer, providerName: provider } = given
  const name = `The pact between ${quoted(consumer)} and ${quoted(provider)}`
  if (consumer !== pacticipantName) invalid(`${name} is not one of the pacticipant ${quoted(pacticipantName)}.`)
  const fault = pactKeyFault(key)
  if (fault) invalid(`The branch cannot name a folder: the key ${quoted(key)} ${fault}.`)
  const bytes = fromBase64(given.content) ?? invalid(`${name} is not in base64.`)
  const contract = await readContract(name, key, bytes)
  const problems = contractProblems(contract)
  const error = problems.find(isError)
  if (error) invalid(describeProblem(name, error))
  const pact = pactIn(bytes) ?? invalid(`${name} is not a pact.`)
  if (contract.consumer !== consumer || contract.provider !== provider) {
    invalid(`${name} says that it is between ${quoted(contract.consumer)} and ${quoted(contract.provider)}.`)
  }
  const warnings = problems.slice(0, MOST_WARNINGS).map((problem) => describeProblem(name, problem))
  const merge = given.onConflict === 'merge'
  return { key, consumer, provider, consumerVersion: pacticipantVersionNumber, pact, merge, warnings }
}

async function publish(services: Services, incoming: Incoming): Promise<Response> {
  const { settings, log } = services
  const request = await readDocument<Publishing>(incoming, validate)
  const branch = branchIn(request, settings)
  if (utf8Bytes(branch ?? '').length > LONGEST_FOLDER_BYTES) {
    invalid(`The branch cannot name a folder: it is longer than ${LONGEST_FOLDER_BYTES} bytes.`)
  }
  const folder = branch === undefined ? '' : branchPrefix(branch)
  const publications: (Publication & { warnings: string[] })[] = []
  for (const given of request.contracts) {
    const key = folder + withExtension(pactStem(given.consumerName, given.providerName), settings.extension)
    if (given.onConflict !== 'merge' && publications.some((other) => other.key === key)) {
      invalid(`Two of the pacts are with ${quoted(given.providerName)}, and one would overwrite the other.`)
    }
    publications.push(await check(given, key, request))
  }

  const displaced = await storePublications(services, publications)

  const servedAt = incoming.baseUrl + (branch === undefined ? '' : `/__branch/${encodeText(branch)}`)
  const notices = publications.flatMap(({ key, consumer, provider, consumerVersion, warnings }): Notice[] => {
    const text = `Published the pact between ${quoted(consumer)} (version ${quoted(consumerVersion)}) and ${quoted(provider)} as ${key}`
    log.info?.(text, { file: key })
    return [{ type: 'success', text: `${text}. It is served at ${servedAt}` }, ...warnings.map(warning)]
  })
  for (const one of displaced) {
    const text = describeDisplaced(one)
    log.warn?.(text, { file: one.from })
    notices.push(warning(text))
  }
  if (request.tags?.length) {
    const effect = request.branch?.trim() ? '' : ' No branch was given, so a tag stood for it.'
    notices.push({ type: 'info', text: `pacthost keeps no tags.${effect}` })
  }
  return hal({ notices, logs: [], ...receipt(brokerUrl(incoming), request, publications) })
}

const warning = (text: string): Notice => ({ type: 'warning', text })

/** The Rust client wants each of these fields. */
function receipt(base: string, request: Publishing, publications: readonly Publication[]): JsonObject {
  const { pacticipantName: name, pacticipantVersionNumber: number } = request
  const pacticipant = { href: `${base}/pacticipants/${segmentOf(name)}`, title: 'Pacticipant', name }
  const version = { href: `${pacticipant.href}/versions/${segmentOf(number)}`, title: 'Version', name: number }
  return {
    _embedded: { pacticipant: { name, _links: { self: pacticipant } }, version: { number, _links: { self: version } } },
    _links: {
      'pb:pacticipant': pacticipant,
      'pb:pacticipant-version': version,
      'pb:pacticipant-version-tags': [],
      'pb:contracts': publications.map((publication) => pactLink(base, publication.key, publication)),
    },
  }
}

export const publishRoutes = (services: Services): Hono<Env> =>
  new Hono<Env>().post('/contracts/publish', ({ env }) => publish(services, env))
