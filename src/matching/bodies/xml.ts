import { spend } from '../../base/budget.ts'
import { groupBy } from '../../base/groups.ts'
import { counted } from '../../base/words.ts'
import { namespaceOf, type XmlElement, type XmlName } from '../../syntax/xml/tree.ts'
import type { Findings } from '../findings.ts'
import { missingReason, UNEXPECTED } from '../names.ts'
import { isBounded, sizeFault } from '../rules.ts'
import type { Scope } from '../scope.ts'
import { checkSize, compareValue } from '../values.ts'
import { type Payload, Unreadable } from './payload.ts'

/** Compares XML by namespace and local name. Order counts only among elements of one name. */
export function compareXml(
  found: Findings,
  example: XmlElement,
  actual: Pick<Payload, 'xml' | 'text'>,
  scope: Scope,
): void {
  const root = actual.xml()
  if (root instanceof Unreadable) found.mismatch(tagOf(example), actual.text(), root.reason)
  else if (root.key !== example.key) {
    const reason = root.local === example.local ? 'is in another namespace' : 'has another root element'
    found.mismatch(tagOf(example), tagOf(root), reason)
  } else {
    found.steps.push(example.name)
    compareElement(found, example, root, scope.child(example.key).child(0), true)
    found.steps.pop()
  }
}

const tagOf = (node: XmlName): string =>
  namespaceOf(node) ? `<${node.local} xmlns="${namespaceOf(node)}">` : `<${node.name}>`

function compareElement(
  found: Findings,
  example: XmlElement,
  actual: XmlElement,
  scope: Scope,
  boundsChildren: boolean,
): void {
  spend(20 + 5 * (actual.attributes.length + actual.children.length))
  if (boundsChildren && scope.rules.some(isBounded)) {
    const count = actual.children.length
    checkSize(found, example.children.length, count, count, 'child element', scope)
  }
  if (example.attributes.length + actual.attributes.length > 0) compareAttributes(found, example, actual, scope)
  if (example.children.length + actual.children.length > 0) compareChildren(found, example, actual, scope)
  if (example.text === '' && actual.text === '') return
  found.steps.push('#text')
  compareValue(found, example.text, actual.text, scope.child('#text'))
  found.steps.pop()
}

function compareAttributes(found: Findings, example: XmlElement, actual: XmlElement, scope: Scope): void {
  const given = new Map(actual.attributes.map((attribute) => [attribute.key, attribute]))
  const wanted = new Set(example.attributes.map(({ key }) => key))
  const unexpected = actual.attributes.filter(({ key }) => !wanted.has(key))
  for (const attribute of example.attributes) {
    const other = given.get(attribute.key)
    found.steps.push(`@${attribute.name}`)
    if (other) compareValue(found, attribute.value, other.value, scope.child(`@${attribute.key}`))
    else found.mismatch(attribute.value, null, absenceOf(attribute, unexpected))
    found.steps.pop()
  }
  if (!found.extraKeys) for (const { name, value } of unexpected) found.mismatchAt(`@${name}`, null, value, UNEXPECTED)
}

function compareChildren(found: Findings, example: XmlElement, actual: XmlElement, scope: Scope): void {
  const wanted = groupBy(example.children, ({ key }) => key)
  const given = groupBy(actual.children, ({ key }) => key)
  const unexpected = [...given].filter(([key]) => !wanted.has(key)).map(([, [first]]) => first as XmlElement)
  for (const [key, examples] of wanted) {
    if (found.done) return
    const first = examples[0] as XmlElement
    const others = given.get(key)
    found.steps.push(first.name)
    if (others) compareGroup(found, examples, others, scope.child(key))
    else found.mismatch(tagOf(first), null, absenceOf(first, unexpected))
    found.steps.pop()
  }
  for (const element of unexpected) {
    // A type rule makes a list of the children, and an element of another name is no item of it.
    const allowed = found.extraKeys && !scope.child(element.key).child(0).has('type')
    if (!allowed) found.mismatchAt(element.name, null, tagOf(element), UNEXPECTED)
  }
}

/** Compares the elements of one name. Under a type rule there may be any number of them. */
function compareGroup(
  found: Findings,
  examples: readonly XmlElement[],
  actual: readonly XmlElement[],
  scope: Scope,
): void {
  const first = examples[0] as XmlElement
  // The scope of an index that no rule names.
  const each = scope.child(-1)
  const isList = each.typed
  const isWrapper = each.rules.some(isBounded) && isWrapperOf(examples, each)
  if (!isWrapper && each.rules.some(isBounded)) {
    checkSize(found, examples.length, actual.length, actual.length, 'element', each)
  }
  if (!isList && (actual.length < examples.length || (actual.length > examples.length && !found.extraKeys))) {
    found.mismatch(examples.length, actual.length, `occurs ${counted(actual.length, 'time')}, not ${examples.length}`)
  }
  const count = isList ? actual.length : Math.min(examples.length, actual.length)
  for (let at = 0; at < count && !found.done; at++) {
    if (actual.length > 1) found.steps.push(at)
    compareElement(found, examples[at] ?? first, actual[at] as XmlElement, scope.child(at), isWrapper)
    if (actual.length > 1) found.steps.pop()
  }
}

/** Bounds count the children of a wrapper such as `<items>`, and otherwise the elements that they are written on. */
function isWrapperOf([first, second]: readonly XmlElement[], scope: Scope): boolean {
  if (!first || second || first.children.length === 0) return false
  const fits = (size: number): boolean => scope.rules.every((rule) => sizeFault(rule, size, '') === undefined)
  const isUniform = first.children.every(({ key }) => key === first.children[0]?.key)
  return isUniform || (!fits(1) && fits(first.children.length))
}

function absenceOf(wanted: XmlName, unexpected: readonly XmlName[]): string {
  if (unexpected.some(({ local }) => local === wanted.local)) return 'is in another namespace'
  return missingReason(
    wanted.name,
    unexpected.map(({ name }) => name),
  )
}
