export type MediaKind = 'json' | 'xml' | 'form' | 'multipart' | 'text' | 'binary'

export interface MediaType {
  /** Such as `application/json`, in lower case. */
  readonly essence: string
  /** Names in lower case, values without their quotes. */
  readonly parameters: ReadonlyMap<string, string>
}

const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g
const TEXT = /^text\/|[/+](?:javascript|ecmascript|graphql|x-yaml|yaml|x-ndjson|jsonl|json-seq|csv|sql|jwt)$/

export function essenceOf(contentType: string): string {
  const end = contentType.indexOf(';')
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase()
}

export function parseMediaType(contentType: string): MediaType {
  const parameters = new Map<string, string>()
  for (const [, name = '', quoted, bare = ''] of contentType.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, '$1') ?? bare.trim())
  }
  return { essence: essenceOf(contentType), parameters }
}

export function mediaKindOf(contentType: string): MediaKind {
  const essence = contentType === 'application/json' ? contentType : essenceOf(contentType)
  if (/[/+.-]json(?:-rpc|request|-[\d.]+)?$/.test(essence)) return 'json'
  if (/[/+]xml$/.test(essence)) return 'xml'
  if (essence === 'application/x-www-form-urlencoded') return 'form'
  if (essence.startsWith('multipart/')) return 'multipart'
  return TEXT.test(essence) ? 'text' : 'binary'
}

export const charsetOf = (contentType: string | undefined): string | undefined =>
  contentType?.includes(';') ? parseMediaType(contentType).parameters.get('charset')?.toLowerCase() : undefined
