import { CHECK_OPTIONS, runChecks } from '../checks/run-checks.ts'
import type { Command, Input } from '../support/command.ts'
import { providerOf } from '../verify/provider.ts'
import { createReplay } from '../verify/replay.ts'
import { stateChangerOf } from '../verify/states.ts'

const run = (input: Input): Promise<number> =>
  runChecks('verify', input, createReplay(providerOf(input), stateChangerOf(input), input.has('safe-methods')))

export const command: Command = {
  usage: 'PATH… --provider-url URL [OPTIONS]',
  options: {
    'provider-url': { placeholder: 'URL', help: "The real provider; each contract's path is added to this" },
    header: {
      short: 'H',
      placeholder: "'NAME: VALUE'",
      help: "Send this header, in place of the contract's own of that name; repeatable",
    },
    'safe-methods': { help: 'Send only GET, HEAD and OPTIONS, and skip the other interactions' },
    'state-change-url': {
      short: 's',
      placeholder: 'URL',
      help: 'POST each provider state here before its interaction',
    },
    'state-change-teardown': { help: 'Also POST each state afterwards, with the action "teardown"' },
    'state-change-as-query': { help: 'Send the state in the query rather than as JSON' },
    timeout: { placeholder: 'SECONDS', help: 'The longest to wait for each whole response (default 30)' },
    'insecure-tls': { help: 'Accept any TLS certificate' },
    ...CHECK_OPTIONS,
  },
  settings: ['extension'],
  run,
}
