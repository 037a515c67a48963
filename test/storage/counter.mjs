// Adds one to a number in a folder store, again and again, by conditional writes: counter.mjs FOLDER TIMES [die]
import { folderStore } from '../../src/storage/folder.ts'
import { exclusively } from '../../src/storage/folder-lock.ts'

const [folder, times, die] = process.argv.slice(2)
const store = folderStore(folder)
if (die) await exclusively(`${folder}/count`, () => process.kill(process.pid, 'SIGKILL'))
for (let done = 0; done < Number(times); ) {
  const blob = await store.get('count')
  const next = Number(Buffer.from(blob?.bytes ?? [])) + 1
  if (await store.put('count', Buffer.from(String(next)), { etag: blob?.etag ?? null })) done++
}
