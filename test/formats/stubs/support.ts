import { mockOf } from '../../support/app.ts'

/** A YAML contract from objects, JSON being YAML. */
export const contract = (request, response: object = {}, rest = {}) =>
  JSON.stringify({
    request: { method: 'POST', url: '/a', ...request },
    response: { status: 200, ...response },
    ...rest,
  })

export const mapping = (request, response: object = { body: 'ok' }, rest = {}) =>
  JSON.stringify({ request, response, ...rest })

/** The files as the admin route lists them, with their problems as lines. */
export async function listed(mock) {
  const { pacts } = (await mock.call('GET /__admin/pacts')).json
  const lines = (notes) => notes.map(({ place, message }) => `${place}: ${message}`)
  return pacts.map((file) => ({ ...file, errors: lines(file.errors), warnings: lines(file.warnings) }))
}

export const fileOf = async (key, content, others = {}) =>
  (await listed(await mockOf({ ...others, [key]: content }))).find((file) => file.key === key)

/** Which of the JSON bodies a contract for `POST /a` accepts. */
export async function accepts(request, ...bodies) {
  const mock = await mockOf({ 'a.yml': contract(request) })
  const results = []
  for (const one of bodies) {
    const body = typeof one === 'string' ? one : JSON.stringify(one)
    results.push((await mock.call('POST /a', { body, headers: request.headers })).result === 'hit')
  }
  return results
}
