// The plugin that signs people in with a link, sent by mail.

import { Hono } from 'hono';
import { z } from 'zod';
import { EMAIL } from '../../admin/account-fields.js';
import { redirect } from '../../admin/pages.js';
import { issueToken, peekToken, spendToken, type TokenKind } from '../../auth/mail-tokens.js';
import { email } from '../../auth/users/input.js';
import type { Database } from '../../database/tables.js';
import { CmsError } from '../../error.js';
import type { Data } from '../../fields/types.js';
import { siteAddress } from '../../http/site-address.js';
import type { CmsEnv } from '../../identity.js';
import { parse } from '../../input.js';
import type { Services } from '../../services.js';
import { checkSetup } from '../../setup.js';
import { VERSION } from '../../version.js';
import { builtIn, coreDatabase } from '../built-in.js';
import { definePlugin } from '../define.js';
import { destinationOf, withDestination } from '../destination.js';
import type { Plugin, PluginContext, SettingValues } from '../types.js';
import { Mailbox, registrationSetting, wholeNumbers, within } from './mailbox.js';
import { type Step, Steps } from './steps.js';

/** What `magicLinks` takes. Admins can change only the settings that are left out. */
export interface MagicLinkOptions {
  /** 5 to 60. The default is 15. */
  expiryMinutes?: number | undefined;
  /** For each address, 1 to 20. The default is 5. */
  linksPerHour?: number | undefined;
  /** Whether an unknown address gets an account. The default is `false`. */
  allowRegistration?: boolean | undefined;
}

const SETTINGS = {
  expiryMinutes: {
    type: 'number',
    label: 'Minutes that a link lasts',
    helpText: '5 to 60.',
    minimum: 5,
    maximum: 60,
    default: 15,
  },
  linksPerHour: {
    type: 'number',
    label: 'Links an hour for each address',
    helpText: '1 to 20.',
    minimum: 1,
    maximum: 20,
    default: 5,
  },
  allowRegistration: registrationSetting,
} as const;

type Settings = SettingValues<typeof SETTINGS>;

const optionsSchema = z.strictObject({
  expiryMinutes: within(SETTINGS.expiryMinutes),
  linksPerHour: within(SETTINGS.linksPerHour),
  allowRegistration: z.boolean().optional(),
});

const requestForm = z.object({ email });
const verifyForm = z.object({ token: z.string(), setupToken: z.string().optional() });

const START = '/auth/magic-link';
const PURPOSE = 'magic link';
const AGAIN = { label: 'Ask for a new link', path: START };

const ASKING: Step = {
  title: 'Sign in with a link',
  intro: 'We will mail you a link that works once.',
  form: { action: `${START}/request`, fields: [EMAIL], submitLabel: 'Send me a link' },
};

const SENT: Step = {
  title: 'Check your mail',
  intro: 'If that address can sign in here, a link is on its way to it. You can close this page.',
  again: AGAIN,
};

function confirming({ token }: Data, intro = 'Confirm that you want to sign in.'): Step {
  const fields = [{ name: 'token', type: 'hidden', value: token } as const];
  const form = { action: `${START}/verify`, fields, submitLabel: 'Sign in', signsIn: true };
  return { title: 'Finish signing in', intro, form, again: AGAIN };
}

const BAD_LINK = 'This link is invalid or has expired';
const DEAD: Step = { title: BAD_LINK, intro: 'A link works once, and a newer one voids it.', again: AGAIN };

const kindOf = ({ expiryMinutes }: Settings): TokenKind => ({ purpose: PURPOSE, minutes: expiryMinutes });

function linkRoutes(services: Services, context: PluginContext<Settings>): Hono<CmsEnv> {
  const { auth, config, db } = services;
  const mailbox = new Mailbox(services);
  const steps = new Steps(services);
  const routes = new Hono<CmsEnv>().basePath(START);

  routes.get('/', (c) => steps.show(c, ASKING));
  routes.get('/request', (c) => redirect(c, START));
  routes.get('/sent', (c) => steps.show(c, SENT));

  routes.post('/request', (c) =>
    steps.take(c, ASKING, async (input) => {
      await auth.limiter.check(c, 'signInMail');
      const { email } = parse(requestForm, input);
      const address = siteAddress(c, config);
      const settings = await context.settings();
      await mailbox.count(c, 'links', email, settings.linksPerHour);
      const token = await issueToken(db, kindOf(settings), email);
      const { host } = new URL(address);
      mailbox.send(email, settings.allowRegistration, `Sign in to ${host}`, [
        `To sign in to ${host}, open this link:`,
        withDestination(`${address}${START}/verify?token=${token}`, destinationOf(input.redirect)),
        `It works once, for ${settings.expiryMinutes} minutes. If you did not ask for it, you need do nothing.`,
      ]);
      return steps.sent(c, input, `${START}/sent`, {
        message: 'If this address can sign in, a link has been sent to it',
        expiresIn: settings.expiryMinutes * 60,
      });
    }),
  );

  // Mail scanners open every link, so only the page's button spends it.
  routes.get('/verify', async (c) => {
    const token = c.req.query('token') ?? '';
    const email = await peekToken(db, kindOf(await context.settings()), token);
    if (!email) return steps.show(c, DEAD, { values: {}, status: 400 });
    return steps.show(c, confirming({ token }, `You are about to sign in as ${email}.`));
  });

  routes.post('/verify', (c) =>
    steps.take(c, confirming, async (input) => {
      await auth.limiter.check(c, 'signInProof');
      const { token, setupToken } = parse(verifyForm, input);
      const settings = await context.settings();
      const spend = (tx: Database) => spendToken(tx, kindOf(settings), token);
      const admission = await mailbox.admit({ spend, allowRegistration: settings.allowRegistration, setupToken });
      if (!admission) throw new CmsError(400, BAD_LINK);
      return steps.signIn(c, input, admission);
    }),
  );

  return routes;
}

/** Signing in with a link sent by mail. It is built in; passing this to `createCms` activates it and sets it up. */
export function magicLinks(options: MagicLinkOptions = {}): Plugin {
  const plugin = definePlugin({
    name: 'magic-links',
    displayName: 'Magic links',
    version: VERSION,
    description: 'People sign in by opening a link that is mailed to them.',
    settings: SETTINGS,
    checkSettings: wholeNumbers,
    deactivate: (context) =>
      coreDatabase(context).deleteFrom('cms_mail_tokens').where('purpose', '=', PURPOSE).execute(),
  });
  return builtIn<Settings>(plugin, {
    locked: checkSetup('An option of magicLinks', optionsSchema, options),
    parts: (services, context) => ({
      routes: linkRoutes(services, context),
      links: { login: () => [{ label: 'Sign in with a link', path: START, icon: 'mail' }] },
    }),
  });
}
