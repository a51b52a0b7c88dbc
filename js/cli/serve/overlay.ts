// Shows problems in the browser. It is a template itself, so what they quote stays text.
import type { Protocol } from '../../../index.js';
import { compile } from '../../build.js';
import { renderSync } from '../../render.js';
import type { Problem } from '../reporter.js';

const PANEL = `<style>
  dialog {
    position: fixed; inset: 0; z-index: 2147483647; box-sizing: border-box; width: 100%; height: 100%;
    max-width: none; max-height: none; margin: 0; padding: 8vh 16px; overflow: auto; border: 0; outline: 0;
    background: rgb(16 18 24 / 0.88); color: #e8eaf0; font: 15px/1.5 system-ui, sans-serif; text-align: left;
  }
  article, footer { box-sizing: border-box; max-width: 880px; margin: 0 auto 16px }
  article { padding: 20px 24px; border-top: 4px solid #ff6b6b; border-radius: 8px; background: #1d212b }
  h1 { margin: 4px 0; font-size: 20px; line-height: 1.3 }
  h1, p { overflow-wrap: anywhere }
  p { margin: 0 }
  code, pre { font: 14px/1.5 ui-monospace, monospace }
  pre { margin: 14px 0 0; padding: 12px 16px; overflow-x: auto; border-radius: 6px; background: #11141b }
  .code { color: #ff8f8f }
  .place, b { color: #7cd4f0 }
  .help { margin-top: 14px }
  footer { color: #c3c8d4 }
</style>
<dialog open aria-label="Problems">
  <for each="problem in problems">
    <article role="alert">
      <code class="code">{{problem.severity}}[{{problem.code}}]</code>
      <h1>{{problem.message}}</h1>
      <if condition="problem.file"><code class="place">{{problem.file}}:{{problem.line}}:{{problem.column}}</code></if>
      <if condition="problem.excerpt"><pre>{{problem.excerpt}}</pre></if>
      <p class="help"><b>help:</b> {{problem.help}}</p>
    </article>
  </for>
  <if condition="isOverPage"><footer>Save a fix and the page reloads. Escape hides this.</footer></if>
</dialog>`;

let panel: Protocol | undefined;

/** The content of the shadow root of `<webui-overlay>`. */
export function overlay(problems: Problem[], isOverPage: boolean): string {
  panel ??= compile(PANEL);
  return renderSync(panel, { problems, isOverPage });
}

/** A page of nothing but the overlay. */
export function errorPage(problems: Problem[]): string {
  return `<!doctype html>
<html lang="en"><meta name="viewport" content="width=device-width"><title>Error</title>
<webui-overlay><template shadowrootmode="open">${overlay(problems, false)}</template></webui-overlay>`;
}
