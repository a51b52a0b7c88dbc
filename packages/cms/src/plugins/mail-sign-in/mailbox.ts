// What codes and links share: who is sent one, and whose account it opens.
import type { Context } from 'hono';
import { z } from 'zod';
import { proveAddress } from '../../auth/credentials.js';
import type { Proof } from '../../auth/sessions.js';
import { changeUsers, findUser } from '../../auth/users/rows.js';
import type { Database } from '../../database/tables.js';
import { CmsError } from '../../error.js';
import { pendingHeaders } from '../../http/headers.js';
import type { Services } from '../../services.js';

export const registrationSetting = {
  type: 'checkbox',
  label: 'Let new people register this way',
  helpText: 'They become viewers. It has no effect while registration is switched off for the site.',
  default: false,
} as const;

export interface Range {
  minimum: number;
  maximum: number;
}

/** For an option in code that stands for a numeric setting. */
export const within = ({ minimum, maximum }: Range) => z.int().min(minimum).max(maximum).optional();

export function wholeNumbers(settings: Record<string, unknown>): Record<string, string> {
  const broken = Object.entries(settings).filter(([, value]) => typeof value === 'number' && !Number.isInteger(value));
  return Object.fromEntries(broken.map(([name]) => [name, 'Must be a whole number']));
}

/** Someone who says that they read an address's mail. */
export interface Claim {
  /** Spends their code or link, and gives its address. It gives nothing if there was none to spend. */
  spend(tx: Database): Promise<string | undefined>;
  allowRegistration: boolean;
  setupToken: string | undefined;
}

export interface Admission {
  proof: Proof;
  /** This was the first proof of the address, and so the account's password is gone. */
  hasLostPassword: boolean;
}

export class Mailbox {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** Every address is counted, with an account or without, so that the refusal tells nothing. */
  async count(c: Context, what: 'codes' | 'links', email: string, perHour: number): Promise<void> {
    const { limiter, mailer } = this.#services.auth;
    mailer.checkAvailable();
    const { hits, expires_at } = await limiter.count(`${what} for ${email}`, { max: perHour, windowSeconds: 3600 });
    if (hits <= perHour) return;
    const seconds = Math.max(1, Math.ceil((expires_at - Date.now()) / 1000));
    pendingHeaders(c).set('Retry-After', String(seconds));
    throw new CmsError(
      429,
      `Too many ${what} were asked for this address. Try again in ${Math.ceil(seconds / 60)} min`,
    );
  }

  /** All that depends on the account happens after the response, so neither its text nor its time tells anything. */
  send(to: string, allowRegistration: boolean, subject: string, paragraphs: string[]): void {
    const { auth, db } = this.#services;
    auth.background.run(async () => {
      const row = await findUser(db, 'email', to);
      const isWelcome = row ? row.is_active : allowRegistration && (await auth.registration.isOpen());
      if (isWelcome) await auth.mailer.send({ to, subject, text: `${paragraphs.join('\n\n')}\n` });
    });
  }

  /** Gives nothing if the claim opens no account. A refusal that is thrown leaves the code or link unspent. */
  admit(claim: Claim): Promise<Admission | undefined> {
    return changeUsers(this.#services.db, async (tx) => {
      const email = await claim.spend(tx);
      return email ? this.#openAccount(tx, email, claim) : undefined;
    });
  }

  async #openAccount(tx: Database, email: string, claim: Claim): Promise<Admission | undefined> {
    const { allowRegistration, setupToken } = claim;
    const { registration } = this.#services.auth;
    const before = await findUser(tx, 'email', email);
    if (before) {
      const proof = before.is_active ? await proveAddress(tx, email) : undefined;
      return proof && { proof, hasLostPassword: before.password_hash !== null && proof.password_hash === null };
    }
    if (!allowRegistration || !(await registration.isOpen(tx))) return undefined;
    const proof = await registration.createIn(tx, { email, emailVerified: true, setupToken });
    return { proof, hasLostPassword: false };
  }
}
