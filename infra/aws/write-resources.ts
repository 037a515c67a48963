// Writes resources.json, from which `pacthost deploy aws` makes its template without the CDK library.
// Run it after a change to the construct, and then `npm run format`. A test fails until you do.
import { writeFileSync } from 'node:fs'
import { App } from 'aws-cdk-lib'
import { Template } from 'aws-cdk-lib/assertions'
import { PacthostStack } from './stack.ts'

const stack = new PacthostStack(new App(), 'pacthost', { open: true, maxConcurrency: undefined, variables: {} })
const { Description, Resources, Outputs } = Template.fromStack(stack).toJSON()

// What differs from one deployment to the next is filled in by the command.
const mock = Resources.MockAFF4BD5B.Properties
delete mock.Code
mock.Environment.Variables = { PACTHOST_STORE: mock.Environment.Variables.PACTHOST_STORE }

writeFileSync(new URL('resources.json', import.meta.url), JSON.stringify({ Description, Resources, Outputs }, null, 2))
