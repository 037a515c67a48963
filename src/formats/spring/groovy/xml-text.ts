// XML that is written as a string, with values interpolated into it.
import { xmlIn } from '../../stubs/languages.ts'
import { understood } from '../../stubs/left-out.ts'

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
}

export const startsAsXml = (start: unknown): boolean => typeof start === 'string' && /^\s*</.test(start)

/** An entity that is there already stays, and so does a template. */
export const escapedForXml = (text: string): string =>
  text.startsWith('{{')
    ? text
    : text.replace(/[<>"']|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g, (sign) => ENTITIES[sign] as string)

export const isXml = (text: string): boolean => understood((place) => xmlIn(text, place)) !== undefined
