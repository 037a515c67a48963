// Which store `serve` reads: --store, or pact-stub-server's files, folders and URLs.
import { statSync } from 'node:fs'
import { openStores } from '../../storage/open.ts'
import type { Stores } from '../../storage/stores.ts'
import { type Input, type Option, UsageError } from '../support/command.ts'

export const SOURCE_OPTIONS: Readonly<Record<string, Option>> = {
  dir: { short: 'd', placeholder: 'FOLDER', help: 'Serve the contracts in this folder; repeatable' },
  file: { short: 'f', placeholder: 'FILE', help: 'Serve this file; repeatable' },
  url: { short: 'u', placeholder: 'URL', help: 'Serve the pact at this URL, fetched at start; repeatable' },
  user: { placeholder: 'USER:PASSWORD', help: 'Basic credentials for fetching pacts' },
  token: { short: 't', placeholder: 'TOKEN', help: 'A bearer token for fetching pacts' },
  'insecure-tls': { help: 'Accept any TLS certificate when fetching pacts' },
}

export async function openSources(input: Input): Promise<Stores> {
  const { settings, flagged, all } = input
  const [folders, files, urls] = [all('dir'), all('file'), all('url')]
  const count = folders.length + files.length + urls.length
  if (count && flagged.store) throw new UsageError('--store cannot be combined with --dir, --file or --url')
  for (const folder of folders) {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`--dir ${folder} is not a folder`)
  }
  if (count === folders.length && count <= 1)
    return openStores({ store: folders[0] ?? settings.store, data: settings.data })
  return (await import('./several-sources.ts')).openSeveral(input)
}
