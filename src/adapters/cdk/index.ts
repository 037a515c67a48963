// pacthost/cdk. The ids of the constructs are part of the logical ids: another id would replace a deployed resource.
import { dirname } from 'node:path'
import { Duration, Fn, RemovalPolicy, Token } from 'aws-cdk-lib'
import * as iam from 'aws-cdk-lib/aws-iam'
import * as lambda from 'aws-cdk-lib/aws-lambda'
import * as logs from 'aws-cdk-lib/aws-logs'
import * as s3 from 'aws-cdk-lib/aws-s3'
import type * as sqs from 'aws-cdk-lib/aws-sqs'
import { Construct } from 'constructs'
import { configurationOf, DATA_PREFIX, LEDGER_PREFIX, PACTS_PREFIX } from '../../settings/deployed.ts'
import { isTargetName } from '../../settings/message-target.ts'
import { bundleOf } from '../package-files.ts'
import { type EnvironmentProps, environmentOf } from './environment.ts'

export interface PacthostProps extends EnvironmentProps {
  /** A bucket of your own, which is left as it is. By default a private one is made, with rules of expiry. */
  readonly bucket?: s3.IBucket
  /** Message targets, by name. The mock may send to these queues, and to no others. */
  readonly queues?: Readonly<Record<string, sqs.IQueue>>
  /** Reserved concurrency: 50 by default. `'none'` leaves only the account's own limit. */
  readonly maxConcurrency?: number | 'none'
}

/** A Lambda function behind a Function URL, serving the contracts under `pacts/` in a bucket. */
export class Pacthost extends Construct {
  /** The function's URL, without a slash at the end. */
  readonly url: string
  /** Where the pacts are, as `pacthost push --to` takes it. */
  readonly store: string
  readonly bucket: s3.IBucket
  readonly handler: lambda.Function

  constructor(scope: Construct, id: string, props: PacthostProps = {}) {
    super(scope, id)
    // The peer range is wide, so that an older CDK does not stop a team from installing pacthost for its tests.
    if (!lambda.Runtime.NODEJS_24_X) throw new Error('pacthost/cdk needs an aws-cdk-lib that knows Node 24: update it.')
    const environment = environmentOf(props)
    const reservedConcurrentExecutions = concurrencyOf(props)

    this.bucket = props.bucket ?? createBucket(this, props)
    this.store = `s3://${this.bucket.bucketName}/${PACTS_PREFIX}`
    const logGroup = new logs.LogGroup(this, 'Logs', {
      retention: logs.RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    })
    this.handler = new lambda.Function(this, 'Mock', {
      code: lambda.Code.fromAsset(dirname(bundleOf('lambda'))),
      handler: 'index.handler',
      runtime: lambda.Runtime.NODEJS_24_X,
      architecture: lambda.Architecture.ARM_64,
      memorySize: 1024,
      // A run may delay a response by two minutes.
      timeout: Duration.seconds(150),
      reservedConcurrentExecutions,
      role: createRole(this, this.bucket, logGroup),
      logGroup,
      environment: { ...environment, PACTHOST_STORE: this.store },
    })
    this.bucket.encryptionKey?.grant(this.handler, 'kms:Decrypt', 'kms:GenerateDataKey')
    if (props.queues) addQueues(this.handler, props.queues, environment.PACTHOST_MESSAGE_TARGET)

    // IAM authentication would occupy the Authorization header, and the platform's CORS would replace the mock's.
    const { url } = this.handler.addFunctionUrl({ authType: lambda.FunctionUrlAuthType.NONE })
    // Lambda's own spelling ends in a slash, which a base URL must not.
    this.url = `https://${Fn.parseDomainName(url)}`
  }
}

function addQueues(handler: lambda.Function, queues: Record<string, sqs.IQueue>, otherTargets = ''): void {
  const targets = otherTargets ? [otherTargets] : []
  for (const [name, { queueArn, encryptionMasterKey }] of Object.entries(queues)) {
    if (!isTargetName(name))
      throw new Error(`queues has "${name}", but a name is made of letters, digits and _ . : / -`)
    targets.push(`${name}=${queueArn}`)
    handler.addToRolePolicy(new iam.PolicyStatement({ actions: ['sqs:SendMessage'], resources: [queueArn] }))
    encryptionMasterKey?.grant(handler, 'kms:Decrypt', 'kms:GenerateDataKey')
  }
  if (targets.length) handler.addEnvironment('PACTHOST_MESSAGE_TARGET', targets.join(','))
}

function concurrencyOf({ maxConcurrency = 50 }: PacthostProps): number | undefined {
  if (maxConcurrency === 'none') return undefined
  if (Token.isUnresolved(maxConcurrency) || (Number.isInteger(maxConcurrency) && maxConcurrency > 0)) {
    return maxConcurrency
  }
  throw new Error(`maxConcurrency must be a whole number above 0, or none, not ${maxConcurrency}.`)
}

function createBucket(scope: Construct, { settings }: PacthostProps): s3.Bucket {
  const { expiryDays } = configurationOf({ PACTHOST_RETENTION_HOURS: settings?.retentionHours?.toString() })
  return new s3.Bucket(scope, 'Pacts', {
    blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
    encryption: s3.BucketEncryption.S3_MANAGED,
    enforceSSL: true,
    versioned: true,
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    lifecycleRules: [
      { id: DATA_PREFIX, prefix: `${DATA_PREFIX}/`, expiration: Duration.days(expiryDays) },
      {
        id: 'leftovers',
        noncurrentVersionExpiration: Duration.days(7),
        expiredObjectDeleteMarker: true,
        abortIncompleteMultipartUploadAfter: Duration.days(1),
      },
    ],
  })
}

function createRole(scope: Construct, bucket: s3.IBucket, logGroup: logs.LogGroup): iam.Role {
  const statements = [
    // With no condition on the prefix: S3 answers 403 for a missing key unless the caller may list the bucket.
    { actions: ['s3:ListBucket'], resources: [bucket.bucketArn] },
    {
      actions: ['s3:GetObject', 's3:PutObject', 's3:DeleteObject'],
      resources: [PACTS_PREFIX, DATA_PREFIX, LEDGER_PREFIX].map((prefix) => bucket.arnForObjects(`${prefix}/*`)),
    },
    { actions: ['logs:CreateLogStream', 'logs:PutLogEvents'], resources: [logGroup.logGroupArn] },
  ].map((statement) => new iam.PolicyStatement(statement))
  return new iam.Role(scope, 'Role', {
    assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com'),
    inlinePolicies: { pacthost: new iam.PolicyDocument({ statements }) },
  })
}
