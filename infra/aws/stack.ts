import { CfnOutput, CfnParameter, SecretValue, Stack, type StackProps } from 'aws-cdk-lib'
import { CfnPolicy, type IRole } from 'aws-cdk-lib/aws-iam'
import type { Construct } from 'constructs'
import { Pacthost } from '../../src/adapters/cdk/index.ts'
import { secretParameters } from '../../src/adapters/cdk/parameters.ts'
import { QUEUE_POLICY, queuePolicyDocument } from '../../src/adapters/cdk/queue-policy.ts'
import type { Variables } from '../../src/settings/deployed.ts'
import { settingsFromEnv } from '../../src/settings/resolve.ts'

export interface PacthostStackProps extends StackProps {
  /** Leave out the access key, and make the admin token optional. */
  readonly open: boolean
  /** Reserved concurrency; undefined leaves only the account's own limit. */
  readonly maxConcurrency: number | undefined
  /** Further settings. They are written into the template. */
  readonly variables: Variables
  /** The SQS queues that the mock may send to. The parameter `MessageTarget` names them. */
  readonly queueArns?: readonly string[]
}

/** The construct in a stack of its own, with its secrets as parameters. */
export class PacthostStack extends Stack {
  constructor(scope: Construct, id: string, props: PacthostStackProps) {
    super(scope, id, { description: 'pacthost: Pact contracts served as a mock API', ...props })

    const secrets = secretParameters(props.open).map(({ setting, id, ...rules }) => [
      setting,
      SecretValue.cfnParameter(new CfnParameter(this, id, { noEcho: true, ...rules })),
    ])
    // CDK leaves the id "Default" out of logical ids, so they are those of resources made in the stack itself.
    const { url, store, handler } = new Pacthost(this, 'Default', {
      open: props.open,
      maxConcurrency: props.maxConcurrency ?? 'none',
      secrets: Object.fromEntries(secrets),
      settings: settingsFromEnv(props.variables),
    })
    if (props.queueArns?.length) {
      new CfnPolicy(this, QUEUE_POLICY, {
        policyName: QUEUE_POLICY,
        policyDocument: queuePolicyDocument(props.queueArns),
        roles: [(handler.role as IRole).roleName],
      })
    }

    new CfnOutput(this, 'Url', { value: url, description: 'The base URL' })
    new CfnOutput(this, 'Store', { value: store, description: 'Where the pacts are' })
  }
}
