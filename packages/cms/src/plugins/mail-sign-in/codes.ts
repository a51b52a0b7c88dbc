// The plugin that signs people in with a short code, sent by mail.

import { Hono } from 'hono';
import { z } from 'zod';
import { EMAIL } from '../../admin/account-fields.js';
import { redirect } from '../../admin/pages.js';
import { email } from '../../auth/users/input.js';
import type { Database } from '../../database/tables.js';
import { CmsError } from '../../error.js';
import type { Data } from '../../fields/types.js';
import type { CmsEnv } from '../../identity.js';
import { parse } from '../../input.js';
import type { Services } from '../../services.js';
import { checkSetup } from '../../setup.js';
import { VERSION } from '../../version.js';
import { builtIn, coreDatabase } from '../built-in.js';
import { definePlugin } from '../define.js';
import type { Plugin, PluginContext, SettingValues } from '../types.js';
import { CodeStore } from './code-store.js';
import { Mailbox, registrationSetting, wholeNumbers, within } from './mailbox.js';
import { type Step, Steps } from './steps.js';

/** What `oneTimeCodes` takes. Admins can change only the settings that are left out. */
export interface OneTimeCodeOptions {
  /** 4 to 8 digits. The default is 6. */
  codeLength?: number | undefined;
  /** 5 to 60. The default is 10. */
  expiryMinutes?: number | undefined;
  /** Tries for each code, 3 to 10. The default is 3. */
  maxAttempts?: number | undefined;
  /** For each address, 1 to 20. The default is 5. */
  codesPerHour?: number | undefined;
  /** Whether an unknown address gets an account. The default is `false`. */
  allowRegistration?: boolean | undefined;
}

const SETTINGS = {
  codeLength: { type: 'number', label: 'Digits in a code', helpText: '4 to 8.', minimum: 4, maximum: 8, default: 6 },
  expiryMinutes: {
    type: 'number',
    label: 'Minutes that a code lasts',
    helpText: '5 to 60.',
    minimum: 5,
    maximum: 60,
    default: 10,
  },
  maxAttempts: {
    type: 'number',
    label: 'Tries for each code',
    helpText: '3 to 10.',
    minimum: 3,
    maximum: 10,
    default: 3,
  },
  codesPerHour: {
    type: 'number',
    label: 'Codes an hour for each address',
    helpText: '1 to 20.',
    minimum: 1,
    maximum: 20,
    default: 5,
  },
  allowRegistration: registrationSetting,
} as const;

type Settings = SettingValues<typeof SETTINGS>;

const optionsSchema = z.strictObject({
  codeLength: within(SETTINGS.codeLength),
  expiryMinutes: within(SETTINGS.expiryMinutes),
  maxAttempts: within(SETTINGS.maxAttempts),
  codesPerHour: within(SETTINGS.codesPerHour),
  allowRegistration: z.boolean().optional(),
});

const requestForm = z.object({ email });
const verifyForm = z.object({
  email,
  code: z
    .string()
    .transform((code) => code.normalize('NFKC').replace(/[\s-]/g, ''))
    .pipe(z.string().min(1, 'Required')),
  setupToken: z.string().optional(),
});

const START = '/auth/otp';

const ASKING: Step = {
  title: 'Sign in with a code',
  intro: 'We will mail you a code that works once.',
  form: { action: `${START}/request`, fields: [EMAIL], submitLabel: 'Send me a code' },
};

function entering(input: Data): Step {
  const address = email.safeParse(input.email).data;
  if (!address) return ASKING;
  const fields = [
    { name: 'email', type: 'hidden', value: address },
    { name: 'code', type: 'text', label: 'Code', required: true, autocomplete: 'one-time-code', inputMode: 'numeric' },
  ] as const;
  return {
    title: 'Enter your code',
    intro: `If ${address} can sign in here, a code is on its way to it.`,
    form: { action: `${START}/verify`, fields: [...fields], submitLabel: 'Sign in', signsIn: true },
    again: { label: 'Ask for a new code', path: START },
  };
}

/** One answer for a code that is wrong, old, used or out of tries, and for an address that opens no account. */
const badCode = () => new CmsError(401, 'This code is invalid or has expired', { code: 'Is invalid or has expired' });

function codeRoutes(services: Services, context: PluginContext<Settings>): Hono<CmsEnv> {
  const { auth, config } = services;
  const codes = new CodeStore(services);
  const mailbox = new Mailbox(services);
  const steps = new Steps(services);
  const routes = new Hono<CmsEnv>().basePath(START);

  routes.get('/', (c) => steps.show(c, ASKING));
  routes.get('/request', (c) => redirect(c, START));
  routes.get('/verify', (c) => steps.show(c, entering(c.req.query())));

  routes.post('/request', (c) =>
    steps.take(c, ASKING, async (input) => {
      await auth.limiter.check(c, 'signInMail');
      const { email } = parse(requestForm, input);
      const settings = await context.settings();
      await mailbox.count(c, 'codes', email, settings.codesPerHour);
      // Every address gets a code stored, so that checking one takes the same work with or without an account.
      const code = await codes.issue(email, settings);
      const site = config.publicUrl ? new URL(config.publicUrl).hostname : 'the site';
      mailbox.send(email, settings.allowRegistration, `Your code to sign in to ${site}`, [
        `Your code is ${code}`,
        `It works once, for ${settings.expiryMinutes} minutes. Give it to nobody. If you did not ask for it, you need do nothing.`,
      ]);
      return steps.sent(c, input, `${START}/verify?${new URLSearchParams({ email })}`, {
        message: 'If this address can sign in, a code has been sent to it',
        expiresIn: settings.expiryMinutes * 60,
      });
    }),
  );

  routes.post('/verify', (c) =>
    steps.take(c, entering, async (input) => {
      await auth.limiter.check(c, 'signInProof');
      const { email, code, setupToken } = parse(verifyForm, input);
      if (!(await codes.attempt(email, code))) throw badCode();
      const { allowRegistration } = await context.settings();
      const spend = (tx: Database) => codes.spend(tx, email, code);
      const admission = await mailbox.admit({ spend, allowRegistration, setupToken });
      if (!admission) throw badCode();
      return steps.signIn(c, input, admission);
    }),
  );

  return routes;
}

/** Signing in with a code sent by mail. It is built in; passing this to `createCms` activates it and sets it up. */
export function oneTimeCodes(options: OneTimeCodeOptions = {}): Plugin {
  const plugin = definePlugin({
    name: 'one-time-codes',
    displayName: 'One-time codes',
    version: VERSION,
    description: 'People sign in with a short code that is mailed to them.',
    settings: SETTINGS,
    checkSettings: wholeNumbers,
    deactivate: (context) => coreDatabase(context).deleteFrom('cms_mail_codes').execute(),
  });
  return builtIn<Settings>(plugin, {
    locked: checkSetup('An option of oneTimeCodes', optionsSchema, options),
    parts: (services, context) => ({
      routes: codeRoutes(services, context),
      links: { login: () => [{ label: 'Sign in with a code', path: START, icon: 'key-round' }] },
    }),
  });
}
