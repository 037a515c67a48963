// A cloud assembly: what a CDK app hands to the CDK command. Written directly, it needs no CDK library.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { bundleOf } from '../../../adapters/package-files.ts'
import type { Deployment } from '../cloud.ts'
import { zipOf } from '../zip.ts'
import { templateOf } from './template.ts'

/** An early version of the assembly's schema, since the command reads none that is later than its own. */
const SCHEMA_VERSION = '36.0.0'

// The names that `cdk bootstrap` gives. The command fills in the placeholders.
const placeholder = (name: string): string => `\${AWS::${name}}`
const bootstrapped = (what: string): string =>
  `cdk-hnb659fds-${what}-${placeholder('AccountId')}-${placeholder('Region')}`
const roleArn = (job: string): string =>
  `arn:${placeholder('Partition')}:iam::${placeholder('AccountId')}:role/${bootstrapped(`${job}-role`)}`
const needsBootstrap = (version: number): object => ({
  requiresBootstrapStackVersion: version,
  bootstrapStackVersionSsmParameter: '/cdk-bootstrap/hnb659fds/version',
})

/** Makes the deployment's folder an assembly with one stack. */
export function writeAssembly(deployment: Deployment): void {
  const { name, write } = deployment
  const bundle = readFileSync(bundleOf('lambda'))
  const hash = createHash('sha256').update(bundle).digest('hex')
  const [bucketName, objectKey] = [bootstrapped('assets'), `${hash}.zip`]
  const destination = { bucketName, objectKey, assumeRoleArn: roleArn('file-publishing') }

  write('lambda.zip', zipOf({ 'index.mjs': bundle }))
  write('stack.json', templateOf(deployment, { Code: { S3Bucket: { 'Fn::Sub': bucketName }, S3Key: objectKey } }))
  write('assets.json', {
    version: SCHEMA_VERSION,
    files: { [hash]: { source: { path: 'lambda.zip', packaging: 'file' }, destinations: { current: destination } } },
  })
  write('manifest.json', {
    version: SCHEMA_VERSION,
    artifacts: {
      [`${name}.assets`]: { type: 'cdk:asset-manifest', properties: { file: 'assets.json', ...needsBootstrap(6) } },
      [name]: {
        type: 'aws:cloudformation:stack',
        environment: 'aws://unknown-account/unknown-region',
        dependencies: [`${name}.assets`],
        properties: {
          templateFile: 'stack.json',
          assumeRoleArn: roleArn('deploy'),
          cloudFormationExecutionRoleArn: roleArn('cfn-exec'),
          lookupRole: { arn: roleArn('lookup'), ...needsBootstrap(8) },
          ...needsBootstrap(6),
        },
      },
    },
  })
}
