// A document in which some XPaths all select something.

import type { Check } from '../../../contract/condition.ts'
import type { XName, XStep } from '../../../syntax/x-path/syntax.ts'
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

/** One that does not hold another text than `text` already. */
function childOf(parent: Draft, name: XName, position: number, text = ''): Draft {
  const fits = (child: Draft): boolean =>
    (name.local ?? child.name.local) === child.name.local && (!text || (child.text || text) === text)
  const named = parent.children.filter(fits)
  while (named.length < Math.min(position, MOST_SIBLINGS) || !named.length) {
    const child = draftOf(name)
    named.push(child)
    parent.children.push(child)
  }
  return named[position - 1] ?? (named[0] as Draft)
}

function build(start: Draft, steps: readonly XStep[], value: string | undefined): void {
  let draft = start
  for (const { node, name, position, needs } of steps.slice(0, MOST_STEPS)) {
    if (node === 'attribute') return void draft.attributes.set(name.local ?? 'name', value ?? 'example')
    if (node === 'text') draft.text ||= escapeXml(value ?? 'example')
    if (node !== 'element') continue
    const ownText = needs.find((need) => need.steps.every((step) => step.node === 'text' || step.node === 'self'))
    draft = childOf(draft, name, position, escapeXml(ownText?.equals ?? ''))
    for (const need of needs) build(draft, need.steps, need.equals ?? need.example)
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
