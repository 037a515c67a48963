import type { ContractFile, Format, Neighbours } from './format.ts'
import { GivenFile } from './given-file.ts'
import { jar } from './jar/format.ts'
import { openApi } from './openapi/format.ts'
import { pact } from './pact/format.ts'
import { checkLimit } from './place.ts'
import { spring } from './spring/format.ts'
import { wiremock, wiremockInFolder } from './wiremock/format.ts'
import { isBodyKey } from './wiremock/recognise.ts'

/** The first that recognises a file reads it. */
export const FORMATS: readonly Format[] = [jar, openApi, spring, wiremockInFolder, wiremock, pact]

/** Whether a key's name says that it holds a contract. */
export const isContractKey = (key: string, pactExtension: string): boolean =>
  !isBodyKey(key) && FORMATS.some((format) => format.wants(key, pactExtension))

export function checkFileSize(size: number): void {
  checkLimit('contractFileBytes', size, 'Its size')
}

/** Throws `ContractError` when the file as a whole cannot be served. */
export async function readContractFile(key: string, bytes: Uint8Array, neighbours: Neighbours): Promise<ContractFile> {
  checkFileSize(bytes.length)
  const file = new GivenFile(key, bytes)
  const format = FORMATS.find((one) => one.recognises(file)) as Format
  // Not awaited, so that the rough parse of a large file is freed while the format reads it.
  return format.read(file, neighbours).then((reading) => ({ ...reading, format }))
}
