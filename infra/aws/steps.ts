import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../../src/base/log.ts'
import type { Cloud } from '../common/script.ts'
import { built, ROOT } from '../common/tools.ts'

const CDK = join(ROOT, 'node_modules', 'aws-cdk', 'bin', 'cdk')
const HINTS = `If it names UnreservedConcurrentExecution, the account's quota is low: pass --max-concurrency none.
If it asks whether the environment has been bootstrapped, see docs/aws.md.`

/** Deploys the CDK stack. */
export const aws: Cloud = {
  id: 'aws',
  flags: {
    'max-concurrency': {
      help: 'The most requests at once; none for an account with a low Lambda quota',
      default: '50',
      value: { placeholder: 'COUNT', pattern: /^(none|[1-9]\d*)$/, expected: 'a whole number above 0, or none' },
    },
    yes: { help: 'Do not ask before changing permissions' },
  },

  async deploy({ name, open, flags, folder, run }) {
    built('lambda')
    const outputs = join(folder, 'outputs.json')
    const context = { name, open, maxConcurrency: flags['max-concurrency'] }
    const args = [
      ...['--import', new URL('add-secrets.ts', import.meta.url).href, CDK, 'deploy'],
      ...Object.entries(context).flatMap(([key, value]) => ['--context', `${key}=${value}`]),
      ...['--no-previous-parameters', '--outputs-file', outputs, '--output', join(folder, 'cdk.out')],
      ...(flags.yes ? ['--require-approval', 'never'] : []),
    ]
    try {
      run({ program: 'node', args, cwd: import.meta.dirname })
    } catch (error) {
      throw new Error(`${messageOf(error)}\n${HINTS}`)
    }
    const { Url, Store } = JSON.parse(readFileSync(outputs, 'utf8'))[name]
    return { url: Url, pacts: Store }
  },
}
