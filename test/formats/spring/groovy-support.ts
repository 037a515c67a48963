import { mockOf } from '../../support/app.ts'

/** A Groovy contract for `POST /a`. The request's own lines start at line 3. */
export const groovy = (request = '', response = '', rest = '') =>
  `Contract.make {\nrequest { method 'POST'; url '/a'\n${request}\n}\nresponse { status 200\n${response}\n}\n${rest}\n}`

/** The status that a contract gives for each call, which is a line or the options for `POST /a`. */
export async function statuses(text, ...calls) {
  const mock = await mockOf({ 'a.groovy': text })
  const results = []
  for (const call of calls) {
    results.push((await (typeof call === 'string' ? mock.call(call) : mock.call('POST /a', call))).status)
  }
  return results
}

export const answer = async (text, options = {}, others = {}) =>
  (await mockOf({ 'a.groovy': text, ...others })).call('POST /a', options)
