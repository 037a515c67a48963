// Which store `serve` reads: --store, or pact-stub-server's files, folders, URLs and broker.
import { statSync } from 'node:fs'
import { httpUrl } from '../../base/http-client.ts'
import { UsageError } from '../../base/usage-error.ts'
import type { Settings } from '../../settings/table.ts'
import { noLedger } from '../../storage/ledger-place.ts'
import { memoryStore } from '../../storage/memory.ts'
import { openStores } from '../../storage/open.ts'
import type { Stores } from '../../storage/stores.ts'
import { type Mount, unionStore } from '../../storage/union.ts'
import { percentDecode } from '../../syntax/http/url.ts'
import { choicesIn, type FetchFlags } from '../fetching/flags.ts'
import type { SettingFlags } from '../flags.ts'
import { mountPaths } from '../local-files.ts'
import { printError } from '../output.ts'

export interface SourceFlags extends FetchFlags, SettingFlags {
  readonly dir?: string[]
  readonly file?: string[]
  readonly url?: string[]
}

/** The variable alone counts only when nothing else says where the pacts are, since CI often sets it for every step. */
function wantsBroker(flags: SourceFlags, otherSources: number): boolean {
  if (flags.brokerUrl !== undefined || choicesIn(flags).length) return true
  return Boolean(process.env.PACT_BROKER_BASE_URL) && !otherSources && !flags.store && !process.env.PACTHOST_STORE
}

async function mountFetched(flags: SourceFlags, withBroker: boolean, settings: Settings): Promise<Mount> {
  const { fromBroker, fromUrl } = await import('../fetching/fetch.ts')
  const store = memoryStore()
  for (const [index, text] of (flags.url ?? []).entries()) {
    const url = httpUrl(text, '--url')
    const file = percentDecode(url.pathname.split('/').at(-1) ?? '')
    const name = file.replace(/\.json$/i, '').replace(/[^\w-]+/g, '-')
    await store.put(`_urls/${index + 1}-${name}.${settings.extension}`, await fromUrl(flags, url))
  }
  const tell = settings.loglevel === 'none' ? (): void => undefined : printError
  const pacts = withBroker ? await fromBroker(flags, settings.extension, tell) : []
  for (const { key, bytes } of pacts) await store.put(`_broker/${key}`, bytes)
  return { prefix: '', store }
}

/** Each path counts as a `--dir` or a `--file`. */
export function withPaths(flags: SourceFlags, paths: readonly string[]): SourceFlags {
  const [dir, file] = [[...(flags.dir ?? [])], [...(flags.file ?? [])]]
  for (const path of paths) {
    if (path.includes('://')) throw new UsageError('a bucket is given with --store, and the URL of a pact with --url')
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) dir.push(path)
    else file.push(path)
  }
  return { ...flags, dir, file }
}

export async function openSources(flags: SourceFlags, settings: Settings): Promise<Stores> {
  const { dir: folders = [], file: files = [], url: urls = [] } = flags
  const count = folders.length + files.length + urls.length
  const withBroker = wantsBroker(flags, count)
  if ((count || withBroker) && flags.store)
    throw new UsageError('--store cannot be combined with --dir, --file, --url, a path or a broker')
  const missing = folders.find((folder) => !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
  if (missing !== undefined) throw new UsageError(`--dir ${missing} is not a folder`)
  // Opening each folder beside the data store and the ledger hides either where it lies inside.
  const open = (store: string): Promise<Stores> => openStores({ store, data: settings.data, ledger: settings.ledger })
  if (!withBroker && count === folders.length && count <= 1) return open(folders[0] ?? settings.store)

  const local = mountPaths([...folders, ...files], settings.extension)
  const mounts = urls.length || withBroker ? [await mountFetched(flags, withBroker, settings)] : []
  for (const mount of local) mounts.push(mount.chosen ? mount : { ...mount, store: (await open(mount.folder)).store })
  const { data, ledger } = await open(local[0]?.folder ?? '.')
  // By default the ledger would move whenever the sources were given in another order.
  const placed = settings.ledger ? ledger : noLedger('The pacts are given as files, URLs or several folders')
  return { store: unionStore(mounts), data, ledger: placed }
}
