// The kinds of value that a setting can take.

export interface ValueKind<Value> {
  /** Shown in the help text; absent for a switch. */
  readonly placeholder?: string
  /** The flag may be repeated, and the variable is a comma-separated list. */
  readonly repeatable?: true
  /** Throws an Error whose message says what was expected, and never quotes a secret. */
  parse(text: string): Value
}

function expected(what: string, text?: string): never {
  throw new Error(`must be ${what}${text === undefined ? '' : `, not ${JSON.stringify(text)}`}`)
}

export const text = (placeholder: string): ValueKind<string> => ({
  placeholder,
  parse: (value): string => value.trim() || expected('some text', value),
})

export const onOff: ValueKind<boolean> = {
  parse(value): boolean {
    if (/^(true|1|yes|on)$/i.test(value.trim())) return true
    return /^(false|0|no|off)$/i.test(value.trim()) ? false : expected('true or false', value)
  },
}

export const wholeNumber = (placeholder: string, min: number, max: number): ValueKind<number> => ({
  placeholder,
  parse: (value): number =>
    /^\d+$/.test(value.trim()) && Number(value) >= min && Number(value) <= max
      ? Number(value)
      : expected(`a whole number from ${min} to ${max}`, value),
})

export const seconds: ValueKind<number> = {
  placeholder: 'SECONDS',
  parse: (value): number => (/^\d*\.?\d+$/.test(value.trim()) ? Number(value) : expected('0 or more seconds', value)),
}

export const oneOf = <Choice extends string>(placeholder: string, choices: readonly Choice[]): ValueKind<Choice> => ({
  placeholder,
  parse: (value): Choice =>
    choices.find((choice) => choice === value.trim().toLowerCase()) ?? expected(`one of ${choices.join(', ')}`, value),
})

export const secret = (placeholder: string): ValueKind<string> => ({
  placeholder,
  parse: (value): string =>
    /^[!-~]+$/.test(value.trim()) ? value.trim() : expected('printable ASCII without spaces, and not empty'),
})

export const pathPrefix: ValueKind<string> = {
  placeholder: 'PATH',
  parse: (value): string =>
    /^[\w\-.~/%@:+=]*$/.test(value.trim())
      ? `/${value.trim()}/`.replace(/\/+/g, '/').slice(0, -1)
      : expected('a percent-encoded path such as /mock', value),
}

export const headerName: ValueKind<string> = {
  placeholder: 'NAME',
  parse: (value): string =>
    /^[\w!#$%&'*+.^`|~-]+$/.test(value) ? value.toLowerCase() : expected('a header name', value),
}

export const origin: ValueKind<string> = {
  placeholder: 'ORIGIN',
  parse: (value): string =>
    /^(\*|[a-z][\w+.-]*:\/\/[^/\s]+\/?)$/i.test(value.trim())
      ? value.trim().toLowerCase().replace(/\/$/, '')
      : expected('an origin such as https://shop.example', value),
}

export const namedUrl: ValueKind<string> = {
  placeholder: 'NAME=URL',
  parse(value): string {
    const [, url = ''] = /^[\w.-]+=(https?:\/\/.+)$/.exec(value.trim()) ?? []
    return URL.canParse(url) ? value.trim() : expected('a name, "=" and an http or https URL')
  },
}

export const listOf = (item: ValueKind<string>): ValueKind<readonly string[]> => ({
  ...item,
  repeatable: true,
  parse: (value): string[] => value.split(',').map(item.parse),
})
