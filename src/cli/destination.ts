import { mkdirSync } from 'node:fs'
import type { Command } from 'commander'
import { send } from '../adapters/node/send.ts'
import { httpUrl } from '../base/http-client.ts'
import type { Settings } from '../settings/table.ts'
import { parseLocation } from '../storage/location.ts'
import { openStores } from '../storage/open.ts'
import { type Destination, mockDestination, storeDestination } from '../upload/destination.ts'
import { addSettings, notEmpty, type SettingFlags } from './flags.ts'

export interface DestinationFlags extends SettingFlags {
  readonly to: string
  readonly prune?: boolean
}

const TO_HELP = 'The URL of a mock, a folder, s3://bucket/prefix or azblob://container/prefix'

export function addDestinationFlags(command: Command): Command {
  command.optionsGroup('Destination:').requiredOption('--to <URL-or-STORE>', TO_HELP, notEmpty)
  return addSettings(command, ['adminToken', 'extension'])
}

export async function openDestination(to: string, { adminToken, data, extension }: Settings): Promise<Destination> {
  if (/^https?:/i.test(to)) return mockDestination(httpUrl(to, '--to'), adminToken, send)
  if (!parseLocation(to)) mkdirSync(to, { recursive: true })
  return storeDestination(to, (await openStores({ store: to, data })).store, extension)
}
