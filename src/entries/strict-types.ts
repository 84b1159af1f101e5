// `tapwright/strict-types`: has the compiler hold each check to the type of its value. It does nothing at run time.
import '../features/strict-types/styles.js'
