// Every setting, once. Its flag, variable, help text and validation all come from here.
import { LOG_LEVELS } from '../base/log.ts'
import { WARNING_KIND_NAMES } from '../base/warning-kinds.ts'
import * as kinds from './values.ts'

export interface Setting<Value = unknown> {
  readonly kind: kinds.ValueKind<Value>
  readonly help: string
  readonly short: string | undefined
  readonly default: Value
}

function preset<Value>(kind: kinds.ValueKind<Value>, value: Value, help: string, short?: string): Setting<Value> {
  return { kind, help, short, default: value }
}

const optional = <Value>(kind: kinds.ValueKind<Value>, help: string, short?: string): Setting<Value | undefined> =>
  preset<Value | undefined>(kind, undefined, help, short)

const Storage = {
  store: preset(
    kinds.text('STORE'),
    './pacts',
    'Where pacts live: a folder, s3://bucket/prefix, azblob://container/prefix or r2://BINDING/prefix',
  ),
  data: optional(
    kinds.text('STORE'),
    'Where runs, journals and snapshots live; by default memory for a folder, else pacthost-data/ in the same bucket',
  ),
  ledger: optional(
    kinds.text('STORE'),
    'Where versions, results and deployments are kept; by default .pacthost-ledger in the folder, else pacthost-ledger/ in the same bucket',
  ),
  refreshSeconds: preset(kinds.seconds, 5, 'The longest that pacts are served without checking the store'),
  readsPerRequest: optional(
    kinds.wholeNumber('COUNT', 1, 1_000_000),
    'The most files that one request reads from the store; by default 950 on Workers, else no limit',
  ),
  extension: preset(kinds.text('EXT'), 'json', 'The file extension of pact files', 'e'),
}

const Access = {
  accessKey: optional(kinds.secret('KEY'), 'Mock traffic must present this key'),
  adminToken: optional(
    kinds.secret('TOKEN'),
    'Bearer token of the admin routes; without one they answer only on loopback',
  ),
  readToken: optional(kinds.secret('TOKEN'), 'Bearer token of the admin and broker routes that change nothing'),
  port: preset(kinds.wholeNumber('PORT', 0, 65_535), 8080, 'The port to listen on; 0 takes a free one', 'p'),
  host: preset(kinds.text('HOST'), '127.0.0.1', 'The address to listen on'),
  basePath: preset(kinds.pathPrefix, '', 'A path prefix that is removed before matching and restored in links'),
}

const Responses = {
  lenient: preset(kinds.onOff, false, 'With no full match, serve the closest interaction of the same method and path'),
  strict: preset(kinds.onOff, false, 'Passing over a chosen state is a miss, and a failed write of a run gives 503'),
  echo: preset(kinds.onOff, false, 'Carry request values into the response where its rules allow'),
  noOpenapi: preset(kinds.onOff, false, 'Serve contracts alone, and nothing from OpenAPI documents'),
  missStatus: preset(kinds.wholeNumber('STATUS', 400, 599), 404, 'The status of a miss'),
  seed: optional(kinds.text('SEED'), 'Make generators, random helpers and random delays repeatable'),
  globalResponseTemplating: preset(
    kinds.onOff,
    false,
    'Fill the templates of every WireMock mapping, with or without its transformer',
  ),
  corsOrigin: preset(kinds.listOf(kinds.origin), [], 'Allow only this origin, rather than every origin'),
  noCors: preset(kinds.onOff, false, 'Add no CORS headers and answer no preflight'),
}

const States = {
  providerState: optional(kinds.text('REGEX'), 'Serve only interactions with a state that matches', 's'),
  providerStateHeaderName: optional(kinds.headerName, 'A request header whose value replaces --provider-state'),
  emptyProviderState: preset(kinds.onOff, false, 'With a state filter, also serve interactions without a state'),
}

const Operation = {
  mainBranch: preset(
    kinds.listOf(kinds.text('NAME')),
    ['main', 'master'],
    'A branch whose published pacts are the main pacts',
  ),
  messageTarget: preset(kinds.listOf(kinds.namedUrl), [], 'A place to which triggered messages may be posted'),
  webhooks: optional(kinds.webhookList, 'The requests to send when a pact or a verification result is published'),
  retentionHours: preset(kinds.wholeNumber('HOURS', 1, 24 * 365), 24, 'How long runs and their journals are kept'),
  silence: preset(kinds.listOf(kinds.oneOf('KIND', WARNING_KIND_NAMES)), [], 'A kind of warning that is not shown'),
  noTraffic: preset(kinds.onOff, false, 'Keep no record of the requests outside runs'),
  loglevel: preset(kinds.oneOf('LEVEL', LOG_LEVELS), 'info', 'none, error, warn, info or debug', 'l'),
}

/** Under the headings that the help text gives them. */
export const SETTING_GROUPS = { Storage, Access, Responses, States, Operation }

export const SETTINGS = { ...Storage, ...Access, ...Responses, ...States, ...Operation }

export type SettingName = keyof typeof SETTINGS

export type Settings = {
  readonly [Name in SettingName]: (typeof SETTINGS)[Name] extends Setting<infer Value> ? Value : never
}

/** Settings as a program gives them: any may be left out. */
export type GivenSettings = { readonly [Name in SettingName]?: Settings[Name] | undefined }

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[]

/** `missStatus` gives `miss-status`. */
export const flagOf = (name: SettingName): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)

/** `missStatus` gives `PACTHOST_MISS_STATUS`. */
export const variableOf = (name: SettingName): string => `PACTHOST_${flagOf(name).replaceAll('-', '_').toUpperCase()}`
