import { counted } from '../../base/words.ts'
import { memoryStore } from '../../storage/memory.ts'
import { openStores } from '../../storage/open.ts'
import type { Stores } from '../../storage/stores.ts'
import { type Mount, unionStore } from '../../storage/union.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { flaggedAuthorization } from '../broker/credentials.ts'
import { printError } from '../output.ts'
import type { Input } from '../support/command.ts'
import { download, httpUrl } from '../support/http-client.ts'
import { mountPaths } from '../support/local-files.ts'

async function mountUrls(input: Input): Promise<Mount> {
  const store = memoryStore()
  for (const [index, text] of input.all('url').entries()) {
    const url = httpUrl(text, '--url')
    const bytes = await download(url, flaggedAuthorization(input), input.has('insecure-tls'))
    const name = percentDecode(url.pathname.split('/').at(-1) ?? '')
      .replace(/\.json$/i, '')
      .replace(/[^\w-]+/g, '-')
    await store.put(`${index + 1}-${name}.${input.settings.extension}`, bytes)
  }
  return { prefix: '_urls/', store }
}

async function mountBroker(input: Input): Promise<Mount> {
  const { pacts, from } = await (await import('../broker/fetch-pacts.ts')).fetchPacts(input)
  const store = memoryStore()
  for (const { key, bytes } of pacts) await store.put(key, bytes)
  if (input.settings.loglevel !== 'none') printError(`Fetched ${counted(pacts.length, 'pact')} from ${from}`)
  return { prefix: '_broker/', store }
}

export async function openSeveral(input: Input, withBroker: boolean): Promise<Stores> {
  const { settings, all } = input
  const local = mountPaths([...all('dir'), ...all('file')], settings.extension)
  // Opening each folder beside the data store hides a data store that lies inside it.
  const beside = (store: string): Promise<Stores> => openStores({ store, data: settings.data })
  const mounts: Mount[] = [await mountUrls(input)]
  if (withBroker) mounts.push(await mountBroker(input))
  for (const mount of local) mounts.push(mount.chosen ? mount : { ...mount, store: (await beside(mount.folder)).store })
  return { store: unionStore(mounts), data: (await beside(local[0]?.folder ?? '.')).data }
}
