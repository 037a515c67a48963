// Node 20 finds no named exports in this CommonJS package.
import azure, { type HttpRequest, type HttpResponse, type InvocationContext } from '@azure/functions'
import { azureBlobStore } from '../../storage/azure-blob.ts'
import * as folder from '../../storage/folder.ts'
import { deployedApp, type HandlerOptions } from '../deployment.ts'
import { AZURE_METHODS } from '../platform-limits.ts'
import { discardedBodies } from './discarded-body.ts'
import { azureResponse } from './response.ts'

type Handler = (request: HttpRequest, context?: InvocationContext) => Promise<HttpResponse>

/**
 * Registers the catch-all function and gives its handler, which reads `PACTHOST_*` variables.
 * Call it as the app starts: it turns on HTTP streams, without which the host drops a chunked request's body.
 */
export function register(options: HandlerOptions = {}): Handler {
  const app = deployedApp({ drivers: { azblob: azureBlobStore, folder } }, process.env, options)
  const bodyOf = discardedBodies()
  const handler: Handler = async (request, context) =>
    azureResponse(await app.fetch(webRequest(request), { body: bodyOf(request, context?.invocationId) }))
  azure.app.setup({ enableHttpStream: true })
  azure.app.http('pacthost', { route: '{*route}', methods: [...AZURE_METHODS], authLevel: 'anonymous', handler })
  return handler
}

function webRequest({ url, method, headers, body }: HttpRequest): Request {
  return new Request(url, { method, headers, body, duplex: 'half' } as RequestInit)
}
