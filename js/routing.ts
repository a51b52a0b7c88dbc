// What a router needs: matching, partial responses, and client templates.
import type {
  ComponentTemplateOptions,
  MatchOptions,
  PartialOptions,
  ProtocolInput,
  RouteMatch,
  StateInput,
} from '../index.js';
import { parse, stringify } from './addon.js';
import { Driver } from './driver/driver.js';
import { Job } from './driver/job.js';
import { callAddon, kindOf, problem } from './error.js';
import { checkOptions, componentTemplateRules, matchRules, partialRules, takes } from './options.js';
import { withPlugin } from './plugin.js';
import { appOf } from './protocol.js';
import { guarded } from './render.js';

/** The routes that a path matches, or `null`. */
export function matchRoute(protocol: ProtocolInput<never>, path: string, options?: MatchOptions): RouteMatch | null {
  const { native } = appOf(protocol);
  const { entry } = checkOptions(options, matchRules);
  if (typeof path !== 'string') {
    throw problem('invalid-option', `the path is ${kindOf(path)}`, "give a request's path, such as '/users/7'");
  }
  return parse(callAddon(() => native.matchRoute(entry, path)));
}

/** Checks the arguments of a partial response, and makes the part that does not depend on the state. */
export function preparePartial(protocol: unknown, state: unknown, options: unknown): Job {
  return guarded(protocol, state, options, true, (app) => {
    const checked = checkOptions(options, partialRules);
    const { entry, requestPath = '/', from, inventory, nonce } = checked;
    const { prelude, route, level } = withPlugin(checked.plugin, (plugin, bridge) =>
      parse(app.native.startPartial(stringify({ entry, requestPath, from, inventory, nonce, plugin }), bridge)),
    );
    return new Job(app.link(checked, route, { partial: level }), state, checked, prelude);
  });
}

/** The JSON that a router needs to navigate. */
export async function renderPartial<State>(
  protocol: ProtocolInput<State>,
  state: StateInput<State>,
  options: PartialOptions,
): Promise<string> {
  return new Driver(preparePartial(protocol, state, options)).collect();
}

/** The JSON of the client templates and module styles that a browser lacks for some components. */
export function renderComponentTemplates(
  protocol: ProtocolInput<never>,
  tags: readonly string[],
  options?: ComponentTemplateOptions,
): string {
  const { native } = appOf(protocol);
  const { inventory, nonce, plugin } = checkOptions(options, componentTemplateRules);
  if (!takes.textList.accepts(tags)) {
    throw problem('invalid-option', `the tags are ${kindOf(tags)}`, "give an array, such as ['user-card']");
  }
  return withPlugin(plugin, (name, bridge) =>
    native.componentTemplates(tags, stringify({ inventory, nonce, plugin: name }), bridge),
  );
}
