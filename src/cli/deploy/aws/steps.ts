import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { secretParameters } from '../../../adapters/cdk/parameters.ts'
import { packageFile } from '../../../adapters/package-files.ts'
import { messageOf } from '../../../base/log.ts'
import { UsageError } from '../../../base/usage-error.ts'
import type { Environment } from '../../../settings/deployed.ts'
import { variableOf } from '../../../settings/table.ts'
import type { Cloud, Command, Deployed, Deployment } from '../cloud.ts'
import { checkSignIn } from '../tools.ts'
import { writeAssembly } from './assembly.ts'
import { CODE_FROM_PARAMETERS, templateOf } from './template.ts'

const SIGN_IN = 'Sign in to AWS and choose a region, as with AWS_PROFILE and AWS_REGION.'
/** Lambda's 4 KB of variables, less the longest `PACTHOST_STORE`. */
const MOST_SETTING_BYTES = 4_000
const HINTS = `If it names UnreservedConcurrentExecution, the account's quota is low: pass --max-concurrency none.
If it asks whether the environment has been bootstrapped, run: npx cdk bootstrap aws://ACCOUNT-ID/REGION`

/** Deploys a CloudFormation stack with the CDK command. */
export const aws: Cloud = {
  id: 'aws',
  summary: 'A Lambda function and an S3 bucket',
  targets: ['http', 'sqs', 'amqp'],
  tool: { program: 'cdk', install: 'Install the CDK command: npm install --save-dev aws-cdk' },
  flags: {
    'max-concurrency': {
      help: 'The most requests at once; none for an account with a low Lambda quota',
      default: '50',
      value: { placeholder: 'COUNT', pattern: /^(none|[1-9]\d*)$/, expected: 'a whole number above 0, or none' },
    },
    yes: { help: 'Do not ask before changing permissions' },
  },

  async deploy(deployment): Promise<Deployed | undefined> {
    const { name, dryRun, flags, folder, write, run } = deployment
    // In a folder of its own, so that the cdk.json of the user's project does not apply.
    const cdk = (...args: string[]): Command => ({ program: 'cdk', args: [...args, '--app', '.'], cwd: folder })
    checkSize(deployment)
    writeAssembly(deployment)
    if (dryRun) write('template.json', templateOf(deployment, CODE_FROM_PARAMETERS))

    // CDK has no command that only checks the sign-in. This one reads the deployed stack, if there is one.
    checkSignIn(deployment, cdk('diff', '--no-change-set'), SIGN_IN)
    const approval = flags.yes ? ['--require-approval', 'never'] : []
    try {
      const command = cdk('deploy', '--no-previous-parameters', '--outputs-file', 'outputs.json', ...approval)
      run({ ...command, env: handingOverSecrets(deployment) })
    } catch (error) {
      throw new Error(`${messageOf(error)}\n${HINTS}`)
    }
    if (dryRun) return undefined
    const { Url, Store } = JSON.parse(readFileSync(join(folder, 'outputs.json'), 'utf8'))[name]
    return { url: Url, pacts: Store }
  },
}

/** Lambda would refuse them only once the stack is half updated. */
function checkSize({ variables, secrets }: Deployment): void {
  const bytes = Buffer.byteLength(JSON.stringify({ ...variables, ...secrets }))
  if (bytes <= MOST_SETTING_BYTES) return
  throw new UsageError(
    `The settings take ${bytes} bytes, and Lambda has room for ${MOST_SETTING_BYTES}. Shorten PACTHOST_WEBHOOKS or PACTHOST_MESSAGE_TARGET.`,
  )
}

/** The variables that make add-secrets.mjs give CDK the secrets, off the command line. */
function handingOverSecrets({ open, secrets }: Deployment): Environment {
  const preload = pathToFileURL(packageFile('infra/aws/add-secrets.mjs'))
  const values = secretParameters(open).map(({ id, setting }) => [id, secrets[variableOf(setting)]])
  return {
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --import=${preload}`.trim(),
    PACTHOST_CDK_PARAMETERS: JSON.stringify(Object.fromEntries(values)),
  }
}
