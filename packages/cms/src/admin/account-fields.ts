// An account's address, password and names, and a site's own profile fields, as the fields of forms.
import type { UserProfileField } from '../auth/users/profile-definition.js';
import { CmsError } from '../error.js';
import type { Data } from '../fields/types.js';
import type { FormField } from '../ui/form-types.js';

export const EMAIL: FormField = { name: 'email', type: 'email', required: true, autocomplete: 'email' };

export const NEW_PASSWORD: FormField = {
  name: 'password',
  type: 'password',
  required: true,
  autocomplete: 'new-password',
  helpText: 'At least 8 characters.',
};

export const SETUP_TOKEN: FormField = {
  name: 'setupToken',
  type: 'text',
  label: 'Set-up token',
  required: true,
  autocomplete: 'off',
  helpText: 'The first user becomes the admin. The server wrote the token to its log when it started.',
};

export const NAME_FIELDS: FormField[] = [
  { name: 'username', type: 'text', autocomplete: 'nickname' },
  { name: 'firstName', type: 'text', autocomplete: 'given-name' },
  { name: 'lastName', type: 'text', autocomplete: 'family-name' },
];

/** For an account that exists, and so has a username to keep. */
export const RENAMING_FIELDS = NAME_FIELDS.map((field) => ({ ...field, required: field.name === 'username' }));

/** An emptied input clears its name. One that the form did not have keeps it. */
export function namesIn(values: Data): Data {
  const sent = NAME_FIELDS.filter(({ name }) => name in values);
  return Object.fromEntries(sent.map(({ name }) => [name, values[name] ?? '']));
}

/** A site's field may have the name of a built-in one. */
export const customName = (name: string) => `customData.${name}`;

export function customField(field: UserProfileField): FormField {
  const { name, label, type, options, required, hidden, validation } = field;
  const bounds = type === 'number' && { minimum: validation?.min, maximum: validation?.max };
  const helpText = hidden ? 'Only admins see this.' : undefined;
  return { name: customName(name), label, type, options, required, helpText, default: field.default, ...bounds };
}

/** The values that a form sent for these fields, by their own names. */
export function customValues(fields: readonly UserProfileField[], values: Data): Data {
  const sent = fields.filter(({ name }) => customName(name) in values);
  const entries = sent.map(({ name }) => {
    const value = values[customName(name)];
    return [name, Array.isArray(value) && value.length === 0 ? null : value];
  });
  return Object.fromEntries(entries);
}

/** Gives a refusal's errors the names of the inputs that they are about. */
export function rethrowAtCustomFields(fields: readonly UserProfileField[]): (error: unknown) => never {
  const inputOf = (path: string) => (fields.some(({ name }) => name === path) ? customName(path) : path);
  return (error) => {
    if (!(error instanceof CmsError) || !error.errors) throw error;
    const errors = Object.entries(error.errors).map(([path, message]) => [inputOf(path), message]);
    throw new CmsError(error.status, error.message, Object.fromEntries(errors));
  };
}
