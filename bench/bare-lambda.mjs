// The least that a Lambda function on Hono with a bucket can do: one call through the SDK.
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3'
import { Hono } from 'hono'
import { handle } from 'hono/aws-lambda'

const client = new S3Client({ forcePathStyle: true })

export const handler = handle(
  new Hono().get('*', async (c) => {
    const { Body } = await client.send(new GetObjectCommand({ Bucket: 'bench', Key: 'pacts/0.json' }))
    return c.json(JSON.parse(await Body.transformToString()).interactions[0].response.body)
  }),
)
