import { CfnOutput, CfnParameter, Duration, Fn, RemovalPolicy, Stack, type StackProps } from 'aws-cdk-lib'
import * as iam from 'aws-cdk-lib/aws-iam'
import * as lambda from 'aws-cdk-lib/aws-lambda'
import * as logs from 'aws-cdk-lib/aws-logs'
import * as s3 from 'aws-cdk-lib/aws-s3'
import type { Construct } from 'constructs'
import { DATA_PREFIX, PACTS_PREFIX, SHORTEST_SECRET, type Variables } from '../common/configuration.ts'
import { PARAMETERS } from './parameters.ts'

export interface PacthostStackProps extends StackProps {
  /** The folder of the built Lambda bundle. */
  readonly bundle: string
  /** Leave out the access key, and make the admin token optional. */
  readonly open: boolean
  /** Reserved concurrency; undefined leaves only the account's own limit. */
  readonly maxConcurrency: number | undefined
  /** Further settings. They are written into the template. */
  readonly variables: Variables
  /** When the bucket deletes runs, journals and snapshots. */
  readonly expiryDays: number
}

/** A Lambda function behind a Function URL, serving the pacts of a private bucket. */
export class PacthostStack extends Stack {
  constructor(scope: Construct, id: string, props: PacthostStackProps) {
    super(scope, id, { description: 'pacthost: Pact contracts served as a mock API', ...props })

    const bucket = createBucket(this, props.expiryDays)
    const logGroup = new logs.LogGroup(this, 'Logs', {
      retention: logs.RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    })
    const store = `s3://${bucket.bucketName}/${PACTS_PREFIX}`
    const mock = new lambda.Function(this, 'Mock', {
      code: lambda.Code.fromAsset(props.bundle),
      handler: 'index.handler',
      runtime: lambda.Runtime.NODEJS_24_X,
      architecture: lambda.Architecture.ARM_64,
      memorySize: 1024,
      // A run may delay a response by two minutes.
      timeout: Duration.seconds(150),
      reservedConcurrentExecutions: props.maxConcurrency,
      role: createRole(this, bucket, logGroup),
      logGroup,
      environment: { ...props.variables, ...createSecrets(this, props.open), PACTHOST_STORE: store },
    })
    // IAM authentication would occupy the Authorization header, and the platform's CORS would replace the mock's.
    const { url } = mock.addFunctionUrl({ authType: lambda.FunctionUrlAuthType.NONE })

    // Lambda's own spelling ends in a slash, which a base URL must not.
    new CfnOutput(this, 'Url', { value: `https://${Fn.parseDomainName(url)}`, description: 'The base URL' })
    new CfnOutput(this, 'Store', { value: store, description: 'Where the pacts are' })
  }
}

function createBucket(stack: Stack, expiryDays: number): s3.Bucket {
  return new s3.Bucket(stack, 'Pacts', {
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

function createRole(stack: Stack, bucket: s3.Bucket, logGroup: logs.LogGroup): iam.Role {
  const statements = [
    // With no condition on the prefix: S3 answers 403 for a missing key unless the caller may list the bucket.
    { actions: ['s3:ListBucket'], resources: [bucket.bucketArn] },
    {
      actions: ['s3:GetObject', 's3:PutObject', 's3:DeleteObject'],
      resources: [PACTS_PREFIX, DATA_PREFIX].map((prefix) => bucket.arnForObjects(`${prefix}/*`)),
    },
    { actions: ['logs:CreateLogStream', 'logs:PutLogEvents'], resources: [logGroup.logGroupArn] },
  ].map((statement) => new iam.PolicyStatement(statement))
  return new iam.Role(stack, 'Role', {
    assumedBy: new iam.ServicePrincipal('lambda.amazonaws.com'),
    inlinePolicies: { pacthost: new iam.PolicyDocument({ statements }) },
  })
}

/** CloudFormation itself refuses a deployment that lacks a parameter without a default. */
function createSecrets(stack: Stack, open: boolean): Variables {
  const secret = `[!-~]{${SHORTEST_SECRET},}`
  const required = {
    allowedPattern: `^${secret}$`,
    constraintDescription: `must be at least ${SHORTEST_SECRET} printable ASCII characters, without spaces`,
  }
  const optional = { ...required, allowedPattern: `^(${secret})?$`, default: '' }
  const parameter = (variable: keyof typeof PARAMETERS, description: string, rules: object): Variables => ({
    [variable]: new CfnParameter(stack, PARAMETERS[variable], { noEcho: true, description, ...rules }).valueAsString,
  })
  return {
    ...(!open && parameter('PACTHOST_ACCESS_KEY', 'Mock traffic must present this key', required)),
    ...parameter('PACTHOST_ADMIN_TOKEN', 'Bearer token of the admin routes', open ? optional : required),
    ...parameter('PACTHOST_MESSAGE_TARGET', 'Where triggered messages may be posted: NAME=URL,...', { default: '' }),
  }
}
