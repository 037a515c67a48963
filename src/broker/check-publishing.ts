// Whether what a client wants to publish can be served, and under which keys.
import { Refusal } from '../api/refusal.ts'
import { fromBase64, utf8Bytes } from '../base/bytes.ts'
import { quoted } from '../base/words.ts'
import { describeProblem, isError } from '../catalog/problems.ts'
import type { Contract } from '../contract/interaction.ts'
import { ContractError } from '../formats/place.ts'
import { readContractFile } from '../formats/read-file.ts'
import { contractProblems } from '../lint/review.ts'
import type { Settings } from '../settings/table.ts'
import { branchPrefix } from '../storage/branch.ts'
import { pactKeyFault } from '../upload/store-file.ts'
import { scopeOf } from './branches.ts'
import { pactIn } from './pact-document.ts'
import { pactStem, withExtension } from './pact-key.ts'
import type { Publication } from './store-publications.ts'

interface GivenContract {
  readonly consumerName: string
  readonly providerName: string
  readonly content: string
  readonly onConflict?: 'merge' | 'overwrite' | null
}

export interface Publishing {
  readonly pacticipantName: string
  readonly pacticipantVersionNumber: string
  readonly branch?: string | null
  readonly tags?: readonly string[] | null
  readonly buildUrl?: string | null
  readonly contracts: readonly GivenContract[]
}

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
): Promise<Publication> {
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

/** `branch` is undefined for the main pacts. Throws `Refusal` unless every contract is valid. */
export async function checkPublishing(
  request: Publishing,
  settings: Settings,
): Promise<{ branch: string | undefined; publications: Publication[] }> {
  const branch = branchIn(request, settings)
  if (utf8Bytes(branch ?? '').length > LONGEST_FOLDER_BYTES) {
    invalid(`The branch cannot name a folder: it is longer than ${LONGEST_FOLDER_BYTES} bytes.`)
  }
  const folder = branch === undefined ? '' : branchPrefix(branch)
  const publications: Publication[] = []
  for (const given of request.contracts) {
    const key = folder + withExtension(pactStem(given.consumerName, given.providerName), settings.extension)
    if (given.onConflict !== 'merge' && publications.some((other) => other.key === key)) {
      invalid(`Two of the pacts are with ${quoted(given.providerName)}, and one would overwrite the other.`)
    }
    publications.push(await check(given, key, request))
  }
  return { branch, publications }
}
