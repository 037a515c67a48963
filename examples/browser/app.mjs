// The application under test: one page, which calls the basket service from the browser.
import { createServer } from 'node:http'

const pageFor = (basketUrl) => `<!doctype html>
<html lang="en">
<title>Basket</title>
<p role="status">Loading…</p>
<script type="module">
  const status = document.querySelector('p')
  const response = await fetch(${JSON.stringify(`${basketUrl}/basket`)})
  if (response.ok) status.textContent = (await response.json()).items.join(', ') || 'Your basket is empty'
  else status.textContent = 'Please try again later'
</script>`

export const createShop = ({ basketUrl }) =>
  createServer((_, response) => response.setHeader('Content-Type', 'text/html; charset=utf-8').end(pageFor(basketUrl)))
