// Loads the addon, and declares what `src/` exports. Strings that hold JSON are named by their type.

import type { Diagnostic, ErrorPlace, RouteMatch } from '../index.js';
import { loadAddon } from './loader.js';
import { parseUnpolluted } from './pollution.js';

/** JSON text of a `Value`. */
type Json<Value> = string & { readonly value?: Value };

/** Reads JSON text from the addon. */
export function parse<Value>(json: Json<Value>): Value {
  return parseUnpolluted(json);
}

/** Writes JSON text for the addon, which takes no lone surrogate. */
export function stringify(value: object): string {
  const json = JSON.stringify(value);
  if (!json.includes('\\ud')) return json;
  return JSON.stringify(value, (_, part) => (typeof part === 'string' ? part.toWellFormed() : part));
}

/** What a protocol holds, and what its build had to say. */
export interface Summary {
  id: string;
  entries: string[];
  components: string[];
  helpers: string[];
  tokens: string[];
  plugin: string | null;
  /** The link to each of the CSS files. */
  cssLinks: string[];
  hasFallbacks: boolean;
  hasRoutes: boolean;
  warnings: Diagnostic[];
  files: number;
}

/** A value that templates read. Numbers are indexes into its page's values. `needs/values.rs` explains the fields. */
export interface NeededValue {
  need: 'never' | 'sometimes' | 'always';
  fields: Record<string, number>;
  rows: number | null;
  isWhole: boolean;
  isRecursive: boolean;
  passedTo: number[];
}

/** What an entry needs of its state on one route. The first value is the state. */
export interface PageNeeds {
  route: string | null;
  values: NeededValue[];
}

/** What a program writes. A survey writes nothing, and has the plan of every route. */
export type Output = 'page' | 'survey' | { fragment: string } | { partial: number | null };

/** Calls a hook of a plugin, with its argument as JSON. */
export type Bridge = (hook: string, argument: string) => string;

/** A protocol in the addon. */
export interface NativeProtocol {
  summary(): Json<Summary>;
  cssFiles(): Json<[name: string, content: string][]>;
  mounted(prefix: string): NativeProtocol;
  toBytes(): Buffer;
  inspect(): Json<object>;
  needs(entry: string): Json<PageNeeds[]>;
  program(selection: string, bridge: Bridge | undefined): NativeProgram;
  route(entry: string | undefined, path: string): number | null;
  matchRoute(entry: string | undefined, path: string): Json<RouteMatch | null>;
  fragments(selection: string): string[];
  startPartial(
    navigation: string,
    bridge: Bridge | undefined,
  ): Json<{ prelude: string; route: number | null; level: number | null }>;
  componentTemplates(tags: readonly string[], options: string, bridge: Bridge | undefined): string;
}

/** A linked program in the addon. */
export interface NativeProgram {
  handle(): ProgramHandle;
  plan(): string;
  staticBytes(): number;
  readsRequest(): boolean;
  requestValues(path: string): (string | null)[];
  tracer(): string | null;
  gapTracer(address: number): string | null;
  /** The result is a list for an `ArgumentReader`. */
  evaluate(address: number, words: Uint32Array, text: string): unknown[];
  stateText(json: Uint8Array): string;
  place(address: number): Json<SourcePlace>;
}

/** A program, as the functions on a render's path take it. */
export interface ProgramHandle {
  readonly program: unique symbol;
}

/** A value that JavaScript keeps for a tape. */
export type Kept = [tape: number, index: number];

/** A fault that the engine found, or something that the user's code threw. */
export type Failure = { diagnostics: [Diagnostic, ...Diagnostic[]] } | { kept: Kept; location: ErrorPlace };

/** Where in the templates an instruction is. */
export interface SourcePlace {
  location: ErrorPlace;
  expression: string;
}

/** Holds one render at a time. */
export interface Session {
  readonly session: unique symbol;
}

/** What can be done with a session. A step gives a status: see `driver/status.ts`. */
interface SessionFunctions {
  create(): Session;
  configure(session: Session, nonce: string | undefined, requestPath: string, prelude: string): void;
  start(
    session: Session,
    program: ProgramHandle,
    words: Uint32Array,
    text: string,
    flags: number,
    enough: number,
  ): number;
  startJson(session: Session, program: ProgramHandle, json: Uint8Array, flags: number): void;
  step(session: Session, enough: number): number;
  stepOnPool(session: Session, enough: number): Promise<number>;
  question(session: Session, target: Uint32Array): void;
  /** A list for an `ArgumentReader`. */
  calls(session: Session): unknown[];
  failure(session: Session): Json<Failure>;
  absorbed(session: Session): Json<Failure[]>;
  released(session: Session): number[];
  place(session: Session): Json<SourcePlace>;
  answer(session: Session, request: number, words: Uint32Array, text: string): void;
  answerJson(session: Session, request: number, json: Uint8Array): void;
  postpone(session: Session): void;
  take(session: Session, target: Uint8Array, length: number): number;
  endInto(session: Session, target: Uint8Array): void;
  endAsString(session: Session): string;
  end(session: Session): void;
}

/** Writes a page whose trace is complete. Unless it is small, the next call must take it. */
interface PageFunctions {
  /** Gives the length, or -1 if it needs a session after all. A page of at most `small` bytes replaces `words`. */
  write(program: ProgramHandle, words: Uint32Array, text: string, strict: boolean, small: number): number;
  takeInto(program: ProgramHandle, target: Uint8Array): void;
  takeAsString(program: ProgramHandle): string;
}

interface Addon {
  version(): string;
  nearest(name: string, candidates: string[]): string | null;
  compile(names: string[], texts: string[], options: string): NativeProtocol;
  build(options: string): Promise<NativeProtocol>;
  buildSync(options: string): NativeProtocol;
  decode(bytes: Uint8Array): NativeProtocol;
  load(path: string): Promise<NativeProtocol>;
  page: PageFunctions;
  session: SessionFunctions;
}

/** The addon's exports. */
export const addon = loadAddon() as Addon;
