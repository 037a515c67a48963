import { latin1Bytes, utf8Text } from '../base/bytes.ts'
import { percentDecode } from '../syntax/http/url.ts'

/** The known providers, consumers or states, under the spellings that survive a URL or a header. */
export class Names {
  private readonly bySpelling = new Map<string, string>()
  readonly all: readonly string[]

  constructor(names: Iterable<string>) {
    this.all = [...new Set(names)].sort()
    for (const name of this.all) this.bySpelling.set(name.trim().replaceAll('/', '~'), name)
    for (const name of this.all) this.bySpelling.set(name, name)
  }

  /** A slash may be spelt `~`; a header may hold the name as UTF-8 or percent-encoded. */
  find(given: string): string | undefined {
    const { bySpelling } = this
    return bySpelling.get(given) ?? bySpelling.get(percentDecode(given)) ?? bySpelling.get(utf8Text(latin1Bytes(given)))
  }
}
