import type { Problem } from '../../contract/interaction.ts'
import type { Neighbours, Reading } from '../format.ts'
import { idsFor } from '../identity.ts'
import { outlineOf } from '../outline.ts'
import { Place } from '../place.ts'
import { ANY_CONSUMER, providerOf } from '../provider-name.ts'
import { Collector } from './collector.ts'
import type { Origin } from './origin.ts'

const UNNAMED_PROVIDER = 'default'

/** Makes a contract of the stubs that `collect` finds in one file. */
export async function readStubs(
  key: string,
  neighbours: Neighbours,
  collect: (origin: Origin) => Promise<void>,
  provider = providerOf(key) ?? UNNAMED_PROVIDER,
): Promise<Reading> {
  const problems: Problem[] = []
  const into = new Collector(key, provider, idsFor(key))
  await collect({ key, neighbours, place: new Place(problems), into })
  const contract = { consumer: ANY_CONSUMER, provider, ...into.finish(), problems }
  return { ...outlineOf(contract), lostBody: into.lostBody, read: () => contract }
}
