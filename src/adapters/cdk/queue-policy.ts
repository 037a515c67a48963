// Needs no CDK, since `pacthost deploy` has none.

/** The logical id and the name of the policy. It stands apart from the role, which therefore never changes. */
export const QUEUE_POLICY = 'SendToQueues'

export const queuePolicyDocument = (arns: readonly string[]): object => ({
  Version: '2012-10-17',
  Statement: [{ Effect: 'Allow', Action: 'sqs:SendMessage', Resource: arns }],
})
