// What a document must hold for a path to select anything. Whatever is not sure is left out.
import type { Expression, LocationStep, XName, XNeed, XPath, XStep } from './syntax.ts'

const ELSEWHERE: XStep = { deep: false, node: 'other', name: {}, position: 1, needs: [] }

export const xPathOf = (source: string, expression: Expression): XPath => ({
  source,
  expression,
  steps: stepsOf(expression),
})

/** Whether a path may select elements, and not only texts, attributes or a computed value. */
export function selectsMarkup(expression: Expression): boolean {
  if (expression.is === 'filter') return selectsMarkup(expression.of)
  if (expression.is === 'operation')
    return expression.operator === '|' && [expression.left, expression.right].some(selectsMarkup)
  if (expression.is !== 'path') return false
  const last = expression.steps.at(-1)
  return last?.test !== 'text' && last?.axis !== 'attribute'
}

function stepsOf(expression: Expression): XStep[] {
  if (expression.is !== 'path' || typeof expression.from === 'object') return [ELSEWHERE]
  const steps: XStep[] = []
  let deep = false
  for (const step of expression.steps) {
    if (step.axis === 'descendant-or-self' && step.test === 'node') {
      deep = true
      continue
    }
    const node = nodeOf(step)
    if (node === 'other') return [...steps, ELSEWHERE]
    steps.push({ deep: deep || step.axis === 'descendant', node, ...askedBy(step) })
    deep = false
  }
  return deep ? [...steps, ELSEWHERE] : steps
}

function nodeOf({ axis, test }: LocationStep): XStep['node'] {
  if (axis === 'self') return 'self'
  if (axis === 'attribute') return test === 'text' ? 'other' : 'attribute'
  if ((axis !== 'child' && axis !== 'descendant') || test === 'node') return 'other'
  return test === 'text' ? 'text' : 'element'
}

function askedBy({ test, predicates }: LocationStep): Pick<XStep, 'name' | 'position' | 'needs'> {
  const terms = predicates.flatMap(termsOf)
  const [position = 1] = predicates.map(literalOf).filter((value) => typeof value === 'number')
  const name: XName = Object.assign({}, typeof test === 'object' ? test : {}, ...terms.map(nameIn))
  return { name, position, needs: terms.flatMap(needOf) }
}

/** The parts of a predicate that must each hold. */
const termsOf = (predicate: Expression): Expression[] =>
  predicate.is === 'operation' && predicate.operator === 'and'
    ? [...termsOf(predicate.left), ...termsOf(predicate.right)]
    : [predicate]

const literalOf = (expression: Expression | undefined): string | number | undefined =>
  expression?.is === 'literal' ? expression.value : undefined

function nameIn(term: Expression): XName {
  if (term.is !== 'operation' || term.operator !== '=' || term.left.is !== 'call' || term.left.args.length) return {}
  const text = literalOf(term.right)
  if (typeof text !== 'string') return {}
  if (term.left.name === 'local-name') return { local: text }
  return term.left.name === 'namespace-uri' ? { namespace: text } : {}
}

function needOf(term: Expression): XNeed[] {
  if (term.is === 'call') {
    const [[subject, sought], isSearch] = [term.args, term.name === 'contains' || term.name === 'starts-with']
    const example = literalOf(sought)
    return isSearch && example ? selecting(subject, { example: String(example) }) : []
  }
  if (term.is !== 'operation') return selecting(term, {})
  const { operator, left } = term
  const value = literalOf(term.right)
  if (typeof value === 'string') return operator === '=' ? selecting(left, { equals: value }) : []
  if (value === undefined || !['=', '>', '>='].includes(operator)) return []
  const least = operator === '>' ? Math.floor(value) + 1 : value
  if (left.is !== 'call') return selecting(left, { example: String(least) })
  if (left.name === 'number') return selecting(left.args[0], { example: String(least) })
  if (left.name !== 'count' || least < 1) return []
  return selecting(left.args[0], {}).map(({ steps }) => ({
    steps: steps.map((step, at) => (at === steps.length - 1 ? { ...step, position: least } : step)),
  }))
}

/** A path from the root can be taken for one from here only if it searches at any depth. */
function selecting(path: Expression | undefined, text: Omit<XNeed, 'steps'>): XNeed[] {
  if (path?.is !== 'path') return []
  const steps = stepsOf(path)
  return path.from === 'context' || steps[0]?.deep ? [{ steps, ...text }] : []
}
