// What a cloud gives `pacthost deploy`, and what it is given.
import type { Configuration, Environment } from '../../settings/deployed.ts'
import type { TargetKind } from '../../settings/message-target.ts'

/** A flag with a value, or a switch if it has no `value`. */
export interface Flag {
  readonly help: string
  readonly value?: { readonly placeholder: string; readonly pattern: RegExp; readonly expected: string }
  readonly default?: string
}

/** By commander's names: `maxInstances` for `--max-instances`. */
export type Flags = Readonly<Record<string, string | boolean | undefined>>

export interface Command {
  /** A program on the PATH. */
  readonly program: string
  readonly args: readonly string[]
  /** By default the user's own folder. */
  readonly cwd?: string
  /** Added to this process's own variables. */
  readonly env?: Environment
  /** Return the standard output instead of showing it. */
  readonly capture?: boolean
  /** Put the standard error into the message of a failure instead of showing it. */
  readonly captureErrors?: boolean
}

/** The world outside the command. */
export interface Terminal {
  /** Whether a program is on the PATH. */
  readonly has: (program: string) => boolean
  /** Runs a command to its end, and throws if it fails. */
  readonly run: (command: Command) => string
  readonly say: (line: string) => void
  readonly wait: (milliseconds: number) => Promise<void>
  readonly fetch: typeof fetch
}

export interface Deployment extends Configuration, Terminal {
  readonly name: string
  readonly open: boolean
  /** `run` prints each command and gives no output, and `secrets` holds placeholders. */
  readonly dryRun: boolean
  readonly flags: Flags
  /** Only this user can read it. It is removed at the end, except in a dry run. */
  readonly folder: string
  /** Writes bytes, or a value as JSON, into `folder`, and returns the path. */
  readonly write: (file: string, content: object) => string
}

export interface Deployed {
  /** Absent if the platform gave the mock no address of its own. */
  readonly url: string | undefined
  /** Where the pacts are kept, for a person to read. */
  readonly pacts: string
}

export interface Cloud {
  readonly id: string
  readonly summary: string
  readonly flags: Readonly<Record<string, Flag>>
  /** The kinds of message target that its bundle can send to. */
  readonly targets: readonly TargetKind[]
  /** The cloud's own tool, and a sentence on how to get it. */
  readonly tool: { readonly program: string; readonly install: string }
  /** Throws if the flags cannot do. */
  checkFlags?(flags: Flags): void
  /** Checks the sign-in before it changes anything. A dry run gives nothing. */
  deploy(deployment: Deployment): Promise<Deployed | undefined>
}
