/** The most that a Lambda event or result may take, as JSON. */
export const LAMBDA_PAYLOAD_BYTES = 6 * 1024 * 1024

/** The same behind an Application Load Balancer, whose "1 MB" is taken in its smaller sense. */
export const ALB_PAYLOAD_BYTES = 1_000_000

/** The methods that reach an Azure function. Its library cannot represent TRACE or CONNECT. */
export const AZURE_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const
