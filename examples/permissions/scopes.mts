// Slugs name things, and scopes reach them. With roles.mts and tokens.mts, this is a small model to be tested.

/** As a part of a slug, this matches any value: `acme/_` asks about any repo of acme. */
const ANY = '_'

/** An `org/repo` name. */
export class Slug {
  readonly org: string
  readonly repo: string

  private constructor(org: string, repo: string) {
    this.org = org
    this.repo = repo
  }

  /** Reads `org/repo`, and keeps each part as it is written. */
  static parse(text: string): Slug {
    const [org = '', repo = '', ...more] = text.split('/')
    if (more.length > 0 || !normalise(org) || !normalise(repo))
      throw new SyntaxError(`"${text}" is not an org/repo slug`)
    return new Slug(org, repo)
  }

  /** The slug of these parts. One that is left out matches any value. */
  static join(org = ANY, repo = ANY): Slug {
    return Slug.parse(`${org}/${repo}`)
  }

  /** The slug without capitals, accents or punctuation: `Héllo/World!` becomes `hello/world`. */
  normalised(): Slug {
    return new Slug(normalise(this.org), normalise(this.repo))
  }

  /** Whether both name the same thing, however they are written. */
  equals(other: Slug): boolean {
    return `${this.normalised()}` === `${other.normalised()}`
  }

  toString(): string {
    return `${this.org}/${this.repo}`
  }
}

function normalise(part: string): string {
  // NFD splits a letter from its accent, which then goes with the punctuation.
  return part
    .normalize('NFD')
    .replace(/[^\w.-]/g, '')
    .toLowerCase()
}

/** Whether a grant (`*`, `org/*` or `org/repo`) reaches a slug. */
export function grants(grant: string, slug: string): boolean {
  const { org, repo } = Slug.parse(slug).normalised()
  const [grantedOrg, grantedRepo = '*'] = grant.split('/')
  const matches = (granted: string | undefined, part: string): boolean =>
    granted === '*' || part === ANY || granted === part
  return matches(grantedOrg, org) && matches(grantedRepo, repo)
}

/** A set of grants, written as `foo/*:bar/baz`. Each change makes a new scope. */
export class Scope {
  readonly grants: readonly string[]

  constructor(scope = '') {
    const all = [...new Set(scope.toLowerCase().split(':').filter(Boolean))]
    const invalid = all.find((grant) => !/^(\*|[\w.-]+\/(\*|[\w.-]+))$/.test(grant))
    if (invalid) throw new SyntaxError(`"${invalid}" is not a grant: write *, org/* or org/repo`)
    // A grant that a wider one covers adds nothing.
    this.grants = all.filter((grant) => !all.some((other) => other !== grant && covers(other, grant)))
  }

  toString(): string {
    return this.grants.join(':')
  }

  add(scope: string): Scope {
    return new Scope(`${this}:${scope}`)
  }

  /** Takes away every grant that `scope` covers. A wider grant cannot lose just a part. */
  remove(scope: string): Scope {
    const gone = new Scope(scope).grants
    const kept = this.grants.filter((grant) => !gone.some((other) => covers(other, grant)))
    const wider = kept.find((grant) => gone.some((other) => covers(grant, other)))
    if (wider) throw new RangeError(`cannot take ${scope} out of ${wider}`)
    return new Scope(kept.join(':'))
  }

  merge(other: Scope): Scope {
    return this.add(`${other}`)
  }

  allows(slug: string): boolean {
    return this.grants.some((grant) => grants(grant, slug))
  }
}

function covers(wide: string, narrow: string): boolean {
  return wide === '*' || wide === narrow || wide === `${narrow.split('/')[0]}/*`
}
