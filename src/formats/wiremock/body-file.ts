// Where a mapping's body files lie, and those whose name depends on the request.
import { TemplateError } from '../../base/template-error.ts'
import { quoted } from '../../base/words.ts'
import type { BodyFile } from '../../contract/template.ts'
import { fillTemplate, type TemplateScope } from '../../responding/request-template.ts'
import type { Place } from '../place.ts'
import { foldersOf, keyFrom } from '../stubs/origin.ts'
import { parseTemplate } from '../stubs/parse-template.ts'

/** `__files` lies beside the nearest `mappings` folder, or else beside the mapping. Nothing outside it is read. */
export function bodyKey(key: string, name: string): string | undefined {
  const folders = foldersOf(key)
  const root = folders.includes('mappings') ? folders.slice(0, folders.lastIndexOf('mappings')) : folders
  const inside = keyFrom('', [], name)
  return inside && keyFrom(key, [...root, '__files'], inside)
}

/** `key` is that of the mapping. */
export function templatedFile(name: string, key: string, scope: TemplateScope, place: Place): BodyFile {
  const template = parseTemplate(name, place)
  const outside = 'lies outside the place where its files may be'
  // One more letter keeps a slash at the end of the fixed part.
  const sample =
    bodyKey(key, `${name.slice(0, name.indexOf('{{'))}x`) ?? place.fail(`the file ${quoted(name)} ${outside}`)
  return {
    prefix: sample.slice(0, -1),
    keyFor(input): string {
      const filled = fillTemplate(template, scope, input)
      const found = bodyKey(key, filled)
      if (!found) throw new TemplateError(`the file ${quoted(filled)} ${outside}`)
      return found
    },
  }
}
