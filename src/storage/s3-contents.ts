// The SDK takes longer to decode the 1,000 objects of a listing than S3 takes to send them. So the objects of a plain
// listing are read here, and the SDK is left the rest of it. Anything unusual is left to the SDK whole.
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import type { _Object, ListObjectsV2Command } from '@aws-sdk/client-s3'

const CONTENTS = /<Contents>.*?<\/Contents>/gs
const KEY = /<Key>([^<&\s]+)<\/Key>/
const ETAG = /<ETag>(?:"|&quot;|&#34;)?([\w-]+)(?:"|&quot;|&#34;)?<\/ETag>/
const SIZE = /<Size>(\d+)<\/Size>/

function split(xml: string): { objects: _Object[]; rest: string } {
  const objects: _Object[] = []
  for (const one of xml.match(CONTENTS) ?? []) {
    const [Key, ETag, size] = [KEY.exec(one)?.[1], ETAG.exec(one)?.[1], SIZE.exec(one)?.[1]]
    if (!Key || !ETag || !size) return { objects: [], rest: xml }
    objects.push({ Key, ETag, Size: Number(size) })
  }
  // Copies, since a part of a string keeps the whole of it in memory.
  return { objects: JSON.parse(JSON.stringify(objects)) as _Object[], rest: xml.replace(CONTENTS, '') }
}

/** Takes the objects out of the reply before the SDK sees it. The result gives them once the command has been sent. */
export function takeContents(command: ListObjectsV2Command): () => _Object[] {
  let taken: _Object[] = []
  command.middlewareStack.add(
    (next): typeof next =>
      async (input): ReturnType<typeof next> => {
        const result = await next(input)
        const response = result.response as { statusCode: number; body: Readable }
        if (response.statusCode !== 200) return result
        const { objects, rest } = split(await text(response.body))
        taken = objects
        response.body = Readable.from([Buffer.from(rest)])
        return result
      },
    { step: 'deserialize', priority: 'low' },
  )
  return () => taken
}
