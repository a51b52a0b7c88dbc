// The plugin that signs people in with GitHub or Google.
import { z } from 'zod';
import { checkSetup } from '../../setup.js';
import { VERSION } from '../../version.js';
import { builtIn, coreDatabase } from '../built-in.js';
import { definePlugin } from '../define.js';
import type { Plugin, SettingValues } from '../types.js';
import type { Client } from './client.js';
import { PROVIDERS, type ProviderName } from './providers.js';
import { ACCOUNTS_PATH, OAUTH_PATH, oauthRoutes } from './routes.js';

/** How this site is registered with a provider. Admins can enter only the credentials that are left out. */
export interface OAuthProviderOptions {
  clientId?: string | undefined;
  clientSecret?: string | undefined;
  /** Other addresses than the provider's own, as for GitHub Enterprise Server. Admins cannot set these. */
  endpoints?: { authorize: string; token: string; user: string } | undefined;
}

/** What `oauth` takes. */
export interface OAuthOptions {
  github?: OAuthProviderOptions | undefined;
  google?: OAuthProviderOptions | undefined;
  /** How long a provider has to say who someone is. The default is 10. */
  timeoutSeconds?: number | undefined;
}

const callbackHelp = (name: ProviderName) =>
  `The callback URL is this site's address, then ${OAUTH_PATH}/${name}/callback`;

const SETTINGS = {
  githubClientId: { type: 'string', label: 'GitHub client ID', helpText: callbackHelp('github') },
  githubClientSecret: { type: 'secret', label: 'GitHub client secret' },
  googleClientId: { type: 'string', label: 'Google client ID', helpText: callbackHelp('google') },
  googleClientSecret: { type: 'secret', label: 'Google client secret' },
} as const;

type Settings = SettingValues<typeof SETTINGS>;

const endpoint = z.url({ protocol: /^https?$/, error: 'Must be an address that starts with https://' });

/** An environment variable that is not filled in is often empty. */
const credential = z
  .string()
  .optional()
  .transform((text) => text || undefined);

const providerOptions = z
  .strictObject({
    clientId: credential,
    clientSecret: credential,
    endpoints: z.strictObject({ authorize: endpoint, token: endpoint, user: endpoint }).optional(),
  })
  .prefault({});

const optionsSchema = z.strictObject({
  github: providerOptions,
  google: providerOptions,
  timeoutSeconds: z.number().positive().max(300).default(10),
});

function clientsOf(settings: Settings, options: z.output<typeof optionsSchema>): Client[] {
  return Object.values(PROVIDERS).flatMap((provider) => {
    // A pasted credential often brings a space along.
    const clientId = settings[`${provider.name}ClientId`]?.trim();
    const clientSecret = settings[`${provider.name}ClientSecret`]?.trim();
    if (!clientId || !clientSecret) return [];
    const { endpoints = provider.endpoints } = options[provider.name];
    return [{ ...provider, clientId, clientSecret, endpoints, timeoutSeconds: options.timeoutSeconds }];
  });
}

/** Signing in with GitHub or Google. It is built in; passing this to `createCms` activates it and sets it up. */
export function oauth(options: OAuthOptions = {}): Plugin {
  const checked = checkSetup('An option of oauth', optionsSchema, options);
  const plugin = definePlugin({
    name: 'oauth',
    displayName: 'OAuth',
    version: VERSION,
    description: 'People sign in with GitHub or Google. Each is offered once it has a client ID and a secret.',
    uninstallWarning: 'Every link to GitHub or Google is deleted. People without a password will need a reset link.',
    settings: SETTINGS,
    uninstall: (context) => coreDatabase(context).deleteFrom('cms_oauth_links').execute(),
  });
  return builtIn<Settings>(plugin, {
    locked: {
      githubClientId: checked.github.clientId,
      githubClientSecret: checked.github.clientSecret,
      googleClientId: checked.google.clientId,
      googleClientSecret: checked.google.clientSecret,
    },
    parts(services, context) {
      const clients = async () => clientsOf(await context.settings(), checked);
      const linkTo = ({ name, label }: Client) => ({
        label: `Sign in with ${label}`,
        path: `${OAUTH_PATH}/${name}`,
        icon: 'globe',
      });
      return {
        routes: oauthRoutes(services, clients),
        links: {
          login: async () => (await clients()).map(linkTo),
          profile: () => [{ label: 'Linked accounts', path: ACCOUNTS_PATH }],
        },
      };
    },
  });
}
