// Which store `serve` reads: --store, or pact-stub-server's files, folders, URLs and broker.
import { statSync } from 'node:fs'
import { openStores } from '../../storage/open.ts'
import type { Stores } from '../../storage/stores.ts'
import { BROKER_FILTERS, FETCH_OPTIONS } from '../broker/options.ts'
import { type Input, type Option, UsageError } from '../support/command.ts'

export const SOURCE_OPTIONS: Readonly<Record<string, Option>> = {
  dir: { short: 'd', placeholder: 'FOLDER', help: 'Serve the contracts in this folder; repeatable' },
  file: { short: 'f', placeholder: 'FILE', help: 'Serve this file; repeatable' },
  url: { short: 'u', placeholder: 'URL', help: 'Serve the pact at this URL, fetched at start; repeatable' },
  ...FETCH_OPTIONS,
  ...BROKER_FILTERS,
}

/** The variable alone counts only when nothing else says where the pacts are, since CI often sets it for every step. */
function wantsBroker({ has, flagged }: Input, otherSources: number): boolean {
  if (['broker-url', ...Object.keys(BROKER_FILTERS)].some(has)) return true
  return Boolean(process.env.PACT_BROKER_BASE_URL) && !otherSources && !flagged.store && !process.env.PACTHOST_STORE
}

export async function openSources(input: Input): Promise<Stores> {
  const { settings, flagged, all } = input
  const [folders, files, urls] = [all('dir'), all('file'), all('url')]
  const count = folders.length + files.length + urls.length
  const withBroker = wantsBroker(input, count)
  if ((count || withBroker) && flagged.store)
    throw new UsageError('--store cannot be combined with --dir, --file, --url or a broker')
  for (const folder of folders) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`--dir ${folder} is not a folder`)
  }
  if (!withBroker && count === folders.length && count <= 1)
    return openStores({ store: folders[0] ?? settings.store, data: settings.data })
  return (await import('./several-sources.ts')).openSeveral(input, withBroker)
}
