import { app as functions, type HttpRequest, type HttpResponse } from '@azure/functions'
import type { Delivery } from '../../http/types.ts'
import { azureBlobStore } from '../../storage/azure-blob.ts'
import * as folder from '../../storage/folder.ts'
import { deployedApp, type HandlerOptions } from '../deployment.ts'
import { AZURE_METHODS } from '../platform-limits.ts'
import { azureResponse } from './response.ts'

/**
 * Registers the catch-all function and gives its handler, which reads `PACTHOST_*` variables.
 * Call it as the app starts: it turns on HTTP streams, without which the host drops a chunked request's body.
 */
export function register(options: HandlerOptions = {}): (request: HttpRequest) => Promise<HttpResponse> {
  const app = deployedApp({ drivers: { azblob: azureBlobStore, folder } }, process.env, options)
  const handler = async (request: HttpRequest): Promise<HttpResponse> =>
    azureResponse(await app.fetch(webRequest(request), deliveryOf(request)))
  functions.setup({ enableHttpStream: true })
  functions.http('pacthost', { route: '{*route}', methods: [...AZURE_METHODS], authLevel: 'anonymous', handler })
  return handler
}

function webRequest({ url, method, headers, body }: HttpRequest): Request {
  return new Request(url, { method, headers, body, duplex: 'half' } as RequestInit)
}

/** Matching a request without the body that it was sent with could pick another interaction, and nobody would know. */
function deliveryOf({ method, headers }: HttpRequest): Delivery {
  const hadBody = Number(headers.get('content-length')) > 0 || headers.has('transfer-encoding')
  if (!hadBody || (method !== 'GET' && method !== 'HEAD')) return {}
  return { body: () => Promise.reject(new Error(`Azure Functions discards the body of a ${method} request.`)) }
}
