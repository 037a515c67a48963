// The application under test. All it knows of the mock is a base URL.
import { createServer } from 'node:http'

const ATTEMPTS = 3
const TIMEOUT_MILLISECONDS = 2000

/** Answers `GET /greeting/ID` with the help of the users service. */
export function createGreeter({ usersUrl, token }) {
  async function greeting(id) {
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      const response = await fetch(`${usersUrl}/users/${id}`, {
        headers: { Authorization: `Bearer ${token}` },
        signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS),
      })
      if (response.ok) return `Hello, ${(await response.json()).name}`
      if (response.status < 500) break
    }
    return 'Hello, stranger'
  }

  return createServer(async (request, response) => {
    response.end(await greeting(request.url.split('/').at(-1)).catch(() => 'Hello, whoever you are'))
  })
}
