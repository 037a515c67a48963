// A stubs jar holds contracts, and the WireMock mappings that were generated from them.

import { utf8Text } from '../../base/bytes.ts'
import { type Archive, openZip, ZipError, ZipSyntaxError } from '../../syntax/zip/zip.ts'
import type { Neighbours, Reading } from '../format.ts'
import { ContractError, checkLimit, LeftOut, type Place } from '../place.ts'
import { isGroovyKey, isSpringKey, isYamlKey } from '../spring/keys.ts'
import { readContracts } from '../spring/read-contracts.ts'
import { readIfContracts } from '../spring/read-spring.ts'
import type { Origin } from '../stubs/origin.ts'
import { readStubs } from '../stubs/read-stubs.ts'
import { readMappings } from '../wiremock/read-mappings.ts'
import { isBodyKey } from '../wiremock/recognise.ts'

const inFolder = (folder: string, name: string): boolean => `/${name}`.includes(`/${folder}/`)

/** Throws `ContractError`. */
export async function readJar(key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<Reading> {
  try {
    return await readArchive(key, await openZip(bytes), neighbours)
  } catch (error) {
    if (!(error instanceof ZipError)) throw error
    throw new ContractError('', error instanceof ZipSyntaxError ? `not a valid jar: ${error.message}` : error.message)
  }
}

function readArchive(key: string, archive: Archive, neighbours: Neighbours): Promise<Reading> {
  const names = [...archive.keys()].filter((name) => !isBodyKey(name) && !/(?:^|\/)\./.test(name)).sort()
  const artifact = names.map((name) => /^META-INF\/[^/]+\/([^/]+)\/[^/]+\/(?:mappings|contracts)\//.exec(name)?.[1])
  const fileName = key.slice(key.lastIndexOf('/') + 1)
  const provider = artifact.find(Boolean) ?? (fileName.replace(/(?:-\d+\.\d.*|-stubs.*|\.jar)$/i, '') || fileName)
  return readStubs(key, neighbours, (origin) => readEntries(archive, names, origin), provider)
}

async function readEntries(archive: Archive, names: readonly string[], { place, into }: Origin): Promise<void> {
  const mappings = names.filter((name) => inFolder('mappings', name) && /\.json$/i.test(name))
  const contracts = names.filter((name) => inFolder('contracts', name) && isSpringKey(name))
  if (!mappings.length && !contracts.length) {
    throw new LeftOut(
      'not-a-contract',
      '',
      'is no stubs jar, having no mappings or contracts folder, so it is not served',
    )
  }
  const neighbours: Neighbours = async (name) => archive.get(name)?.()
  let contractBytes = 0
  for (const key of [...mappings, ...contracts]) {
    const origin = { key, into, neighbours, place: place.at(`[${key}]`) }
    const bytes = archive.get(key)?.() as Uint8Array
    contractBytes += bytes.length
    checkLimit('jarContractBytes', contractBytes, 'The size of its mappings and contracts')
    try {
      if (!isSpringKey(key)) await readMappings(bytes, origin)
      // Mappings are what the provider's build made of the contracts, so only messages are left to take from those.
      else if (isYamlKey(key)) await readContracts(bytes, origin, mappings.length > 0)
      else if (isGroovyKey(key)) await readIfContracts(bytes, origin, mappings.length > 0)
      else reportSource(utf8Text(bytes), mappings.length > 0, origin.place)
    } catch (error) {
      if (!(error instanceof ContractError)) throw error
      origin.place.report(error)
    }
  }
}

function reportSource(text: string, hasMappings: boolean, place: Place): void {
  const refusal = 'Java and Kotlin contracts are never run'
  if (/\boutputMessage\b/.test(text))
    place.warn('left-out', `${refusal}, and a message has no mapping, so it is left out; write it in YAML`)
  else if (!hasMappings) place.warn('left-out', `${refusal}, and this jar has no mappings that would serve it`)
}
