import '../hosts/node/guard.js'
import '../extensions/sql/matcher.js'

export { checkSql } from '../extensions/sql/check.js'
export { type Database, openDatabase } from '../extensions/sql/database.js'
export type { QueryResult, SqlValue } from '../extensions/sql/values.js'
