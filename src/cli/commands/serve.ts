import type { Server } from 'node:http'
import type { Command } from 'commander'
import { listen } from '../../adapters/node/server.ts'
import { counted } from '../../base/words.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { appOver } from '../../http/app.ts'
import { createServices, type Services } from '../../http/services.ts'
import { SETTING_NAMES } from '../../settings/table.ts'
import { parseLocation } from '../../storage/location.ts'
import { addFetchFlags } from '../fetching/flags.ts'
import { addSettings, repeatable, settingsOf } from '../flags.ts'
import { logWriter, printError } from '../output.ts'
import { openSources, type SourceFlags } from '../serve/sources.ts'

const GRACE_MILLISECONDS = 3_000

async function serve(flags: SourceFlags): Promise<void> {
  const settings = settingsOf(flags)
  const stores = await openSources(flags, settings)
  const services = createServices({ ...settings, ...stores, log: logWriter() })
  const app = appOver(services)
  // A missing folder is a mistake, whereas a bucket may answer later.
  if (!parseLocation(stores.store.location ?? '')) await stores.store.list('\uffff')
  const { catalog } = await services.liveCatalog.current()

  const { server, url } = await listen(app, settings.host, settings.port).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? new Error(`port ${settings.port} is in use; choose another with --port`) : error
  })
  stopOnSignals(server)
  if (settings.loglevel !== 'none') await welcome(services, catalog, url + settings.basePath)
}

/** For people, so it goes to standard error and leaves standard output to the log. */
async function welcome(services: Services, catalog: Catalog | undefined, base: string): Promise<void> {
  const files = catalog?.main.files ?? []
  const interactions = files.flatMap((file) => file.outline.routes).filter((route) => !route.isLeftOut).length
  printError(`Serving ${counted(interactions, 'interaction')} from ${counted(files.length, 'file')} at ${base}`)
  const { exampleCurl, reportProblems } = await import('../serve/welcome.ts')
  const curl = catalog && services.log.info && (await exampleCurl(services, catalog, base))
  if (curl) printError(`  ${curl}`)
  printError(`The console is at ${base}/__admin/`)
  const report = (one: Catalog): unknown => setTimeout(() => reportProblems(one, services.log))
  services.liveCatalog.watch(report)
  if (catalog) report(catalog)
}

function stopOnSignals(server: Server): void {
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      server.close(() => process.exit())
      setTimeout(() => process.exit(), GRACE_MILLISECONDS)
    })
  }
}

export function define(command: Command): void {
  command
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
