// Node 20 finds no named exports in this CommonJS package.
import azure, { type HttpRequest, type HttpResponse, type InvocationContext } from '@azure/functions'
import { AZURE_METHODS } from '../../base/platform-limits.ts'
import type { QueueDrivers } from '../../queues/driver.ts'
import { azureBlobStore } from '../../storage/azure-blob.ts'
import * as folder from '../../storage/folder.ts'
import { deployedApp, type HandlerOptions } from '../deployment.ts'
import { discardedBody } from './discarded-body.ts'
import { watchProxiedRequests } from './proxied-requests.ts'
import { callersHeaders, dropFalseHeaders } from './request-headers.ts'
import { azureResponse } from './response.ts'

const FUNCTION_NAME = 'pacthost'

const queues: QueueDrivers = {
  azqueue: async () => (await import('../../queues/azure.ts')).azureDriver,
  amqp: async () => (await import('../../queues/rabbitmq.ts')).rabbitDriver,
}

type Handler = (request: HttpRequest, context?: InvocationContext) => Promise<HttpResponse>

/**
 * Registers the catch-all function and gives its handler, which reads `PACTHOST_*` variables.
 * Call it as the app starts: it turns on HTTP streams, without which the host drops a chunked request's body.
 */
export function register(options: HandlerOptions = {}): Handler {
  const app = deployedApp({ drivers: { azblob: azureBlobStore, folder }, queues }, process.env, options)
  const proxiedRequests = watchProxiedRequests()
  const handler: Handler = async (given, context) => {
    const proxied = proxiedRequests.get(context?.invocationId)
    const { url, method, body } = given
    const headers = callersHeaders(given.headers as Headers, proxied)
    const request = new Request(url, { method, headers, body, duplex: 'half' } as RequestInit)
    return azureResponse(await app.fetch(request, { body: discardedBody(request, proxied) }))
  }
  azure.app.setup({ enableHttpStream: true })
  azure.app.http(FUNCTION_NAME, { route: '{*route}', methods: [...AZURE_METHODS], authLevel: 'anonymous', handler })
  dropFalseHeaders(FUNCTION_NAME)
  return handler
}
