import { expect, test } from 'vitest'
import { mockOf } from '../../support/app.ts'
import { interaction, pact } from '../../support/pacts.ts'

test('the page and its assets need no token, hold no data, and allow nothing inline or outside', async () => {
  const { call } = await mockOf({ 'a.json': pact([interaction('GET /classified')]) }, { adminToken: 'token' })
  const [page, again] = [await call('GET /__admin'), await call('GET /__admin/')]
  const policy = page.headers.get('content-security-policy')
  expect(policy).toMatch(/^default-src 'none'; script-src 'nonce-[\w-]+'; style-src 'nonce-[\w-]+';/)
  expect(again.headers.get('content-security-policy')).not.toBe(policy)
  const links = [...page.text.matchAll(/(?:src|href)="(.*?)"/g)].map(([, link]) => link)
  expect(links).toHaveLength(3)
  for (const path of links.flatMap((link) => [`/${link}`, `/__admin/${link}`])) {
    const { status, text, headers } = await call(`GET ${path}`)
    expect([status, headers.get('cache-control')]).toEqual([200, expect.stringContaining('immutable')])
    expect(text).not.toContain('classified')
  }
  expect((await call('GET /__admin/console/main.js?v=other')).headers.get('cache-control')).toBe('no-store')
  expect((await call('GET /__admin/console/constructor')).status).toBe(404)
  for (const path of ['interactions/a', '__admin/pacts', 'console/a/pacts'])
    expect((await call(`GET /__admin/${path}`)).status).toBe(401)
})
