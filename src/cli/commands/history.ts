import { type Command, InvalidArgumentError } from 'commander'
import type { Version } from '../../api/history.ts'
import { HISTORY_DAYS } from '../../history/history.ts'
import type { Archive } from '../../upload/archive.ts'
import { pactKeyFault } from '../../upload/store-file.ts'
import { printChanges } from '../changes.ts'
import { addDestinationFlags, type DestinationFlags, openArchive } from '../destination.ts'
import { settingsOf } from '../flags.ts'
import { printLine } from '../output.ts'

const describe = ({ time, cause, id }: Version): string => `${time}  ${cause.padEnd(8)}  ${id}`

function validKey(key: string): string {
  const fault = pactKeyFault(key)
  if (fault) throw new InvalidArgumentError(`It ${fault}.`)
  return key
}

async function changedFiles(archive: Archive): Promise<string[]> {
  const lines: string[] = []
  let cursor: string | undefined
  do {
    const { files, next } = await archive.changedFiles(cursor)
    lines.push(...files.map(({ key, latest }) => `${describe(latest)}  ${key}`))
    cursor = next ?? undefined
  } while (cursor)
  return lines
}

async function list(key: string | undefined, flags: DestinationFlags): Promise<void> {
  const archive = await openArchive(flags.to, settingsOf(flags))
  const lines = key === undefined ? await changedFiles(archive) : (await archive.versions(key)).map(describe)
  for (const line of lines) printLine(line)
  if (!lines.length)
    printLine(`No version of ${key ?? 'any file'} was replaced or deleted in the last ${HISTORY_DAYS} days.`)
}

async function compare(key: string, from: string, to: string | undefined, flags: DestinationFlags): Promise<void> {
  const archive = await openArchive(flags.to, settingsOf(flags))
  printChanges(await archive.compareVersions(key, { from, to }))
}

async function restore(key: string, id: string, flags: DestinationFlags): Promise<void> {
  const archive = await openArchive(flags.to, settingsOf(flags))
  const changes = await archive.compareVersions(key, { to: id })
  const change = await archive.restore(key, id)
  printChanges(changes)
  printLine(change === 'unchanged' ? `${key} was that version already.` : `Restored ${key}.`)
}

export function define(command: Command): void {
  const add = (name: string, summary: string): Command =>
    addDestinationFlags(command.command(name, { isDefault: name === 'list' }).description(summary))
  add('list', "List a file's earlier versions, or the files that have some (the default)")
    .argument('[KEY]', '', validKey)
    .action(list)
  add('compare', 'Show what has changed since a version, or between two')
    .argument('<KEY>', '', validKey)
    .arguments('<ID> [LATER-ID]')
    .action(compare)
  add('restore', 'Store an earlier version again').argument('<KEY>', '', validKey).argument('<ID>').action(restore)
}
