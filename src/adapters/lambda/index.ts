import { messageOf } from '../../base/log.ts'
import { problem } from '../../http/problem.ts'
import type { App } from '../../http/types.ts'
import type { QueueDrivers } from '../../queues/driver.ts'
import * as folder from '../../storage/folder.ts'
import { s3Store } from '../../storage/s3.ts'
import { deployedApp, type HandlerOptions } from '../deployment.ts'
import { type HttpEvent, readEvent, sourceOf } from './event.ts'
import { checkSize, type HttpResult, resultOf } from './result.ts'

const queues: QueueDrivers = {
  sqs: async () => (await import('../../queues/sqs.ts')).sqsDriver,
  amqp: async () => (await import('../../queues/rabbitmq.ts')).rabbitDriver,
}

/** A Lambda handler for Function URL, HTTP API, REST API and ALB events. It reads `PACTHOST_*` variables. */
export function createHandler(options: HandlerOptions = {}): (event: HttpEvent) => Promise<HttpResult> {
  const app = deployedApp({ drivers: { s3: s3Store, folder }, queues }, process.env, options)
  return async (event) => resultOf(await answer(app, event), sourceOf(event))
}

function answer(app: App, event: HttpEvent): Response | Promise<Response> {
  try {
    const [request, delivery] = readEvent(event)
    return app.fetch(request, { ...delivery, checkReply: (reply): void => checkSize(reply, sourceOf(event)) })
  } catch (error) {
    return problem(400, 'The request cannot be read', messageOf(error))
  }
}
