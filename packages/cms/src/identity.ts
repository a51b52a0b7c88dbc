// Who is asking, as routes and access rules see it.

export const ROLES = ['admin', 'editor', 'author', 'viewer'] as const;

/** What a user may do, unless an access rule says otherwise. */
export type Role = (typeof ROLES)[number];

/** An account. It never holds a password or its hash. */
export interface User {
  id: string;
  /** The same as `id`. */
  userId: string;
  email: string;
  username: string;
  firstName: string;
  lastName: string;
  role: Role;
  emailVerified: boolean;
}

type Names = Pick<User, 'firstName' | 'lastName'>;

/** It is empty for a user who gave neither name. */
export const fullNameOf = ({ firstName, lastName }: Names) => `${firstName} ${lastName}`.trim();

/** What to call a user, before those who may know their username. */
export const nameOf = (user: Names & Pick<User, 'username'>) => fullNameOf(user) || user.username;

/** One sign-in. */
export interface Session {
  id: string;
  userId: string;
  /** In ISO 8601. */
  expiresAt: string;
}

/** What `c.get` gives in a route, and `ctx.get` in a rule. Both are `undefined` for nobody. */
export interface Identity {
  user: User | undefined;
  session: Session | undefined;
}

/** For your own routes: `new Hono<CmsEnv>()`. */
export interface CmsEnv {
  Variables: Identity;
}

/** What a long-form rule or a hook is given first. A route's Hono context is one too. */
export interface AccessContext {
  get<Key extends keyof Identity>(key: Key): Identity[Key];
}

/** The context of a user outside any request, or of nobody. */
export function contextOf(user: User | undefined): AccessContext {
  const identity: Identity = { user, session: undefined };
  return { get: (key) => identity[key] };
}
