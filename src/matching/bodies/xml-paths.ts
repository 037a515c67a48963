// Libraries spell an XML rule path in many ways: with a prefix, a namespace or neither, and with an index before
// the name, after it or not at all. The example tells which was meant.

import { spend } from '../../base/budget.ts'
import type { PlacedRules } from '../../contract/rule.ts'
import { ANY, type Step, type ValuePath } from '../../syntax/json-path/value-path.ts'
import type { XmlElement, XmlName } from '../../syntax/xml/tree.ts'

/** The rules with their paths resolved; those that point at nothing are left out. */
export function resolveXmlRules(rules: readonly PlacedRules[], root: XmlElement): PlacedRules[] {
  return rules.flatMap((placed) => {
    const path = resolveXmlPath(placed.path, root)
    return path ? [{ ...placed, path }] : []
  })
}

/**
 * A path in the one spelling that matching uses: for each element its key and then its index among those of
 * that key, and at the end perhaps `@key` or `#text`. Undefined when it points at nothing in the example.
 */
export function resolveXmlPath(path: ValuePath, root: XmlElement): ValuePath | undefined {
  return path.length === 0 ? path : belowParents(path, [root])
}

const isIndex = (step: Step | undefined): step is Step =>
  step === ANY || typeof step === 'number' || (typeof step === 'string' && /^\d+$/.test(step))

const isNamed = ({ name, local, key }: XmlName, step: string): boolean =>
  step === name || step === key || step === local

/** Resolves a path whose first steps choose among `elements`. */
function belowParents(path: ValuePath, elements: readonly XmlElement[]): ValuePath | undefined {
  spend(elements.length + path.length)
  const [first, second] = path as [Step, ...Step[]]
  return (
    choose(first, ANY, path.slice(1), elements) ??
    (isIndex(second) ? choose(first, second, path.slice(2), elements) : undefined) ??
    (isIndex(first) && second !== undefined ? choose(second, first, path.slice(2), elements) : undefined)
  )
}

function choose(name: Step, index: Step, rest: ValuePath, elements: readonly XmlElement[]): ValuePath | undefined {
  const exact = elements.find((element) => element.name === name)
  const key = name === ANY ? ANY : (exact ?? elements.find((element) => isNamed(element, String(name))))?.key
  const chosen = key === ANY ? elements : elements.filter((element) => element.key === key)
  const tail = key === undefined || chosen.length === 0 ? undefined : inside(rest, chosen)
  return tail && [key as Step, index, ...tail]
}

/** Resolves a path that starts at any of `elements`. */
function inside(path: ValuePath, elements: readonly XmlElement[]): ValuePath | undefined {
  const [step] = path
  if (step === undefined || (step === '#text' && path.length === 1)) return path
  if (typeof step === 'string' && step.startsWith('@') && path.length === 1) {
    const attributes = elements.flatMap((element) => element.attributes)
    const attribute =
      attributes.find(({ name }) => name === step.slice(1)) ?? attributes.find((one) => isNamed(one, step.slice(1)))
    return attribute && [`@${attribute.key}`]
  }
  // A wildcard at the end takes in attributes and text as well as elements.
  if (step === ANY && path.length === 1) return path
  return belowParents(
    path,
    elements.flatMap((element) => element.children),
  )
}
