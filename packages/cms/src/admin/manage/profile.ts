// The page of one's own account, and the form of anyone's profile.
import { Hono } from 'hono';
import { z } from 'zod';
import { builtInFields } from '../../auth/users/profile-values.js';
import type { CmsEnv } from '../../identity.js';
import { parse } from '../../input.js';
import { checkPermission } from '../../permissions.js';
import type { Services } from '../../services.js';
import type { FormField } from '../../ui/form-types.js';
import {
  customField,
  customName,
  customValues,
  NEW_PASSWORD,
  namesIn,
  RENAMING_FIELDS,
  rethrowAtCustomFields,
} from '../account-fields.js';
import { filledIn } from '../forms.js';
import type { PageContext } from '../pages.js';
import { type Section, type SectionPage, saveSection, showSections } from './sections.js';

const BUILT_IN: (FormField & { name: keyof typeof builtInFields })[] = [
  { name: 'display_name', type: 'text' },
  { name: 'bio', type: 'textarea' },
  { name: 'company', type: 'text' },
  { name: 'job_title', type: 'text' },
  { name: 'website', type: 'url', placeholder: 'https://' },
  { name: 'location', type: 'text' },
  { name: 'date_of_birth', type: 'date' },
];

const PASSWORD_FIELDS: FormField[] = [
  { name: 'currentPassword', type: 'password', required: true, autocomplete: 'current-password' },
  { ...NEW_PASSWORD, name: 'newPassword' },
];

export async function profileSection({ auth }: Services, c: PageContext, userId: string): Promise<Section> {
  const actor = c.get('user');
  const custom = auth.profiles.fieldsFor(actor);
  const { customData, ...builtIn } = await auth.profiles.get(actor, userId);
  const customEntries = Object.entries(customData).map(([name, value]) => [customName(name), value]);
  return {
    id: 'profile',
    title: 'Profile',
    intro: 'More about the person behind the account.',
    fields: [...BUILT_IN, ...custom.map(customField)],
    values: { ...builtIn, ...Object.fromEntries(customEntries) },
    submitLabel: 'Save profile',
    async save(values) {
      // These are checked first, so that any later error is known to be about the site's own fields.
      const checked = parse(z.object(builtInFields), values);
      await auth.profiles
        .update(actor, userId, { ...checked, customData: customValues(custom, values) })
        .catch(rethrowAtCustomFields(custom));
      return 'The profile was saved';
    },
  };
}

function passwordSection({ auth }: Services, c: PageContext): Section {
  return {
    id: 'password',
    title: 'Password',
    intro: 'Changing it signs you out everywhere else.',
    fields: PASSWORD_FIELDS,
    values: {},
    submitLabel: 'Change password',
    async save(values) {
      await auth.limiter.check(c, 'newPassword');
      await auth.credentials.changePassword(c.get('session'), filledIn(values));
      return 'Your password has been changed';
    },
  };
}

async function ownPage(services: Services, c: PageContext): Promise<SectionPage> {
  const user = c.get('user');
  checkPermission(user, 'admin.access');
  const names: Section = {
    id: 'names',
    title: 'Name',
    intro: 'What others on this site know you by.',
    fields: RENAMING_FIELDS,
    values: { ...user },
    submitLabel: 'Save name',
    async save(values) {
      c.set('user', await services.auth.users.rename(user, namesIn(values)));
      return 'Your name was saved';
    },
  };
  return {
    template: 'users/profile',
    state: { title: 'Your profile', user, links: await services.pages.addedLinks('profile', c) },
    sections: [names, await profileSection(services, c, user.id), passwordSection(services, c)],
  };
}

export function profilePages(services: Services): Hono<CmsEnv> {
  return new Hono<CmsEnv>()
    .get('/', async (c) => showSections(services.pages, c, await ownPage(services, c)))
    .post('/', (c) => saveSection(services.pages, c, () => ownPage(services, c)));
}
