// The CloudFormation template of one deployment: the resources that the CDK construct gives, with its values filled in.
import { readFileSync } from 'node:fs'
import { secretParameters } from '../../../adapters/cdk/parameters.ts'
import { QUEUE_POLICY, queuePolicyDocument } from '../../../adapters/cdk/queue-policy.ts'
import { packageFile } from '../../../adapters/package-files.ts'
import { DATA_PREFIX, queueAddresses } from '../../../settings/deployed.ts'
import { variableOf } from '../../../settings/table.ts'
import type { Deployment } from '../cloud.ts'

/** Where the function's code is, and the parameters that this needs. */
export interface CodeSource {
  readonly Code: { readonly S3Bucket: unknown; readonly S3Key: unknown }
  readonly Parameters?: object
}

/** For any tool that deploys CloudFormation, such as Terraform. */
export const CODE_FROM_PARAMETERS: CodeSource = {
  Code: { S3Bucket: { Ref: 'CodeBucket' }, S3Key: { Ref: 'CodeKey' } },
  Parameters: {
    CodeBucket: { Type: 'String', Description: 'The bucket that holds lambda.zip, in the region of the stack' },
    CodeKey: { Type: 'String', Description: 'The key of lambda.zip; new code needs a new key' },
  },
}

export function templateOf({ open, flags, variables, expiryDays, queues }: Deployment, source: CodeSource): object {
  const template = JSON.parse(readFileSync(packageFile('infra/aws/resources.json'), 'utf8'))
  const mock = template.Resources.MockAFF4BD5B.Properties
  const bucket = template.Resources.PactsA57C0CDC.Properties

  mock.Code = source.Code
  if (flags.maxConcurrency !== 'none') mock.ReservedConcurrentExecutions = Number(flags.maxConcurrency)
  Object.assign(mock.Environment.Variables, variables)
  bucket.LifecycleConfiguration.Rules.find(({ Id }: { Id: string }) => Id === DATA_PREFIX).ExpirationInDays = expiryDays
  if (queues.length) template.Resources[QUEUE_POLICY] = queuePolicyOf(queueAddresses({ queues }))

  template.Parameters = { ...source.Parameters }
  for (const parameter of secretParameters(open)) {
    mock.Environment.Variables[variableOf(parameter.setting)] = { Ref: parameter.id }
    template.Parameters[parameter.id] = {
      Type: 'String',
      NoEcho: true,
      Description: parameter.description,
      Default: parameter.default,
      AllowedPattern: parameter.allowedPattern,
      ConstraintDescription: parameter.constraintDescription,
    }
  }
  return template
}

const queuePolicyOf = (arns: readonly string[]): object => ({
  Type: 'AWS::IAM::Policy',
  Properties: { PolicyName: QUEUE_POLICY, PolicyDocument: queuePolicyDocument(arns), Roles: [{ Ref: 'Role1ABCC5F0' }] },
})
