// The CDK app. Its context: name, open (true for a mock without a key) and maxConcurrency (a number, or none).
import { dirname } from 'node:path'
import { App } from 'aws-cdk-lib'
import { configurationOf } from '../common/configuration.ts'
import { built } from '../common/tools.ts'
import { PacthostStack } from './stack.ts'

const app = new App({ context: { '@aws-cdk/core:validateAgainstDefaultRules': true } })
const context = (key: string, otherwise: string): string => String(app.node.tryGetContext(key) ?? otherwise)

const maxConcurrency = context('maxConcurrency', '50')
if (!/^(none|[1-9]\d*)$/.test(maxConcurrency)) {
  throw new Error(`maxConcurrency must be a whole number above 0, or none, not "${maxConcurrency}".`)
}
const { variables, expiryDays } = configurationOf(process.env)

new PacthostStack(app, context('name', 'pacthost'), {
  bundle: dirname(built('lambda')),
  open: context('open', 'false') === 'true',
  maxConcurrency: maxConcurrency === 'none' ? undefined : Number(maxConcurrency),
  variables,
  expiryDays,
})
app.synth()
