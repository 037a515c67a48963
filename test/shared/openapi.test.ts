// Real OpenAPI documents: each operation gives a valid request an answer that Ajv accepts.
// OPENAPI_DIR names a folder of other documents to measure. Each of its entries is a document, or a folder with one.
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folderOf, serve } from '../support/cli.ts'
import { judge, requestFor, send } from './openapi-exchange.ts'
import { loadDocument, operationsOf } from './openapi-judge.ts'

const FOLDER = process.env.OPENAPI_DIR ?? join(process.env.SHARED_DIR ?? '', 'data/openapi')

function documentIn(path: string): string | undefined {
  if (statSync(path).isDirectory())
    return readdirSync(path)
      .map((name) => documentIn(join(path, name)))
      .find(Boolean)
  return /^\s*"?(?:openapi|swagger)"?\s*: *["']?\d/m.test(readFileSync(path, 'utf8')) ? path : undefined
}

test.for(readdirSync(FOLDER))('%s', { timeout: 600_000 }, async (name, { annotate, skip }) => {
  const store = folderOf()
  cpSync(join(FOLDER, name), join(store, name), { recursive: true })
  const document = loadDocument(documentIn(store))
  skip(!document.paths, 'It has only webhooks.')
  const { url } = await serve(['--dir', store])
  const counts = {}
  const count = (name) => {
    counts[name] = (counts[name] ?? 0) + 1
  }
  const faults = []
  for (const operation of operationsOf(document)) {
    const label = `${operation.method} ${operation.path}`
    const independent = await requestFor(document, operation)
    const request = independent ?? (await requestFor(document, operation, true))
    count(independent ? 'independent requests' : 'other requests')
    if (!request) faults.push(`${label}: no valid request could be made`)
    const statuses = Object.keys(operation.responses ?? {}).filter((code) => /^[2-5]\d\d$/.test(code))
    for (const code of request ? [undefined, ...statuses] : []) {
      const headers = { ...request.headers, ...(code && { Prefer: `code=${code}` }) }
      const { verdict, why } = judge(document, operation, await send(url, { ...request, headers }), code)
      count(`${code ? 'statuses' : 'operations'}: ${verdict}`)
      if (verdict === 'failed') faults.push(`${label} ${code ?? ''}: ${why}`)
    }
  }
  await annotate(JSON.stringify(counts))
  expect(faults).toEqual([])
})
