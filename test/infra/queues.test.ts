import { App, SecretValue, Stack } from 'aws-cdk-lib'
import { Template } from 'aws-cdk-lib/assertions'
import * as sqs from 'aws-cdk-lib/aws-sqs'
import { expect, test } from 'vitest'
import { Pacthost } from '../../dist/lib/cdk.js'
import { aws } from '../../src/cli/deploy/aws/steps.ts'
import { azure } from '../../src/cli/deploy/azure/steps.ts'
import { cloudflare } from '../../src/cli/deploy/cloudflare/steps.ts'
import { folderOf } from '../support/cli.ts'
import { evaluate, TEMPLATE } from './arm-template.ts'
import { rehearse, SECRETS, TARGET } from './terminal.ts'

const ARN = 'arn:aws:sqs:eu-west-1:123456789012:orders'
const RABBIT = 'r=amqps://user:hunter2@rabbit.example?queue=orders'
const withTargets = (...targets) => ({ ...SECRETS, PACTHOST_MESSAGE_TARGET: targets.join() })
const valuesOf = (parameters) =>
  Object.fromEntries(Object.entries(parameters).map(([name, { value }]) => [name, value]))

test.each([
  [aws, [], 'q=azqueue://shop/orders', 'is azqueue, but a mock on aws sends only to http, sqs, amqp'],
  [azure, ['--location', 'northeurope'], `q=${ARN}`, 'is sqs, but a mock on azure'],
  [cloudflare, [], RABBIT, 'is amqp, but a mock on cloudflare'],
])('a target that the cloud cannot reach stops the deployment: %#', async (cloud, flags, target, message) => {
  const { error, commands, visible } = await rehearse(cloud, flags, withTargets(target))
  expect([error, commands]).toEqual([expect.stringContaining(message), []])
  expect(visible).not.toContain('hunter2')
})

test('on AWS the role may send to the named queues, and the template holds no other target', async () => {
  const { json, files } = await rehearse(aws, [], withTargets(`a=${ARN}`, `b=${ARN}`, TARGET, RABBIT))
  const { Resources } = json('stack.json')
  const { PolicyDocument, Roles } = Resources.SendToQueues.Properties
  expect(PolicyDocument.Statement).toEqual([{ Effect: 'Allow', Action: 'sqs:SendMessage', Resource: [ARN] }])
  expect(Resources[Roles[0].Ref].Type).toBe('AWS::IAM::Role')
  expect(String(files['stack.json'])).not.toContain('hunter2')
})

test('the construct makes targets of its queues, beside those of the secret', () => {
  const stack = new Stack(new App({ outdir: folderOf() }), 'Team')
  const queues = { 'jms:orders': sqs.Queue.fromQueueArn(stack, 'Orders', ARN) }
  new Pacthost(stack, 'Mock', { open: true, queues, secrets: { messageTarget: SecretValue.secretsManager('targets') } })
  const [mock, policy] = ['AWS::Lambda::Function', 'AWS::IAM::Policy'].map(
    (type) => Object.values(Template.fromStack(stack).findResources(type))[0].Properties,
  )
  expect(mock.Environment.Variables.PACTHOST_MESSAGE_TARGET).toBe(
    `{{resolve:secretsmanager:targets:SecretString:::}},jms:orders=${ARN}`,
  )
  expect(policy.PolicyDocument.Statement).toEqual([{ Effect: 'Allow', Action: 'sqs:SendMessage', Resource: ARN }])
  expect(() => new Pacthost(stack, 'Bad', { open: true, queues: { 'a,b': queues['jms:orders'] } })).toThrow('"a,b"')
})

test('on Azure the identity becomes a sender on each named queue, in the group of its account', async () => {
  const account = 'Microsoft.Storage/storageAccounts/shop'
  const az = ({ args }) => (args[0] === 'storage' ? `/subscriptions/s/resourceGroups/other/providers/${account}\n` : '')
  const env = withTargets('a=azqueue://shop/orders?encoding=text', 'b=azqueue://shop/refunds', RABBIT)
  const { json } = await rehearse(azure, ['--location', 'northeurope'], env, az)
  const { resources } = evaluate(TEMPLATE, valuesOf(json('parameters.json').parameters))
  const nested = resources.filter(({ type }) => type === 'Microsoft.Resources/deployments')
  expect(nested).toMatchObject(Array(2).fill({ subscriptionId: 's', resourceGroup: 'other' }))

  const scopes = ['orders', 'refunds'].map((queue) => `${account}/queueServices/default/queues/${queue}`)
  const roles = nested.flatMap(
    ({ properties }) =>
      evaluate(JSON.stringify(properties.template), valuesOf(properties.parameters), scopes).resources,
  )
  const roleDefinitionId = expect.stringContaining('c6a89b2d-59bc-44d0-9896-0f6e12d7b80a')
  expect(roles).toMatchObject(
    scopes.map((scope) => ({ scope, properties: { roleDefinitionId, principalId: 'principal-id' } })),
  )
})

test('on Cloudflare each named queue gets one binding', async () => {
  const env = withTargets('a=cfqueue://order-events', 'b=cfqueue://order-events?encoding=text', TARGET)
  const { json } = await rehearse(cloudflare, [], env)
  expect(json('wrangler.json').queues).toEqual({
    producers: [{ binding: 'QUEUE_ORDER_EVENTS', queue: 'order-events' }],
  })
})
