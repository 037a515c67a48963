import { type Context, createContext } from 'preact'

/** Whether the user has signed in with the read token. */
export const ReadOnly: Context<boolean> = createContext(false)
