import { once } from 'node:events'

/** Gives a function that reads a Worker's megabytes in use, garbage included, as workerd's inspector reports them. */
export async function heapMeter(port, name) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/core:user:${name}`)
  await once(socket, 'open')
  return async () => {
    socket.send(JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' }))
    for (;;) {
      const { result } = JSON.parse((await once(socket, 'message'))[0].data)
      if (result) return (result.usedSize + (result.backingStorageSize ?? 0)) / 2 ** 20
    }
  }
}
