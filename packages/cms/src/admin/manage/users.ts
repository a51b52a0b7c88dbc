// The pages on which admins make, change and delete users.
import { Hono } from 'hono';
import { LOGIN_PATH } from '../../auth/guards.js';
import type { Account } from '../../auth/users/users.js';
import { CmsError } from '../../error.js';
import { type CmsEnv, nameOf } from '../../identity.js';
import { checkPermission } from '../../permissions.js';
import type { Services } from '../../services.js';
import type { FormField } from '../../ui/form-types.js';
import { EMAIL, NAME_FIELDS, NEW_PASSWORD, namesIn, RENAMING_FIELDS } from '../account-fields.js';
import { filledIn } from '../forms.js';
import { type PageContext, redirect } from '../pages.js';
import { profileSection } from './profile.js';
import { type Section, type SectionPage, saveSection, showSections } from './sections.js';
import { ROLE_OPTIONS, showUsers } from './user-list.js';

const LIST_PATH = '/admin/users';

const RIGHTS: FormField[] = [
  {
    name: 'role',
    type: 'select',
    required: true,
    options: ROLE_OPTIONS,
    helpText: 'Viewers read, authors write drafts, editors publish, and admins also run the site.',
  },
  { name: 'isActive', type: 'checkbox', label: 'Active', helpText: 'Only an active user can sign in.' },
];

function accountFields(names: FormField[], password: Partial<FormField>): FormField[] {
  // A browser would offer the admin's own details.
  const details = [EMAIL, ...names].map((field) => ({ ...field, autocomplete: 'off' }));
  return [...details, ...RIGHTS, { ...NEW_PASSWORD, required: false, ...password }];
}

function newUserPage({ auth }: Services, c: PageContext): SectionPage {
  const helpText = 'At least 8 characters. Without one, they choose their own through “Forgot your password?”.';
  const account: Section = {
    id: 'account',
    title: 'Account',
    intro: 'No mail is sent, so tell them that their account is ready.',
    fields: accountFields(NAME_FIELDS, { helpText }),
    values: { role: 'viewer', isActive: true },
    submitLabel: 'Create user',
    async save(values) {
      const made = await auth.users.create(c.get('user'), filledIn(values));
      return redirect(c, LIST_PATH, `${nameOf(made)} was added`);
    },
  };
  return { template: 'users/edit', state: { title: 'New user' }, sections: [account] };
}

function accountSection({ auth }: Services, c: PageContext, account: Account): Section {
  const actor = c.get('user');
  const helpText = account.hasPassword
    ? 'Leave it empty to keep the current one. A new one signs them out everywhere.'
    : 'This account has none yet.';
  return {
    id: 'account',
    title: 'Account',
    intro: 'How they sign in, and what they may do. A change takes effect at once.',
    fields: accountFields(RENAMING_FIELDS, { label: 'New password', helpText }),
    values: { ...account },
    submitLabel: 'Save account',
    async save(values) {
      const email = values.email === null ? '' : values.email;
      const saved = await auth.users.update(actor, account.id, { ...filledIn(values), ...namesIn(values), email });
      const confirmation = 'The account was saved';
      if (saved.id !== actor?.id) return confirmation;
      if (values.password || !saved.isActive) return redirect(c, LOGIN_PATH, `${confirmation}, which signed you out`);
      return saved.role === actor.role ? confirmation : redirect(c, '/admin', confirmation);
    },
  };
}

async function userPage(services: Services, c: PageContext, id: string): Promise<SectionPage> {
  const account = await services.auth.users.get(c.get('user'), id);
  return {
    template: 'users/edit',
    state: { title: nameOf(account), account, isSelf: id === c.get('user')?.id },
    sections: [accountSection(services, c, account), await profileSection(services, c, id)],
  };
}

async function deleteUser({ auth }: Services, c: PageContext, id: string): Promise<Response> {
  try {
    const deleted = await auth.users.delete(c.get('user'), id);
    return redirect(c, id === c.get('user')?.id ? LOGIN_PATH : LIST_PATH, `${nameOf(deleted)} was deleted`);
  } catch (error) {
    if (!(error instanceof CmsError) || error.status !== 409) throw error;
    return redirect(c, `${LIST_PATH}/${id}`, { type: 'error', message: error.message });
  }
}

export function userPages(services: Services): Hono<CmsEnv> {
  const { pages } = services;
  return new Hono<CmsEnv>()
    .use((c, next) => {
      checkPermission(c.get('user'), 'users.manage');
      return next();
    })
    .get('/', (c) => showUsers(services, c))
    .get('/new', (c) => showSections(pages, c, newUserPage(services, c)))
    .post('/new', (c) => saveSection(pages, c, async () => newUserPage(services, c)))
    .get('/:id', async (c) => showSections(pages, c, await userPage(services, c, c.req.param('id'))))
    .post('/:id', (c) => saveSection(pages, c, () => userPage(services, c, c.req.param('id'))))
    .post('/:id/delete', (c) => deleteUser(services, c, c.req.param('id')));
}
