import { Scanner } from '../scanner.ts'
import { type XName, type XPath, XPathSyntaxError, type XPredicate, type XStep } from './syntax.ts'

const NAME = /\*|(?:([\p{L}_][\p{L}\d_.-]*):)?([\p{L}_][\p{L}\d_.-]*)/uy
const EQUALS = /\s*=\s*(?:'([^']*)'|"([^"]*)")/y

/** The name that a prefix and a local name stand for. */
export type NameResolver = (prefix: string | undefined, local: string) => XName

/** Without declared namespaces WireMock compares local names, and whole names in a path of the form `//name`. */
const byPrefix =
  (source: string): NameResolver =>
  (prefix, local): XName => ({ prefix: prefix ?? (/^\/\/[^/]*$/.test(source) ? '' : undefined), local })

/** Reads the child, descendant and attribute axes, `text()` and simple predicates. Throws `XPathSyntaxError`. */
export function parseXPath(source: string, resolve: NameResolver = byPrefix(source)): XPath {
  const scanner = new Scanner(source.trim(), 'XPath', XPathSyntaxError)
  const path = steps(scanner, resolve, scanner.take(/\/\/?/y)?.[0])
  scanner.expect(/$/y)
  return { source, steps: path }
}

function steps(scanner: Scanner, resolve: NameResolver, first: string | undefined): XStep[] {
  const path: XStep[] = []
  for (let slashes: string | undefined = first ?? '/'; slashes; slashes = scanner.take(/\/\/?/y)?.[0]) {
    const test = nodeTest(scanner, resolve)
    const predicates: XPredicate[] = []
    while (scanner.take(/\[\s*/y)) {
      const position = scanner.take(/(\d{1,9})(?=\s*\])/y)
      if (position) predicates.push(Number(position[1]))
      else {
        do predicates.push(scanner.nested(() => predicate(scanner, resolve)))
        while (scanner.take(/\s+and\s+/y))
      }
      scanner.expect(/\s*\]/y)
    }
    path.push({ deep: slashes === '//', ...test, predicates })
  }
  return path
}

function nodeTest(scanner: Scanner, resolve: NameResolver): Pick<XStep, 'node' | 'name'> {
  if (scanner.take(/text\(\)/y)) return { node: 'text', name: {} }
  if (scanner.take(/\.(?![.\d])/y)) return { node: 'self', name: {} }
  const isAttribute = scanner.take(/@/y) !== undefined
  const [, prefix, local] = scanner.expect(NAME)
  return { node: isAttribute ? 'attribute' : 'element', name: local ? resolve(prefix, local) : {} }
}

function predicate(scanner: Scanner, resolve: NameResolver): XPredicate {
  const literalIn = (match: RegExpExecArray | undefined): string | undefined => match?.[1] ?? match?.[2]
  const call = scanner.take(/(local-name|namespace-uri)\(\)/y)?.[1]
  if (call) return { name: { [call === 'local-name' ? 'local' : 'namespace']: literalIn(scanner.expect(EQUALS)) } }
  return { steps: steps(scanner, resolve, undefined), equals: literalIn(scanner.take(EQUALS)) }
}
