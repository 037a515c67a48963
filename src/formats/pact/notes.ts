// What version 4 tells whoever verifies an interaction or a message. None of it bears on serving.
import type { Identity } from '../../contract/interaction.ts'
import { entriesOf, isArray, isObject, type Json, type JsonObject, textOf } from '../../syntax/json/value.ts'

export function notesOf({ pending, comments }: JsonObject): Pick<Identity, 'pending' | 'comments'> {
  const lines = textsOf(comments ?? null, '')
    .flatMap((text) => text.split(/\r\n?|\n/))
    .filter((line) => line.trim())
  return { ...(pending === true && { pending }), ...(lines.length > 0 && { comments: lines }) }
}

/** Free text stands alone. Any other value, such as a test's name or a reference, follows the keys that lead to it. */
function textsOf(value: Json, label: string): string[] {
  if (value === null || value === '') return []
  if (isArray(value)) return value.flatMap((item) => textsOf(item, label))
  if (isObject(value)) return entriesOf(value).flatMap(([key, item]) => textsOf(item, label ? `${label}.${key}` : key))
  return [label === '' || label === 'text' ? textOf(value) : `${label}: ${textOf(value)}`]
}
