// The way in to Spring Cloud Contract and WireMock. It is loaded only when such a file is met.
import type { Contract, Problem } from '../../contract/interaction.ts'
import type { FileKind } from '../file-kind.ts'
import { fileText } from '../file-text.ts'
import { idsFor } from '../identity.ts'
import { openJar } from '../jar/read-jar.ts'
import { Place } from '../place.ts'
import { ANY_CONSUMER, providerOf } from '../provider-name.ts'
import type { Neighbours } from '../read-file.ts'
import { readContracts } from '../spring/read-contracts.ts'
import { refuseSource } from '../spring/source.ts'
import { readMappings } from '../wiremock/read-mappings.ts'
import { Collector } from './collector.ts'

const UNNAMED_PROVIDER = 'default'

export interface Stubs {
  readonly contract: Contract
  readonly lostBody: Problem | undefined
}

/** Throws `ContractError` when the file as a whole cannot be served. */
export async function readStubs(
  kind: FileKind,
  key: string,
  bytes: Uint8Array,
  neighbours: Neighbours,
): Promise<Stubs> {
  const problems: Problem[] = []
  const place = new Place(problems)
  const jar = kind === 'jar' ? await openJar(key, bytes) : undefined
  const provider = jar?.provider ?? providerOf(key) ?? UNNAMED_PROVIDER
  const into = new Collector(key, provider, idsFor(key))
  const origin = { key, neighbours, place, into }
  if (jar) await jar.read(origin)
  else if (kind === 'source') await refuseSource(bytes, origin)
  else if (kind === 'yaml') await readContracts(bytes, origin)
  else await readMappings(fileText(bytes, place), origin)
  return { contract: { consumer: ANY_CONSUMER, provider, ...into.finish(), problems }, lostBody: into.lostBody }
}
