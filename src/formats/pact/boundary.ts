// Libraries make a multipart example and its Content-Type apart, so the two may name different boundaries.
import { latin1Text } from '../../base/bytes.ts'
import type { Content } from '../../contract/interaction.ts'
import { mediaKindOf, parseMediaType } from '../../syntax/http/media-type.ts'

const DELIMITER = /^--(\S(?:.{0,198}\S)?)[ \t]*$/gm
const PARAMETER = /(;\s*boundary\s*=\s*)(?:"[^"]*"|[^;]*)/i

/** The content type, with the boundary that the example really uses. */
export function withOwnBoundary(contentType: string, content: Content): string {
  if (content.kind === 'empty' || content.kind === 'json' || mediaKindOf(contentType) !== 'multipart')
    return contentType
  const stated = parseMediaType(contentType).parameters.get('boundary')
  const text = content.kind === 'text' ? content.text : latin1Text(content.bytes)
  const delimiters = new Set(Array.from(text.matchAll(DELIMITER), ([, boundary = '']) => boundary))
  if (stated === undefined || delimiters.has(stated)) return contentType
  const used = [...delimiters].find((boundary) => delimiters.has(`${boundary}--`))
  if (used === undefined) return contentType
  return contentType.replace(PARAMETER, (_, lead) => lead + (/^[\w'+.-]+$/.test(used) ? used : JSON.stringify(used)))
}
