import { shortHash } from '../../base/hash.ts'
import script from '../../console/main.tsx?bundle'
import style from '../../console/styles/main.css?bundle'

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="#3556c8"/>' +
  '<path d="M4 6h8L10 4M12 10H4l2 2" fill="none" stroke="#fff" stroke-width="1.4" stroke-linecap="round" stroke-linejoin="round"/></svg>'

const ASSETS = new Map([
  ['main.js', { type: 'text/javascript', text: script }],
  ['main.css', { type: 'text/css', text: style }],
  ['icon.svg', { type: 'image/svg+xml', text: ICON }],
])
const VERSION = shortHash(script + style + ICON)

const link = (name: string): string => `__admin/console/${name}?v=${VERSION}`

/** While a release rolls out, an instance may be asked for a version that it does not have. That answer is not kept. */
export function asset(name: string, version: string | undefined): Response | undefined {
  const found = ASSETS.get(name)
  const caching = version === VERSION ? 'public, max-age=31536000, immutable' : 'no-store'
  const headers = { 'Content-Type': `${found?.type}; charset=utf-8`, 'Cache-Control': caching }
  return found && new Response(found.text, { headers })
}

/** A contract can put a page or a script on this same origin, so the policy trusts a nonce and not `'self'`. */
export function page(): Response {
  const nonce = crypto.randomUUID()
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    "connect-src 'self'",
    "img-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ]
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>pacthost</title>
<link rel="icon" href="${link('icon.svg')}">
<link rel="stylesheet" href="${link('main.css')}" nonce="${nonce}">
<script type="module" src="${link('main.js')}" nonce="${nonce}"></script>
<body><noscript>The pacthost console needs JavaScript.</noscript></body>
</html>
`
  return new Response(html, {
    headers: {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': policy.join('; '),
      // Not `same-origin`: a mocked page could send that too, and would then keep its hold on the window it opened.
      'Cross-Origin-Opener-Policy': 'noopener-allow-popups',
      'X-Frame-Options': 'DENY',
      'Referrer-Policy': 'same-origin',
    },
  })
}
