// Finds the contracts of a Groovy file. As in Spring, they are what its last statement gives.
import { childrenOf, type Expression, type Located, type Statement } from '../../../syntax/groovy/syntax.ts'
import { Evaluator } from './evaluate.ts'
import { type Block, isKind, NEEDS_RUNNING, NotUnderstood } from './values.ts'

export interface Found {
  /** Undefined when code makes the contract out of sight. */
  readonly block: Block | undefined
  /** Set when code around the contract may change it, or make several of it. */
  readonly fault?: NotUnderstood | undefined
}

export interface Script {
  readonly contracts: readonly Found[]
  readonly idle: readonly Located[]
  readonly fileNames: ReadonlySet<string>
}

/** Throws `LimitError`. */
export function readScript(statements: readonly Statement[]): Script {
  const evaluator = new Evaluator()
  const { idle, fileNames } = evaluator
  const asCode = (fault: NotUnderstood): Script => ({ contracts: amidCode(statements, fault), idle: [], fileNames })
  for (const statement of statements) {
    if (statement.is === 'import') {
      evaluator.scope.addImport(statement.path, statement.name)
      continue
    }
    const isVariable = statement.is === 'declare' || statement.is === 'assign'
    if (statement === statements.at(-1) || statement.is === 'return') {
      const { value } = statement
      const contracts = (value.is === 'list' ? value.items : [value]).flatMap((item) => contractsIn(item, evaluator))
      const [first] = contracts
      return first?.fault && contracts.every(({ block }) => !block)
        ? asCode(first.fault)
        : { contracts, idle, fileNames }
    }
    if (isVariable) evaluator.define(statement)
    else if (isKind(evaluator.attempt(statement.value), 'unknown')) {
      return asCode(new NotUnderstood(statement, NEEDS_RUNNING))
    } else idle.push(statement)
  }
  return { contracts: [], idle, fileNames }
}

function contractsIn(expression: Expression, evaluator: Evaluator): Found[] {
  const value = evaluator.attempt(expression)
  const items = isKind(value, 'list') ? value.items : [value]
  if (items.every((item) => isKind(item, 'contract'))) return items.map((block) => ({ block }))
  const fault = isKind(value, 'unknown') ? value.fault : new NotUnderstood(expression, 'is no contract')
  return [{ block: undefined, fault }]
}

/** The contracts that are written anywhere in some code. Its variables may hold anything. */
function amidCode(statements: readonly Statement[], fault: NotUnderstood): Found[] {
  const evaluator = new Evaluator()
  const search = (expression: Expression): Found[] => {
    if (!evaluator.isContract(expression)) return childrenOf(expression).flatMap(search)
    const block = evaluator.attempt(expression)
    return isKind(block, 'contract') ? [{ block, fault }] : []
  }
  const found = statements.flatMap((statement) => {
    if (statement.is !== 'import') return search(statement.value)
    evaluator.scope.addImport(statement.path, statement.name)
    return []
  })
  return found.length ? found : [{ block: undefined, fault }]
}
