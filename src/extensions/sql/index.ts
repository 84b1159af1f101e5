import '../../hosts/node/guard.js'
import './matcher.js'

export { checkSql } from './check.js'
export { type Database, openDatabase } from './database.js'
export type { QueryResult, SqlValue } from './values.js'
