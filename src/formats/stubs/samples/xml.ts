// A document in which some XPaths all select something.

import type { Check } from '../../../contract/condition.ts'
import { namesOf, type XName, type XStep } from '../../../syntax/x-path/syntax.ts'
import { escapeXml } from '../../../syntax/xml/tree.ts'
import type { Sampler } from './json.ts'

interface Draft {
  readonly name: XName
  readonly attributes: Map<string, string>
  readonly children: Draft[]
  text: string
}

const MOST_SIBLINGS = 100
const MOST_STEPS = 30

const draftOf = (name: XName): Draft => ({ name, attributes: new Map(), children: [], text: '' })

export function sampleXml(checks: readonly Extract<Check, { is: 'xPath' }>[], sample: Sampler): string {
  const document = draftOf({})
  // Paths from the root go first, since they name it.
  for (const { path, check } of checks.toSorted(
    (a, b) => Number(a.path.steps[0]?.deep) - Number(b.path.steps[0]?.deep),
  )) {
    const start = path.steps[0]?.deep ? childOf(document, document.children[0]?.name ?? { local: 'root' }, 1) : document
    if (check?.is === 'xml') start.text += check.text
    else build(start, path.steps, check && sample(check))
  }
  return written(document.children[0] ?? draftOf({}))
}

function childOf(parent: Draft, name: XName, position: number): Draft {
  const named = parent.children.filter((child) => name.local === undefined || child.name.local === name.local)
  while (named.length < Math.min(position, MOST_SIBLINGS) || !named.length) {
    const child = draftOf(name)
    named.push(child)
    parent.children.push(child)
  }
  return named[position - 1] ?? (named[0] as Draft)
}

function build(start: Draft, steps: readonly XStep[], value: string | undefined): void {
  let draft = start
  for (const step of steps.slice(0, MOST_STEPS)) {
    const { node, name, predicates } = step
    if (node === 'attribute') return void draft.attributes.set(name.local ?? 'name', value ?? 'example')
    if (node === 'text') draft.text ||= escapeXml(value ?? 'example')
    if (node !== 'element') continue
    draft = childOf(draft, Object.assign({}, ...namesOf(step)), predicates.find((one) => typeof one === 'number') ?? 1)
    for (const one of predicates) if (typeof one === 'object' && 'steps' in one) build(draft, one.steps, one.equals)
  }
  draft.text ||= escapeXml(value ?? '')
}

function written({ name: { prefix, local = 'element', namespace }, attributes, children, text }: Draft): string {
  const tag = prefix ? `${prefix}:${local}` : local
  const uri = namespace ?? (prefix ? `urn:${prefix}` : undefined)
  const declaration: [string, string][] = uri === undefined ? [] : [[prefix ? `xmlns:${prefix}` : 'xmlns', uri]]
  const pairs = [...declaration, ...attributes].map(([key, value]) => ` ${key}="${escapeXml(value)}"`)
  return `<${tag}${pairs.join('')}>${text}${children.map(written).join('')}</${tag}>`
}
