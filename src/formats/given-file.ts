import type { Problem } from '../contract/interaction.ts'
import type { Json } from '../syntax/json/value.ts'
import { fileText } from './file-text.ts'
import { roughJson } from './json-file.ts'
import { Place } from './place.ts'

/** A file whose format is not known yet. It is decoded and parsed once, however many formats look at it. */
export class GivenFile {
  readonly key: string
  readonly bytes: Uint8Array
  /** What `text` has found wrong with the encoding. */
  readonly problems: Problem[] = []
  private decoded: string | undefined
  private parsed: Json | undefined

  constructor(key: string, bytes: Uint8Array) {
    this.key = key
    this.bytes = bytes
  }

  text(): string {
    this.decoded ??= fileText(this.bytes, new Place(this.problems))
    return this.decoded
  }

  /** Numbers may be rounded. Throws `ContractError`. */
  roughJson(): Json {
    this.parsed ??= roughJson(this.text())
    return this.parsed
  }
}
