import { messageOf } from '../base/log.ts'
import type { Problem } from '../contract/interaction.ts'
import { StorageError } from '../storage/blob-store.ts'
import { ContractError } from './place.ts'

/** What reading one file threw, as that file's problem: even a fault of a reader must spare the other files. */
export function faultOfFile(error: unknown): Problem {
  if (error instanceof ContractError) return error.problem
  const lead = error instanceof StorageError ? '' : 'pacthost failed while reading it: '
  return { severity: 'error', place: '', message: lead + messageOf(error) }
}
