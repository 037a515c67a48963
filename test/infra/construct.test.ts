import { App, CfnParameter, SecretValue, Stack } from 'aws-cdk-lib'
import { Template } from 'aws-cdk-lib/assertions'
import * as s3 from 'aws-cdk-lib/aws-s3'
import { AwsSolutionsChecks } from 'cdk-nag'
import { expect, test } from 'vitest'
import { Pacthost } from '../../dist/lib/cdk.js'
import { folderOf } from '../support/cli.ts'
import { TOKEN } from './terminal.ts'

const secrets = { accessKey: SecretValue.secretsManager('key'), adminToken: SecretValue.secretsManager('token') }
const plain = SecretValue.unsafePlainText
const newStack = () =>
  new Stack(new App({ outdir: folderOf(), context: { '@aws-cdk/core:checkSecretUsage': true } }), 'Team')
const all = (stack, type) => Object.values(Template.fromStack(stack).findResources(type)).map((one) => one.Properties)

test("serves a team's own bucket, which it leaves alone, with secrets by reference", () => {
  const stack = newStack()
  const bucket = s3.Bucket.fromBucketName(stack, 'Own', 'team-contracts')
  const origin = new CfnParameter(stack, 'Origin').valueAsString
  new Pacthost(stack, 'Mock', { bucket, secrets, settings: { echo: true, corsOrigin: [origin] } })
  expect([...all(stack, 'AWS::S3::Bucket'), ...all(stack, 'AWS::S3::BucketPolicy')]).toEqual([])
  expect(all(stack, 'AWS::Lambda::Function')[0].Environment.Variables).toEqual({
    PACTHOST_ACCESS_KEY: '{{resolve:secretsmanager:key:SecretString:::}}',
    PACTHOST_ADMIN_TOKEN: '{{resolve:secretsmanager:token:SecretString:::}}',
    PACTHOST_CORS_ORIGIN: { Ref: 'Origin' },
    PACTHOST_ECHO: 'true',
    PACTHOST_STORE: 's3://team-contracts/pacts',
  })
  expect(JSON.stringify(all(stack, 'AWS::IAM::Role'))).toContain('team-contracts/pacthost-data/*')
  expect(JSON.stringify(all(stack, 'AWS::IAM::Role'))).toContain('team-contracts/pacthost-ledger/*')
})

test("may use the key of a team's encrypted bucket", () => {
  const stack = newStack()
  new Pacthost(stack, 'Mock', { secrets, bucket: new s3.Bucket(stack, 'Own', { encryption: s3.BucketEncryption.KMS }) })
  const [{ PolicyDocument }] = all(stack, 'AWS::IAM::Policy')
  expect(PolicyDocument.Statement).toMatchObject([{ Action: ['kms:Decrypt', 'kms:GenerateDataKey'] }])
})

test('can be in a stack twice', () => {
  const stack = newStack()
  new Pacthost(stack, 'One', { secrets })
  new Pacthost(stack, 'Two', { open: true, maxConcurrency: 3 })
  expect(all(stack, 'AWS::S3::Bucket')).toHaveLength(2)
  expect(all(stack, 'AWS::Lambda::Function').map((one) => one.ReservedConcurrentExecutions)).toEqual([50, 3])
})

test.each([
  [undefined, 'Give secrets.accessKey and secrets.adminToken, or set open'],
  [{ secrets, open: true }, 'secrets.accessKey is given'],
  [{ secrets: { ...secrets, accessKey: TOKEN } }, 'secrets.accessKey must be a SecretValue'],
  [{ secrets: { ...secrets, accessKey: plain('') } }, 'secrets.accessKey must be printable'],
  [{ secrets: { ...secrets, accessKey: plain('short') } }, 'secrets.accessKey must have at least 16'],
  [{ secrets: { accessKey: plain(TOKEN), adminToken: plain(TOKEN) } }, 'must differ'],
  [{ secrets: { ...secrets, echo: plain('true') } }, 'secrets.echo is not one of accessKey'],
  [{ open: true, settings: { adminToken: TOKEN } }, 'put it in secrets'],
  [{ secrets, settings: { store: 's3://other' } }, 'settings.store is no setting'],
  [{ secrets, settings: { missStatus: 200 } }, 'settings.missStatus must be a whole number'],
  [{ secrets, maxConcurrency: 0 }, 'maxConcurrency must be'],
])('refuses props %#: %s', (props, message) => {
  expect(() => new Pacthost(newStack(), 'Mock', props)).toThrow(message)
})

test("breaks only the rules of cdk-nag's AwsSolutions that docs/guides/aws.md explains", () => {
  const stack = newStack()
  new Pacthost(stack, 'Mock', { secrets })
  const { violations } = new AwsSolutionsChecks().validateScope(stack)
  expect([...new Set(violations.map(({ ruleName }) => ruleName.replace(/\[.*/, '')))].sort()).toEqual([
    'AwsSolutions-IAM5',
    'AwsSolutions-L1',
    'AwsSolutions-S1',
  ])
})
