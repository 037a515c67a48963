import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CloudAssembly } from 'aws-cdk-lib/cx-api'
import { unzipSync } from 'fflate'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { aws } from '../../src/cli/deploy/aws/steps.ts'
import type { Command } from '../../src/cli/deploy/cloud.ts'
import { folderOf } from '../support/cli.ts'
import released from './fixtures/released-stack.json' with { type: 'json' }
import { KEY, rehearse, SECRETS, TARGET, TOKEN, WEBHOOKS } from './terminal.ts'

const scratch = mkdtempSync(join(tmpdir(), 'pacthost-cdk-'))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

/** Runs the app as the CDK command does. The command itself would look up an account. */
function synthesize(context: object, env: object = {}, nodeFlags: string[] = []) {
  const out = mkdtempSync(join(scratch, 'out-'))
  const [, app] = JSON.parse(readFileSync('infra/aws/cdk.json', 'utf8')).app.split(' ')
  execFileSync(process.execPath, [...nodeFlags, app], {
    cwd: 'infra/aws',
    env: { ...process.env, ...env, CDK_OUTDIR: out, CDK_CONTEXT_JSON: JSON.stringify(context) },
    stdio: 'pipe',
  })
  const files = readdirSync(out, { recursive: true, encoding: 'utf8' })
  const read = (file: string) => readFileSync(join(out, file), 'utf8')
  const template = JSON.parse(read(files.find((file) => file.endsWith('.template.json')) ?? ''))
  const all = (type: string) => Object.keys(template.Resources).filter((id) => template.Resources[id].Type === type)
  const id = (type: string) => all(type)[0] ?? ''
  const text = files.filter((file) => file.endsWith('.json')).map(read)
  return { out, files, template, all, id, text: text.join(), of: (type: string) => template.Resources[id(type)] }
}

describe('the stack', () => {
  let stack: ReturnType<typeof synthesize>
  beforeAll(() => {
    const settings = { PACTHOST_MESSAGE_TARGET: TARGET, PACTHOST_ECHO: 'true', PACTHOST_RETENTION_HOURS: '240' }
    stack = synthesize({}, { ...SECRETS, ...settings })
  })

  test('runs the built bundle, capped, and for longer than the longest delay', () => {
    expect(stack.files.filter((file) => file.startsWith('asset.') && file.endsWith('index.mjs'))).toHaveLength(1)
    expect(stack.all('AWS::Lambda::Function')).toHaveLength(1)
    const { Properties } = stack.of('AWS::Lambda::Function')
    expect(Properties).toMatchObject({ Handler: 'index.handler', Runtime: 'nodejs24.x' })
    expect(Properties.ReservedConcurrentExecutions).toBe(50)
    expect(Properties.Timeout).toBeGreaterThan(120)
    expect(Properties.Environment.Variables).toMatchObject({
      PACTHOST_ACCESS_KEY: { Ref: 'AccessKey' },
      PACTHOST_ADMIN_TOKEN: { Ref: 'AdminToken' },
      PACTHOST_MESSAGE_TARGET: { Ref: 'MessageTarget' },
      PACTHOST_ECHO: 'true',
      PACTHOST_RETENTION_HOURS: '240',
      PACTHOST_STORE: { 'Fn::Join': ['', ['s3://', { Ref: stack.id('AWS::S3::Bucket') }, '/pacts']] },
    })
  })

  test('may touch its three prefixes and its log group, and nothing else', () => {
    const arn = (type: string) => ({ 'Fn::GetAtt': [stack.id(type), 'Arn'] })
    const objects = (prefix: string) => ({ 'Fn::Join': ['', [arn('AWS::S3::Bucket'), `/${prefix}/*`]] })
    const { ManagedPolicyArns, Policies } = stack.of('AWS::IAM::Role').Properties
    expect(stack.all('AWS::IAM::Role')).toHaveLength(1)
    expect(stack.all('AWS::IAM::Policy')).toEqual([])
    expect(ManagedPolicyArns).toBeUndefined()
    expect(Policies).toHaveLength(1)
    expect(Policies[0].PolicyDocument.Statement).toEqual([
      { Effect: 'Allow', Action: 's3:ListBucket', Resource: arn('AWS::S3::Bucket') },
      {
        Effect: 'Allow',
        Action: ['s3:GetObject', 's3:PutObject', 's3:DeleteObject'],
        Resource: [objects('pacts'), objects('pacthost-data'), objects('pacthost-ledger')],
      },
      { Effect: 'Allow', Action: ['logs:CreateLogStream', 'logs:PutLogEvents'], Resource: arn('AWS::Logs::LogGroup') },
    ])
  })

  test('is public through its URL alone, with CORS left to the mock', () => {
    expect(stack.of('AWS::Lambda::Url').Properties).toEqual({ AuthType: 'NONE', TargetFunctionArn: expect.anything() })
    expect(stack.all('AWS::Lambda::Permission').map((id) => stack.template.Resources[id].Properties)).toMatchObject([
      { Action: 'lambda:InvokeFunctionUrl', FunctionUrlAuthType: 'NONE' },
      { Action: 'lambda:InvokeFunction', InvokedViaFunctionUrl: true },
    ])
    expect(Object.keys(stack.template.Outputs)).toEqual(['Url', 'Store'])
  })

  test('keeps a private bucket when removed, and expires only its own data', () => {
    const { DeletionPolicy, UpdateReplacePolicy, Properties } = stack.of('AWS::S3::Bucket')
    expect([DeletionPolicy, UpdateReplacePolicy]).toEqual(['RetainExceptOnCreate', 'Retain'])
    expect(Object.values(Properties.PublicAccessBlockConfiguration)).toEqual([true, true, true, true])
    expect(stack.of('AWS::S3::BucketPolicy').Properties.PolicyDocument.Statement).toMatchObject([
      { Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } },
    ])
    expect(Properties.LifecycleConfiguration.Rules.filter((rule: object) => 'ExpirationInDays' in rule)).toMatchObject([
      { Prefix: 'pacthost-data/', ExpirationInDays: 11, Status: 'Enabled' },
    ])
    expect(stack.of('AWS::Logs::LogGroup').Properties.RetentionInDays).toBe(30)
  })

  test.each(['AccessKey', 'AdminToken'])('cannot be deployed without %s', (name) => {
    const { NoEcho, Default, AllowedPattern } = stack.template.Parameters[name]
    expect({ NoEcho, Default }).toEqual({ NoEcho: true, Default: undefined })
    expect(['', 'short', ' '.repeat(20), KEY].filter((value) => RegExp(AllowedPattern).test(value))).toEqual([KEY])
  })

  test('holds no secret, and gives none out', () => {
    for (const secret of ['key-0123', TOKEN, 'hunter2']) expect(stack.text).not.toContain(secret)
    expect(stack.template.Parameters.MessageTarget.NoEcho).toBe(true)
    expect(JSON.stringify(stack.template.Outputs)).not.toMatch(/AccessKey|AdminToken|MessageTarget/)
  })

  test('can be open and uncapped, on request', () => {
    const open = synthesize({ name: 'demo', open: 'true', maxConcurrency: 'none' })
    expect(open.files).toContain('demo.template.json')
    expect(open.text).not.toContain('PACTHOST_ACCESS_KEY')
    expect(open.template.Parameters.AdminToken).toMatchObject({ NoEcho: true, Default: '' })
    expect(open.of('AWS::Lambda::Function').Properties.ReservedConcurrentExecutions).toBeUndefined()
  })

  test('fails validation when a property is misspelt', () => {
    const plant = join(scratch, 'plant.cjs')
    writeFileSync(
      plant,
      `const { App } = require('node:module').createRequire(process.cwd() + '/')('aws-cdk-lib')
      const { synth } = App.prototype
      App.prototype.synth = function () {
        this.node.findChild('pacthost').node.findChild('Default').node.findChild('Mock').node.defaultChild.addPropertyOverride('Tiemout', 3)
        return synth.call(this)
      }`,
    )
    expect(() => synthesize({}, {}, ['--require', plant])).toThrow('Tiemout')
  })
})

const cdk = ({ cwd = '' }: Command) => {
  const outputs = { Url: 'https://abc.lambda-url.example', Store: 's3://bucket/pacts' }
  writeFileSync(join(cwd, 'outputs.json'), JSON.stringify({ demo: outputs, pacthost: outputs }))
  return ''
}

describe('the steps', () => {
  test('deploy once, with no secret in sight', async () => {
    const { commands, said, visible, files } = await rehearse(aws, ['--name', 'demo'], SECRETS, cdk)
    expect(commands.map(({ args }) => args.join(' '))).toEqual([
      'diff --no-change-set --app .',
      'deploy --no-previous-parameters --outputs-file outputs.json --app .',
    ])
    expect(said).toContain('URL:     https://abc.lambda-url.example\n')
    expect(visible + Object.values(files).join()).not.toMatch(/0123456789abcdef/)
  })

  test('hand the webhooks over as a secret, unless Lambda has no room for them', async () => {
    const { commands, visible, files, json } = await rehearse(aws, [], { ...SECRETS, PACTHOST_WEBHOOKS: WEBHOOKS }, cdk)
    expect(JSON.parse(commands[1].env.PACTHOST_CDK_PARAMETERS).Webhooks).toBe(WEBHOOKS)
    expect(json('stack.json').Parameters.Webhooks).toEqual({
      Type: 'String',
      NoEcho: true,
      Default: '',
      Description: expect.any(String),
    })
    expect(visible + Object.values(files).join()).not.toContain('hunter2')

    const long = WEBHOOKS.replace('hunter2', 'hunter2'.repeat(600))
    const refused = await rehearse(aws, [], { ...SECRETS, PACTHOST_WEBHOOKS: long }, cdk)
    expect([refused.commands, refused.error]).toEqual([[], expect.stringContaining('Lambda has room for 4000')])
  })

  test('ask nothing with --yes', async () => {
    const { commands } = await rehearse(aws, ['--yes'], SECRETS, cdk)
    expect(commands[1]?.args.join(' ')).toContain('--require-approval never')
  })

  test('name the way out of a low quota when CDK fails', async () => {
    const { error } = await rehearse(aws, [], SECRETS, ({ args }) => {
      if (args[0] === 'deploy') throw new Error('The step above failed.')
      return ''
    })
    expect(error).toContain('--max-concurrency none')
  })

  // If this fails after a change to the construct, run infra/aws/write-resources.ts.
  test.each([
    [[], {}, { ...SECRETS, PACTHOST_ECHO: 'true', PACTHOST_RETENTION_HOURS: '240' }],
    [[], {}, { ...SECRETS, PACTHOST_MESSAGE_TARGET: 'orders=arn:aws:sqs:eu-west-1:123456789012:orders' }],
    [
      ['--name', 'demo', '--open', '--max-concurrency', 'none'],
      { name: 'demo', open: true, maxConcurrency: 'none' },
      {},
    ],
  ])('give CDK what the app would, with %j', async (flags, context, env) => {
    const { files } = await rehearse(aws, flags, env, cdk)
    const [ours] = new CloudAssembly(folderOf(files)).stacks
    const [theirs] = new CloudAssembly(synthesize(context, env).out).stacks
    const essentials = (stack: typeof ours) => {
      const { stackName, environment, assumeRoleArn, cloudFormationExecutionRoleArn, lookupRole } = stack
      const { Rules, ...template } = structuredClone(stack.template)
      delete template.Parameters.BootstrapVersion
      const { Code } = template.Resources.MockAFF4BD5B.Properties
      const assets = JSON.parse(readFileSync(stack.dependencies[0].file, 'utf8')).files
      const { objectKey, ...destination } = Object.values(assets[Code.S3Key.replace('.zip', '')].destinations)[0]
      expect(objectKey).toBe(Code.S3Key)
      delete Code.S3Key
      const bootstrap = [stack.requiresBootstrapStackVersion, stack.bootstrapStackVersionSsmParameter]
      return {
        stackName,
        environment,
        assumeRoleArn,
        cloudFormationExecutionRoleArn,
        lookupRole,
        bootstrap,
        destination,
        template,
      }
    }
    expect(essentials(ours)).toEqual(essentials(theirs))
    expect(Buffer.from(unzipSync(files['lambda.zip'])['index.mjs']).equals(readFileSync('dist/lambda/index.mjs'))).toBe(
      true,
    )
  })
})

// The fixture is the template of the first release. Never regenerate it.
test('a stack of the first release is updated in place', async () => {
  const { json } = await rehearse(aws, [], SECRETS, cdk)
  const { Resources, Parameters, Outputs } = json('stack.json')
  // Lambda, S3 and IAM change these without replacing the resource.
  const fixedPartOf = ({ Properties, ...resource }) => {
    const { Code, Environment, LifecycleConfiguration, Policies, ...properties } = Properties
    return { ...resource, properties }
  }
  expect(json('manifest.json').artifacts.pacthost.type).toBe('aws:cloudformation:stack')
  for (const [id, resource] of Object.entries(released.Resources)) {
    expect(fixedPartOf(Resources[id]), id).toEqual(fixedPartOf(resource))
  }
  expect(Outputs).toEqual(released.Outputs)
  expect(Object.keys(Parameters)).toEqual(expect.arrayContaining(['AccessKey', 'AdminToken', 'MessageTarget']))
})
