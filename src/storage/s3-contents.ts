// The SDK takes longer to decode the 1,000 objects of a listing than S3 takes to send them. So the objects of a plain
// listing are read here, and the SDK is left the rest of it. Anything unusual is left to the SDK whole.
import { Readable } from 'node:stream'
import type { _Object, ListObjectsV2Command } from '@aws-sdk/client-s3'
import { undefinedOn } from '../base/undefined-on.ts'

/** Looks ahead for a field of an object, since stores give the fields in different orders. */
const field = (name: string, value: string): string => `(?=(?:<(?!/Contents>)[^<]*)*?<${name}>${value}</${name}>)`

const QUOTE = '(?:"|&quot;|&#34;)?'
const FIELDS = [
  field('Key', String.raw`([^<&\s"\\]+)`),
  field('ETag', String.raw`${QUOTE}([\w-]+)${QUOTE}`),
  field('Size', String.raw`(\d+)`),
]
const OBJECT = new RegExp(String.raw`<Contents>\s*${FIELDS.join('')}.*?</Contents>`, 'gs')
/** The folders of a shallow listing, which no caller needs. */
const FOLDERS = /<CommonPrefixes>.*?<\/CommonPrefixes>/gs

function split(whole: string): { objects: _Object[]; rest: string } {
  const xml = whole.replace(FOLDERS, '')
  const [start, end] = [xml.indexOf('<Contents>'), xml.lastIndexOf('</Contents>') + '</Contents>'.length]
  if (start < 0) return { objects: [], rest: xml }
  // By way of JSON, whose strings are copies: a part of a string would keep the whole listing in memory.
  const json = xml.slice(start, end).replace(OBJECT, '{"Key":"$1","ETag":"$2","Size":$3},')
  const objects = undefinedOn([SyntaxError], () => JSON.parse(`[${json.slice(0, -1)}]`) as _Object[])
  return objects ? { objects, rest: xml.slice(0, start) + xml.slice(end) } : { objects: [], rest: xml }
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
        const { objects, rest } = split(Buffer.concat(await response.body.toArray()).toString())
        taken = objects
        response.body = Readable.from([Buffer.from(rest)])
        return result
      },
    { step: 'deserialize', priority: 'low' },
  )
  return () => taken
}
