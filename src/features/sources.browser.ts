// A browser cannot read the source of a test.
export {}
