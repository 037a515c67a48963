// The operations of a document, and the paths under which each answers.
import { ANY_METHOD, type Problem } from '../../contract/interaction.ts'
import { canonicalPath, parseQuery } from '../../syntax/http/url.ts'
import { isObject, textOf } from '../../syntax/json/value.ts'
import { resolved } from '../../syntax/json-schema/schema.ts'
import { ContractError } from '../place.ts'
import { at, type Document, itemsOf, membersOf, type Node, rawAt, textAt, valueAt } from './document.ts'

export interface DeclaredOperation {
  readonly document: Document
  /** In upper case, or `ANY_METHOD`. */
  readonly method: string
  /** The key under `paths`. */
  readonly template: string
  /** That behind each base path, in canonical form. Never empty. */
  readonly paths: readonly string[]
  /** Its `operationId`, or else its method and path. */
  readonly name: string
  readonly place: string
  /** What the path refers to, if anything, and then what it says itself. */
  readonly pathItems: readonly Node[]
  /** As it is written. */
  readonly node: Node
}

const METHODS = /^(?:get|put|post|delete|options|head|patch|trace|query)$/i
const MOST_BASE_PATHS = 20

/** Runs `read`. If it fails, warns that `what` is left out and gives the reason. */
export function faultOf(read: () => void, what: string, problems: Problem[]): string | undefined {
  try {
    read()
    return undefined
  } catch (error) {
    if (!(error instanceof ContractError)) throw error
    const { place, message } = error
    const warning = `${message}, so this ${what} is left out`
    problems.push({ severity: 'warning', kind: 'left-out', place, message: warning, leavesOut: true })
    return `${place}: ${message}`
  }
}

export function* operationsIn(document: Document): Iterable<DeclaredOperation> {
  const { root } = document
  const paths = rawAt(root, 'paths')
  const rootBases = document.isSwagger ? [basePathOf(textAt(root, 'basePath') ?? '')] : (basePathsIn(root) ?? [''])
  const items = paths && document.resolve(paths, 'paths')
  if (items && !isObject(items.json)) throw new ContractError('paths', 'must be an object')
  // One with a query in its key asks for more than the bare path does, so it is tried first.
  const hasQuery = ([template]: [string, Node]): number => Number(queryIn(template).size > 0)
  for (const [template, written] of membersOf(items).sort((a, b) => hasQuery(b) - hasQuery(a))) {
    if (template.startsWith('x-')) continue
    const place = `paths.${template}`
    const target = resolved(written)
    const pathItems = target && target.json !== written.json ? [target, written] : [written]
    // Some documents tell operations on one path apart by a query or a fragment.
    const path = canonicalPath(template.replace(/\{\?[^}]*\}|[?#].*/gs, ''))
    // A path that cannot be read may have any method, and must not leave its requests to a less concrete one.
    const members = target
      ? new Map(pathItems.flatMap(membersOf).filter(([name]) => METHODS.test(name)))
      : [[ANY_METHOD, written] as const]
    for (const [key, node] of members) {
      const method = key.toUpperCase()
      const operation = target && resolved(node)
      const bases = [...pathItems, operation].map(basePathsIn).findLast(Boolean) ?? rootBases
      const name = textAt(operation, 'operationId')?.trim() || `${method} ${template}`
      const paths = bases.flatMap((base) => (base && path === '/' ? [base, `${base}/`] : [base + path]))
      yield { document, method, template, paths, name, place: `${place}.${key}`, pathItems, node }
    }
  }
}

/** The fixed query in a key such as `/blobs?op=list`, which the specification forbids and some documents have. */
export const queryIn = (template: string): Map<string, string[]> =>
  parseQuery(/^[^?#]*[^?#{]\?([^#{}]*)(?:#|$)/.exec(template)?.[1] ?? '')

function basePathsIn(holder: Node | undefined): string[] | undefined {
  const paths = new Set(itemsOf(at(holder, 'servers')).flatMap(urlsOf).map(basePathOf))
  return paths.size ? [...paths].slice(0, MOST_BASE_PATHS) : undefined
}

/** With each variable's default first, and then the other values that it lists. */
function urlsOf(server: Node): string[] {
  let urls = [textAt(server, 'url') ?? '']
  for (const [name, variable] of membersOf(at(server, 'variables'))) {
    const values = [valueAt(variable, 'default'), ...itemsOf(at(variable, 'enum')).map(({ json }) => json)]
    const texts = new Set(values.flatMap((value) => (value == null ? [] : textOf(value))))
    if (!texts.size) continue
    urls = urls.flatMap((url) => [...texts].map((text) => url.split(`{${name}}`).join(text)))
    urls = [...new Set(urls)].slice(0, 10 * MOST_BASE_PATHS)
  }
  return urls
}

/** A host may come without a scheme, or be a variable that has no value. */
const ORIGIN =
  /^(?:[^/]*:)?\/\/[^/]*|^(?:[^/.]+[.:][^/]*[^/\d]|localhost|[\d.]{7,})(?::\d+)?(?=\/|$)|^\{[^/]*|^\.(?=\/|$)/

/** Empty, or with a slash at its start and none at its end. */
const basePathOf = (url: string): string =>
  canonicalPath(
    url
      .trim()
      .replace(ORIGIN, '')
      .replace(/[?#].*/s, ''),
  ).replace(/\/+$/, '')
