// Credentials are checked by presence only.
import { at, type Document, itemsOf, membersOf, type Node, textAt } from '../document.ts'

export interface Credential {
  readonly location: 'header' | 'query' | 'cookie'
  readonly name: string
  /** The word that an Authorization header starts with. */
  readonly scheme?: string | undefined
}

/** A request must have all of one list. */
export function credentialsOf(operation: Node, document: Document): Credential[][] {
  return itemsOf(at(operation, 'security') ?? at(document.root, 'security')).map((requirement) =>
    membersOf(requirement).flatMap(([name]) => credentialOf(schemeNamed(name, document)) ?? []),
  )
}

const schemesOf = ({ root, isSwagger }: Document): Node | undefined =>
  isSwagger ? at(root, 'securityDefinitions') : at(at(root, 'components'), 'securitySchemes')

const schemeNamed = (name: string, document: Document): Node | undefined => at(schemesOf(document), name)

/** Of every scheme, whether or not an operation asks for it. */
export const credentialNamesIn = (document: Document): string[] =>
  membersOf(schemesOf(document)).flatMap(([name]) => credentialOf(schemeNamed(name, document))?.name ?? [])

export function isUnderstood(name: string, document: Document): boolean {
  const scheme = schemeNamed(name, document)
  return credentialOf(scheme) !== undefined || textAt(scheme, 'type') === 'mutualTLS'
}

/** Undefined for what a request cannot show, such as a client certificate. */
function credentialOf(scheme: Node | undefined): Credential | undefined {
  const authorization = (word = ''): Credential => ({
    location: 'header',
    name: 'Authorization',
    scheme: word.toLowerCase().replace(/^./, (letter) => letter.toUpperCase()),
  })
  const [type, name, location] = ['type', 'name', 'in'].map((key) => textAt(scheme, key))
  if (type === 'basic') return authorization('basic')
  if (type === 'http') return authorization(textAt(scheme, 'scheme'))
  if (type === 'oauth2' || type === 'openIdConnect') return authorization('bearer')
  const isPlaced = location === 'header' || location === 'query' || location === 'cookie'
  return type === 'apiKey' && name && isPlaced ? { location, name } : undefined
}
