import { type Input, UsageError } from '../support/command.ts'
import { basic, basicIn } from '../support/http-client.ts'

function bearer(token: string, source: string): string {
  if (/^[!-~]+$/.test(token.trim())) return `Bearer ${token.trim()}`
  throw new UsageError(`${source} must be printable ASCII without spaces`)
}

/** The Authorization header that `--user` or `--token` asks for. */
export function flaggedAuthorization({ one }: Input, defaultPassword = ''): string | undefined {
  const [user, token] = [one('user'), one('token')]
  if (user && token) throw new UsageError('--user and --token cannot be combined')
  if (token) return bearer(token, '--token')
  return user ? basic(user.includes(':') ? user : `${user}:${defaultPassword}`) : undefined
}

/** From the flags, else the URL, else the variables that Pact's own tools read. */
export function brokerAuthorization(input: Input, url: URL): string | undefined {
  const { PACT_BROKER_TOKEN: token, PACT_BROKER_USERNAME: user, PACT_BROKER_PASSWORD: password = '' } = process.env
  const given = flaggedAuthorization(input, password) ?? basicIn(url)
  if (given) return given
  if (token) return bearer(token, 'PACT_BROKER_TOKEN')
  return user ? basic(`${user}:${password}`) : undefined
}
