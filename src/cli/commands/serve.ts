import type { AddressInfo } from 'node:net'
import type { Command } from 'commander'
import { listen } from '../../adapters/node/server.ts'
import { stopOnSignals } from '../../adapters/node/signals.ts'
import { counted } from '../../base/words.ts'
import { appOver } from '../../http/app.ts'
import { createServices } from '../../http/services.ts'
import { QUEUES_ON_NODE } from '../../queues/on-node.ts'
import { logStrayVariables } from '../../settings/stray-variables.ts'
import { SETTING_NAMES } from '../../settings/table.ts'
import { parseLocation } from '../../storage/location.ts'
import { addFetchFlags } from '../fetching/flags.ts'
import { addSettings, repeatable, settingsOf } from '../flags.ts'
import { logWriter, printError } from '../output.ts'
import { openSources, type SourceFlags, withPaths } from '../serve/sources.ts'

async function serve(paths: string[], flags: SourceFlags): Promise<void> {
  const settings = settingsOf(flags)
  const stores = await openSources(withPaths(flags, paths), settings)
  const services = createServices({ ...settings, ...stores, log: logWriter() }, QUEUES_ON_NODE)
  logStrayVariables(process.env, settings, services.log)
  const app = appOver(services)
  // A missing folder is a mistake, whereas a bucket may answer later.
  if (!parseLocation(stores.store.location ?? '')) await stores.store.list('\uffff')
  const { catalog } = await services.liveCatalog.current()

  const { server, url, stop } = await listen(app, settings.host, settings.port).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.code === 'EADDRINUSE'
        ? new Error(`port ${settings.port} is in use; choose another with --port`)
        : error
    },
  )
  stopOnSignals(stop, services.log)
  if (settings.loglevel === 'none') return
  const base = url + settings.basePath
  const files = catalog?.main.files ?? []
  const interactions = files.flatMap((file) => file.routes.list).filter((route) => !route.isLeftOut).length
  printError(`Serving ${counted(interactions, 'interaction')} from ${counted(files.length, 'file')} at ${base}`)
  const { welcome } = await import('../serve/welcome.ts')
  await welcome(services, catalog, base, (server.address() as AddressInfo).address)
}

export function define(command: Command): void {
  command
    .argument('[PATH...]', 'Folders or files to serve, as with --dir and --file')
    .optionsGroup('Sources, in place of --store:')
    .option('-d, --dir <FOLDER>', 'Serve the contracts in this folder; repeatable', repeatable)
    .option('-f, --file <FILE>', 'Serve this file; repeatable', repeatable)
    .option('-u, --url <URL>', 'Serve the pact at this URL, fetched at start; repeatable', repeatable)
  addSettings(command, SETTING_NAMES)
  addFetchFlags(command)
    .optionsGroup('Accepted as pact-stub-server has them; these happen anyway:')
    .option('-w, --watch', 'Pick up changed files')
    .option('-o, --cors', 'Answer preflights')
    .option('--cors-referer', "Allow the caller's origin")
    .action(serve)
}
