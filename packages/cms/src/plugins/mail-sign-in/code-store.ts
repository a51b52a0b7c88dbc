// Issues one-time codes, and counts their tries and their one use, each in a single statement.
import { randomInt } from 'node:crypto';
import { isSameSecret } from '../../auth/secret.js';
import type { Database } from '../../database/tables.js';
import type { Services } from '../../services.js';

export interface CodeRules {
  codeLength: number;
  expiryMinutes: number;
  maxAttempts: number;
}

export class CodeStore {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** Voids the address's earlier code. */
  async issue(email: string, { codeLength, expiryMinutes, maxAttempts }: CodeRules): Promise<string> {
    const code = String(randomInt(10 ** codeLength)).padStart(codeLength, '0');
    const values = {
      hash: this.#hashOf(email, code),
      tries_left: maxAttempts,
      expires_at: Date.now() + expiryMinutes * 60_000,
    };
    await this.#services.db
      .insertInto('cms_mail_codes')
      .values({ email, ...values })
      .onConflict((conflict) => conflict.column('email').doUpdateSet(values))
      .execute();
    return code;
  }

  /** A try is paid for before it is compared, so racing guesses get no more than the limit between them. */
  async attempt(email: string, code: string): Promise<boolean> {
    const row = await this.#services.db
      .updateTable('cms_mail_codes')
      .set((eb) => ({ tries_left: eb('tries_left', '-', 1) }))
      .where('email', '=', email)
      .where('tries_left', '>', 0)
      .where('expires_at', '>', Date.now())
      .returning('hash')
      .executeTakeFirst();
    return row !== undefined && isSameSecret(row.hash, this.#hashOf(email, code));
  }

  /** Gives the address to one caller, however many race. */
  async spend(tx: Database, email: string, code: string): Promise<string | undefined> {
    const row = await tx
      .deleteFrom('cms_mail_codes')
      .where((eb) => eb.and({ email, hash: this.#hashOf(email, code) }))
      .returning('email')
      .executeTakeFirst();
    return row?.email;
  }

  /** Keyed with the site's secret: from a plain hash, a few digits could be found by trying them all. */
  #hashOf(email: string, code: string): string {
    return this.#services.auth.sign('one-time code', `${email}\0${code}`);
  }
}
