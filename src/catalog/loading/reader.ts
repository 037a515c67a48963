import { readContractFile } from '../../formats/read-file.ts'
import codeDigest from './parts.ts?digest'
import type { Reader } from './source.ts'

/** No setting changes how a file is read. One that did would have to be part of the id. */
export const READER: Reader = { id: codeDigest, readFile: readContractFile }
