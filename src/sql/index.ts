import './matcher.js'

export { checkSql, type SqlExercise } from './check.js'
export { type Database, openDatabase } from './database.js'
export type { QueryResult, SqlParameters, SqlValue } from './values.js'
