// Wraps the Worker so that a test can count and fail its calls to R2, and holds it to the platform's limit on them.
import worker from './index.mjs'

const SUBREQUEST_LIMIT = 1000
let calls = 0
let gated

function gate({ GATE, PACTS }, method) {
  return async (...args) => {
    if (++calls > SUBREQUEST_LIMIT) throw new Error('Too many API requests by single worker invocation.')
    const { ok } = await GATE.fetch('http://gate/', { method: 'POST', body: `${method} ${args[0].prefix ?? args[0]}` })
    if (!ok) throw new Error(`${method}: We encountered an internal error. Please try again. (10001)`)
    return PACTS[method](...args)
  }
}

export default {
  fetch(request, env) {
    calls = 0
    const methods = ['head', 'list', 'get', 'put', 'delete']
    gated ??= { ...env, PACTS: Object.fromEntries(methods.map((method) => [method, gate(env, method)])) }
    return worker.fetch(request, gated)
  },
}
