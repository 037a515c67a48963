import { Catalog } from '../../../src/catalog/catalog.ts'
import { loadStore } from '../../../src/catalog/loading/load.ts'
import { renderRequest } from '../../../src/responding/render-request.ts'
import { mockOf } from '../../support/app.ts'

export async function catalogOf(files) {
  return new Catalog(await loadStore((await mockOf(files)).store, 'json'))
}

/** Each stub's example request, as `[line, body, headers]`. */
export async function examplesOf(files) {
  return (await catalogOf(files)).main.interactions().map((interaction) => {
    const { method, target, headers, body } = renderRequest(interaction, { generate: false })
    return [`${method} ${target}`, body && new TextDecoder().decode(body), Object.fromEntries(headers)]
  })
}

function* changedJson(value) {
  if (typeof value !== 'object' || value === null) {
    yield* typeof value === 'string' ? [`${value}x`, '', null, 7] : [String(value), 1 + Number(value), null]
    return
  }
  const isList = Array.isArray(value)
  yield isList ? [...value, 'more'] : { ...value, more: 1 }
  if (isList) yield* [value.toReversed(), ['more', ...value]]
  for (const [key, member] of Object.entries(value)) {
    const others = Object.entries(value).filter(([other]) => other !== key)
    yield isList ? others.map(([, item]) => item) : Object.fromEntries(others)
    for (const changed of changedJson(member))
      yield isList ? value.with(Number(key), changed) : { ...value, [key]: changed }
  }
}

function changedBodies(body) {
  if (/^[[{]/.test(body)) return [...changedJson(JSON.parse(body))].map((json) => JSON.stringify(json))
  if (!body.startsWith('<')) return [`${body}x`, body.slice(1), body.toUpperCase()]
  return [
    body.replace(/>([^<]+)</, '>$1x<'),
    body.replace(/<\/[^>]+>$/, '<more/>$&'),
    body.replace(/^<[\w:]+/, '$& more="1"'),
    body.replaceAll('><', '>\n  <'),
    body.replace(/(<\/?)(\w)/g, '$1z$2'),
  ]
}

/** A request, and others that each differ from it in one way. */
export function nearMisses([line, body, headers = {}]) {
  const [method, target] = line.split(' ')
  const [path, query] = target.split('?')
  const rest = query ? `?${query}` : ''
  const targets = [
    ...[`${path}x`, `/x${path}`, path.toUpperCase(), path.endsWith('/') ? path.slice(0, -1) || '/' : `${path}/`].map(
      (one) => one + rest,
    ),
    `${target}${query ? '&' : '?'}more=1`,
    ...(query ? [path, `${target}x`, `${path}?more=1&${query}`, `${target}&${query}`] : []),
  ]
  const changedHeaders = Object.entries(headers).flatMap(([name, value]) => [
    Object.fromEntries(Object.entries(headers).filter(([other]) => other !== name)),
    { ...headers, [name]: `x${value}` },
    { ...headers, [name]: `${value};v=1` },
  ])
  return [
    [line, body, headers],
    [`${method === 'PATCH' ? 'PUT' : 'PATCH'} ${target}`, body, headers],
    ...targets.map((other) => [`${method} ${other}`, body, headers]),
    ...[...changedHeaders, { ...headers, 'X-More': '1' }].map((other) => [line, body, other]),
    ...(body ? [undefined, ...changedBodies(body)] : []).map((other) => [line, other, headers]),
  ]
}
