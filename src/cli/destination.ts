// What --to names: a deployed mock, or a store.
import { existsSync, mkdirSync } from 'node:fs'
import type { Command } from 'commander'
import { send } from '../adapters/node/send.ts'
import { httpUrl } from '../base/http-client.ts'
import { UsageError } from '../base/usage-error.ts'
import { type History, historyOf } from '../history/history.ts'
import { keepingVersions } from '../history/keeping.ts'
import type { Settings } from '../settings/table.ts'
import { parseLocation } from '../storage/location.ts'
import { memoryStore } from '../storage/memory.ts'
import { openStores } from '../storage/open.ts'
import { type Archive, mockArchive, storeArchive } from '../upload/archive.ts'
import { type Destination, mockDestination, storeDestination } from '../upload/destination.ts'
import { type MockAdmin, mockAdmin } from '../upload/mock-admin.ts'
import { addSettings, notEmpty, type SettingFlags } from './flags.ts'

export interface DestinationFlags extends SettingFlags {
  readonly to: string
  readonly prune?: boolean
}

const TO_HELP = 'The URL of a mock, a folder, s3://bucket/prefix or azblob://container/prefix'

const HOST_AND_PORT = /^(?:[\w.-]+|\[[\da-f:.]+\]):\d+$/i
const HOST = /^(?:localhost|\d+(?:\.\d+){3}|[\w-][\w.-]*\.(?:com|net|org|io|dev|app|aws|cloud|example|internal))$/i
const BROKEN_SCHEME = /^(?:(?:s3|azblob|r2):(?!\/\/)|https?\/\/)/i

export function addDestinationFlags(command: Command): Command {
  command.optionsGroup('Destination:').requiredOption('--to <URL-or-STORE>', TO_HELP, notEmpty)
  return addSettings(command, ['adminToken', 'readToken', 'extension', 'data', 'ledger'])
}

/** An address without its scheme would become a folder, and the upload would seem to succeed. */
function refuseAddressAsFolder(to: string): void {
  const [first = ''] = to.split('/')
  const host = first.slice(first.lastIndexOf('@') + 1)
  const asFolder = 'For a folder of that name, start it with ./'
  if (BROKEN_SCHEME.test(to)) throw new UsageError(`--to must have :// after its scheme. ${asFolder}`)
  if (HOST_AND_PORT.test(host) || (HOST.test(host) && !existsSync(first))) {
    throw new UsageError(`--to looks like an address: write http://${host} or https://${host}. ${asFolder}`)
  }
}

export function mockAt(to: string, { adminToken, readToken }: Settings): MockAdmin | undefined {
  if (/^https?:/i.test(to)) return mockAdmin(httpUrl(to, '--to'), adminToken ?? readToken, send)
  refuseAddressAsFolder(to)
  return undefined
}

async function historyAt(to: string, { data, ledger }: Settings): Promise<History> {
  const stores = await openStores({ store: to, data, ledger })
  return historyOf(stores.store, stores.data)
}

/** Makes a folder that is missing, except for a dry run. */
export async function openDestination(to: string, settings: Settings, dryRun = false): Promise<Destination> {
  const { extension } = settings
  const mock = mockAt(to, settings)
  if (mock) return mockDestination(mock, extension)
  if (!parseLocation(to) && !existsSync(to)) {
    if (dryRun) return storeDestination(to, memoryStore(), extension)
    mkdirSync(to, { recursive: true })
  }
  return storeDestination(to, keepingVersions(await historyAt(to, settings)), extension)
}

export async function openArchive(to: string, settings: Settings): Promise<Archive> {
  const mock = mockAt(to, settings)
  if (mock) return mockArchive(mock)
  if (!parseLocation(to) && !existsSync(to)) throw new UsageError(`the folder ${to} does not exist`)
  return storeArchive(await historyAt(to, settings), settings.extension)
}
