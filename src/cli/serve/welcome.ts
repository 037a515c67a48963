// What `serve` tells a person once it listens. It reads files whole, so it is kept off the path to the first answer.
import { createLog, messageOf } from '../../base/log.ts'
import type { Catalog } from '../../catalog/catalog.ts'
import { appOver } from '../../http/app.ts'
import { createServices, type Services } from '../../http/services.ts'
import { curlLine } from '../../responding/curl.ts'
import { renderRequest } from '../../responding/render-request.ts'
import { printError } from '../output.ts'
import { logProblems, newProblems } from './log-problems.ts'

const MOST_TRIED = 20

/** For people, so it goes to standard error and leaves standard output to the log. `address` is the one that is bound. */
export async function welcome(
  services: Services,
  catalog: Catalog | undefined,
  base: string,
  address: string,
): Promise<void> {
  const curl = catalog && services.log.info && (await exampleCurl(services, catalog, base))
  if (curl) printError(`  ${curl}`)
  const { adminToken, readToken } = services.settings
  const isLoopback = address === '::1' || address.startsWith('127.')
  printError(
    isLoopback || adminToken !== undefined || readToken !== undefined
      ? `The console is at ${base}/__admin/`
      : `The console and the admin routes are closed, since other machines can reach ${address}; set --admin-token to open them`,
  )
  const review = async (one: Catalog): Promise<void> => {
    const report = await newProblems(one, services.settings)
    logProblems(report, services.log)
    // Errors are never abridged, so they may have pushed the address out of sight.
    if (report.errors.length && one === catalog) printError(`The mock is at ${base}`)
  }
  const reviewSoon = (one: Catalog): unknown =>
    setTimeout(() =>
      review(one).catch((error: unknown) =>
        services.log.error?.(`The files could not be checked: ${messageOf(error)}`),
      ),
    )
  services.liveCatalog.watch(reviewSoon)
  if (catalog) reviewSoon(catalog)
}

/** A curl line that the mock answers with a hit, preferring a short one that succeeds. */
async function exampleCurl(services: Services, catalog: Catalog, base: string): Promise<string | undefined> {
  // The trial must leave no trace: it would move a scenario, or count as traffic or in the default run.
  const { runStore, liveDefault, recorder } = createServices({ store: services.store, noTraffic: true })
  const app = appOver({
    ...services,
    ...{ runStore, liveDefault, recorder },
    settings: { ...services.settings, accessKey: undefined },
    log: createLog('none', console.log),
  })
  const candidates = catalog.main.files
    .slice(0, MOST_TRIED)
    .flatMap((file) => file.contract.interactions.slice(0, MOST_TRIED))
    .filter(({ delayMilliseconds }) => !delayMilliseconds)
    .map((interaction) => {
      const { target, ...request } = renderRequest(interaction, { generate: false })
      const cost =
        request.headers.length + (request.method === 'GET' ? 0 : 5) + (interaction.response.status.value < 300 ? 0 : 20)
      return { ...request, url: base + target, cost: cost + interaction.states.length }
    })
    .filter(({ method }) => !['CONNECT', 'TRACE', 'TRACK'].includes(method))
    .sort((a, b) => a.cost - b.cost)
  for (const candidate of candidates.slice(0, MOST_TRIED)) {
    const { method, url, headers, body } = candidate
    const response = await app.fetch(new Request(url, { method, headers: headers as [string, string][] }), { body })
    if (response.headers.get('X-Pact-Result') !== 'hit') continue
    return curlLine(candidate) + (services.settings.accessKey ? ' -H "X-Pact-Key: $PACTHOST_ACCESS_KEY"' : '')
  }
  return undefined
}
