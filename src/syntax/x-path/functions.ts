// The function library of XPath 1.0, without `id` and `lang`.
import { spend } from '../../base/budget.ts'
import { namespaceOf, type XmlName } from '../xml/tree.ts'
import { asBoolean, asNodes, asNumber, asString, stringValue, type Value, type XmlNode } from './values.ts'

export interface Focus {
  readonly node: XmlNode
  readonly position: number
  readonly size: number
}

interface XFunction {
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number]
  call(args: readonly Value[], focus: Focus): Value
}

const taking = (least: number, most: number, call: XFunction['call']): XFunction => ({ arity: [least, most], call })

/** Its one argument is by default the node in hand. */
const ofNode = (call: (value: Value) => Value): XFunction => taking(0, 1, ([value], { node }) => call(value ?? [node]))

const ofName = (call: (name: XmlName) => string): XFunction =>
  ofNode((value) => {
    const [node] = asNodes(value)
    return node && 'key' in node ? call(node) : ''
  })

const ofNumber = (call: (value: number) => number): XFunction => taking(1, 1, ([value]) => call(asNumber(value)))

const ofTexts = (call: (text: string, other: string) => Value): XFunction =>
  taking(2, 2, ([text, other]) => call(asString(text), asString(other)))

function substring([text, start, length]: readonly Value[]): string {
  const from = Math.round(asNumber(start))
  const to = length === undefined ? Number.POSITIVE_INFINITY : from + Math.round(asNumber(length))
  return to > from ? asString(text).slice(Math.max(from, 1) - 1, Math.max(to, 1) - 1) : ''
}

function translate(args: readonly Value[]): string {
  const [text = [], from = [], to = []] = args.map((value) => [...asString(value)])
  spend(text.length * (1 + (from.length >> 3)))
  return text.map((sign) => (from.includes(sign) ? (to[from.indexOf(sign)] ?? '') : sign)).join('')
}

export const FUNCTIONS: ReadonlyMap<string, XFunction> = new Map(
  Object.entries({
    last: taking(0, 0, (_, { size }) => size),
    position: taking(0, 0, (_, { position }) => position),
    count: taking(1, 1, ([nodes]) => asNodes(nodes).length),
    name: ofName(({ name }) => name),
    'local-name': ofName(({ local }) => local),
    'namespace-uri': ofName(namespaceOf),
    string: ofNode(asString),
    concat: taking(2, Number.POSITIVE_INFINITY, (args) => args.map(asString).join('')),
    'starts-with': ofTexts((text, start) => text.startsWith(start)),
    contains: ofTexts((text, part) => text.includes(part)),
    'substring-before': ofTexts((text, part) => text.slice(0, Math.max(text.indexOf(part), 0))),
    'substring-after': ofTexts((text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substring: taking(2, 3, substring),
    'string-length': ofNode((value) => asString(value).length),
    'normalize-space': ofNode((value) =>
      asString(value)
        .replace(/[ \t\r\n]+/g, ' ')
        .replace(/^ | $/g, ''),
    ),
    translate: taking(3, 3, translate),
    boolean: taking(1, 1, ([value]) => asBoolean(value)),
    not: taking(1, 1, ([value]) => !asBoolean(value)),
    true: taking(0, 0, () => true),
    false: taking(0, 0, () => false),
    number: ofNode(asNumber),
    sum: taking(1, 1, ([nodes]) => asNodes(nodes).reduce((sum, node) => sum + asNumber(stringValue(node)), 0)),
    floor: ofNumber(Math.floor),
    ceiling: ofNumber(Math.ceil),
    round: ofNumber(Math.round),
  }),
)
