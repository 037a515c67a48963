// The CDK app. Its context: name, open (true for a mock without a key) and maxConcurrency (a number, or none).
import { App } from 'aws-cdk-lib'
import { configurationOf, queueAddresses } from '../../src/settings/deployed.ts'
import { PacthostStack } from './stack.ts'

const app = new App({ context: { '@aws-cdk/core:validateAgainstDefaultRules': true } })
const context = (key: string, otherwise: string): string => String(app.node.tryGetContext(key) ?? otherwise)

const maxConcurrency = context('maxConcurrency', '50')
if (!/^(none|[1-9]\d*)$/.test(maxConcurrency)) {
  throw new Error(`maxConcurrency must be a whole number above 0, or none, not "${maxConcurrency}".`)
}
const { variables, queues } = configurationOf(process.env)

new PacthostStack(app, context('name', 'pacthost'), {
  open: context('open', 'false') === 'true',
  maxConcurrency: maxConcurrency === 'none' ? undefined : Number(maxConcurrency),
  variables,
  queueArns: queueAddresses({ queues: queues.filter(({ kind }) => kind === 'sqs') }),
})
app.synth()
