// What each service in front of Lambda makes of a request, and of a result, as AWS documents it.
// A request is { method, url, headers: [[name, value]], body: Buffer }.
import { isUtf8 } from 'node:buffer'

export const SERVICES = ['function-url', 'http-api', 'http-api-1.0', 'rest-api', 'alb', 'alb-multi-value']

const grouped = (pairs) => {
  const groups = new Map()
  for (const [name, value] of pairs) groups.set(name, [...(groups.get(name) ?? []), value])
  return [...groups]
}
const lists = (pairs) => Object.fromEntries(grouped(pairs))
const joined = (pairs) => Object.fromEntries(grouped(pairs).map(([name, values]) => [name, values.join(',')]))

export function eventOf(service, { method, url, headers, body }, stage = '$default') {
  const [, path, query] = /^([^?]*)\??(.*)$/s.exec(url)
  const lower = headers.map(([name, value]) => [name.toLowerCase(), value])
  const staged = stage === '$default' ? path : `/${stage}${path}`
  const isBase64Encoded = !isUtf8(body)
  const content = { body: body.toString(isBase64Encoded ? 'base64' : 'utf8'), isBase64Encoded }
  const gateway = { apiId: 'a1b2c3d4e5', domainName: 'a1b2c3d4e5.execute-api.us-east-1.amazonaws.com', stage }
  if (service === 'function-url' || service === 'http-api') {
    const isUrl = service === 'function-url'
    const apiId = 'f'.repeat(32)
    const context = isUrl ? { apiId, domainName: `${apiId}.lambda-url.us-east-1.on.aws`, stage: '$default' } : gateway
    const cookies = lower.filter(([name]) => name === 'cookie').flatMap(([, value]) => value.split('; '))
    const others = lower.filter(([name]) => name !== 'cookie')
    return {
      version: '2.0',
      rawPath: isUrl ? path : decodeURIComponent(staged),
      rawQueryString: query,
      headers: joined(isUrl && cookies.length ? [...others, ['cookie', cookies.join('; ')]] : others),
      ...(cookies.length && { cookies }),
      requestContext: { ...context, http: { method } },
      ...(body.length ? content : { isBase64Encoded: false }),
    }
  }
  if (service.startsWith('alb')) {
    const pairs = query
      .split('&')
      .filter(Boolean)
      .map((pair) => /^([^=]*)=?(.*)$/s.exec(pair).slice(1))
    const fields =
      service === 'alb'
        ? { headers: Object.fromEntries(lower), queryStringParameters: Object.fromEntries(pairs) }
        : { multiValueHeaders: lists(lower), multiValueQueryStringParameters: lists(pairs) }
    return { httpMethod: method, path, ...fields, requestContext: { elb: { targetGroupArn: 'arn' } }, ...content }
  }
  const pairs = [...new URLSearchParams(`?${query}`)]
  return {
    ...(service === 'rest-api' ? { path } : { version: '1.0', path: decodeURIComponent(staged) }),
    httpMethod: method,
    headers: Object.fromEntries(headers),
    multiValueHeaders: lists(headers),
    queryStringParameters: query ? Object.fromEntries(pairs) : null,
    multiValueQueryStringParameters: query ? lists(pairs) : null,
    requestContext: { ...gateway, path: staged },
    ...(body.length ? content : { body: null, isBase64Encoded: false }),
  }
}

/** Reads only the fields of the result that this service reads. */
export function replyOf(service, sent) {
  const result = JSON.parse(JSON.stringify(sent))
  const single = Object.entries(result.headers ?? {})
  const multiple = Object.entries(result.multiValueHeaders ?? {}).flatMap(([name, all]) =>
    all.map((one) => [name, one]),
  )
  const v2 = [...single, ...(result.cookies ?? []).map((cookie) => ['set-cookie', cookie])]
  const headers = { 'function-url': v2, 'http-api': v2, alb: single, 'alb-multi-value': multiple }[service]
  const body = Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8')
  return { status: result.statusCode, headers: headers ?? [...single, ...multiple], body }
}
