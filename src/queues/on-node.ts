import type { QueueDrivers } from './driver.ts'

/** Every queue that Node can reach. A cloud's adapter lists its own, so that its bundle holds no other cloud's client. */
export const QUEUES_ON_NODE: QueueDrivers = {
  sqs: async () => (await import('./sqs.ts')).sqsDriver,
  azqueue: async () => (await import('./azure.ts')).azureDriver,
  amqp: async () => (await import('./rabbitmq.ts')).rabbitDriver,
}
