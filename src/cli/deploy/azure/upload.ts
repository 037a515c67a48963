import { messageOf } from '../../../base/log.ts'
import type { Command, Terminal } from '../cloud.ts'

const ATTEMPTS = 5
const PAUSE_SECONDS = 60

/** The failures that a new app gets over by itself, by the words that `az` has for them. */
const PASSING_CAUSES = [
  {
    words: /(InaccessibleStorage|BlobUploadFailed).*\b403\b|AuthorizationPermissionMismatch/s,
    cause: "Storage refuses the app's identity. New role assignments take minutes to arrive.",
  },
  {
    words: /status code:? '?50[234]\b|Bad Gateway|Service Unavailable|Gateway Time-?out/i,
    cause: "The app's deployment service does not answer yet.",
  },
]

/** Runs the upload, and repeats it only while waiting can help. */
export async function upload(command: Command, { run, say, wait }: Terminal): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      run({ ...command, captureErrors: true })
      return
    } catch (error) {
      const message = messageOf(error)
      const passing = PASSING_CAUSES.find(({ words }) => words.test(message))
      if (!passing || attempt === ATTEMPTS) throw new Error(`The upload failed. ${message}`)
      say(`${message}\n${passing.cause} Trying again in ${PAUSE_SECONDS} seconds.`)
      await wait(PAUSE_SECONDS * 1000)
    }
  }
}
