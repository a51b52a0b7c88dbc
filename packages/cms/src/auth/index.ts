// What the package exports about signing in.
export type { MailOptions, SmtpOptions } from '../mail/options.js';
export type { Permission } from '../permissions.js';
export { csrfToken } from './csrf.js';
export { optionalAuth, requireAuth, requirePermission, requireRole } from './guards.js';
export type { RateLimit, RateLimitName } from './options.js';
export {
  defineUserProfile,
  type UserProfileDefinition,
  type UserProfileField,
  type UserProfileFieldType,
} from './users/profile-definition.js';
